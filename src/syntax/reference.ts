import { isCall, isMember, isWrapper, memberName, parentOf, unwrap, withWrappers } from './ast.js';
import type { Call, Member, Node } from './ast.js';
import type { Module } from './module.js';

/** One step of a reference: `.b`, `[k]` or `(x)`. */
export interface Link {
  node: Member | Call;
  /** What the step is applied to, as written. */
  target: Node;
  isOptional: boolean;
}

/** `a.b[k](x)` as its root `a` and three links. Any other expression is a root with none. */
export interface Reference {
  root: Node;
  links: Link[];
}

export function readReference(expression: Node): Reference {
  const links: Link[] = [];
  let node = unwrap(expression);
  while (isMember(node) || isCall(node)) {
    const target: Node = isMember(node) ? node.object : node.callee;
    links.push({ node, target, isOptional: 'optional' in node && node.optional === true });
    node = unwrap(target);
  }
  return { root: node, links: links.reverse() };
}

function sameLink(a: Link['node'], b: Link['node'], module: Module): boolean {
  if (isMember(a) && isMember(b)) {
    const name = memberName(a);
    if (name !== undefined)
      return (
        name === memberName(b) && (a.property.type === 'PrivateName') === (b.property.type === 'PrivateName')
      );
    return b.computed && sameExpression(a.property, b.property, module);
  }
  return (
    isCall(a) &&
    isCall(b) &&
    a.arguments.length === b.arguments.length &&
    a.arguments.every((argument, index) => sameExpression(argument, b.arguments[index] as Node, module))
  );
}

function sameRoot(a: Node, b: Node, module: Module): boolean {
  if (a.type !== b.type) return false;
  if (a.type === 'Identifier') return 'name' in b && a.name === b.name;
  if (a.type === 'StringLiteral') return 'value' in b && a.value === b.value;
  if (a.type === 'BinaryExpression' && b.type === 'BinaryExpression') {
    return (
      a.operator === b.operator &&
      sameExpression(a.right, b.right, module) &&
      sameExpression(a.left, b.left, module)
    );
  }
  return module.textOf(a) === module.textOf(b);
}

/** Whether `whole` starts with all of `prefix`. Casts, `!`, `?.` and `a['b']` for `a.b` make no difference. */
export function startsWith(whole: Reference, prefix: Reference, module: Module): boolean {
  return (
    prefix.links.length <= whole.links.length &&
    sameRoot(whole.root, prefix.root, module) &&
    prefix.links.every((link, index) => sameLink(link.node, (whole.links[index] as Link).node, module))
  );
}

/** In `(a?.b as T).c` the chain ends at the parenthesis, so `.c` would throw. A `!` does not end it. */
export function restartsChain({ target }: Link): boolean {
  while (target.type === 'TSNonNullExpression') target = target.expression;
  return isWrapper(target);
}

/** For each link, whether a `?.` at it or before it can skip it. */
export function skippableLinks(links: readonly Link[]): boolean[] {
  let isSkippable = false;
  return links.map((link) => (isSkippable = link.isOptional || (isSkippable && !restartsChain(link))));
}

/** Here `?.` does make a difference: `a.b` throws where `a?.b` is undefined. */
export function sameExpression(a: Node, b: Node, module: Module): boolean {
  const first = readReference(a);
  const second = readReference(b);
  return (
    first.links.length === second.links.length &&
    startsWith(first, second, module) &&
    first.links.every((link, index) => link.isOptional === second.links[index]?.isOptional) &&
    skippableLinks(first.links).join() === skippableLinks(second.links).join()
  );
}

/** `a.run` and `a.run<T>`, which get `a` for `this` if they are called where they stand. */
export function isMethodReference(expression: Node): boolean {
  const node = unwrap(expression);
  return node.type === 'TSInstantiationExpression' ? isMethodReference(node.expression) : isMember(node);
}

/** Where `a?.b` would act as more than its value: called, it passes `a` as `this`; deleted, it deletes. */
export function isUsedAsReference(expression: Node): boolean {
  const node = withWrappers(expression);
  const parent = parentOf(node);
  if (isCall(parent)) return parent.callee === node;
  if (parent?.type === 'TaggedTemplateExpression') return parent.tag === node;
  if (parent?.type === 'TSInstantiationExpression') return isUsedAsReference(parent);
  return parent?.type === 'UnaryExpression' && parent.operator === 'delete';
}

/** `const { a } = $`, `[...$]`, `for (a of $)` and `($).a` throw on undefined, so a `?.` there would only look safe. */
export function throwsIfMissing(expression: Node): boolean {
  const node = withWrappers(expression);
  const parent = parentOf(node);
  // With `!`, the author has said so already.
  if (node.type === 'TSNonNullExpression') return false;
  if (isMember(parent)) return parent.object === node && !parent.optional;
  switch (parent?.type) {
    case 'VariableDeclarator':
      return parent.id.type.endsWith('Pattern');
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return parent.left.type.endsWith('Pattern');
    case 'SpreadElement':
      return parentOf(parent)?.type !== 'ObjectExpression';
    case 'ForOfStatement':
      return parent.right === node;
    case 'BinaryExpression':
      return parent.right === node && (parent.operator === 'in' || parent.operator === 'instanceof');
    case 'NewExpression':
      return parent.callee === node;
    case 'YieldExpression':
      return parent.delegate === true;
    case 'AwaitExpression':
      return throwsIfMissing(parent);
    case 'ConditionalExpression':
      return parent.test !== node && throwsIfMissing(parent);
    case 'LogicalExpression':
      return (parent.right === node || parent.operator === '&&') && throwsIfMissing(parent);
    default:
      return isUsedAsReference(node) || parent?.type === 'ClassDeclaration';
  }
}

/** The longest reference that the expression is the start of, with no parentheses in between. */
export function wholeChainFrom(expression: Node): Node {
  for (let node = expression; ;) {
    const parent = parentOf(node);
    const goesOn =
      parent?.type === 'TSNonNullExpression' ||
      (isMember(parent) && parent.object === node) ||
      (isCall(parent) && parent.callee === node);
    if (!goesOn) return node;
    node = parent;
  }
}
