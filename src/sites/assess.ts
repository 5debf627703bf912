// Rule 1 for the sites of one pass: the types first, then the flow graph where it could change the verdict.
import { questionKey } from '../checker/outline.js';
import type { OutlineView } from '../checker/outline.js';
import type { Script } from '../files/script.js';
import type { FlowQuestion, Flows } from '../flow/flows.js';
import { started } from '../support/pace.js';
import type { Span } from '../syntax/ast.js';
import { firstIndex } from '../syntax/positions.js';
import { NO_INFLOW, uniteFacts, UNTYPED } from '../verdict/facts.js';
import type { Inflow, Question, TypeFacts } from '../verdict/facts.js';
import { holdingOf, questionsFor } from '../verdict/holding.js';
import { judge } from '../verdict/judge.js';
import { judgedOperands, operandsIn } from '../verdict/model.js';
import type { Finding } from '../verdict/reasons.js';
import { joinUses, TESTED_FOR_NULL } from '../verdict/use.js';
import { FALSY, NULL, NULLISH, UNDEFINED } from '../verdict/values.js';
import { NOT_EXACT, optionFindings, optionsAskForTypes } from './option-findings.js';
import { namesOtherFiles, withOtherFiles } from './other-files.js';
import { isTyped, siteKey, toFirst } from './revision.js';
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
  base: OutlineView;
  files: ReadonlySet<string>;
}

type FactsOf = (question: Question) => TypeFacts;

interface Site {
  revision: Revision;
  candidate: Candidate;
  facts: FactsOf;
  risks: Finding[] | undefined;
}

/** An exact rewrite needs them only to be worth making: `a?.b > 0` must compile, and `a ?? undefined` do something. */
const needsTypes = ({ isExact, premises, reads }: Candidate): boolean =>
  !isExact ||
  Boolean(premises?.length) ||
  reads.some(({ fallback }) => fallback && !(fallback.values & ~NULLISH));

async function factsIn(
  revision: Revision,
  candidates: readonly Candidate[],
  typings: readonly Typing[],
  settings: Settings,
): Promise<FactsOf> {
  const { path } = revision.script;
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

const reasonsOf = (findings: readonly Finding[] | undefined): string =>
  [...new Set(findings?.map(({ reason }) => reason))].sort().join();

/** Not if the syntax decides, or if the types alone already give every reason that a hole could. */
function turnsOnFlows({ candidate, facts, risks }: Site): boolean {
  if (!risks || candidate.isExact) return false;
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
  const [found, inspected] = [
    await flows.inflows([...operands.values()]),
    flows.areInspected([...uses.values()]),
  ];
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

/** Judges the sites of one project, pass after pass. */
export class Assessor {
  /** By script and site. Undefined for a candidate that is no site. */
  private readonly verdicts = new Map<Script, Map<string, Finding[] | undefined>>();
  private readonly early = new Map<Revision, Promise<FactsOf>>();

  constructor(
    private readonly flows: () => Promise<Flows>,
    private readonly settings: Settings,
  ) {}

  /** Lets the compiler answer for one script while the others are still being parsed. */
  prepare(revision: Revision, typings: Promise<readonly Typing[]>): void {
    this.early.set(
      revision,
      started(typings.then((ready) => factsIn(revision, revision.scan.candidates, ready, this.settings))),
    );
  }

  async assess(
    revisions: readonly Revision[],
    typings: readonly Typing[],
  ): Promise<Map<Revision, Assessment[]>> {
    const keys = new Map(
      revisions.flatMap((revision) =>
        revision.scan.candidates.map((candidate) => [candidate, siteKey(revision, candidate)]),
      ),
    );
    const sitesIn = async (revision: Revision): Promise<Site[]> => {
      const { touched, script } = revision;
      const isTouched = (span: Span): boolean =>
        (touched[firstIndex(touched, ({ end }) => end > span.start)]?.start ?? Infinity) < span.end;
      const fresh = revision.scan.candidates.filter(
        (candidate) =>
          isTouched(candidate.span) || !this.verdicts.get(script)?.has(keys.get(candidate) as string),
      );
      const facts = await (this.early.get(revision) ?? factsIn(revision, fresh, typings, this.settings));
      this.early.delete(revision);
      return fresh.map((candidate) => ({
        revision,
        candidate,
        facts,
        risks: needsTypes(candidate)
          ? judge(candidate, (operand) => holdingOf(operand, facts, NO_INFLOW))
          : candidate.findings,
      }));
    };
    const sites = (await Promise.all(revisions.map(sitesIn))).flat();
    const open = this.settings.exactOnly ? [] : sites.filter(turnsOnFlows);
    if (open.length > 0) await judgeWithFlows(open, await this.flows());

    for (const { revision, candidate, facts, risks } of sites) {
      const known = this.verdicts.get(revision.script) ?? new Map<string, Finding[] | undefined>();
      this.verdicts.set(revision.script, known);
      // A way holds on to the whole graph.
      const plain = this.settings.watch ? risks : risks?.map((finding) => ({ ...finding, ways: undefined }));
      const findings: Finding[] | undefined = plain && [
        ...plain,
        ...optionFindings(candidate, facts, this.settings),
      ];
      if (this.settings.exactOnly && !candidate.isExact) findings?.push(NOT_EXACT);
      known.set(keys.get(candidate) as string, findings);
    }
    const assessmentsOf = ({ scan, script }: Revision): Assessment[] =>
      scan.candidates.flatMap((candidate) => {
        const findings = this.verdicts.get(script)?.get(keys.get(candidate) as string);
        return findings ? { candidate, findings } : [];
      });
    return new Map(revisions.map((revision) => [revision, assessmentsOf(revision)]));
  }
}
