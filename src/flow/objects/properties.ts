// The properties of the objects that the project makes, with what each inherits or copies from others.
import { Limit } from '../../support/measures.js';
import { ANY_KEY, EdgeKind, ELEMENT, ENTRY, INSTANCE, OWN_KEY, RECEIVER } from '../summary.js';
import type { NodeId } from '../summary.js';
import type { ObjectId, PointsTo } from './points-to.js';

interface Shape {
  isCollection: boolean;
  isInstance: boolean;
  /** By key, the node that takes what is stored, and the node that gives what is read. */
  stored: Map<string, NodeId>;
  read: Map<string, NodeId>;
  /** Each starts with the object itself. */
  ancestors: Set<Shape>;
  heirs: Set<Shape>;
  /** The objects whose reads find what is stored here. */
  readers: Set<Shape>;
  sources: Shape[];
}

/** A helper that merges objects makes each the heir of all. Past this many, the rest is not followed. */
const MAX_RELATIVES = new Limit(40, 'objects that are merged into one another');

export const isElementKey = (key: string): boolean =>
  key === ANY_KEY || key === ELEMENT || (key >= '0' && key < ':');

/** Whether a read of one key can find what was stored under another. */
function finds({ isCollection, isInstance }: Shape, read: string, stored: string): boolean {
  // `rows[i]` is not `rows.length`.
  if (read === stored || stored === ENTRY || stored === RECEIVER || stored === 'length')
    return read === stored;
  if (read === ANY_KEY) return true;
  if (isCollection)
    return read === ELEMENT || (isElementKey(read) && (stored === ELEMENT || stored === ANY_KEY));
  return stored === (isInstance ? OWN_KEY : ANY_KEY) && read !== INSTANCE && !read.startsWith('[');
}

export class Properties {
  private readonly shapes = new Map<ObjectId, Shape>();

  constructor(private readonly pointsTo: PointsTo) {}

  /** The node that takes what is stored under the key. */
  slot(object: ObjectId, key: string): NodeId {
    const shape = this.shapeOf(object);
    let node = shape.stored.get(key);
    if (node !== undefined) return node;
    shape.stored.set(key, (node = this.pointsTo.graph.addNode()));
    for (const reader of shape.readers) this.expose(key, node, reader);
    return node;
  }

  /** By key, the nodes that take what is stored in the object itself. */
  slotsOf(object: ObjectId): ReadonlyMap<string, NodeId> {
    return this.shapes.get(object)?.stored ?? new Map();
  }

  /** The node that gives what a read of the key finds. */
  value(object: ObjectId, key: string): NodeId {
    const shape = this.shapeOf(object);
    let node = shape.read.get(key);
    if (node !== undefined) return node;
    shape.read.set(key, (node = this.pointsTo.graph.addNode()));
    for (const source of shape.sources) {
      const keys = key === ANY_KEY || shape.isCollection ? source.stored.keys() : [key, ANY_KEY, OWN_KEY];
      for (const stored of keys) {
        const slot = source.stored.get(stored);
        if (slot !== undefined && finds(shape, key, stored)) this.join(stored, slot, key, node);
      }
    }
    return node;
  }

  /** The nodes that give `a.b`, `a.c` and so on, where those may find what is stored in the object under a computed key. */
  namedReadsFinding(object: ObjectId, stored: string): NodeId[] {
    return [...(this.shapes.get(object)?.readers ?? [])].flatMap((reader) =>
      [...reader.read].flatMap(([key, node]) =>
        !isElementKey(key) && finds(reader, key, stored) ? node : [],
      ),
    );
  }

  /** Whether the key is stored in the object or read from it. */
  mentions(object: ObjectId, key: string): boolean {
    const shape = this.shapes.get(object);
    return shape !== undefined && (shape.stored.has(key) || shape.read.has(key));
  }

  /** The slots that a read of the key would find. Unlike `value`, it adds nothing to the graph. */
  slotsFound(object: ObjectId, key: string): NodeId[] {
    const shape = this.shapes.get(object);
    const found: NodeId[] = [];
    for (const { stored } of shape?.sources ?? []) {
      for (const name of isElementKey(key) ? stored.keys() : [key]) {
        const slot = stored.get(name);
        if (slot !== undefined && finds(shape as Shape, key, name)) found.push(slot);
      }
    }
    return found;
  }

  /** @returns False if it is one too many. */
  inherit(heir: ObjectId, parent: ObjectId): boolean {
    const lower = this.shapeOf(heir);
    const upper = this.shapeOf(parent);
    const isBounded =
      (lower.isInstance && upper.isInstance) ||
      [heir, parent].some((object) => this.pointsTo.allocations[object]?.kind === 'merged');
    if (lower.ancestors.has(upper)) return true;
    if (
      !isBounded &&
      MAX_RELATIVES.isExceededBy(lower.heirs.size * (lower.ancestors.size + upper.ancestors.size))
    )
      return false;
    const ancestors = [...upper.ancestors];
    for (const below of Array.from(lower.heirs)) {
      for (const above of ancestors) {
        below.ancestors.add(above);
        above.heirs.add(below);
        this.letRead(below, above);
        // `this` in a method may be an instance of a subclass.
        if (below.isInstance && above.isInstance) this.letRead(above, below);
      }
    }
    return true;
  }

  private letRead(reader: Shape, source: Shape): void {
    if (source.readers.has(reader)) return;
    source.readers.add(reader);
    reader.sources.push(source);
    for (const [key, slot] of source.stored) this.expose(key, slot, reader);
  }

  private expose(stored: string, slot: NodeId, reader: Shape): void {
    for (const key of stored === ANY_KEY || stored === OWN_KEY || reader.isCollection
      ? reader.read.keys()
      : [stored, ANY_KEY]) {
      const node = reader.read.get(key);
      if (node !== undefined && finds(reader, key, stored)) this.join(stored, slot, key, node);
    }
  }

  private join(stored: string, slot: NodeId, key: string, node: NodeId): void {
    // That `a[k] = v` sets this very property is a doubt, and no knowledge.
    if (stored !== key && !isElementKey(key)) this.pointsTo.graph.addEdge(slot, node, EdgeKind.Computed);
    else this.pointsTo.flow(slot, node);
  }

  private shapeOf(object: ObjectId): Shape {
    let shape = this.shapes.get(object);
    if (shape) return shape;
    const kind = this.pointsTo.allocations[object]?.kind;
    shape = {
      isCollection: kind === 'collection',
      isInstance: kind === 'instance',
      stored: new Map(),
      read: new Map(),
      ancestors: new Set(),
      heirs: new Set(),
      readers: new Set(),
      sources: [],
    };
    for (const set of [shape.ancestors, shape.heirs, shape.readers]) set.add(shape);
    shape.sources.push(shape);
    this.shapes.set(object, shape);
    return shape;
  }
}
