// One walk over a script's tree, which gives its part of the flow graph.
import { endOf, startOf } from '../../syntax/ast.js';
import type { Module } from '../../syntax/module.js';
import { Lines, skipTrivia } from '../../syntax/positions.js';
import type { FlowSummary } from '../summary.js';
import { SummaryBuilder } from './builder.js';
import { readExpression } from './expressions.js';
import { Narrowing } from './narrowing.js';
import { runAll, runStatement } from './statements.js';
import { Variables } from './variables.js';
import type { Walk } from './walk.js';

function readDirectives(module: Module, summary: FlowSummary<number[]>): void {
  const directives = module.comments.filter(({ value }) => value.includes('@ts-'));
  const lines = new Lines(directives.length > 0 ? module.text : '');
  for (const { value, end } of directives) {
    const name = /@ts-(nocheck|check|ignore|expect-error)\b/.exec(value)?.[1];
    const { line } = lines.positionAt(skipTrivia(module.text, end));
    if (name?.endsWith('check')) summary.isChecked = name === 'check';
    // In JSX, the comment's own closing brace comes first.
    else if (name)
      summary.suppressed.push({
        start: end,
        end: lines.startOf(Math.max(line, lines.positionAt(end).line + 1) + 1),
      });
  }
}

const pack = (numbers: readonly number[]): Int32Array => new Int32Array(numbers);

export function summarise(module: Module): FlowSummary {
  const graph = new SummaryBuilder();
  const variables = new Variables(graph, module);
  const exports = graph.allocate('exports');
  const globals = graph.node();
  const walk: Walk = {
    module,
    graph,
    variables,
    narrowing: new Narrowing(module, (binding) => variables.isSetElsewhere(binding)),
    frame: { result: graph.node(), self: () => globals },
    exports,
    value(expression) {
      graph.offset = startOf(expression);
      const node = readExpression(expression, walk);
      graph.summary.expressions.push(startOf(expression), endOf(expression), node);
      return node;
    },
    run(statement) {
      graph.offset = startOf(statement);
      runStatement(statement, walk);
    },
  };
  runAll(module.program.body, walk);
  readDirectives(module, graph.summary);
  graph.summary.hasJsdoc = module.language === 'js' && module.text.includes('@param {');
  const { roles, offsets, entering, representatives, edges, expressions } = graph.summary;
  return {
    ...graph.summary,
    roles: pack(roles),
    offsets: pack(offsets),
    entering: pack(entering),
    representatives: pack(representatives),
    edges: pack(edges),
    expressions: pack(expressions),
  };
}
