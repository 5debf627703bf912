import { evidentValues, literalOf } from '../../patterns/literals.js';
import { guardedStatement, leaves, soleStatement, startOf, unwrap } from '../../syntax/ast.js';
import type { Node, NodeOf } from '../../syntax/ast.js';
import { bindingOf } from '../../syntax/scope.js';
import { ANYTHING, EMPTY, falsyOfType, NULLISH, UNDEFINED } from '../../verdict/values.js';
import { checked, unchecked, suspected } from '../abstract-value.js';
import { Role } from '../summary.js';
import type { NodeId } from '../summary.js';
import { annotate } from './annotations.js';
import { readClass, readFunction } from './functions.js';
import { runModuleStatement } from './modules.js';
import { assign, readName, suspect } from './references.js';
import { giveResult } from './walk.js';
import type { Walk } from './walk.js';

function runDeclarator(
  { id, init, definite }: NodeOf<'VariableDeclarator'>,
  { kind, declare: isAmbient }: NodeOf<'VariableDeclaration'>,
  walk: Walk,
): void {
  const { graph, module, variables } = walk;
  const binding = bindingOf(id, module);
  if (init) {
    const value = walk.value(init);
    assign(id, value, walk);
    if (!binding || id.type !== 'Identifier') return;
    if (binding.writes.length > 0) learnValue(id, value, walk);
    // Read too early, a `var` gives undefined where a `let` throws.
    if (kind === 'var' && binding.reads.some((read) => startOf(read) < startOf(id)))
      graph.enter(variables.nodeOf(binding), unchecked(UNDEFINED));
    return;
  }
  const isUnseen = definite || (binding && variables.mayBeReadUnset(binding));
  graph.offset = startOf(id);
  assign(id, graph.node(isAmbient ? 0 : isUnseen ? unchecked(UNDEFINED) : checked(UNDEFINED)), walk);
}

/** After `a = {}`, `a` holds that and nothing else, until something can change it. */
function learnValue(name: NodeOf<'Identifier'>, value: NodeId, walk: Walk): void {
  const binding = bindingOf(name, walk.module);
  if (!binding) return;
  const source = walk.graph.join([value]);
  annotate(
    source,
    binding.identifier.type === 'Identifier' ? binding.identifier.typeAnnotation : undefined,
    walk,
  );
  walk.narrowing.learn(name, ANYTHING, source);
}

/** The variable that a statement does nothing but set. */
function variableSetBy(statement: Node | undefined): NodeOf<'Identifier'> | undefined {
  const expression = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  return expression?.type === 'AssignmentExpression' && expression.left.type === 'Identifier'
    ? expression.left
    : undefined;
}

function runIf(first: NodeOf<'IfStatement'>, walk: Walk): void {
  const { narrowing, graph } = walk;
  const defaulted = variableSetBy(guardedStatement(first));
  const values: NodeId[] = [];
  narrowing.scoped(() => {
    // Without recursion: there may be thousands of `else if`.
    let rest: Node | null | undefined = first;
    for (; rest?.type === 'IfStatement'; rest = rest.alternate) {
      const { test, consequent } = rest;
      walk.value(test);
      if (defaulted)
        values.push(narrowing.scoped(() => (narrowing.assume(test, false), readName(defaulted, walk))));
      narrowing.scoped(() => {
        narrowing.assume(test, true);
        walk.run((defaulted && soleStatement(consequent)) ?? consequent);
        if (defaulted) values.push(readName(defaulted, walk));
      });
      if (rest.alternate) narrowing.assume(test, false);
    }
    if (rest) walk.run(rest);
  });
  // The two reads are not in the code, so the compiler has no type for them.
  for (const node of values) graph.typed(node, Role.Inner);
  if (defaulted) learnValue(defaulted, graph.join(values), walk);
  else if (!first.alternate && leaves(first.consequent)) narrowing.assume(first.test, false);
}

function runLoop(loop: NodeOf<'ForStatement' | 'WhileStatement' | 'DoWhileStatement'>, walk: Walk): void {
  if (loop.type === 'ForStatement' && loop.init) walk.run(loop.init);
  walk.narrowing.repeatedly(() => {
    if (loop.type === 'DoWhileStatement') walk.run(loop.body);
    if (loop.test) walk.value(loop.test);
    if (loop.type === 'DoWhileStatement') return;
    if (loop.test) walk.narrowing.assume(loop.test, true);
    walk.run(loop.body);
    if (loop.type === 'ForStatement' && loop.update) walk.value(loop.update);
  });
}

function runEach(loop: NodeOf<'ForInStatement' | 'ForOfStatement'>, walk: Walk): void {
  const { graph } = walk;
  const all = walk.value(loop.right);
  const each = loop.type === 'ForInStatement' ? graph.node(suspected(EMPTY)) : graph.iterated(all);
  const target = loop.left.type === 'VariableDeclaration' ? loop.left.declarations[0]?.id : loop.left;
  walk.narrowing.repeatedly(() => {
    if (target)
      assign(target, loop.type === 'ForOfStatement' && loop.await ? graph.awaited(each) : each, walk);
    walk.run(loop.body);
  });
}

function runSwitch({ discriminant, cases }: NodeOf<'SwitchStatement'>, walk: Walk): void {
  const node = walk.value(discriminant);
  const kinds = cases.reduce(
    (set, { test }) => set | falsyOfType(typeof (test && literalOf(test, walk.module))?.value),
    0,
  );
  if (cases.some(({ test }) => test && (evidentValues(test, walk.module) ?? 0) & NULLISH))
    walk.graph.tellsNull(node);
  suspect(unwrap(discriminant), node, kinds, walk);
  for (const { test, consequent } of cases) {
    if (test) walk.value(test);
    runAll(consequent, walk);
  }
}

export const runAll = (statements: readonly Node[], walk: Walk): void =>
  walk.narrowing.scoped(() => statements.forEach((statement) => walk.run(statement)));

export function runStatement(node: Node, walk: Walk): void {
  const { graph, narrowing } = walk;
  switch (node.type) {
    case 'ExpressionStatement': {
      const value = walk.value(node.expression);
      const name = variableSetBy(node);
      return name && learnValue(name, value, walk);
    }
    case 'VariableDeclaration':
      return node.declarations.forEach((declarator) => runDeclarator(declarator, node, walk));
    case 'ReturnStatement':
      return node.argument
        ? giveResult(node.argument, walk)
        : void graph.flow(graph.node(checked(UNDEFINED)), walk.frame.result);
    case 'BlockStatement':
    case 'TSModuleBlock':
      return runAll(node.body, walk);
    case 'IfStatement':
      return runIf(node, walk);
    case 'FunctionDeclaration':
      // It is hoisted above the tests that stand before it.
      return node.id
        ? assign(
            node.id,
            narrowing.afresh(() => readFunction(node, walk).node),
            walk,
          )
        : undefined;
    case 'ClassDeclaration':
      return void readClass(node, walk);
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return runLoop(node, walk);
    case 'ForInStatement':
    case 'ForOfStatement':
      return runEach(node, walk);
    case 'SwitchStatement':
      return runSwitch(node, walk);
    case 'TryStatement':
      walk.run(node.block);
      if (node.handler?.param) assign(node.handler.param, graph.hole('a caught error'), walk);
      return [node.handler?.body, node.finalizer].forEach((block) => block && walk.run(block));
    case 'ThrowStatement':
      return void walk.value(node.argument);
    case 'LabeledStatement':
    case 'WithStatement':
      return narrowing.repeatedly(() => walk.run(node.body));
    default:
      if (!runModuleStatement(node, walk) && node.type.endsWith('Expression')) walk.value(node);
  }
}
