// The project's own TypeScript, where that is another version than ours.
import { dirname, join, relative } from 'node:path';
import { runProgram } from '../support/children.js';
import { findUp } from '../support/lookup.js';
import { readManifest } from '../support/manifest.js';
import { bundledTypeScript } from '../support/packages.js';
import type { Packages } from '../support/packages.js';
import { LONG_SECONDS } from '../support/hosts.js';
import type { Hosts, Texts } from '../support/hosts.js';
import { inShadow, reportsByFile } from './shadow.js';
import type { Report, Tool } from './tool.js';
import type { TypeScriptRequest } from './typescript-host.js';

const ERROR_LINE = /^(?<file>.+)\((?<line>\d+),(?<column>\d+)\): error (?<rule>TS\d+): (?<message>.*)/gm;

/** Version 7 has no API that stays the same from one release to the next. */
function asProgram(library: string, config: string, packages: Packages): Tool['check'] {
  return (paths, texts) =>
    inShadow(dirname(config), texts, packages, async (cwd) => {
      const flags = [
        '--noEmit',
        '--pretty',
        'false',
        '--incremental',
        '--tsBuildInfoFile',
        join(cwd, 'shadow.tsbuildinfo'),
      ];
      const args = [join(library, 'bin/tsc'), '-p', relative(dirname(config), config), ...flags];
      const { status, stdout, stderr } = await runProgram(process.execPath, args, cwd, LONG_SECONDS);
      const found = Array.from(stdout.matchAll(ERROR_LINE), ({ groups }) => ({ ...groups }));
      if (status !== 0 && found.length === 0) throw new Error(stdout + stderr);
      return reportsByFile(found, paths, dirname(config), cwd);
    });
}

/** @param aliases The config's `paths`, with those of its unbuilt packages. */
export function typeScriptOf(
  config: string,
  aliases: unknown,
  packages: Packages,
  hosts: Hosts,
): Tool | undefined {
  const manifest = findUp(dirname(config), 'node_modules/typescript/package.json');
  const { version } = readManifest(manifest);
  if (!manifest || !version || version === bundledTypeScript()) return undefined;
  const name = 'TypeScript';
  const library = dirname(manifest);
  if (Number.parseInt(version) >= 7) return { name, version, check: asProgram(library, config, packages) };

  // One process serves both sides and every config, so the libraries and the dependencies are parsed once.
  const ask = <Answer>(
    wants: TypeScriptRequest['wants'],
    files: readonly string[],
    texts?: Texts,
  ): Promise<Answer[]> => {
    const request: TypeScriptRequest = { library, config, paths: aliases, files, wants };
    return hosts.ask(
      { name, script: 'tools/typescript-host.js', cwd: library },
      { request, texts, seconds: LONG_SECONDS },
    );
  };
  return {
    name,
    version,
    warmUp: () => ask('errors', []),
    check: async (paths, texts) =>
      (await ask<Report[] | null>('errors', paths, texts)).map((reports) => reports ?? undefined),
    declarations: (paths, texts) => ask<string>('declarations', paths, texts),
  };
}
