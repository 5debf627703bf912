import { UNTYPED } from '../checker/port.js';
import type { Question, TypeFacts } from '../checker/port.js';
import type { TypeScriptVersion } from '../projects/toolchain.js';
import { allowingForCleared } from '../semantics/cleared.js';
import { holdingOf, laterQuestionsFor, questionsFor } from '../semantics/holding.js';
import type { Holding } from '../semantics/holding.js';
import { judge } from '../semantics/judge.js';
import { operandsIn } from '../semantics/model.js';
import type { Operand } from '../semantics/operands.js';
import type { Finding } from '../semantics/reasons.js';
import { NULLISH, TRUTHY } from '../semantics/values.js';
import type { Settings } from '../settings.js';
import { keyOf } from './outline.js';
import type { OutlineView } from './outline.js';
import type { Candidate } from './scan.js';
import type { Script } from './script.js';

/** A site, with everything that speaks against its rewrite. */
export interface Assessment {
  candidate: Candidate;
  findings: Finding[];
}

async function askAll(script: Script, view: OutlineView): Promise<(question: Question) => TypeFacts> {
  const known = new Map<string, TypeFacts | undefined>();
  const facts = (question: Question): TypeFacts => known.get(keyOf(question)) ?? UNTYPED;
  const ask = async (all: Question[]): Promise<void> => {
    const questions = new Map(all.map((question) => [keyOf(question), question]));
    for (const key of known.keys()) questions.delete(key);
    if (questions.size === 0 || !script.isTyped) return;
    const answers = await view.facts(script.path, [...questions.values()]);
    [...questions.keys()].forEach((key, index) => known.set(key, answers[index]));
  };
  const operands = script.scanned.candidates.flatMap(operandsIn);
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
  script: Script,
  view: OutlineView,
  settings: Settings,
  installed: TypeScriptVersion | undefined,
  cleared: ReadonlySet<string>,
): Promise<Assessment[]> {
  const facts = await askAll(script, view);
  const holding = (operand: Operand): Holding =>
    allowingForCleared(holdingOf(operand, facts, view.hasNullChecks), operand, cleared);
  return script.scanned.candidates.flatMap((candidate) => {
    const risks = judge(candidate, holding);
    if (!risks) return [];
    const refused = script.refused.size > 0 ? script.refused.get(script.keyOf(candidate)) : undefined;
    const findings = [
      ...risks,
      ...optionFindings(candidate, holding, facts, settings),
      ...versionFindings(candidate, installed),
      ...(refused ? [refused] : []),
    ];
    return [{ candidate, findings }];
  });
}
