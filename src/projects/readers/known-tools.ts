// What is known of the tools that read a project's code, and cannot be asked what they parse.
import type { SyntaxLimit } from './limit.js';

export type BrokenShape =
  | 'a chain from an imported name'
  | 'a chain from a namespace import'
  | 'a call in a chain from a global such as process.env';

export interface KnownTool {
  /** The dependency, and those of its versions that lack an operator. */
  name: string;
  versions: string;
  level: SyntaxLimit['level'];
  /** `source`: the files as they are written. `javascript`: only those in JavaScript. `output`: what a transpiler leaves of them. */
  reads: 'source' | 'javascript' | 'output';
  /** It counts only if the package has a script or a dependency that matches. */
  sign?: RegExp;
  /** Set for a tool that reads `?.`, and builds only this shape of chain into code that throws. */
  breaks?: BrokenShape;
  remedy: string;
}

const upgrade = (version: string): string => `Upgrade it to ${version} or later`;
const LOWER = 'Have Babel or tsc lower the code first';

/** For each name, the oldest versions come first. */
export const KNOWN_TOOLS: readonly KnownTool[] = [
  { name: 'react-scripts', versions: '<3.3', level: 'es2019', reads: 'source', remedy: upgrade('5') },
  { name: 'react-scripts', versions: '<5', level: 'es2020', reads: 'source', remedy: upgrade('5') },
  {
    name: 'webpack',
    versions: '<5.0.0-0',
    level: 'es2019',
    reads: 'output',
    remedy: 'Upgrade to webpack 5, or have Babel or tsc lower the code to ES2019 first',
  },
  // The fault was seen from 5.61 on, and reported for older versions: webpack issues 12960, 13792 and 15134.
  {
    name: 'webpack',
    versions: '>=5.0.0 <5.71',
    level: 'es2019',
    reads: 'output',
    breaks: 'a chain from an imported name',
    remedy: upgrade('5.71'),
  },
  // DefinePlugin: webpack issue 21822.
  {
    name: 'webpack',
    versions: '5.108.0 - 5.109.2',
    level: 'es2019',
    reads: 'output',
    breaks: 'a call in a chain from a global such as process.env',
    remedy: 'Upgrade it',
  },
  // Rolldown issue 8710. That Vite brings that Rolldown.
  {
    name: 'rolldown',
    versions: '1.0.0-rc.9',
    level: 'es2019',
    reads: 'source',
    breaks: 'a chain from a namespace import',
    remedy: 'Upgrade it',
  },
  {
    name: 'vite',
    versions: '8.0.0',
    level: 'es2019',
    reads: 'source',
    breaks: 'a chain from a namespace import',
    remedy: 'Upgrade it',
  },
  { name: 'browserify', versions: '<16', level: 'es2019', reads: 'output', remedy: LOWER },
  { name: 'browserify', versions: '*', level: 'es2020', reads: 'output', remedy: LOWER },
  {
    name: 'requirejs',
    versions: '*',
    level: 'es2019',
    reads: 'output',
    sign: /\br[._]js\b|(grunt|gulp)[\w-]*-requirejs/,
    remedy: LOWER,
  },
  ...['buble', 'bubleify', 'buble-loader', 'rollup-plugin-buble', '@rollup/plugin-buble'].map(
    (name): KnownTool => ({
      name,
      versions: '*',
      level: 'es2019',
      reads: 'output',
      remedy: 'Replace Bublé with Babel or esbuild',
    }),
  ),
  { name: 'uglify-js', versions: '<3.13', level: 'es2019', reads: 'output', remedy: upgrade('3.14') },
  { name: 'uglify-js', versions: '<3.14', level: 'es2020', reads: 'output', remedy: upgrade('3.14') },
  { name: 'uglify-es', versions: '*', level: 'es2019', reads: 'output', remedy: 'Replace it with terser' },
  {
    name: 'jshint',
    versions: '<2.13',
    level: 'es2019',
    reads: 'javascript',
    remedy: 'Replace it with ESLint',
  },
  { name: 'jshint', versions: '*', level: 'es2020', reads: 'javascript', remedy: 'Replace it with ESLint' },
  {
    name: 'i18next-scanner',
    versions: '*',
    level: 'es2020',
    reads: 'source',
    remedy: 'Set its `trans.acorn.ecmaVersion` to 2021',
  },
];

/** The files that pin a project's Node, each with the place of the version in it. */
export const NODE_PINS: readonly [file: RegExp, version: RegExp][] = [
  [/^\.(nvmrc|node-version)$/, /^\s*(?:v|lts\/)?(\w+)/],
  [/^package\.json$/, /"volta"\s*:\s*\{[^}]*"node"\s*:\s*"(\d+)/],
  [/^serverless\.ya?ml$/, /\bruntime:\s*["']?nodejs(\d+)/],
];
export const NODE_NAMES: Readonly<Record<string, number>> = {
  argon: 4,
  boron: 6,
  carbon: 8,
  dubnium: 10,
  erbium: 12,
  fermium: 14,
};

/** Babel's presets that lower what their targets lack. */
export const PRESETS =
  /^(@babel\/preset-env|babel-preset-(react-app|expo|gatsby)|@vue\/(cli-plugin-babel|babel-preset-app)|@react-native\/babel-preset|metro-react-native-babel-preset|@babel\/plugin-(proposal|transform)-optional-chaining)$/;
/** Build tools that bring a transpiler of their own. */
export const TRANSPILERS =
  /^(@swc\/(core|cli)|(esbuild|swc)(-loader)?|vite|parcel|next|nuxt|gatsby|astro|tsup|tsdown|microbundle|react-scripts|@angular\/cli|@rs(pack|build)\/core|ember-cli-babel|@wordpress\/scripts|laravel-mix|@symfony\/webpack-encore)$/;
