import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import type { Binding } from '../syntax/scope.js';

/** A variable, a property name, a parameter or a container. All its reads share it, so it is followed once. */
export interface Holder {
  key: Binding | Node | string;
  sources(): readonly Node[];
}

interface Entry<Answer> {
  answer: Answer;
  /** Its place among the open entries, for as long as its answer may lack something. */
  place?: number;
}

/**
 * Answers that are found once for each holder. Holders that feed each other, as in `saved = a; a = saved`,
 * all take in the answer of the first that was asked: only that one has seen the whole cycle.
 */
class Answers<Answer> {
  private readonly entries = new Map<Holder['key'], Entry<Answer>>();
  private readonly open: Entry<Answer>[] = [];
  /** The first open entry on which the answer being found depends. */
  private reaches = Infinity;

  constructor(
    private readonly nothing: Answer,
    private readonly join: (a: Answer, b: Answer) => Answer,
  ) {}

  get(key: Holder['key'], ask: () => Answer): Answer {
    const known = this.entries.get(key);
    if (known) {
      this.reaches = Math.min(this.reaches, known.place ?? Infinity);
      return known.answer;
    }
    const [place, outer] = [this.open.length, this.reaches];
    const entry: Entry<Answer> = { answer: this.nothing, place };
    this.entries.set(key, entry);
    this.open.push(entry);
    this.reaches = Infinity;
    const answer = (entry.answer = ask());
    if (this.reaches >= place) {
      for (const member of this.open.splice(place)) {
        if (member !== entry) member.answer = this.join(member.answer, answer);
        member.place = undefined;
      }
      this.reaches = Infinity;
    }
    this.reaches = Math.min(this.reaches, outer);
    return answer;
  }
}

/** A memory for one analysis, kept with each module. */
export function memory<Answer>(
  nothing: Answer,
  join: (a: Answer, b: Answer) => Answer,
): (key: Holder['key'], module: Module, ask: () => Answer) => Answer {
  const answers = (): Answers<Answer> => new Answers(nothing, join);
  return (key, module, ask) => module.once(answers).get(key, ask);
}

/** Far enough for real code, and short of the stack's end on a file of chained assignments. */
export const MAX_STEPS = 40;
