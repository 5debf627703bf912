// Rule 1 for the sites of one pass: the types first, then the flow graph where it could change the verdict.
import { questionKey } from '../checker/outline.js';
import type { OutlineView } from '../checker/outline.js';
import type { FlowQuestion, ProjectFlows } from '../flow/project-flows.js';
import { groupBy } from '../support/group-by.js';
import type { Span } from '../syntax/ast.js';
import { NO_INFLOW, uniteFacts, UNTYPED } from '../verdict/facts.js';
import type { Inflow, Question, TypeFacts } from '../verdict/facts.js';
import { holdingOf, questionsFor } from '../verdict/holding.js';
import { judge } from '../verdict/judge.js';
import { judgedOperands, operandsIn } from '../verdict/model.js';
import type { Finding } from '../verdict/reasons.js';
import { joinUses } from '../verdict/use.js';
import { FALSY, NULL, UNDEFINED } from '../verdict/values.js';
import { optionFindings } from './option-findings.js';
import { isTyped, toFirst } from './revision.js';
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
  view: OutlineView;
  files: ReadonlySet<string>;
}

type FactsOf = (question: Question) => TypeFacts;

interface Site {
  revision: Revision;
  candidate: Candidate;
  facts: FactsOf;
  risks: Finding[] | undefined;
}

async function factsIn(revision: Revision, typings: readonly Typing[]): Promise<FactsOf> {
  const { path } = revision.script;
  const all = revision.scan.candidates.flatMap(operandsIn).flatMap(questionsFor);
  const questions = new Map(all.toReversed().map((question) => [questionKey(question), question]));
  const asked = [...questions.values()].reverse();
  const views = typings.filter(({ files }) => asked.length > 0 && isTyped(revision) && files.has(path));
  const [first = [], ...others] = await Promise.all(views.map(({ view }) => view.facts(path, asked)));
  const united = first.map((facts, index) =>
    others.reduce((loosest, answers) => uniteFacts(loosest, answers[index] ?? UNTYPED), facts),
  );
  const known = new Map(asked.map((question, index) => [questionKey(question), united[index]]));
  return (question) => known.get(questionKey(question)) ?? UNTYPED;
}

const WORST_INFLOW: Inflow = { shown: FALSY, smuggled: FALSY, unknown: FALSY, isMistyped: false };

/** It explains a test that the type alone does not, and so can take doubt away. */
const MISSING_INFLOW: Inflow = { ...NO_INFLOW, smuggled: UNDEFINED };

const reasonsOf = (findings: readonly Finding[] | undefined): string =>
  [...new Set(findings?.map(({ reason }) => reason))].sort().join();

/** Not if the syntax decides, or if the types alone already give every reason that a hole could. */
function turnsOnFlows({ candidate, facts, risks }: Site): boolean {
  if (!risks) return false;
  const differs = (inflow: Inflow): boolean =>
    reasonsOf(judge(candidate, (operand) => holdingOf(operand, facts, inflow))) !== reasonsOf(risks);
  return Boolean(candidate.premises?.length) || differs(WORST_INFLOW) || differs(MISSING_INFLOW);
}

async function judgeWithFlows(sites: readonly Site[], flows: ProjectFlows): Promise<void> {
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
  const [found, inspected] = [
    await flows.inflows([...operands.values()]),
    flows.areInspected([...uses.values()]),
  ];
  const inflows = new Map([...operands.keys()].map((operand, index) => [operand, found[index]]));
  const seenUses = new Set([...uses.keys()].filter((_, index) => inspected[index]));
  for (const site of sites) {
    const reads = site.candidate.reads.map((read) =>
      seenUses.has(read.use) ? { ...read, use: joinUses(read.use, { tests: [NULL], escapes: 0 }) } : read,
    );
    site.risks = judge({ ...site.candidate, reads }, (operand) =>
      holdingOf(operand, site.facts, inflows.get(operand) ?? NO_INFLOW),
    );
  }
}

/** Judges every candidate, and drops those that are no sites. */
export async function assess(
  revisions: readonly Revision[],
  typings: readonly Typing[],
  flows: () => Promise<ProjectFlows>,
  settings: Settings,
): Promise<Map<Revision, Assessment[]>> {
  const sitesIn = async (revision: Revision): Promise<Site[]> => {
    const facts = await factsIn(revision, typings);
    return revision.scan.candidates.map((candidate) => ({
      revision,
      candidate,
      facts,
      risks: judge(candidate, (operand) => holdingOf(operand, facts, NO_INFLOW)),
    }));
  };
  const sites = (await Promise.all(revisions.map(sitesIn))).flat();
  const open = sites.filter(turnsOnFlows);
  if (open.length > 0) await judgeWithFlows(open, await flows());
  return groupBy(
    sites.flatMap(({ revision, candidate, facts, risks }) =>
      risks
        ? [
            [
              revision,
              { candidate, findings: [...risks, ...optionFindings(candidate, facts, settings)] },
            ] as const,
          ]
        : [],
    ),
  );
}
