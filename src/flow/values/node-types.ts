// Asks the compilers about the nodes of the graph.
import type { Compilation, Declared, View } from '../../checker/port.js';
import { groupBy } from '../../support/group-by.js';
import { isJavaScript } from '../../support/paths.js';
import type { Span } from '../../syntax/ast.js';
import { UNTYPED_SKETCH } from '../../verdict/facts.js';
import type { Place, Sketch } from '../../verdict/facts.js';
import { UNDEFINED } from '../../verdict/values.js';
import { unchecked } from '../abstract-value.js';
import { NONE } from '../graph.js';
import type { FlowGraph, GraphScript } from '../graph.js';
import { isUnknownObject, LIBRARY } from '../objects/points-to.js';
import type { PointsTo } from '../objects/points-to.js';
import { EdgeKind, hasNoTypeOfItsOwn, Role } from '../summary.js';
import type { NodeId } from '../summary.js';
import type { Checking, NodeContext } from './node-context.js';

interface Reading extends Checking {
  /** The lines on which a value does not fit its type, whether or not a comment hides the error. */
  suppressed?: Span[];
}

/** The compiler's errors that say so. Most others leave an `any` behind, which is a hole of its own. */
const MISFITS = new Set([2322, 2345, 2375, 2379, 2412, 2416, 2554, 2555, 2719, 2739, 2740, 2741, 2769, 2820]);

const OF_NO_SCRIPT = { role: Role.Inner, isChecked: true, hasNullChecks: true, isSuppressed: false };
const STEPS: Partial<Record<Role, Place['steps'][number]>> = {
  [Role.Call]: 'call',
  [Role.Index]: 'index',
  [Role.Await]: 'await',
};

export class NodeTypes {
  private readonly readings = new Map<GraphScript, Reading>();
  private readonly sketches = new Map<NodeId, Sketch>();
  private readonly graph: FlowGraph;

  private compilations: readonly Compilation[] = [];

  constructor(private readonly pointsTo: PointsTo) {
    this.graph = pointsTo.graph;
  }

  /** Until the next call, only the scripts that these compilers answer for are asked about. */
  use(compilations: readonly Compilation[]): void {
    this.compilations = compilations;
  }

  /** Its type is in it once `fetch` has been awaited. */
  contextOf(node: NodeId): NodeContext {
    const script = this.graph.scriptOf(node);
    if (!script) return { ...OF_NO_SCRIPT, hasOwner: this.ownerOf(node) !== undefined };
    const { isChecked, hasNullChecks } = this.readingOf(script);
    return {
      role: this.graph.roleOf(node),
      sketch: this.sketches.get(node),
      isChecked,
      hasNullChecks,
      isSuppressed: false,
      hasOwner: this.ownerOf(node) !== undefined,
    };
  }

  /** Once `fetchErrors` has been awaited. */
  isSuppressed(node: NodeId): boolean {
    const script = this.graph.scriptOf(node);
    const offset = this.graph.offsetOf(node);
    return Boolean(
      script && this.readingOf(script).suppressed?.some(({ start, end }) => start <= offset && offset < end),
    );
  }

  async fetchErrors(nodes: readonly NodeId[]): Promise<void> {
    const scripts = [...new Set(nodes.flatMap((node) => this.graph.scriptOf(node) ?? []))].filter(
      (script) => this.readingOf(script).isChecked && !this.readingOf(script).suppressed,
    );
    for (const [view, own] of groupBy(scripts.map((script) => [this.viewsOf(script)[0], script]))) {
      const errors = await view.errors(own.map(({ path }) => path));
      const byFile = groupBy(
        errors.map((error) => [MISFITS.has(error.code) ? error.file : undefined, error]),
      );
      for (const script of own)
        this.readingOf(script).suppressed = [
          ...script.summary.suppressed,
          ...(byFile.get(script.path) ?? []).map(({ start }) => script.lineAt(start)),
        ];
    }
  }

  isAsked(node: NodeId): boolean {
    const script = this.graph.scriptOf(node);
    const role = this.graph.roleOf(node);
    if (!script || hasNoTypeOfItsOwn(role) || role === Role.Callee) return false;
    if (this.readingOf(script).isChecked) return true;
    // Unchecked code is followed by its flows. Types add only what comes from libraries, and what JSDoc hints at.
    if (role === Role.Declared) return script.summary.hasJsdoc;
    const owner = this.ownerOf(node);
    return (
      owner !== undefined && (role === Role.Name || this.pointsTo.objectsAt(owner).some(isUnknownObject))
    );
  }

  async fetch(nodes: readonly NodeId[]): Promise<void> {
    const byScript = groupBy(nodes.map((node) => [this.graph.scriptOf(node), node]));
    await Promise.all([...byScript].map(([script, own]) => this.fetchIn(script, own)));
  }

  /** For the name of a property at each offset, a text that is the same for the same declaration. */
  async declarationsAt(script: GraphScript, offsets: readonly number[]): Promise<(Declared | undefined)[]> {
    return (await this.viewsOf(script)[0]?.declarationsAt(script.path, offsets)) ?? [];
  }

  private async fetchIn(script: GraphScript, nodes: readonly NodeId[]): Promise<void> {
    const [view] = this.viewsOf(script);
    const placed = nodes.flatMap((node) => {
      const place = this.placeOf(node);
      return place ? { node, place } : [];
    });
    const parts = nodes.flatMap((node) => {
      const local = this.graph.localOf(node);
      const pattern = script.summary.patterns.get(local);
      const owner = this.ownerOf(node);
      if (!pattern || owner === undefined) return [];
      const { token, steps = [] } = this.placeOf(owner) ?? {};
      const path = [script.summary.labels.get(local) ?? null];
      return { node, question: { ...pattern, path, token: steps.length === 0 ? token : undefined } };
    });
    const [answers, facts] = await Promise.all([
      view?.sketches(
        script.path,
        placed.map(({ place }) => place),
      ),
      parts.length > 0
        ? view?.facts(
            script.path,
            parts.map(({ question }) => question),
          )
        : [],
    ]);
    if (!answers) for (const node of nodes) this.sketches.set(node, UNTYPED_SKETCH);
    else placed.forEach(({ node }, index) => answers[index] && this.sketches.set(node, answers[index]));
    // In `const { a } = dictionary`, the compiler takes the index signature to find something.
    parts.forEach(
      ({ node }, index) => facts?.[index]?.origin === 'index' && this.graph.enter(node, unchecked(UNDEFINED)),
    );
  }

  private ownerOf(node: NodeId): NodeId | undefined {
    // A summary adds that edge first.
    const edge = this.graph.edgesInto(node).findLast((other) => this.graph.kindOf(other) === EdgeKind.Owner);
    return edge === undefined ? undefined : this.graph.sourceOf(edge);
  }

  private placeOf(node: NodeId): Place | undefined {
    const { graph } = this;
    const role = graph.roleOf(node);
    // A property after a test is a node of its own, with the same objects.
    if (role === Role.Inner) {
      const [edge = NONE] = graph.edgesInto(node);
      const isNarrowed = graph.representativeOf(node) !== node && graph.kindOf(edge) !== EdgeKind.Cast;
      return isNarrowed ? this.placeOf(graph.sourceOf(edge)) : undefined;
    }
    if (hasNoTypeOfItsOwn(role)) return undefined;
    const step = STEPS[role] ?? graph.givens.get(node)?.step;
    if (!step) return { token: graph.offsetOf(node), steps: [] };
    const owner = this.ownerOf(node);
    const start = owner === undefined ? undefined : this.placeOf(owner);
    const isLibrary = step === 'call' && this.pointsTo.objectsAt(owner ?? node).includes(LIBRARY);
    return start && { token: start.token, steps: [...start.steps, isLibrary ? 'library call' : step] };
  }

  private viewsOf({ path }: GraphScript): View[] {
    return this.compilations.filter(({ files }) => files.has(path)).map(({ view }) => view);
  }

  private readingOf(script: GraphScript): Reading {
    let reading = this.readings.get(script);
    if (reading) return reading;
    const views = this.viewsOf(script);
    const byDefault = !isJavaScript(script.path) || views.some(({ checksJs }) => checksJs);
    reading = {
      isChecked: views.length > 0 && (script.summary.isChecked ?? byDefault),
      hasNullChecks: views.every(({ hasNullChecks }) => hasNullChecks),
    };
    this.readings.set(script, reading);
    return reading;
  }
}
