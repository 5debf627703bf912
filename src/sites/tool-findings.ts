// Rule 4, as far as it can be told before an edit is tried: what the project's tools cannot read, or would read differently.
import type { AssignmentTraits } from '../patterns/proposal.js';
import type { BrokenShape } from '../projects/readers/known-tools.js';
import { describeLimit } from '../projects/readers/limit.js';
import type { Readers } from '../projects/readers/readers.js';
import type { TypeScriptVersion } from '../projects/toolchain.js';
import type { Language } from '../syntax/parsers/parse.js';
import type { GuardedRead } from '../verdict/model.js';
import type { Finding } from '../verdict/reasons.js';
import type { Candidate } from './scan.js';

/** What matters here about the file that a site is in. */
interface FileKind {
  path: string;
  language: Language;
}

const NO_NARROWING: Finding = {
  reason: 'compile',
  message:
    'Before 5.3, TypeScript does not narrow the start of a chain by a call such as Array.isArray(a?.b).',
};

const CHANGES_LENGTH: Finding = {
  reason: 'toolchain',
  message:
    "Below ES2020, tsc would move the parameters' defaults into the body, which changes the function's length.",
};

const mayBeOlderThan = (version: string, { compiler, hasOwnCompiler }: Readers): boolean =>
  !hasOwnCompiler && !compiler?.isAtLeast(version);

function versionFindings(
  { assignment, code }: Candidate,
  installed: TypeScriptVersion | undefined,
): Finding[] {
  // Before 3.9, `a?.b!.c` meant `(a?.b).c`, which throws.
  const [version, what] =
    assignment && !assignment.isLonghand
      ? ['4.0', '??=']
      : /\?\..*![.[(]/s.test(code)
        ? ['3.9', '! inside an optional chain']
        : ['3.7', '?. or ??'];
  if (!installed || installed.reaches(version)) return [];
  return [
    {
      reason: 'compile',
      message: `The project's TypeScript (${installed.range}) cannot read ${what}, which needs ${version}.`,
    },
  ];
}

function assignmentFindings(
  { isOnlyRead, mayDeclare, isShared }: AssignmentTraits,
  { path, language }: FileKind,
  readers: Readers,
): Finding[] {
  if (isShared && /\.svelte(\.[jt]s)?$/i.test(path))
    return [
      {
        reason: 'toolchain',
        message: 'Svelte compiles ??= on state or a store to a write that always happens.',
      },
    ];
  if (mayDeclare && language === 'js' && readers.isCompiled)
    return [
      {
        reason: 'return-type',
        message: 'In JavaScript this assignment declares the property, and ??= would not.',
      },
    ];
  if (isOnlyRead && readers.isCompiled && readers.reportsUnused && mayBeOlderThan('5.9', readers))
    return [
      {
        reason: 'compile',
        message: 'An older TypeScript does not count ??= as a read, and would report the target as unused.',
      },
    ];
  return [];
}

function bundlerFindings({ reads }: Candidate, { brokenShapes }: Readers): Finding[] {
  if (!brokenShapes?.size) return [];
  const shapesOf = ({ guards, steps }: GuardedRead): BrokenShape[] =>
    guards
      .filter(({ depth }) => depth < steps.length)
      .flatMap(({ depth, operand: { root } }): BrokenShape[] => {
        if (root === 'import') return ['a chain from an imported name'];
        if (root === 'namespace import')
          return ['a chain from an imported name', 'a chain from a namespace import'];
        const calls = steps.slice(depth).some(({ kind }) => kind === 'call');
        return root === 'global' && calls ? ['a call in a chain from a global such as process.env'] : [];
      });
  const [message] = reads.flatMap(shapesOf).flatMap((shape) => brokenShapes.get(shape) ?? []);
  return message ? [{ reason: 'toolchain', message }] : [];
}

/** Undefined where the candidate is not worth a word: the other form of the same site is the one for this project. */
export function limitsOn(
  candidate: Candidate,
  file: FileKind,
  readers: Readers,
  standsIn: boolean,
): Finding[] | undefined {
  const { assignment } = candidate;
  const { limit, compiler } = readers;
  const assigns = assignment !== undefined && !assignment.isLonghand;
  if (assignment?.isLonghand && !standsIn && limit?.level !== 'es2020' && compiler?.reaches('4.0') !== false)
    return undefined;
  if (assignment?.isLonghand ? limit?.level === 'es2019' : assignment?.isShortening && limit)
    return undefined;
  const isTooNew = limit && (assigns || limit.level === 'es2019');
  return [
    ...versionFindings(candidate, compiler),
    ...(candidate.narrowsByCall && file.language !== 'js' && mayBeOlderThan('5.3', readers)
      ? [NO_NARROWING]
      : []),
    ...(candidate.isAmongDefaults && readers.lowersInDefaults ? [CHANGES_LENGTH] : []),
    ...bundlerFindings(candidate, readers),
    ...(isTooNew ? [{ reason: 'target', message: describeLimit(limit) } as const] : []),
    ...(assigns ? assignmentFindings(assignment, file, readers) : []),
  ];
}
