// Respells generated functions as real code is written: `?.` beside `.`, parentheses and casts inside chains,
// comments between tokens, and no semicolons. The result need not do what the tidy function did.
import fc from 'fast-check';
import { Module } from '../../src/syntax/module.js';
import { attempt } from '../../src/support/errors.js';
import { isCall, isMember } from '../../src/syntax/ast.js';
import type { Case } from './generator.js';

/** Gives a whole number below a limit. */
export type Dice = (limit: number) => number;

export function dice(seed: number): Dice {
  const numbers = fc.sample(fc.noBias(fc.nat(99_999)), { seed, numRuns: 20_011 });
  let next = 0;
  return (limit) => numbers[next++ % numbers.length]! % limit;
}

export const HEAD = 'function f(a, log) { ';

/** Undefined if the body does not parse. */
export const parsedBody = (body: string) => attempt(() => new Module(`${HEAD}${body}\n}`, 'ts'));

type Insertion = [offset: number, text: string];

function inserted(module: Module, insertions: Insertion[]) {
  let { text } = module;
  for (const [offset, part] of insertions.toSorted(([a], [b]) => b - a))
    text = text.slice(0, offset) + part + text.slice(offset);
  return text.slice(HEAD.length, -2);
}

const RESPELLINGS: ((module: Module, roll: Dice) => string)[] = [
  function optionalLinks(module, roll) {
    const links = [...module.nodesOf('MemberExpression'), ...module.nodesOf('CallExpression')];
    return inserted(
      module,
      links
        .filter(() => roll(3) === 0)
        .map((link) => {
          const { end } = isMember(link) ? link.object : link.callee;
          return [end!, isMember(link) && !link.computed ? '?' : '?.'];
        }),
    );
  },
  function parenthesesAndCasts(module, roll) {
    const types = [
      'MemberExpression',
      'OptionalMemberExpression',
      'CallExpression',
      'LogicalExpression',
    ] as const;
    return inserted(
      module,
      types
        .flatMap((type) => module.nodesOf(type) as any[])
        .filter(() => roll(5) === 0)
        .flatMap((node): Insertion[] => [
          [node.start, '('],
          [node.end, (isMember(node) || isCall(node)) && roll(2) ? ' as any)' : ')'],
        ]),
    );
  },
  function comments(module, roll) {
    const isInRegExp = (at: number) =>
      module.nodesOf('RegExpLiteral').some(({ start, end }) => start! < at && at < end!);
    const gaps = [...module.text.matchAll(/(?<=&&|\|\||\()|(?=\)(?! =>)| &&)/g)].filter(
      ({ index }) => index > HEAD.length && !isInRegExp(index) && roll(7) === 0,
    );
    return inserted(
      module,
      gaps.map(({ index }) => [index, roll(2) ? ' /* note */ ' : ' // note\n']),
    );
  },
  function noSemicolons({ text }, roll) {
    const next = ['[log][0]("next")', '(log)("next")', 'log("next")'][roll(3)];
    const lines = text.slice(HEAD.length, -2).replace(/; ?/g, '\n');
    return `log("before")\n${lines}${lines.endsWith('}') ? '\n' : ';'}${next}`;
  },
];

export function untidy(all: Case[], seed: number): Case[] {
  const roll = dice(seed);
  return all.map((one) => {
    let { body } = one;
    for (const respell of RESPELLINGS.filter(() => roll(2) === 0)) {
      const module = parsedBody(body);
      const respelled = module && respell(module, roll);
      if (respelled && parsedBody(respelled)) body = respelled;
    }
    return { ...one, body };
  });
}
