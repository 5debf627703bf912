// From syntax to the model: checks on the prefixes of one reference become guards on a chain.
import { optionalLinks } from '../edit/optional-links.js';
import { isCall, isMember, memberName, unwrap } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import { existsAt } from '../syntax/dead-zone.js';
import { effectsOf, isInert } from '../syntax/effects.js';
import type { Module } from '../syntax/module.js';
import { readReference, restartsChain, skippableLinks, startsWith } from '../syntax/reference.js';
import type { Link, Reference } from '../syntax/reference.js';
import { bindingOf, isGlobal } from '../syntax/scope.js';
import type { Claim, Fallback, Guard, GuardedRead, Premise } from '../verdict/model.js';
import type { Step } from '../verdict/primitives.js';
import { quote } from '../verdict/reasons.js';
import type { Finding } from '../verdict/reasons.js';
import type { Use } from '../verdict/use.js';
import { ANYTHING, EMPTY, FALSE, OTHER, TRUTHY, UNDEFINED } from '../verdict/values.js';
import type { Primitive } from '../verdict/values.js';
import { asCallable, isGuard } from './checks.js';
import type { Check } from './checks.js';
import { evidentValues, literalOf } from './literals.js';
import { operandOf } from './operands.js';

export interface GuardedChain {
  links: Link[];
  /** For each link, whether it is optional in the new code. */
  optional: boolean[];
  steps: Step[];
  guards: Guard[];
  findings: Finding[];
  premises: Premise[];
  losesTypeError: boolean;
}

function regExpOf(node: Node): { value: RegExp } | undefined {
  try {
    return node.type === 'RegExpLiteral' ? { value: new RegExp(node.pattern, node.flags) } : undefined;
  } catch {
    return undefined; // Newer syntax than this Node knows.
  }
}

/** `iterator`, for the key in `a[Symbol.iterator]`, which strings have. */
function symbolOf(key: Node, module: Module): string | undefined {
  const name = isMember(key) && isGlobal(key.object, 'Symbol', module) ? memberName(key) : undefined;
  return typeof Reflect.get(Symbol, name ?? '') === 'symbol' ? name : undefined;
}

/** A literal, or a name that exists. Any other key may throw, as `k.id` does. */
function isSafeKey(key: Node, module: Module): boolean {
  const node = unwrap(key);
  const binding = bindingOf(node, module);
  if (binding) return existsAt(binding, node, module);
  return literalOf(node, module) !== undefined || symbolOf(node, module) !== undefined;
}

export function stepOf({ node }: Link, isOptional: boolean, module: Module): Step {
  if (isMember(node)) {
    // A private name throws on a primitive.
    const hasEffects =
      node.property.type === 'PrivateName' || (node.computed && !isSafeKey(node.property, module));
    return {
      kind: 'member',
      isOptional,
      name: memberName(node) ?? symbolOf(node.property, module),
      isSymbol: symbolOf(node.property, module) !== undefined,
      hasEffects,
    };
  }
  const literals: (Primitive | RegExp)[] = [];
  for (const argument of node.arguments) {
    const literal = literalOf(argument, module) ?? regExpOf(argument);
    if (!literal) return { kind: 'call', isOptional };
    literals.push(literal.value);
  }
  return { kind: 'call', isOptional, literals };
}

const UNKNOWN_FALLBACK: Fallback = { values: ANYTHING, hasEffects: true };

export function fallbackOf(node: Node, module: Module): Fallback {
  const values = evidentValues(node, module);
  if (values === undefined) return UNKNOWN_FALLBACK;
  const showsKind = values === OTHER ? !literalOf(node, module) : values === EMPTY || values === FALSE;
  return { values, hasEffects: !isInert(node), showsKind };
}

/** A default that is stored in a property. That can be seen even where the value stays the same. */
export const storedFallbackOf = (node: Node, module: Module): Fallback => ({
  ...fallbackOf(node, module),
  ...UNKNOWN_FALLBACK,
});

const operandCache = (): Map<Node, Guard['operand']> => new Map();

export function guardOf(check: Check, depth: number, otherwise: Guard['otherwise'], module: Module): Guard {
  // The parts of one run share their guards, and the checker is asked once.
  const cache = module.once(operandCache);
  const operand = cache.get(check.subject) ?? operandOf(check.subject, module);
  cache.set(check.subject, operand);
  return { depth, operand, passes: check.holds, isWritten: true, otherwise };
}

/** `typeof name` works on a name that does not exist, and `name?.` throws. */
export function globalFindings({ kind, subject }: Check, module: Module): Finding[] {
  const name = unwrap(subject);
  if (
    (kind !== 'typeof' && kind !== 'callable') ||
    name.type !== 'Identifier' ||
    bindingOf(name, module)?.isAmbient === false
  )
    return [];
  const message = `${quote(name.name)} may not exist when the code runs, and only typeof is safe on such a name.`;
  return [{ reason: 'global', message }];
}

/**
 * Whether the new chain skips a link at which the old code threw. In `a.b && a?.b.c` the guard throws if `a` is null,
 * and in `a && (a.b as T).c` nothing guards `.c`, which needs a `?.` all the same.
 * @param written The guards' references and then the whole one, as the old code reads them.
 */
function skipsWhatThrew(
  written: readonly Reference[],
  checks: readonly Check[],
  optional: readonly boolean[],
): boolean {
  const tested = new Set(written.slice(0, -1).map(({ links }) => links.length));
  // The links at which the old code has seen null or undefined, and stopped.
  const stopped = new Set<number>();
  return written.some(({ links }, position) => {
    const skippable = skippableLinks(links);
    const mayThrow = links.some((link, index) => {
      const isAfterSkip = restartsChain(link) && skippable[index - 1] === true && !stopped.has(index);
      const isGuarded = link.isOptional || tested.has(index) || stopped.has(index);
      return !isGuarded && (optional[index] === true || isAfterSkip);
    });
    // `a?.b !== null` lets a missing `a` through.
    const stopsUndefined = !((checks[position]?.holds ?? 0) & UNDEFINED);
    links.forEach(({ isOptional }, index) => isOptional && stopsUndefined && stopped.add(index));
    return mayThrow;
  });
}

/** `(a?.b as any)?.(1)` is hard to read, and some compilers lose its `this`. */
const callsThroughCast = (links: readonly Link[], optional: readonly boolean[]): boolean =>
  links.some(
    (link, index) => isCall(link.node) && restartsChain(link) && optional.slice(0, index).includes(true),
  );

/**
 * Undefined unless each check guards a prefix of the reference, the shorter ones first.
 * @param otherwise What the old code gives when a check fails.
 */
export function guardedChain(
  written: readonly Check[],
  reference: Reference,
  otherwise: (check: Check) => Guard['otherwise'],
  module: Module,
): GuardedChain | undefined {
  const checks = written.map((check) => asCallable(check, module));
  const prefixes: Reference[] = [];
  for (const check of checks) {
    const prefix = readReference(check.subject);
    const goesDeeper = prefix.links.length >= (prefixes.at(-1)?.links.length ?? 0);
    if (!isGuard(check) || !goesDeeper || !startsWith(reference, prefix, module)) return undefined;
    if (check.kind === 'callable' && !isCall(reference.links[prefix.links.length]?.node)) return undefined;
    prefixes.push(prefix);
  }
  const first = checks[0];
  const last = checks.at(-1);
  const effects = last && effectsOf(last.subject);
  if (!first || !last || effects === 'other') return undefined;

  const findings = globalFindings(first, module);
  if (effects === 'calls') {
    const message = `${quote(module.textOf(last.subject))} is evaluated more than once, and would be evaluated once. Put it in a constant first.`;
    findings.push({ reason: 'calls', message });
  }
  const guarded = new Set(
    prefixes.flatMap(({ links }) => [
      links.length,
      ...links.flatMap((link, index) => (link.isOptional ? [index] : [])),
    ]),
  );
  const { links } = reference;
  const optional = optionalLinks(links, guarded);
  if (callsThroughCast(links, optional)) return undefined;
  const guards = checks.map((check, index) =>
    guardOf(check, prefixes[index]?.links.length ?? 0, otherwise(check), module),
  );
  return {
    links,
    optional,
    steps: links.map((link, index) => stepOf(link, optional[index] === true, module)),
    guards,
    findings,
    losesTypeError: skipsWhatThrew([...prefixes, reference], checks, optional),
    premises: guards.flatMap((guard, index) => {
      // In `f && typeof f === 'function'`, only the first test sees that it may be missing.
      const { operand } = guards.find(({ depth }) => depth === guard.depth) ?? guard;
      return checks[index]?.kind === 'callable' ? { operand, holdsFor: 'callback' as const } : [];
    }),
  };
}

/** The claim that the old code reads as the new chain does. */
export const claimOf = (chain: GuardedChain, read: Omit<GuardedRead, 'steps' | 'guards'>): Claim => ({
  reads: [{ steps: chain.steps, guards: chain.guards, ...read }],
  findings: chain.findings,
  premises: chain.premises,
  losesTypeError: chain.losesTypeError,
});

/** Whether the last guard tests the whole reference, and not just a prefix of it. */
export const testsWhole = ({ guards, links }: GuardedChain): boolean => guards.at(-1)?.depth === links.length;

/** `value || fallback`. By default, the fallback is taken to be anything at all. */
export function defaultedRead(
  value: Node,
  use: Use,
  module: Module,
  fallback: Fallback = UNKNOWN_FALLBACK,
): GuardedRead {
  return {
    steps: [],
    guards: [guardOf({ kind: 'value', subject: value, holds: TRUTHY }, 0, 'fallback', module)],
    fallback,
    use,
  };
}
