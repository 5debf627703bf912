// The syntax that the project's ESLint parses in a file.
import { basename, dirname } from 'node:path';
import satisfies from 'semver/functions/satisfies';
import type { SourceFile } from '../../files/read.js';
import type { Packages } from '../../support/packages.js';
import { nameOf } from '../../support/paths.js';
import { Eslint } from '../../tools/eslint.js';
import type { EslintSetUp } from '../../tools/eslint.js';
import type { Hosts } from '../../support/hosts.js';
import { EslintConfigs, yearOf } from './eslint-configs.js';
import { levelOfYear, PROBES } from './limit.js';
import type { SyntaxLimit } from './limit.js';

const ENVIRONMENT = /\/\*\s*eslint-env\b[^]*?\*\//g;

export class EslintReader {
  private readonly written = new EslintConfigs();

  constructor(
    private readonly packages: Packages,
    private readonly cwd: string,
    private readonly hosts: Hosts,
  ) {}

  async limitOf(file: SourceFile, setUp: EslintSetUp): Promise<SyntaxLimit | undefined> {
    const dependency = this.packages.dependency(dirname(file.path), 'eslint');
    const version = setUp.version ?? dependency?.version;
    // A declared range is met by the newest of its major version.
    const isOlder = (than: string): boolean =>
      version !== undefined && satisfies(version, `<${setUp.version ? than : '7'}`);
    const readable = isOlder('7.5') ? 2019 : isOlder('7.8') ? 2020 : Infinity;
    const fromConfigs = async (): Promise<number | undefined> => {
      const year = await this.read(file, setUp).catch(() => undefined);
      return year && Math.min(year, readable);
    };
    const year = await (setUp.version ? this.ask(file, setUp).catch(fromConfigs) : fromConfigs());
    const level = year === undefined ? undefined : levelOfYear(year);
    const [config = ''] = setUp.configs;
    if (!level) return undefined;
    if (readable < Infinity)
      return {
        level,
        cause: `${nameOf(dependency?.manifest ?? config, this.cwd)} has ESLint ${version}`,
        remedy: 'Upgrade ESLint to 7.8 or later',
      };
    const where = nameOf(config, this.cwd) + (basename(config) === 'package.json' ? ' (eslintConfig)' : '');
    const syntax = level === 'es2020' ? 'ES2020' : 'ES2019 or older';
    return {
      level,
      cause: `${where} has ESLint parse ${syntax}`,
      remedy: 'Set ecmaVersion to 2021 or later',
    };
  }

  /** A file that it does not parse as it stands is not one that the project lints. */
  private async ask({ path, text }: SourceFile, setUp: EslintSetUp): Promise<number | undefined> {
    const comments = text.match(ENVIRONMENT)?.join('\n') ?? '';
    const probes = [PROBES.es2021, PROBES.es2020].map((line) =>
      path.endsWith('.vue') ? `<script>\n${comments}\n${line}</script>\n` : `${comments}\n${line}`,
    );
    const index = await new Eslint(setUp, this.hosts).firstParsed(path, [...probes, text]);
    return index === undefined ? undefined : 2021 - index;
  }

  private async read(
    { path, text }: SourceFile,
    { isFlat, configs }: EslintSetUp,
  ): Promise<number | undefined> {
    const [nearest = ''] = configs;
    // ESLint before version 9 leaves out what starts with a dot.
    if (!isFlat && /(^|\/)\.[^./]/.test(nameOf(path, dirname(nearest)))) return undefined;
    const parts = await (isFlat ? this.written.flat(nearest, path) : this.written.cascade(configs, path));
    const named =
      text
        .match(ENVIRONMENT)
        ?.join()
        .match(/\bes\d+/g) ?? [];
    const year =
      parts && yearOf([...parts, { env: Object.fromEntries(named.map((name) => [name, true])) }], isFlat);
    // A config under which the file would not parse today is not the one that it is linted with.
    return year && year < 2015 && /^\s*(const|let|class|import|export)\s/m.test(text) ? undefined : year;
  }
}
