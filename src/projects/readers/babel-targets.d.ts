// The package ships no types.
declare module '@babel/helper-compilation-targets' {
  type Targets = Record<string, string>;
  export default function getTargets(input: object, options: { ignoreBrowserslistConfig: boolean }): Targets;
  export function isRequired(plugin: string, targets: Targets): boolean;
}
