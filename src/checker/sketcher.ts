// Follows calls, index accesses and awaits on types alone, and so spares the native compiler's syntax trees.
import { UNTYPED_SKETCH } from '../verdict/facts.js';
import type { Place, Sketch } from '../verdict/facts.js';
import { ANYTHING, isOpen, isUntypedKind, OTHER } from '../verdict/values.js';
import type { TypeReader, TypeSystem } from './type-reader.js';

export class Sketcher<Type extends { flags: number }> {
  private readonly known = new Map<Type, Map<string, Promise<Sketch | undefined>>>();

  constructor(
    private readonly system: TypeSystem<Type>,
    private readonly reader: TypeReader<Type>,
  ) {}

  sketch(type: Type | undefined, steps: Place['steps']): Promise<Sketch | undefined> {
    if (!type) return Promise.resolve(undefined);
    const known = this.known.get(type) ?? new Map<string, Promise<Sketch | undefined>>();
    const key = steps.join();
    const sketch = known.get(key) ?? (steps.length > 0 ? this.follow(type, steps) : this.read(type));
    this.known.set(type, known.set(key, sketch));
    return sketch;
  }

  private async follow(type: Type, [step, ...steps]: Place['steps']): Promise<Sketch | undefined> {
    const { system } = this;
    if (this.reader.is(type, 'Any')) return UNTYPED_SKETCH;
    if (step === 'index') return this.sketch(await system.indexType(type, true), steps);
    if (step === 'await') {
      if (!(await system.propertyType(type, 'then'))) return undefined;
      const [settled] = await system.typeArgumentsOf(type);
      // A thenable of its own may give anything.
      if (!settled) return UNTYPED_SKETCH;
      const sketch = await this.sketch(settled, steps);
      // The `T` of a generic function's promise says nothing about this call.
      return sketch?.form === 'open' ? undefined : sketch;
    }
    if (step === 'callback') return (await this.callsBackWithAny(type)) ? UNTYPED_SKETCH : undefined;
    const results = await system.resultsOf(type);
    const sketches = await Promise.all(results.map((result) => this.sketch(result.type, steps)));
    if (sketches.includes(UNTYPED_SKETCH)) return UNTYPED_SKETCH;
    if (sketches.length === 0 || sketches.includes(undefined)) return undefined;
    return {
      form: sketches.some((sketch) => sketch?.form === 'open') ? 'open' : 'closed',
      // What all overloads give: one that this call does not use is no evidence.
      values: sketches.reduce((set, sketch) => set & (sketch?.values ?? 0), ANYTHING) | OTHER,
      isEnum: sketches.some((sketch) => sketch?.isEnum),
      holdsAny: sketches.every((sketch) => sketch?.holdsAny),
      isGeneric: results.some(({ isGeneric }) => isGeneric),
      isOverloaded: results.length > 1,
    };
  }

  /** Only the first callback of each signature counts: a later one is mostly for errors. */
  private async callsBackWithAny(callee: Type): Promise<boolean> {
    const { reader, system } = this;
    const givesAny = async (parameters: readonly Type[]): Promise<boolean> => {
      const all = await Promise.all(parameters.map(async (parameter) => system.parametersOf(parameter)));
      const callback = all.find((signatures) => signatures.length > 0);
      // `Function` and `any` have no signatures.
      if (callback) return callback.flat().some((given) => reader.is(given, 'Any'));
      const texts = await Promise.all(parameters.map(async (parameter) => system.print(parameter)));
      return texts.some((text) => /^(any|Function)\b/.test(text));
    };
    return (await Promise.all((await system.parametersOf(callee)).map(givesAny))).includes(true);
  }

  private async read(type: Type): Promise<Sketch> {
    const { reader, system } = this;
    const { values, kinds } = await reader.summarise(type);
    if (kinds.some(isUntypedKind)) return UNTYPED_SKETCH;
    if (isOpen(kinds)) return { form: 'open', values: 0 };
    const members = reader.is(type, 'Union') ? await system.membersOf(type) : [type];
    const contents = await Promise.all(members.map(async (member) => system.typeArgumentsOf(member)));
    return {
      form: 'closed',
      values,
      isEnum: kinds.includes('number') && members.some((member) => reader.is(member, 'EnumLiteral')),
      // Further arguments are details, as in `Generator<T, any, any>`.
      holdsAny: contents.some((inner) => inner.length <= 2 && inner.some((part) => reader.is(part, 'Any'))),
    };
  }
}
