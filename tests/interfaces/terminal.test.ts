// The command in a real pseudo-terminal.
import { stripVTControlCharacters } from 'node:util';
import { spawn } from '@lydell/node-pty';
import { describe, expect, test } from 'vitest';
import { BIN, NEW, OLD, tsconfig, typedProject } from '../support/project.js';

/** Types one of the keys at each prompt. */
function inTerminal(cwd: string, args: string[], keys: string[] = [], env = {}) {
  const terminal = spawn(process.execPath, [BIN, ...args], {
    cwd,
    cols: 200,
    name: 'xterm',
    env: { PATH: process.env.PATH, ...env },
  });
  let screen = '';
  let prompts = 0;
  terminal.onData((data) => {
    screen += data;
    for (; prompts < screen.split(',q,?]?').length - 1; prompts++) terminal.write(keys[prompts] ?? '\x03');
  });
  return new Promise<{ status: number; screen: string; text: string; prompts: number }>((resolve) =>
    terminal.onExit(({ exitCode }) =>
      resolve({ status: exitCode, screen, text: stripVTControlCharacters(screen), prompts }),
    ),
  );
}

test('the diff is coloured with the changed words marked, after a line of progress', async () => {
  const { screen } = await inTerminal(typedProject({ 'a.ts': OLD }).root, []);
  expect(screen).toContain('Reading 1 of 1 files');
  expect(screen).toContain('\x1b[32m+export const f = (a?: { b: number }) => a\x1b[7m?\x1b[27m.b;');
});

test('NO_COLOR turns the colours off', async () => {
  const { screen } = await inTerminal(typedProject({ 'a.ts': OLD }).root, [], [], { NO_COLOR: '1' });
  expect(screen).toContain(`+${NEW.trim()}`);
  expect(screen).not.toContain('\x1b');
});

describe('--interactive', () => {
  const lines = (...states: string[]) =>
    states.map((line, index) => line.replace(' f ', ` f${index} `)).join('');
  const review = async (
    keys: string[],
    files: Record<string, string> = { 'a.ts': lines(OLD, OLD, OLD), 'b.ts': OLD },
  ) => {
    const folder = typedProject(files);
    const run = await inTerminal(
      folder.root,
      ['-i'],
      keys.map((key) => (key === '\x03' ? key : `${key}\r`)),
    );
    return { ...run, texts: Object.keys(files).map(folder.read) };
  };

  test('yes, no and help', async () => {
    const { status, text, texts } = await review(['y', '?', 'n', 'y', 'n']);
    expect([status, texts]).toEqual([0, [lines(NEW, OLD, NEW), OLD]]);
    expect(text).toContain('`a` has the type { b: number; } | undefined');
    expect(text).toContain('q - quit');
    expect(text).toMatch(/2 +declined in review/);
  });

  test('the rest of the file', async () => {
    expect(await review(['n', 'a', 'n'])).toMatchObject({ prompts: 3, texts: [lines(OLD, NEW, NEW), OLD] });
    expect(await review(['d', 'y'])).toMatchObject({ prompts: 2, texts: [lines(OLD, OLD, OLD), NEW] });
  });

  test('counts the sites of all projects, and goes back', async () => {
    const files = { 'a.ts': lines(OLD, OLD), 'inner/b.ts': OLD, 'inner/tsconfig.json': tsconfig() };
    const { text, texts } = await review(['b', 'y', 'y', 'b', 'n', 'y'], files);
    expect(
      text
        .match(/site \d of \d/g)
        ?.map((shown) => shown[5])
        .join(''),
    ).toBe('112323');
    expect([text.includes('site 1 of 3'), texts.slice(0, 2)]).toEqual([true, [lines(NEW, OLD), NEW]]);
  });

  test('answers for all the sites of the same reason and shape', async () => {
    const LOUD = 'export const f = (volume?: number) => volume || 50;\n';
    const files = { 'a.ts': lines(LOUD, OLD, LOUD), 'b.ts': lines(OLD, LOUD) };
    const QUIET = LOUD.replace('||', '??');
    expect(await review(['s', 'x'], files)).toMatchObject({
      prompts: 2,
      texts: [lines(QUIET, OLD, QUIET), lines(OLD, QUIET)],
    });
  });

  test('--remember marks what was declined, and not what was never shown', async () => {
    const folder = typedProject({ 'a.ts': lines(OLD, OLD, OLD) });
    const { text } = await inTerminal(folder.root, ['-i', '--remember'], ['n\r', 'q\r']);
    expect(text).toMatch(/2 +not reached in review[^]*1 +declined in review/);
    expect(folder.read('a.ts')).toBe(
      `// nullish-codemod-ignore: declined in review\n${lines(OLD, OLD, OLD)}`,
    );
  });

  test('quitting keeps the choices so far, and Ctrl-C writes nothing', async () => {
    expect(await review(['y', 'q'])).toMatchObject({ status: 0, texts: [lines(NEW, OLD, OLD), OLD] });
    expect(await review(['y', '\x03'])).toMatchObject({ status: 130, texts: [lines(OLD, OLD, OLD), OLD] });
  });

  test('Ctrl-C while --test runs ends the command, and takes the edits back', async () => {
    const folder = typedProject({ 'a.ts': OLD });
    const command = "if grep -q '?\\.' a.ts; then kill -INT $PPID; sleep 600; fi";
    const { status, text } = await inTerminal(folder.root, ['-i', '--test', command], ['y\r']);
    expect([status, folder.read('a.ts')]).toEqual([130, OLD]);
    expect(text).toContain('Stopped by SIGINT. Every file is as it was');
  });

  test('offers a site kept for a risk, and still verifies it', async () => {
    const source =
      'export const f = (volume?: number) => volume || 50;\nexport const g = (a: { b: 1 } | null): 1 | null => a && a.b;\n';
    const { text, texts } = await review(['y', 'y'], { 'a.ts': source });
    expect(text).toContain('Could differ (falsy): When `volume` is 0 or NaN');
    expect(text).toMatch(/1 +would not compile/);
    expect(texts).toEqual([source.replace('||', '??')]);
  });
});
