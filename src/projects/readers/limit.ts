export const TARGETS = ['es2020', 'es2021'] as const;
export type Target = (typeof TARGETS)[number];

/** Something that must read a file, and cannot read all that we write. */
export interface SyntaxLimit {
  /** ES2020 has `?.` and `??`, and not `??=`. ES2019 stands for anything older. */
  level: 'es2019' | 'es2020';
  /** Which file sets the level, as the start of a sentence, and how to raise it. */
  cause: string;
  remedy: string;
}

/** What a parser is given to learn how far it reads. */
export const PROBES = { es2021: 'a ??= b?.c ?? d;\n', es2020: 'a = b?.c ?? d;\n' };

export const levelOfYear = (year: number): SyntaxLimit['level'] | undefined =>
  year < 2020 ? 'es2019' : year === 2020 ? 'es2020' : undefined;

export const describeLimit = ({ level, cause }: SyntaxLimit): string =>
  `${cause}, which has no ${level === 'es2019' ? '?. or ??' : '??='}.`;
