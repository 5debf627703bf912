// Follows calls, index accesses and awaits on types alone, and so spares the native compiler's syntax trees.
import { Limit } from '../support/measures.js';
import { UNTYPED_SKETCH } from '../verdict/facts.js';
import type { CallbackParameter, Place, Sketch } from '../verdict/facts.js';
import { ANYTHING, isOpen, isUntypedKind, OTHER } from '../verdict/values.js';
import type { TypeReader, TypeSystem } from './type-reader.js';

/** A larger type, such as an element's, has an `any` somewhere and is not what data is declared as. */
const MAX_PROPERTIES = new Limit(12, 'properties of a type that is searched for `any`');
const MAX_DEPTH = 3;

export class Sketcher<Type extends { flags: number }> {
  private readonly known = new Map<Type, Map<string, Promise<Sketch | undefined>>>();

  constructor(
    private readonly system: TypeSystem<Type>,
    private readonly reader: TypeReader<Type>,
  ) {}

  sketch(type: Type | undefined, steps: Place['steps']): Promise<Sketch | undefined> {
    if (!type) return Promise.resolve(undefined);
    const known = this.known.get(type) ?? new Map<string, Promise<Sketch | undefined>>();
    const key = steps.length > 0 ? JSON.stringify(steps) : '';
    const sketch = known.get(key) ?? (steps.length > 0 ? this.follow(type, steps) : this.read(type));
    this.known.set(type, known.set(key, sketch));
    return sketch;
  }

  private async follow(type: Type, [step, ...steps]: Place['steps']): Promise<Sketch | undefined> {
    const { system } = this;
    if (this.reader.is(type, 'Any')) return UNTYPED_SKETCH;
    if (step === 'index') return this.sketch(await system.indexType(type, true), steps);
    if (step === 'await') {
      if (await this.mayBePromise(type)) return UNTYPED_SKETCH;
      if (!(await system.propertyType(type, 'then'))) return undefined;
      const [settled] = await system.typeArgumentsOf(type);
      // A thenable of its own may give anything.
      if (!settled || (await this.mayBePromise(settled))) return UNTYPED_SKETCH;
      const sketch = await this.sketch(settled, steps);
      // The `T` of a generic function's promise says nothing about this call.
      return sketch?.form === 'open' ? undefined : sketch;
    }
    if (typeof step === 'object')
      return (await this.callsBackWithAny(type, step)) ? UNTYPED_SKETCH : undefined;
    const results = await system.resultsOf(type);
    const isLibrary = step === 'library call';
    if (isLibrary && (await this.inventsResult(type, results))) return UNTYPED_SKETCH;
    const [only] = isLibrary && steps.length === 0 && results.length === 1 ? results : [];
    const sketches = await Promise.all(results.map((result) => this.sketch(result.type, steps)));
    if (sketches.includes(UNTYPED_SKETCH)) return UNTYPED_SKETCH;
    if (sketches.length === 0 || sketches.includes(undefined)) return undefined;
    return {
      form: sketches.some((sketch) => sketch?.form === 'open') ? 'open' : 'closed',
      // What all overloads give: one that this call does not use is no evidence.
      values: sketches.reduce((set, sketch) => set & (sketch?.values ?? 0), ANYTHING) | OTHER,
      isEnum: sketches.some((sketch) => sketch?.isEnum),
      holdsAny: only
        ? await this.holdsAny(only.type, MAX_DEPTH)
        : sketches.every((sketch) => sketch?.holdsAny),
      isGeneric: results.some(({ typeParameters }) => typeParameters.length > 0),
      isOverloaded: results.length > 1,
    };
  }

  /** A promise of 0 is an `object` too. */
  private async mayBePromise(type: Type): Promise<boolean> {
    const { reader, system } = this;
    const bound = (reader.is(type, 'Instantiable') && (await system.constraintOf(type))) || type;
    const members = reader.is(bound, 'Union') ? await system.membersOf(bound) : [bound];
    return members.some((member) => reader.is(member, 'NonPrimitive'));
  }

  /** In `const load: () => Config = yaml.load`, the function still gives `any`, whatever type it is stored under. */
  private async returnsAny(type: Type): Promise<boolean> {
    const results = await this.system.resultsOf(type);
    return results.some((result) => this.reader.is(result.type, 'Any'));
  }

  /** In `get<T>(url: string): Promise<T>`, no argument supports `T`. */
  private async inventsResult(
    callee: Type,
    results: Awaited<ReturnType<TypeSystem<Type>['resultsOf']>>,
  ): Promise<boolean> {
    const { system } = this;
    if (results.every(({ typeParameters }) => typeParameters.length === 0)) return false;
    const namesIn = async (types: readonly Type[]): Promise<string[]> =>
      (await Promise.all(types.map(async (type) => system.print(type)))).join().split(/[^\w$]+/);
    const parameters = await system.parametersOf(callee);
    const invents = results.map(async ({ type, typeParameters }, index) => {
      if (typeParameters.length === 0) return true;
      const [own = [], given = [], made = []] = await Promise.all(
        [typeParameters, parameters[index] ?? [], [type]].map(namesIn),
      );
      return own.some((name) => made.includes(name) && !given.includes(name));
    });
    return !(await Promise.all(invents)).includes(false);
  }

  private async callsBackWithAny(
    callee: Type,
    { argument, keys, parameter }: CallbackParameter,
  ): Promise<boolean> {
    const { system } = this;
    const givesAny = async (parameters: readonly Type[]): Promise<boolean> => {
      const path = { start: 0, end: 0, path: keys };
      const { type } = await this.reader.follow(parameters[argument] ?? parameters.at(-1), path);
      if (!type) return false;
      const signatures = await system.parametersOf(type);
      if (signatures.length === 0) return /^(any|unknown|Function)\b/.test(await system.print(type));
      return this.someHoldAny(
        signatures.flatMap((own) => own[parameter] ?? own.at(-1) ?? []),
        MAX_DEPTH,
      );
    };
    return (await Promise.all((await system.parametersOf(callee)).map(givesAny))).includes(true);
  }

  /** `any`, `any[]` and `Record<string, unknown>`; with a depth, also `Promise<{ data: any }>`. */
  private async holdsAny(type: Type, depth: number): Promise<boolean> {
    const { reader, system } = this;
    if (reader.is(type, 'Any') || reader.is(type, 'Unknown')) return true;
    if (depth < 0) return false;
    if (reader.is(type, 'Union')) return this.someHoldAny(await system.membersOf(type), depth);
    if (!reader.is(type, 'Object')) return false;
    const contents = await system.typeArgumentsOf(type);
    // Further arguments are details, as in `Generator<T, any, any>`.
    if (contents.length > 0)
      return this.someHoldAny(contents.slice(0, contents.length > 2 ? 1 : 2), depth - 1);
    const [indexed, properties] = await Promise.all([
      system.indexType(type, false),
      depth > 0 ? system.propertyTypes(type, (count) => !MAX_PROPERTIES.isExceededBy(count)) : [],
    ]);
    return this.someHoldAny(indexed ? [indexed] : properties, depth - 1);
  }

  private async someHoldAny(types: readonly Type[], depth: number): Promise<boolean> {
    return (await Promise.all(types.map((type) => this.holdsAny(type, depth)))).includes(true);
  }

  private async read(type: Type): Promise<Sketch> {
    const { reader, system } = this;
    const { values, kinds } = await reader.summarise(type);
    if (kinds.some(isUntypedKind)) return UNTYPED_SKETCH;
    if (isOpen(kinds)) return { form: 'open', values: 0 };
    const members = reader.is(type, 'Union') ? await system.membersOf(type) : [type];
    return {
      form: 'closed',
      values,
      isEnum: kinds.includes('number') && members.some((member) => reader.is(member, 'EnumLiteral')),
      holdsAny:
        (kinds.includes('object') && (await this.someHoldAny(members, 0))) ||
        (kinds.includes('function') && (await this.returnsAny(type))),
    };
  }
}
