import { expect, test } from 'vitest';
import { migrate } from '../../src/index.js';
import { OLD_JS, project, verdicts } from '../support/project.js';

const storing = (options: unknown) =>
  project({
    'package.json': JSON.stringify({ 'nullish-codemod': options }),
    'app/a.js': OLD_JS,
    'app/old/b.js': OLD_JS,
  });

test('the command takes the options in package.json, flags win, and the API takes them only if asked', async () => {
  const folder = storing({ provenOnly: true, ignore: ['*/old'] });
  expect(
    [[], ['--accept', 'result'], ['--no-proven-only'], ['--no-config']].map((flags) =>
      verdicts(folder.report(...flags)),
    ),
  ).toEqual([
    ['kept untyped'],
    ['rewritten untyped'],
    ['rewritten untyped'],
    ['rewritten untyped', 'rewritten untyped'],
  ]);
  const cwd = folder.path('app');
  expect(verdicts((await migrate({ cwd, config: true })).report)).toEqual(['kept untyped']);
  expect((await migrate({ cwd })).report.summary.rewritten).toBe(2);
});

test.each([
  [{ provenonly: true }, 'Unknown key "provenonly"'],
  [{ accept: 'result' }, '"accept" must be a list of strings, and is "result"'],
  [{ only: ['chains'] }, 'Unknown transform "chains"'],
  [{ write: true }, '"write" cannot stand there'],
  [{ test: 'exit 1' }, '"test" cannot stand there'],
  [[], 'It must be an object'],
])('%j in package.json is an error that names the file', (options, message) => {
  const { status, stderr } = storing(options).run();
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining(`package.json, under "nullish-codemod": ${message}`),
  ]);
});

test('--remember puts a comment above each site that a test took back, so that --check passes', () => {
  const source = (mark: (indent: string, isJsx?: boolean) => string) =>
    [
      'export function Row({ bad, fine }) {',
      `${mark('  ')}  // eslint-disable-next-line no-console`,
      '  if (bad && bad.a) console.log(1);',
      `${mark('  ')}  const text = \``,
      'a ${bad && bad.b ? 1 : 2}`;',
      '  return (',
      '    <p>',
      `${mark('      ', true)}      {bad && bad.c ? text : fine}`,
      '    </p>',
      '  );',
      '}',
      '',
    ].join('\r\n');
  const comment = 'nullish-codemod-ignore: a test fails with ?. or ??';
  const folder = project({ 'a.jsx': source(() => ''), 'b.js': OLD_JS });
  expect(folder.run('--write', '--remember', '--test', "! grep -q 'bad?' a.jsx").status).toBe(0);
  expect(folder.read('a.jsx')).toBe(
    source((indent, isJsx) => `${indent}${isJsx ? `{/* ${comment} */}` : `// ${comment}`}\r\n`),
  );
  expect(folder.run('--check').status).toBe(0);
});

test('comments that fail a test themselves are left out', () => {
  const folder = project({ 'a.js': OLD_JS });
  const { notices } = folder.report('--write', '--remember', '--test', "! grep -q '?' a.js");
  expect([notices, folder.read('a.js')]).toEqual([
    [expect.stringContaining('comments of --remember were left out')],
    OLD_JS,
  ]);
});
