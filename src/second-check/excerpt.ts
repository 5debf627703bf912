// Picks the least code that has to be run to compare a change, and parses its new version.
// The frame check shows that the new version means the same in its place as it does alone.
import { Limit } from '../support/measures.js';
import {
  closest,
  contains,
  endOf,
  forEachChild,
  isCall,
  isFunction,
  isMember,
  isWrapper,
  operandsOf,
  overlap,
  parentOf,
  siblingsOf,
  spanOf,
  startOf,
  wholeRunOf,
} from '../syntax/ast.js';
import type { FunctionNode, Node, NodeOf, Span } from '../syntax/ast.js';
import { Module } from '../syntax/module.js';
import { isGlobal } from '../syntax/scope.js';
import type { TextChange } from './changes.js';

/** What the code around an excerpt can see of it, besides its trace and its throws. */
export type Observation =
  | 'statements' // how they end, and what they return
  | 'value' // f($)
  | 'truth' // if ($)
  | 'spread' // { ...$ }, where all falsy values are alike
  | 'nothing'; // $;

/** One version of the excerpt: a run of statements, or one expression. */
export interface Code {
  module: Module;
  nodes: readonly Node[];
  /** What lies outside this is the same in both versions. */
  changed: Span;
}

export interface Excerpt {
  before: Code;
  after: Code;
  observation: Observation;
  /** The function that it stands in. */
  owner?: FunctionNode;
}

function smallestAround(span: Span, module: Module): Node {
  let node: Node = module.program;
  for (let inner: Node | undefined = node; inner;) {
    node = inner;
    inner = undefined;
    forEachChild(node, (child) => {
      if (contains(spanOf(child), span)) inner = child;
    });
  }
  return node;
}

/** Undefined where the parent hands the value on, or may look at how it was read: `$ || b`, `$.b`, `$()`. */
function observationOf(node: Node, module: Module): Observation | undefined {
  const parent = parentOf(node) as Node;
  if (isWrapper(parent)) return undefined;
  if (isMember(parent)) return parent.object === node ? undefined : 'value';
  if (isCall(parent)) {
    if (parent.callee === node) return undefined;
    return parent.arguments[0] === node && isGlobal(parent.callee, 'Boolean', module) ? 'truth' : 'value';
  }
  switch (parent.type) {
    case 'ExpressionStatement':
      return 'nothing';
    case 'IfStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return 'truth';
    case 'ForStatement':
      return parent.test === node ? 'truth' : 'nothing';
    case 'ConditionalExpression':
      return parent.test === node ? 'truth' : undefined;
    case 'UnaryExpression':
      if (parent.operator === '!') return 'truth';
      return parent.operator === 'void' ? 'nothing' : undefined;
    case 'SequenceExpression':
      return parent.expressions.at(-1) === node ? undefined : 'nothing';
    case 'SpreadElement':
      return parentOf(parent)?.type === 'ObjectExpression' ? 'spread' : 'value';
    case 'BinaryExpression':
      return /^([=!]==?|instanceof)$/.test(parent.operator) ? undefined : 'value';
    case 'LogicalExpression':
    case 'AwaitExpression':
    case 'TaggedTemplateExpression':
    case 'TSInstantiationExpression':
      return undefined;
    default:
      return 'value';
  }
}

/** Each operand of `a && b && c` multiplies the paths, for each site in it. */
const MAX_OPERANDS = new Limit(24, 'operands of a run that the second check runs whole');

function isOnlyTested(node: Node, module: Module): boolean {
  const parent = parentOf(node) as Node;
  if (isWrapper(parent) || (parent.type === 'LogicalExpression' && parent.operator !== '??'))
    return isOnlyTested(parent.type === 'LogicalExpression' ? wholeRunOf(parent) : parent, module);
  return /^(truth|nothing)$/.test(observationOf(node, module) ?? '');
}

/** In a long run, the operands that the change touches are run without the others. */
function stretchOf(
  node: Node,
  changed: Span,
  module: Module,
): { nodes: Node[]; observation: Observation } | undefined {
  if (node.type !== 'LogicalExpression') return undefined;
  const run = wholeRunOf(node);
  const operands = operandsOf(run);
  if (!MAX_OPERANDS.isExceededBy(operands.length)) return undefined;
  const touched = operands.filter((operand) => overlap(spanOf(operand), changed));
  const stretch = (touched as NodeOf<'LogicalExpression'>['left'][]).reduce((left, right) => ({
    ...run,
    left,
    right,
    start: left.start,
    end: right.end,
  }));
  if (run.operator !== '??' && isOnlyTested(run, module)) return { nodes: [stretch], observation: 'truth' };
  // `$ || b` sees no difference between two falsy values.
  const goesOn = run.operator === '||' && touched.at(-1) !== run.right;
  return { nodes: [stretch], observation: goesOn ? 'spread' : 'value' };
}

const isStatement = ({ type }: Node): boolean => /(Statement|Declaration)$/.test(type);

function nodesToRun(changed: Span, module: Module): { nodes: Node[]; observation: Observation } {
  let node = smallestAround(changed, module);
  const statements: Node[] = [];
  forEachChild(node, (child) => {
    if (isStatement(child) && siblingsOf(child) && overlap(spanOf(child), changed)) statements.push(child);
  });
  if (statements.length > 0) return { nodes: statements, observation: 'statements' };
  if (isStatement(node)) return { nodes: [node], observation: 'statements' };
  for (; ; node = parentOf(node) as Node) {
    const stretch = stretchOf(node, changed, module);
    if (stretch) return stretch;
    const observation = observationOf(node, module);
    if (observation) return { nodes: [node], observation };
  }
}

/** Without the spaces and semicolons at its ends, which part it from its neighbours and do nothing. */
function trimmed({ start, end, text }: TextChange, module: Module): TextChange {
  const old = module.text.slice(start, end);
  return {
    start: start + old.search(/[^\s;]|$/),
    end: start + old.trimEnd().length,
    text: text.replace(/^[\s;]+/, '').trimEnd(),
  };
}

/** Throws a ParseError if the new code does not parse alone. */
export function excerptOf(module: Module, given: TextChange): Excerpt {
  const change = trimmed(given, module);
  const { nodes, observation } = nodesToRun(change, module);
  const first = nodes[0] as Node;
  const owner = closest(first, isFunction);
  const isExpression = observation !== 'statements';

  // In a function of the same kind, `await` and `yield` mean what they do in the file.
  const head = [
    module.isFlow ? '// @flow\n' : '',
    (owner?.async ?? true) ? 'async ' : '',
    owner?.generator ? 'function* f() {' : 'function f() {',
    isExpression ? '(' : ';',
    module.text.slice(startOf(first), change.start),
  ].join('');
  const code = isExpression ? change.text.replace(/;$/, '') : change.text;
  const tail = module.text.slice(change.end, endOf(nodes.at(-1) as Node)) + (isExpression ? '\n)}' : '\n}');
  const parsed = new Module(head + code + tail, module.language);
  const { body } = (parsed.program.body[0] as NodeOf<'FunctionDeclaration'>).body;
  return {
    before: { module, nodes, changed: change },
    after: {
      module: parsed,
      nodes: isExpression ? [(body[0] as NodeOf<'ExpressionStatement'>).expression] : body,
      changed: { start: head.length, end: head.length + code.length },
    },
    observation,
    owner,
  };
}
