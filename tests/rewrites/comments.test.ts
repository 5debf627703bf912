import { expect, test } from 'vitest';
import { OLD, typedProject, verdicts } from '../support/project.js';

const FIRST = OLD;
const SECOND = OLD.replace(' f ', ' g ');
const RULE = '@typescript-eslint/prefer-optional-chain';

test("the linters' comments for the same rules keep a site", () => {
  const sources: [text: string, kept: number][] = [
    [`${FIRST}/* eslint ${RULE}: "off" */\n${SECOND}`, 2],
    [`/* eslint eqeqeq: 0, ${RULE}: ["error"] */\n${FIRST}${SECOND}`, 0],
    [
      `/* eslint-disable ${RULE} -- old browsers */\n${FIRST}/* eslint-enable -- done with them */\n${SECOND}`,
      1,
    ],
    [`/* eslint-disable ${RULE} */\n${FIRST}/* eslint-enable eqeqeq */\n${SECOND}`, 2],
    [`// eslint-disable-next-line eqeqeq -- not ${RULE}\n${FIRST}${SECOND}`, 0],
    [`// oxlint-disable-next-line typescript/prefer-optional-chain\n${FIRST}${SECOND}`, 1],
    [`// biome-ignore lint/complexity/useOptionalChain: old browsers\n${FIRST}${SECOND}`, 1],
    [`// biome-ignore-all lint/nursery/useNullishCoalescing: old browsers\n${FIRST}${SECOND}`, 2],
    [
      `// biome-ignore-start lint/complexity/useOptionalChain: a\n${FIRST}// biome-ignore-end lint/complexity/useOptionalChain: a\n${SECOND}`,
      1,
    ],
  ];
  const { sites } = typedProject(
    Object.fromEntries(sources.map(([text], index) => [`${index}.ts`, text])),
  ).report();
  const keptIn = (index: number) =>
    sites.filter(({ file, reasons }) => file === `${index}.ts` && reasons.includes('disabled')).length;
  expect(sources.map((_, index) => keptIn(index))).toEqual(sources.map(([, kept]) => kept));
});

test('the directives of a removed import go with it', () => {
  const use = "export const f = (a?: { b: number }): unknown => get(a, 'b');\n";
  const folder = typedProject({
    'a.ts': `// About the file.\n// @ts-ignore\nimport get from 'lodash/get'; // eslint-disable-line\n${use}`,
  });
  folder.run('--write');
  expect(folder.read('a.ts')).toBe(`// About the file.\n${use.replace("get(a, 'b')", 'a?.b')}`);
});

test('a directive may not come to cover other code', () => {
  const under = (comment: string) =>
    `export function f(a?: () => void) {\n  ${comment}\n  if (a) {\n    a();\n  }\n  return 1;\n}\n`;
  const folder = typedProject({
    'a.ts': under('/* c8 ignore next 3 */'),
    'b.ts': under('/* istanbul ignore else */'),
    'c.ts': under('/* istanbul ignore next */'),
    'd.ts': under('// eslint-disable-next-line curly'),
  });
  expect(verdicts(folder.report())).toEqual(['kept comment', 'kept comment', 'rewritten', 'rewritten']);
});
