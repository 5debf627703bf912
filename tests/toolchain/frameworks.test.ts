// Vue, Svelte and React Compiler, each with its real compiler.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { transformSync } from '@babel/core';
import { compile } from 'svelte/compiler';
import { describe, expect, test } from 'vitest';
import { install, manifest, NEW, OLD, project, TOOLS, typedProject, verdicts } from '../support/project.js';

const tool = createRequire(join(TOOLS, 'index.js'));

describe('React Compiler', () => {
  const SOURCE = `export function Save({ draft, store, onSaved, onShown }) {
  if (onShown) onShown();
  const save = async () => {
    try {
      await store(draft);
      if (onSaved) onSaved(draft);
    } catch (error) {
      store(error);
    }
  };
  return <button onClick={save}>Save</button>;
}
export function useQueue(queue) {
  const [first] = useState(0);
  let own = queue;
  if (own == null) own = [];
  return { own, first };
}
export function plain(queue) {
  if (queue == null) queue = [];
  return queue;
}
`;
  const EXPECTED = SOURCE.replace('if (onShown) onShown()', 'onShown?.()').replace(
    'if (queue == null) queue =',
    'queue ??=',
  );
  const memoised = (text: string) => {
    const options = { filename: 'a.jsx', configFile: false } as const;
    return transformSync(text, {
      ...options,
      parserOpts: { plugins: ['jsx'] },
      plugins: [tool('babel-plugin-react-compiler')],
    })?.code?.match(/= _c\(/g)?.length;
  };

  test.each([
    ['installed', ['babel-plugin-react-compiler']],
    ['only declared', []],
  ])('%s, it memoises as much afterwards', (_, tools) => {
    const folder = install(
      project({ ...manifest({ 'babel-plugin-react-compiler': '1' }), 'a.jsx': SOURCE }),
      ...tools,
    );
    expect(verdicts(folder.report('--write')).filter((verdict) => verdict.startsWith('kept'))).toEqual([
      'kept toolchain',
      'kept toolchain',
    ]);
    expect([folder.read('a.jsx'), memoised(folder.read('a.jsx'))]).toEqual([EXPECTED, 2]);
  });

  test('it is found where Expo brings it', () => {
    const folder = project({
      ...manifest({ expo: '54' }),
      'app.json': '{ "expo": { "experiments": { "reactCompiler": true } } }',
      'a.jsx': SOURCE,
    });
    install(folder, 'babel-plugin-react-compiler:expo/node_modules/babel-plugin-react-compiler');
    folder.write('node_modules/expo/node_modules/babel-preset-expo/package.json', '{}');
    expect(folder.run('--write', '--explain').stderr).toContain('would no longer memoise');
    expect(folder.read('a.jsx')).toBe(EXPECTED);
  });

  test.each([[['babel-plugin-react-compiler']], [[]]])(
    'with %j, it drops no ?. from what it reads',
    (tools) => {
      const code = `export function Seat({ owner, tell }) {
  useEffect(() => {
    const send = () => tell(owner.id);
    if (owner) send();
  });
  return <a onClick={() => tell(owner && owner.row)} />;
}\n`;
      const folder = install(
        project({ ...manifest({ 'babel-plugin-react-compiler': '1' }), 'a.jsx': code }),
        ...tools,
      );
      expect(verdicts(folder.report())).toEqual(['kept toolchain']);
    },
  );

  test('a project without it gets the forms that it would skip', () => {
    const folder = project({ 'a.jsx': SOURCE });
    folder.run('--write');
    expect(memoised(folder.read('a.jsx'))).toBeUndefined();
  });
});

test("Vue goes by a script's lang, whatever its type says", () => {
  const folder = project({
    'A.vue': '<script type="text/ecmascript-6">\nexport default (a) => !(a && a.b);\n</script>\n',
  });
  expect(verdicts(folder.report())).toEqual(['rewritten']);
});

describe('Svelte', () => {
  test.each([
    ['<style> in a comment', [], '<!-- see <style> -->', '<style>p { top: 0 }</style>'],
    ["version 4's options", ['svelte4:svelte'], '<svelte:options tag="my-card" />', ''],
  ])('%s is no error', (_, tools, above, below) => {
    const component = (code: string) => `${above}\n<script lang="ts">\n${code}</script>\n<p />\n${below}\n`;
    const folder = install(typedProject({ 'A.svelte': component(OLD) }), ...tools);
    expect([folder.run('--write').status, folder.read('A.svelte')]).toEqual([0, component(NEW)]);
  });

  test('state and stores get no ??=, which would write each time', () => {
    const fill = (name: string) =>
      `function fill_${name.replace(/\W/g, '')}() { if (${name} == null) ${name} = {}; }\n`;
    const local = 'function own(given) { if (given == null) given = {}; return given; }\n';
    const folder = project({
      'A.svelte': `<script>\nimport { page } from './page';\nlet options;\n${fill('options')}${fill('$page')}${local}</script>\n{options}`,
      'state.svelte.js': `export function make() {\nlet held = $state();\n${fill('held')}return () => held;\n}\n`,
    });
    expect(verdicts(folder.report('--write'))).toEqual([
      'kept toolchain',
      'kept toolchain',
      'rewritten',
      'kept toolchain',
    ]);
    expect(compile(folder.read('A.svelte'), {}).js.code).toMatch(/if \(\$\.get\(options\) == null\) \$\.set/);
  });

  test('a script is found after an arrow in an attribute, and beside styles and markup in other languages', () => {
    const component = (code: string) =>
      `<Button on:click={() => f()} />\n<script lang="ts">\n${code}</script>\n<style lang="scss">\n  $a: 1; // it's\n  p { b { top: $a } }\n</style>\n`;
    const folder = typedProject({
      'A.svelte': component(OLD),
      'Broken.svelte': `<script>${OLD}</script>\n{#if a}`,
    });
    expect(folder.report('--write').failures).toEqual([
      { file: 'Broken.svelte', message: expect.stringContaining('cannot be parsed') },
    ]);
    expect(folder.read('A.svelte')).toBe(component(NEW));
  });

  test('props have their declared types, also from the other block, and a default does not narrow them', () => {
    const types =
      '<script lang="ts" module>\nexport type Off = false | (() => void) | undefined;\nexport type On = (() => void) | undefined;\n</script>\n';
    const folder = typedProject({
      'A.svelte': `${types}<script lang="ts">\nexport let off: Off = undefined;\nexport let on: On = undefined;\n$: if (off) off();\n$: if (on) on();\n</script>`,
      'B.svelte': `${types}<script lang="ts">\nlet { off, on }: { off: Off; on: On } = $props();\nif (off) off();\nif (on) on();\n</script>`,
    });
    expect(verdicts(folder.report())).toEqual(['kept falsy', 'rewritten', 'kept falsy', 'rewritten']);
  });
});

describe('Vue', () => {
  test('a script is found after a Pug template, and defineProps has its type', () => {
    const folder = typedProject({
      'A.vue': `<template lang="pug">\np(v-if="a < b") <b\n</template>\n<script setup lang="ts">\nconst props = defineProps<{ off?: false | (() => void); on?: () => void }>();\nif (props.off) props.off();\nif (props.on) props.on();\n</script>\n`,
    });
    expect(verdicts(folder.report())).toEqual(['kept falsy', 'rewritten']);
  });

  test('props that are declared by constructors, and what the template assigns, reach their guards', () => {
    const props = '{ off: [Function, Boolean], shut: { type: Object, default: false }, on: Function }';
    const folder = project({
      'A.vue': `<script setup>\nconst props = defineProps(${props});\nif (props.off) props.off();\nif (props.shut) props.shut.go();\nif (props.on) props.on();\nconst panel = ref();\nconst go = () => { if (panel.value) panel.value.go(); };\n</script>\n<template><a @click="panel = false" /></template>`,
      'B.vue': `<script>\nexport default { props: { close: [Function, Boolean] }, methods: { go() { if (this.close) this.close(); } } };\n</script>`,
    });
    expect(verdicts(folder.report())).toEqual([
      'kept falsy',
      'kept falsy',
      'rewritten untyped',
      'kept falsy',
      'kept falsy',
    ]);
  });

  test('<script setup> still compiles without its last import', () => {
    const folder = typedProject({
      'A.vue': `<script setup lang="ts">\nimport get from 'lodash/get';\nconst user: { name?: string } = {};\nconst name: unknown = get(user, 'name');\n</script>\n`,
    });
    install(folder, 'vue').run('--write');
    const { parse, compileScript } = tool('vue/compiler-sfc');
    expect(compileScript(parse(folder.read('A.vue')).descriptor, { id: 'a' }).content).toContain(
      'user?.name',
    );
  });

  test("an edit that the project's own compiler rejects is withdrawn", () => {
    const older =
      "exports.parse = (source) => ({ descriptor: source });\nexports.compileScript = (source) => { if (source.includes('??=')) throw new Error('Unexpected token'); };";
    const folder = project({
      'node_modules/@vue/compiler-sfc/index.js': older,
      'A.vue':
        '<script>\nexport default (a, b) => {\n  if (a == null) a = 1;\n  if (b) b();\n  return a;\n};\n</script>\n',
    });
    expect(verdicts(folder.report())).toEqual(['kept toolchain', 'rewritten untyped']);
  });
});
