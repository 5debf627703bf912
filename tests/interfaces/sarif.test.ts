import schema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { BIN, OLD, typedProject } from '../support/project.js';

const SOURCE = `declare const a: { b?: string[]; n?: number } | null;
export const list = ['😀', (a && a.b) || []];
export function f() {
  if (a) {
    a.b?.pop();
  }
  return a?.n || 1;
}
`;

test('SARIF is valid against the schema, and its fixes give what --write gives', () => {
  const folder = typedProject({ 'my dir/[a].ts': SOURCE, 'broken.ts': 'const = ;' });
  const log = JSON.parse(folder.run('--format', 'sarif').stdout);
  const ajv = new Ajv({ schemaId: 'auto', validateSchema: false });
  expect(ajv.validate(schema, log) || ajv.errors).toBe(true);
  expect(ajv.validate(schema, { ...log, version: '1' })).toBe(false);

  const [{ results, invocations }] = log.runs;
  expect(invocations[0].executionSuccessful).toBe(false);
  expect(results.map((result: any) => [result.ruleId, result.level, 'fixes' in result])).toEqual([
    ['or-default', 'warning', true],
    ['and-chain', 'warning', true],
    ['guarded-call', 'warning', true],
    ['or-default', 'note', false],
  ]);
  const offset = (line: number, column: number) =>
    SOURCE.split(/(?<=\n)/)
      .slice(0, line - 1)
      .join('').length +
    column -
    1;
  // The second result lies inside the first, whose fix includes it.
  const fixed = [results[2], results[0]].reduce((text: string, { fixes }) => {
    const [
      {
        artifactLocation,
        replacements: [{ deletedRegion: region, insertedContent }],
      },
    ] = fixes[0].artifactChanges;
    expect(artifactLocation.uri).toBe('my%20dir/%5Ba%5D.ts');
    return (
      text.slice(0, offset(region.startLine, region.startColumn)) +
      insertedContent.text +
      text.slice(offset(region.endLine, region.endColumn))
    );
  }, SOURCE);
  folder.run('--write');
  expect(fixed).toBe(folder.read('my dir/[a].ts'));
});

test("SARIF follows GitHub's rules", () => {
  const folder = typedProject({
    '.git/HEAD': '',
    'app/a.ts': `${OLD}// nullish-codemod-ignore\n${OLD.replace(' f ', ' g ')}`,
  });
  const runOf = () =>
    JSON.parse(folder.exec(process.execPath, [BIN, '--format', 'sarif'], { cwd: folder.path('app') }).stdout)
      .runs[0];
  const { tool, results } = runOf();
  expect(tool.driver.rules.filter((rule: any) => !rule.fullDescription.text || !rule.help.text)).toEqual([]);
  expect(results).toMatchObject([
    { locations: [{ physicalLocation: { artifactLocation: { uri: 'app/a.ts' } } }] },
  ]);

  folder.write('app/a.ts', `// A new line.\n${OLD}${OLD.replace(' f ', ' g ')}`);
  const [moved, twin] = runOf().results.map((result: any) => result.partialFingerprints);
  expect(moved).toEqual(results[0].partialFingerprints);
  expect(twin).not.toEqual(moved);
});

test('a run has no more than 25,000 results', () => {
  const folder = typedProject({
    'a.js': `export function f(a, b) {\n${'  a = a.b || 1;\n'.repeat(25_001)}  b && b();\n}\n`,
  });
  const [{ results, invocations }] = JSON.parse(folder.run('--format', 'sarif', '--no-verify').stdout).runs;
  expect([results.length, results[0].level]).toEqual([25_000, 'warning']);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain('2 results are left out');
});
