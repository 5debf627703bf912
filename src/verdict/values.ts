/** What an expression can hold, as a set of the values below: every falsy value, and the rest. */
export type ValueSet = number;

export const UNDEFINED = 1;
export const NULL = 2;
export const FALSE = 4;
export const ZERO = 8;
export const NAN = 16;
export const BIG_ZERO = 32;
export const EMPTY = 64;
/** Apart from the other truthy values, so that two tests that both give `true` count as equal. */
export const TRUE = 128;
export const OTHER = 256;

export const NULLISH = UNDEFINED | NULL;
export const FALSY_PRIMITIVE = FALSE | ZERO | NAN | BIG_ZERO | EMPTY;
export const FALSY = NULLISH | FALSY_PRIMITIVE;
export const TRUTHY = TRUE | OTHER;
export const ANYTHING = FALSY | TRUTHY;
export const BOOLEAN = TRUE | FALSE;

const SINGLE_VALUES: readonly [single: ValueSet, value: unknown, name: string][] = [
  [UNDEFINED, undefined, 'undefined'],
  [NULL, null, 'null'],
  [FALSE, false, 'false'],
  [ZERO, 0, '0'],
  [NAN, NaN, 'NaN'],
  [BIG_ZERO, 0n, '0n'],
  [EMPTY, '', "''"],
  [TRUE, true, 'true'],
  [OTHER, {}, 'another value'],
];

export function eachValueIn(set: ValueSet): ValueSet[] {
  const values: ValueSet[] = [];
  for (let single = UNDEFINED; single <= set; single <<= 1) if (set & single) values.push(single);
  return values;
}

export const valueSetOf = (value: unknown): ValueSet =>
  value === 0 ? ZERO : (SINGLE_VALUES.find(([, example]) => Object.is(example, value))?.[0] ?? OTHER);

export const valueOf = (single: ValueSet): unknown => SINGLE_VALUES.find(([other]) => other === single)?.[1];

/** "0, NaN or ''" */
export function describeValues(set: ValueSet): string {
  const names = SINGLE_VALUES.filter(([single]) => set & single).map(([, , name]) => name);
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} or ${names.at(-1)}` : names.join('');
}

const FALSY_BY_TYPE = new Map([
  ['undefined', UNDEFINED],
  ['object', NULL],
  ['boolean', FALSE],
  ['number', ZERO | NAN],
  ['bigint', BIG_ZERO],
  ['string', EMPTY],
]);

/** The falsy values for which `typeof` gives the name. */
export const falsyOfType = (name: string): ValueSet => FALSY_BY_TYPE.get(name) ?? 0;

/** What a type is made of, nullish values aside. */
export type Kind =
  'any' | 'unknown' | 'string' | 'number' | 'boolean' | 'bigint' | 'symbol' | 'function' | 'object';

export const isUntypedKind = (kind: Kind): boolean => kind === 'any' || kind === 'unknown';

/** The types `T` and `{}` admit every primitive, and suggest none. */
export const isOpen = (kinds: readonly Kind[]): boolean =>
  kinds.includes('object') && kinds.includes('bigint');

export type Primitive = string | number | bigint | boolean | null | undefined;
