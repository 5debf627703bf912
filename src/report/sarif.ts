import type { Transform } from '../patterns/proposal.js';
import type { Outcome } from '../sites/revision.js';
import type { Span } from '../syntax/ast.js';
import { Lines } from '../syntax/positions.js';
import { siteOf } from './build.js';
import type { FileResult, Migration } from './build.js';

const locationOf = (name: string): object => ({ uri: name.split('/').map(encodeURIComponent).join('/') });

/** SARIF reads braces as placeholders and square brackets as links. */
const plain = (text: string): object => ({ text: text.replace(/[{}]/g, '$&$&').replace(/[[\]]/g, '\\$&') });

function regionOf({ start, end }: Span, lines: Lines): object {
  const [from, to] = [lines.positionAt(start), lines.positionAt(end)];
  return { startLine: from.line, startColumn: from.column, endLine: to.line, endColumn: to.column };
}

function resultsOf({ file, outcomes }: FileResult, transforms: readonly Transform[]): object[] {
  const lines = new Lines(file.text);
  const artifactLocation = locationOf(file.name);
  const fixOf = (fix: NonNullable<Outcome['fix']>): object => ({
    description: { text: 'Use ?. or ??' },
    artifactChanges: [
      {
        artifactLocation,
        replacements: [{ deletedRegion: regionOf(fix, lines), insertedContent: { text: fix.text } }],
      },
    ],
  });
  return outcomes.map((outcome) => {
    const { status, reasons, message } = siteOf(outcome, file, lines);
    const isRewritten = status === 'rewritten';
    return {
      ruleId: outcome.transform,
      ruleIndex: transforms.findIndex(({ name }) => name === outcome.transform),
      level: isRewritten ? 'warning' : 'note',
      message: plain(
        `${isRewritten ? 'This can use ?. or ??.' : `Kept (${reasons.join(', ')}).`} ${message}`,
      ),
      locations: [{ physicalLocation: { artifactLocation, region: regionOf(outcome.span, lines) } }],
      // A kept site has no fix: a tool that applies fixes would not weigh the reason.
      fixes: isRewritten && outcome.fix ? [fixOf(outcome.fix)] : undefined,
      properties: { status, reasons },
    };
  });
}

export function sarifOf(
  { report, results }: Migration,
  version: string,
  transforms: readonly Transform[],
): object {
  const rules = transforms.map(({ name, example }) => ({ id: name, shortDescription: plain(example) }));
  const notifications = report.failures.map(({ file, message }) => ({
    level: 'error',
    message: plain(`${file} ${message}`),
    locations: [{ physicalLocation: { artifactLocation: locationOf(file) } }],
  }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'nullish-codemod', version, rules } },
        invocations: [
          { executionSuccessful: notifications.length === 0, toolExecutionNotifications: notifications },
        ],
        columnKind: 'utf16CodeUnits',
        results: results
          .filter(({ outcomes }) => outcomes.length > 0)
          .flatMap((result) => resultsOf(result, transforms)),
      },
    ],
  };
}
