// Rule 1 for the sites of one pass: the types first, then the flow graph where it could change the verdict.
import type { View } from '../checker/port.js';
import type { FlowQuestion, Flows } from '../flow/flows.js';
import { groupBy } from '../support/group-by.js';
import type { Span } from '../syntax/ast.js';
import { NO_INFLOW, questionKey, uniteFacts, UNTYPED } from '../verdict/facts.js';
import type { Inflow, Question, TypeFacts } from '../verdict/facts.js';
import { holdingOf, questionsFor } from '../verdict/holding.js';
import { judge } from '../verdict/judge.js';
import { judgedOperands, operandsIn } from '../verdict/model.js';
import { isNoSite } from '../verdict/reasons.js';
import type { Finding, Verdict } from '../verdict/reasons.js';
import { joinUses, TESTED_FOR_NULL } from '../verdict/use.js';
import { FALSY, NULL, NULLISH, UNDEFINED } from '../verdict/values.js';
import { NOT_EXACT, optionFindings, optionsAskForTypes } from './option-findings.js';
import { namesOtherFiles, withOtherFiles } from './other-files.js';
import { isTyped, toFirst, toOriginal } from './revision.js';
import type { Revision } from './revision.js';
import type { Candidate } from './scan.js';
import type { Settings } from './settings.js';

/** A site, with everything that speaks against its rewrite. */
export interface Assessment {
  candidate: Candidate;
  findings: Finding[];
}

/** One config's view of the project as it stands. */
export interface Typing {
  base: View;
  files: ReadonlySet<string>;
}

type FactsOf = (question: Question) => TypeFacts;

interface Site {
  revision: Revision;
  candidate: Candidate;
  facts: FactsOf;
  risks: Verdict;
}

/** An exact rewrite needs them only to be worth making: `a?.b > 0` must compile, and `a ?? undefined` do something. */
const needsTypes = ({ isExact, premises, reads }: Candidate): boolean =>
  !isExact ||
  Boolean(premises?.length) ||
  reads.some(({ fallback }) => fallback && !(fallback.values & ~NULLISH));

async function factsIn(revision: Revision, typings: readonly Typing[], settings: Settings): Promise<FactsOf> {
  const { path } = revision.script;
  const { candidates } = revision.scan;
  const all = (optionsAskForTypes(settings) ? candidates : candidates.filter(needsTypes))
    .flatMap(operandsIn)
    .flatMap(questionsFor);
  const questions = new Map(all.toReversed().map((question) => [questionKey(question), question]));
  const asked = [...questions.values()].reverse();
  const views = typings.filter(({ files }) => asked.length > 0 && isTyped(revision) && files.has(path));
  const [first = [], ...others] = await Promise.all(views.map(({ base }) => base.facts(path, asked)));
  const united = first.map((facts, index) =>
    others.reduce((loosest, answers) => uniteFacts(loosest, answers[index] ?? UNTYPED), facts),
  );
  const known = new Map(asked.map((question, index) => [questionKey(question), united[index]]));
  return (question) => known.get(questionKey(question)) ?? UNTYPED;
}

const WORST_INFLOW: Inflow = {
  shown: FALSY,
  unchecked: FALSY,
  unknown: FALSY,
  isMistyped: false,
  objects: ['object'],
};

/** It explains a test that the type alone does not, and so can take doubt away. */
const MISSING_INFLOW: Inflow = { ...NO_INFLOW, unchecked: UNDEFINED };

const reasonsOf = (verdict: Verdict): string =>
  isNoSite(verdict) ? '' : [...new Set(verdict.map(({ reason }) => reason))].sort().join();

/** Not if the syntax decides, or if the types alone already give every reason that a hole could. */
function turnsOnFlows({ candidate, facts, risks }: Site): boolean {
  if (isNoSite(risks) || candidate.isExact) return false;
  const differs = (inflow: Inflow): boolean =>
    reasonsOf(judge(candidate, (operand) => holdingOf(operand, facts, inflow))) !== reasonsOf(risks);
  return (
    Boolean(candidate.premises?.length) ||
    candidate.reads.some(namesOtherFiles) ||
    differs(WORST_INFLOW) ||
    differs(MISSING_INFLOW)
  );
}

async function judgeWithFlows(sites: readonly Site[], flows: Flows): Promise<void> {
  const questionAt = ({ revision }: Site, span: Span, path?: Question['path']): FlowQuestion => ({
    ...toFirst(revision, span),
    script: revision.script.path,
    path,
  });
  const operands = new Map(
    sites.flatMap((site) =>
      judgedOperands(site.candidate).map((operand) => [
        operand,
        questionAt(site, operand.question, operand.question.path),
      ]),
    ),
  );
  const uses = new Map(
    sites.flatMap((site) =>
      site.candidate.reads.flatMap(({ use }) =>
        use.span && use.escapes & NULL ? [[use, questionAt(site, use.span)] as const] : [],
      ),
    ),
  );
  const found = await flows.inflows([...operands.values()]);
  const inspected = flows.areInspected([...uses.values()]);
  const inflows = new Map([...operands.keys()].map((operand, index) => [operand, found[index]]));
  const seenUses = new Set([...uses.keys()].filter((_, index) => inspected[index]));
  for (const site of sites) {
    const reads = site.candidate.reads.map((read) => {
      const seen = seenUses.has(read.use) ? { ...read, use: joinUses(read.use, TESTED_FOR_NULL) } : read;
      return withOtherFiles(seen, site.revision.script.path, flows);
    });
    site.risks = judge({ ...site.candidate, reads }, (operand) =>
      holdingOf(operand, site.facts, inflows.get(operand) ?? NO_INFLOW),
    );
  }
}

/** What the graph may be asked about the sites of a script before the run, as far as the syntax tells. */
export const flowQuestionsIn = ({ scan, script }: Revision): FlowQuestion[] =>
  scan.candidates
    .filter(({ isExact }) => !isExact)
    .flatMap(judgedOperands)
    .map(({ question }) => ({ ...question, script: script.path }));

/** Undefined for a candidate that is no site. */
function findingsOf({ revision, candidate, facts, risks }: Site, settings: Settings): Finding[] | undefined {
  if (isNoSite(risks)) {
    settings.watch?.onNoSite(toOriginal(revision, candidate.span), risks.noSite);
    return undefined;
  }
  return [
    // Only `--why` prints `ways`, a function that would keep the whole flow graph in memory.
    ...(settings.watch ? risks : risks.map((finding) => ({ ...finding, ways: undefined }))),
    ...optionFindings(candidate, facts, settings),
    ...(settings.exactOnly && !candidate.isExact ? [NOT_EXACT] : []),
  ];
}

/** @param flows Absent with `--exact-only`. */
export async function assess(
  revisions: readonly Revision[],
  typings: readonly Typing[],
  flows: Flows | undefined,
  settings: Settings,
): Promise<Map<Revision, Assessment[]>> {
  const sitesIn = async (revision: Revision): Promise<Site[]> => {
    const facts = await factsIn(revision, typings, settings);
    return revision.scan.candidates.map((candidate) => ({
      revision,
      candidate,
      facts,
      risks: needsTypes(candidate)
        ? judge(candidate, (operand) => holdingOf(operand, facts, NO_INFLOW))
        : (candidate.findings ?? []),
    }));
  };
  const sites = (await Promise.all(revisions.map(sitesIn))).flat();
  if (flows) await judgeWithFlows(sites.filter(turnsOnFlows), flows);
  return groupBy(
    sites.flatMap((site) => {
      const findings = findingsOf(site, settings);
      return findings ? [[site.revision, { candidate: site.candidate, findings }] as const] : [];
    }),
  );
}
