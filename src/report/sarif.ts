// SARIF as GitHub code scanning takes it.
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { repositoryOf } from '../files/git.js';
import type { Transform } from '../patterns/proposal.js';
import type { Outcome } from '../sites/revision.js';
import { nameOf } from '../support/paths.js';
import type { Span } from '../syntax/ast.js';
import { Lines } from '../syntax/positions.js';
import { gradeOf, siteOf } from './build.js';
import type { FileResult, Migration } from './build.js';

const locationOf = (name: string): object => ({ uri: name.split('/').map(encodeURIComponent).join('/') });

/** SARIF reads braces as placeholders and square brackets as links. */
const plain = (text: string): object => ({ text: text.replace(/[{}]/g, '$&$&').replace(/[[\]]/g, '\\$&') });

function regionOf({ start, end }: Span, lines: Lines): object {
  const from = lines.positionAt(start);
  const to = lines.positionAt(end);
  return { startLine: from.line, startColumn: from.column, endLine: to.line, endColumn: to.column };
}

/** GitHub rejects a run with more. */
const MAX_RESULTS = 25_000;

/** It stays the same when other lines move, so that an alert is not closed and opened again. */
function fingerprinter(name: string): (transform: string, code: string) => string {
  const counts = new Map<string, number>();
  return (transform, code) => {
    const hash = createHash('sha256')
      .update([name, transform, code.replace(/\s+/g, '')].join('\0'))
      .digest('hex')
      .slice(0, 16);
    counts.set(hash, (counts.get(hash) ?? 0) + 1);
    return `${hash}:${counts.get(hash)}`;
  };
}

function resultsOf(
  { file, outcomes }: FileResult,
  transforms: readonly Transform[],
  root: string,
): { level: string }[] {
  const fingerprint = fingerprinter(nameOf(file.path, root));
  const lines = new Lines(file.text);
  const artifactLocation = locationOf(nameOf(file.path, root));
  const fixOf = (fix: NonNullable<Outcome['fix']>): object => ({
    description: { text: 'Use ?. or ??' },
    artifactChanges: [
      {
        artifactLocation,
        replacements: [{ deletedRegion: regionOf(fix, lines), insertedContent: { text: fix.text } }],
      },
    ],
  });
  const alerts = outcomes.filter(({ findings }) => !findings.some(({ reason }) => reason === 'disabled'));
  return alerts.map((outcome) => {
    const site = siteOf(outcome, file, lines);
    const { status, reasons, message, before } = site;
    const grade = gradeOf(site);
    const isRewritten = status === 'rewritten';
    return {
      ruleId: outcome.transform,
      ruleIndex: transforms.findIndex(({ name }) => name === outcome.transform),
      level: isRewritten ? 'warning' : 'note',
      message: plain(
        `${isRewritten ? `This can use ?. or ?? (${grade ?? reasons.join(', ')}).` : `Kept (${reasons.join(', ')}).`} ${message}`,
      ),
      locations: [{ physicalLocation: { artifactLocation, region: regionOf(outcome.span, lines) } }],
      partialFingerprints: { primaryLocationLineHash: fingerprint(outcome.transform, before) },
      // A kept site has no fix: a tool that applies fixes would not weigh the reason.
      fixes: isRewritten && outcome.fix ? [fixOf(outcome.fix)] : undefined,
      properties: { status, reasons, grade },
    };
  });
}

function ruleOf({ name, example }: Transform): object {
  const description = `Code that can be written with ?. or ??, as in: ${example}`;
  return {
    id: name,
    name,
    shortDescription: plain(example),
    fullDescription: plain(description),
    help: plain(
      `${description}. Run nullish-codemod --write --only ${name} to convert it. A note is a site that would then behave differently.`,
    ),
  };
}

export function sarifOf(
  { report, results }: Migration,
  version: string,
  transforms: readonly Transform[],
  cwd: string,
): object {
  // GitHub finds a file from the root of its repository.
  const root = repositoryOf(cwd) ?? cwd;
  const rules = transforms.map(ruleOf);
  const notifications: object[] = report.failures.map(({ file, message }) => ({
    level: 'error',
    message: plain(`${file} ${message}`),
    locations: [{ physicalLocation: { artifactLocation: locationOf(nameOf(resolve(cwd, file), root)) } }],
  }));
  const all = results
    .filter(({ outcomes }) => outcomes.length > 0)
    .flatMap((result) => resultsOf(result, transforms, root));
  if (all.length > MAX_RESULTS) {
    all.sort((a, b) => Number(a.level === 'note') - Number(b.level === 'note'));
    notifications.push({
      level: 'warning',
      message: plain(
        `${all.length - MAX_RESULTS} results are left out, notes first, since GitHub takes no more than ${MAX_RESULTS}.`,
      ),
    });
  }
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'nullish-codemod', version, rules } },
        invocations: [
          { executionSuccessful: report.failures.length === 0, toolExecutionNotifications: notifications },
        ],
        columnKind: 'utf16CodeUnits',
        results: all.slice(0, MAX_RESULTS),
      },
    ],
  };
}
