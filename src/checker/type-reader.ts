// From a compiler's types to value sets. Both back ends share this, so that they cannot disagree on it.
import { UNTYPED } from '../verdict/facts.js';
import type { Question, TypeFacts } from '../verdict/facts.js';
import {
  ANYTHING,
  BIG_ZERO,
  BOOLEAN,
  EMPTY,
  FALSY_PRIMITIVE,
  isUntypedKind,
  valueSetOf,
  NAN,
  NULL,
  NULLISH,
  OTHER,
  UNDEFINED,
  ZERO,
} from '../verdict/values.js';
import type { Kind, ValueSet } from '../verdict/values.js';

type Awaitable<Value> = Value | Promise<Value>;
export type PrimitiveKind = 'string' | 'number' | 'boolean' | 'bigint';

type FlagName =
  | 'Any'
  | 'Unknown'
  | 'Never'
  | 'Void'
  | 'Undefined'
  | 'Null'
  | 'Union'
  | 'Intersection'
  | 'Instantiable'
  | 'NonPrimitive'
  | 'Object'
  | 'StringLike'
  | 'NumberLike'
  | 'BigIntLike'
  | 'BooleanLike'
  | 'ESSymbolLike'
  | 'EnumLiteral'
  | 'Literal';

/** The few things that a back end must be able to say about its types. */
export interface TypeSystem<Type> {
  flags: Record<FlagName, number>;
  hasNullChecks: boolean;
  membersOf(unionOrIntersection: Type): Awaitable<readonly Type[]>;
  literalValue(type: Type): unknown;
  constraintOf(type: Type): Awaitable<Type | undefined>;
  /** The type of an object literal as a variable would hold it. Any other type stays. */
  widened(type: Type): Awaitable<Type>;
  admits(type: Type, kind: PrimitiveKind): Awaitable<boolean>;
  isCallable(type: Type): Awaitable<boolean>;
  /** An array or a tuple, or null or undefined. */
  isList(type: Type): Awaitable<boolean>;
  /** Both look past null and undefined in the owner. */
  propertyType(owner: Type, name: string): Awaitable<Type | undefined>;
  indexType(owner: Type, mayBeNumber: boolean): Awaitable<Type | undefined>;
  /** For a function with one signature and no properties. */
  signatureOf(
    type: Type,
  ): Awaitable<{ parameters: readonly Type[]; result: Type; isPredicate: boolean } | undefined>;
  /** The result of each call signature. */
  resultsOf(type: Type): Awaitable<readonly { type: Type; typeParameters: readonly Type[] }[]>;
  /** None for a type that has too many. */
  propertyTypes(type: Type, isFew: (count: number) => boolean): Awaitable<readonly Type[]>;
  /** The parameters of each call signature, or else of each construct signature. A rest parameter stands for its elements. */
  parametersOf(type: Type): Awaitable<readonly (readonly Type[])[]>;
  /** Of an array, a promise, or another instance of a generic type. */
  typeArgumentsOf(type: Type): Awaitable<readonly Type[]>;
  /** The `T` of `Readonly<T>`, or the keys of a mapped type that has no name. Undefined unless the type is mapped. */
  mappedFrom(type: Type): Awaitable<readonly Type[] | undefined>;
  propertyNames(type: Type): Awaitable<readonly string[]>;
  print(type: Type): Awaitable<string>;
}

interface Summary {
  values: ValueSet;
  kinds: readonly Kind[];
}

const PRIMITIVES: readonly [PrimitiveKind, FlagName, ValueSet][] = [
  ['string', 'StringLike', EMPTY | OTHER],
  ['number', 'NumberLike', ZERO | NAN | OTHER],
  ['boolean', 'BooleanLike', BOOLEAN],
  ['bigint', 'BigIntLike', BIG_ZERO | OTHER],
];
const EVERYTHING: Summary = {
  values: ANYTHING,
  kinds: ['string', 'number', 'boolean', 'bigint', 'function', 'object'],
};

const EXAMPLES: Record<PrimitiveKind, unknown> = { string: '', number: 0, boolean: false, bigint: 0n };

/** The compilers spell `[Symbol.iterator]` as `__@iterator@12`. */
const hasProperty = (kind: PrimitiveKind, name: string): boolean =>
  (/@iterator\b/.test(name) ? Symbol.iterator : name) in Object(EXAMPLES[kind]);

const unite = (parts: Summary[]): Summary => ({
  values: parts.reduce((set, { values }) => set | values, 0),
  kinds: [...new Set(parts.flatMap(({ kinds }) => kinds))].sort(),
});

/** 1, 2, 4 and their like, which combine to 0 whether or not a member says so. A count such as 1, 2, 3, 4 is not. */
function areBitFlags(constants: readonly unknown[]): boolean {
  const numbers = constants.filter((value) => typeof value === 'number');
  const bits = numbers.filter((value) => Number.isInteger(Math.log2(value)));
  const isCount = Math.max(...numbers) - Math.min(...numbers) < numbers.length;
  return bits.length >= 3 && bits.length * 2 >= numbers.length && !isCount;
}

export class TypeReader<Type extends { flags: number }> {
  private readonly summaries = new Map<Type, Promise<Summary>>();

  constructor(private readonly system: TypeSystem<Type>) {}

  /** The type at the end of the question's path, if there is one. */
  async follow(
    start: Type | undefined,
    { path = [] }: Question,
  ): Promise<{ type?: Type; isIndexed: boolean }> {
    let type = start;
    let isIndexed = false;
    for (const key of path) {
      if (!type || this.is(type, 'Any')) break;
      const property = key === null ? undefined : await this.system.propertyType(type, key);
      isIndexed = !property;
      type = property ?? (await this.system.indexType(type, key === null || /^\d+$/.test(key)));
    }
    return { type, isIndexed };
  }

  async facts(start: Type | undefined, question: Question, origin: TypeFacts['origin']): Promise<TypeFacts> {
    const { type, isIndexed } = await this.follow(start, question);
    if (!type) return UNTYPED;
    const { values, kinds } = await this.summarise(type);
    const isTyped = !kinds.some(isUntypedKind);
    if (question.path?.length && origin !== 'guess') origin = isIndexed ? 'index' : 'declared';
    const isList = isTyped && question.asksList ? await this.system.isList(type) : undefined;
    const isLax = isTyped && !this.system.hasNullChecks;
    return { values: isLax ? values | NULLISH : values, kinds, origin, isLax, isList };
  }

  /** Free of what two equal types can differ in: the order and alias of a union, the name of an unresolved type. */
  async canonical(type: Type | undefined, isDeclaration = true): Promise<string> {
    if (!type || this.is(type, 'Any')) return 'any';
    const inner = (part: Type): Promise<string> => this.canonical(part, false);
    if (this.is(type, 'Union')) {
      const members = await Promise.all((await this.system.membersOf(type)).map(inner));
      return [...new Set(members)]
        .sort()
        .join(' | ')
        .replace(/\bfalse( \| .*)? \| true\b/, 'boolean$1');
    }
    const signature = isDeclaration ? await this.system.signatureOf(type) : undefined;
    if (!signature || signature.isPredicate) return this.system.print(type);
    const [result, ...parameters] = await Promise.all([signature.result, ...signature.parameters].map(inner));
    return `(${parameters.join(', ')}) => ${result}`;
  }

  is(type: Type, flag: FlagName): boolean {
    return (type.flags & this.system.flags[flag]) !== 0;
  }

  summarise(type: Type): Promise<Summary> {
    const summary = this.summaries.get(type) ?? this.read(type);
    this.summaries.set(type, summary);
    return summary;
  }

  private async read(type: Type): Promise<Summary> {
    // A function typed as giving `void` may give anything.
    if (this.is(type, 'Any') || this.is(type, 'Void')) return UNTYPED;
    if (this.is(type, 'Unknown')) return { values: 0, kinds: ['unknown'] };
    if (this.is(type, 'Never')) return { values: 0, kinds: [] };
    if (this.is(type, 'Undefined')) return { values: UNDEFINED, kinds: [] };
    if (this.is(type, 'Null')) return { values: NULL, kinds: [] };
    if (this.is(type, 'Union') || this.is(type, 'Intersection')) return this.readCompound(type);
    if (this.is(type, 'ESSymbolLike')) return { values: OTHER, kinds: ['symbol'] };
    if (this.is(type, 'NonPrimitive')) return { values: OTHER, kinds: ['object'] };
    const primitive = this.primitiveOf(type);
    if (primitive) {
      const [kind, , values] = primitive;
      return {
        values: this.is(type, 'Literal') ? valueSetOf(this.system.literalValue(type)) : values,
        kinds: [kind],
      };
    }
    if (!this.is(type, 'Instantiable')) return this.readObject(type);
    const constraint = await this.system.constraintOf(type);
    const isOpen =
      !constraint || constraint === type || this.is(constraint, 'Any') || this.is(constraint, 'Unknown');
    return isOpen ? EVERYTHING : this.summarise(constraint);
  }

  private primitiveOf(type: Type): (typeof PRIMITIVES)[number] | undefined {
    return PRIMITIVES.find(([, flag]) => this.is(type, flag));
  }

  private async readCompound(type: Type): Promise<Summary> {
    const members = await this.system.membersOf(type);
    const parts = await Promise.all(members.map((member) => this.summarise(member)));
    if (this.is(type, 'Union')) {
      const constants = members.filter((member) => this.is(member, 'EnumLiteral'));
      const mayBeEmpty = areBitFlags(constants.map((member) => this.system.literalValue(member)));
      return unite(mayBeEmpty ? [...parts, { values: ZERO, kinds: ['number'] }] : parts);
    }
    // A brand is a fiction: `string & { brand: 'id' }` is a string, and so is `T & Brand` for such a T.
    const primitive = parts.find(
      ({ kinds }) => kinds.length > 0 && !kinds.includes('object') && !kinds.includes('function'),
    );
    const excluded = parts.reduce((set, { values }) => set | (NULLISH & ~values), 0);
    if (primitive) return { ...primitive, values: primitive.values & ~excluded };
    // Narrowing gives `T & object`, `T & Function` and `T & any[]`, which are what they say.
    const open = parts.find(
      ({ values }, index) => values & FALSY_PRIMITIVE && this.is(members[index] as Type, 'Instantiable'),
    );
    if (open && !(await Promise.all(members.map((member) => this.isSureToBeObject(member)))).includes(true))
      return { ...open, values: open.values & ~excluded };
    const { kinds } = unite(parts);
    return {
      values: parts.reduce((set, { values }) => set & values, ANYTHING),
      kinds: kinds.filter(
        (kind) =>
          kind === 'object' || kind === 'function' || parts.every((part) => part.kinds.includes(kind)),
      ),
    };
  }

  private async isSureToBeObject(type: Type): Promise<boolean> {
    const { system } = this;
    if (this.is(type, 'NonPrimitive')) return true;
    if (!this.is(type, 'Object')) return false;
    const { kinds } = await this.summarise(type);
    return (
      !kinds.includes('string') &&
      (kinds.includes('function') ||
        (await system.isList(type)) ||
        (await system.propertyNames(type)).includes('apply'))
    );
  }

  /** No primitive fits `Iterable<T>` or `Readonly<T>` as it is written. A string or a number does once `T` is known. */
  private async fittingOnceKnown(type: Type): Promise<PrimitiveKind[]> {
    const { system } = this;
    const mappedFrom = await system.mappedFrom(type);
    const parts = mappedFrom ?? (await system.typeArgumentsOf(type));
    if (!(await this.mentionTypeParameter(parts))) return [];
    const [names, indexed] = await Promise.all([system.propertyNames(type), system.indexType(type, false)]);
    if (indexed) return [];
    // A mapped type with no properties yet is whatever it maps.
    const [source] = names.length === 0 ? (mappedFrom ?? []) : [];
    const mapped =
      source && !(await system.print(source)).startsWith('keyof') && (await this.summarise(source));
    return PRIMITIVES.map(([kind]) => kind).filter((kind) =>
      mapped ? mapped.kinds.includes(kind) : names.every((name) => hasProperty(kind, name)),
    );
  }

  private async mentionTypeParameter(types: readonly Type[], depth = 2): Promise<boolean> {
    const { system } = this;
    if (types.some((type) => this.is(type, 'Instantiable'))) return true;
    const partsOf = async (type: Type): Promise<readonly Type[]> =>
      this.is(type, 'Union') || this.is(type, 'Intersection')
        ? system.membersOf(type)
        : ((await system.mappedFrom(type)) ?? system.typeArgumentsOf(type));
    return (
      depth > 0 &&
      types.length > 0 &&
      this.mentionTypeParameter((await Promise.all(types.map(partsOf))).flat(), depth - 1)
    );
  }

  /** `{}`, `Object` and `{ length: number }` look like objects, and admit primitives. */
  private async readObject(written: Type): Promise<Summary> {
    // `ok ? value : {}` gets the literal's type, even where `value` may be a primitive.
    const type = await this.system.widened(written);
    const [isCallable, ...admitted] = await Promise.all([
      this.system.isCallable(type),
      ...PRIMITIVES.map(async ([kind]) => this.system.admits(type, kind)),
    ]);
    // With a library older than ES2020, a bigint has no members, and so fits any type whose own are all optional.
    admitted[3] &&= admitted[1] === true;
    const fitting = isCallable ? [] : await this.fittingOnceKnown(type);
    const primitives = PRIMITIVES.filter(([kind], index) => admitted[index] || fitting.includes(kind)).map(
      ([kind, , values]) => ({
        values,
        kinds: [kind],
      }),
    );
    return unite([{ values: OTHER, kinds: [isCallable ? 'function' : 'object'] }, ...primitives]);
  }
}
