// Windows, played by `path.win32` and a file system in memory that ignores letter case.
import { expect, test, vi } from 'vitest';
import { Ownership } from '../../src/projects/ownership.js';
import { realPath } from '../../src/support/paths.js';

vi.mock('node:path', async (original) => (await original<typeof import('node:path')>()).win32);
vi.mock('node:fs', async (original) => {
  const paths = [
    'C:\\',
    'C:\\Shop',
    'C:\\Shop\\tsconfig.json',
    'C:\\Shop\\Src',
    'C:\\Shop\\Src\\Cart.ts',
    'C:\\Shop\\build.ts',
  ];
  const find = (path: string) =>
    paths.find((other) => other.toLowerCase() === path.replaceAll('/', '\\').toLowerCase());
  const native = (path: string) =>
    find(path) ??
    (() => {
      throw new Error('ENOENT');
    })();
  return {
    ...(await original<object>()),
    realpathSync: { native },
    existsSync: (path: string) => find(path) !== undefined,
    readdirSync: (path: string, options?: object) =>
      find(path) === 'C:\\Shop' && !options ? ['tsconfig.json'] : [],
  };
});
vi.mock('../../src/projects/config.js', async (original) => ({
  ...(await original<object>()),
  readConfig: (path: string) => ({
    path,
    json: { include: ['Src'], compilerOptions: { strict: true } },
    includes: (file: string) => file.startsWith('C:/Shop/Src/'),
    references: [],
  }),
}));

test('a path has one form, however it was typed', () => {
  expect(['c:\\shop\\src\\cart.ts', 'C:/SHOP/Src/Cart.ts'].map(realPath)).toEqual([
    'C:/Shop/Src/Cart.ts',
    'C:/Shop/Src/Cart.ts',
  ]);
  expect(realPath('c:\\shop\\src\\New.ts')).toBe('C:/Shop/Src/New.ts');
});

test('a config owns a file in any letter case, and lends its options to one that it leaves out', () => {
  const ownership = new Ownership('C:/Shop');
  const config = { path: 'C:/Shop/tsconfig.json' };
  expect(ownership.homeOf(realPath('c:\\shop\\src\\cart.ts'))).toMatchObject({ config, isLoose: false });
  expect(ownership.homeOf(realPath('c:\\shop\\build.ts'))).toMatchObject({ config, isLoose: true });
});
