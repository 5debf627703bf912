import { questionKey } from '../checker/outline.js';
import type { OutlineView } from '../checker/outline.js';
import { allowingForCleared } from '../patterns/cleared.js';
import type { TypeScriptVersion } from '../projects/toolchain.js';
import { UNTYPED } from '../verdict/facts.js';
import type { Question, TypeFacts } from '../verdict/facts.js';
import { holdingOf, laterQuestionsFor, questionsFor } from '../verdict/holding.js';
import type { Holding } from '../verdict/holding.js';
import { judge } from '../verdict/judge.js';
import { operandsIn } from '../verdict/model.js';
import type { Operand } from '../verdict/operand.js';
import type { Finding } from '../verdict/reasons.js';
import { NULLISH, TRUTHY } from '../verdict/values.js';
import { isTyped, siteKey } from './revision.js';
import type { Revision } from './revision.js';
import type { Candidate } from './scan.js';
import type { Settings } from './settings.js';

/** A site, with everything that speaks against its rewrite. */
export interface Assessment {
  candidate: Candidate;
  findings: Finding[];
}

async function askAll(revision: Revision, view: OutlineView): Promise<(question: Question) => TypeFacts> {
  const known = new Map<string, TypeFacts | undefined>();
  const facts = (question: Question): TypeFacts => known.get(questionKey(question)) ?? UNTYPED;
  const ask = async (all: Question[]): Promise<void> => {
    const questions = new Map(all.map((question) => [questionKey(question), question]));
    for (const key of known.keys()) questions.delete(key);
    if (questions.size === 0 || !isTyped(revision)) return;
    const answers = await view.facts(revision.script.path, [...questions.values()]);
    [...questions.keys()].forEach((key, index) => known.set(key, answers[index]));
  };
  const operands = revision.scan.candidates.flatMap(operandsIn);
  await ask(operands.flatMap((operand) => questionsFor(operand, view.hasNullChecks)));
  await ask(operands.flatMap((operand) => laterQuestionsFor(operand, facts, view.hasNullChecks)));
  return facts;
}

function optionFindings(
  { reads }: Candidate,
  holding: (operand: Operand) => Holding,
  facts: (question: Question) => TypeFacts,
  settings: Settings,
): Finding[] {
  const guards = reads.flatMap((read) => read.guards.filter(({ isWritten }) => isWritten));
  return guards.flatMap(({ operand, passes, depth }, index): Finding[] => {
    const kind =
      passes === TRUTHY
        ? holding(operand).kinds.find((other) => settings.uncheckedKinds.has(other))
        : undefined;
    if (kind)
      return [
        {
          reason: 'option',
          message: `The type of ${operand.name} includes ${kind}, and ${settings.uncheckedKinds.get(kind)} is set.`,
        },
      ];
    // A second test of the same thing sees a type that the first has narrowed.
    const isRepeat = reads.length === 1 && guards[index - 1]?.depth === depth;
    if (!settings.requireNullish || isRepeat || facts(operand.question).values & NULLISH) return [];
    return [
      {
        reason: 'option',
        message: `The type of ${operand.name} includes neither null nor undefined, and --require-nullish is set.`,
      },
    ];
  });
}

function versionFindings({ syntax, code }: Candidate, installed: TypeScriptVersion | undefined): Finding[] {
  // Before 3.9, `a?.b!.c` meant `(a?.b).c`, which throws.
  const [version, what] = syntax
    ? ['4.0', syntax]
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

/** Judges every candidate of a script on the types of one view, and drops those that are no sites. */
export async function assess(
  revision: Revision,
  view: OutlineView,
  settings: Settings,
  installed: TypeScriptVersion | undefined,
  cleared: ReadonlySet<string>,
): Promise<Assessment[]> {
  const facts = await askAll(revision, view);
  const holding = (operand: Operand): Holding =>
    allowingForCleared(holdingOf(operand, facts, view.hasNullChecks), operand, cleared);
  return revision.scan.candidates.flatMap((candidate) => {
    const risks = judge(candidate, holding);
    if (!risks) return [];
    const refused =
      revision.refused.size > 0 ? revision.refused.get(siteKey(revision, candidate)) : undefined;
    const findings = [
      ...risks,
      ...optionFindings(candidate, holding, facts, settings),
      ...versionFindings(candidate, installed),
      ...(refused ? [refused] : []),
    ];
    return [{ candidate, findings }];
  });
}
