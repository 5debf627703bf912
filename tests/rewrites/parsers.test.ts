import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { memberName, parentOf } from '../../src/syntax/ast.js';
import type { Node } from '../../src/syntax/ast.js';
import { Module } from '../../src/syntax/module.js';
import { parseWithBabel } from '../../src/syntax/parsers/babel.js';
import { isShallow } from '../../src/syntax/parsers/nesting.js';
import { parseWithOxc } from '../../src/syntax/parsers/oxc.js';
import type { Parsed } from '../../src/syntax/parsers/parse.js';
import { BIN, NEW, OLD, ROOT, typedProject } from '../support/project.js';

const JAVASCRIPT = `'use strict';
import first, { a as b, c } from 'x' with { type: 'json' };
export { b, c as d };
/* 😀 */ const { e, f: [g = 1, ...h], ...rest } = await import('y', { with: {} });
const literals = ['é𝒳', 0x10, 1n, true, null, /a[/]/giu, \`t\${e}\`, tag\`t\`];
const object = { e, [g]: 1, 'k': 2, m() { 'use strict'; }, get n() { return 1; }, async *o() { yield 1; } };
const chains = [e.f?.g.h(1)?.[2], (e?.f).g, e?.(f?.g).h, new e.F()?.g];
@sealed export class A extends B {
  #p = 1; static q; accessor r = 2;
  constructor() { super(); }
  static make() {}
  @bound #m() { return #p in this && this.#p?.s; }
  static { outer: for (const k in e) continue outer; }
}
export default <a.b c="d" {...rest}>text {e && e.f}</a.b>; // last
`;

const TYPESCRIPT = `import fs = require('fs');
declare function overloaded(a: string): void;
enum Kind { One = 1 }
namespace Inner { export let x: typeof fs; }
abstract class A<T> {
  abstract p: T; declare q?: number; r!: string;
  constructor(private readonly s = 1, @inject() t?: T) {}
  abstract m(...all: T[]): void;
  n(a: string): void;
  n(this: A<T>, a?: unknown) { return [a as T, <T>a, a satisfies unknown, this?.p!.valueOf(), overloaded<T>]; }
}
`;

/** Types differ in shape between the parsers, and so does the span of a template's text, so they are left out. */
const IS_TYPE =
  /^TS(Type(Annotation|Param)|Interface|TypeAlias|ClassImpl|ExpressionWith|EnumBody|EnumMember)/;
const inType = (node: Node | undefined): boolean =>
  node !== undefined && (IS_TYPE.test(node.type) || inType(parentOf(node)));

function digest({ byType, comments }: Parsed) {
  const nodes = [...byType.values()].flatMap((group) => group.nodes);
  const lines = nodes
    .filter((node) => !inType(node) && !/^(Program|(Interpreter)?Directive|TemplateElement)/.test(node.type))
    .map((node) => {
      const { type, start, end, ...fields } = node as Node & Record<string, unknown>;
      const { name, value, operator, kind, computed, optional, pattern, flags } = fields;
      const plain = [name, value, operator, pattern, flags].filter((field) => typeof field !== 'object');
      const marks = [
        computed === true,
        ['static', 'async', 'generator', 'accessibility', 'definite', 'delegate', 'await', 'declare'].map(
          (flag) => fields[flag] || false,
        ),
        type.endsWith('Expression') && optional === true,
        /Method|VariableDeclaration/.test(type) && kind,
        node.type === 'MemberExpression' && memberName(node),
      ];
      const shown = !type.startsWith('JSX') ? plain.filter((v) => v !== undefined) : [];
      return `${start}-${end} ${type} in ${parentOf(node)?.type} ${JSON.stringify([shown, marks])}`;
    });
  return { nodes: lines.sort(), comments: comments.map(({ start, end, value }) => [start, end, value]) };
}

describe('oxc gives the tree that Babel gives', () => {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => readFileSync(join(ROOT, 'src', name), 'utf8'));

  test.each([
    ['JavaScript', [JAVASCRIPT], 'js'],
    ['TypeScript', [TYPESCRIPT], 'ts'],
    ['a target in parentheses', ['(a as any) = 1;', '( /* ( */ (<T>a.b) // )\n) += 1;'], 'ts'],
    [
      'modifiers that the compiler objects to',
      ['class A { static public a = 1; abstract m(): void; }'],
      'ts',
    ],
    ["this project's source", sources, 'ts'],
  ] as const)('for %s', (_, texts, language) => {
    expect.hasAssertions();
    for (const text of texts) {
      const quick = parseWithOxc(text, language);
      expect(quick && digest(quick)).toEqual(digest(parseWithBabel(text, language)));
    }
  });
});

test.each([
  ['Flow with a pragma', '// @flow\nf<T>(a);', 'js'],
  ['Flow without one', 'function f(a: ?T) {}', 'js'],
  ['a sloppy script', 'var await = 1;\nreturn;', 'js'],
] as const)('Babel takes over for %s', (_, text, language) => {
  expect(parseWithOxc(text, language)).toBeUndefined();
  expect(new Module(text, language).program.body.length).toBeGreaterThan(0);
});

test.each(['a?.b = 1', 'a ?? b || c', 'new a?.b()', 'a?.b`c`', '[a?.b] = c'])('%s does not parse', (text) => {
  expect(() => new Module(text, 'ts')).toThrow(/optional|Nullish|Tagged/i);
});

describe('code that would overflow the stack of oxc', () => {
  const levels = [
    '(',
    '[1,',
    '{a:',
    '!',
    'a=>',
    'a?b:',
    'a.',
    'new ',
    'A<B,',
    '<a>b;',
    '`//${',
    'if(a){}\nelse ',
  ];
  test.each(levels)('%j repeated is kept from it', (level) => {
    expect(isShallow(level.repeat(1500))).toBe(false);
  });

  test('is told from code that is merely long', () => {
    const methods = '  m(a: string): void {\n    f(")", a); // (\n  }\n'.repeat(3000);
    expect(isShallow(`class A {\n${methods}}\n${OLD.replace('?', '').repeat(3000)}`)).toBe(true);
  });
});

test('without the binary of oxc, Babel does all the parsing', () => {
  const folder = typedProject({
    'a.ts': OLD,
    'no-addons.cjs': "process.dlopen = () => { console.error('refused'); throw new Error('no addons'); };",
  });
  const { stderr } = folder.exec(process.execPath, ['-r', './no-addons.cjs', BIN, '--write', 'a.ts']);
  expect(stderr).toContain('refused');
  expect(folder.read('a.ts')).toBe(NEW);
});
