// Most of a changed file is functions that no edit can reach. The compiler is shown the file without their
// bodies, and the rest of the engine goes on speaking of the whole text.
import { EditedText } from '../edit/edited-text.js';
import type { Span } from '../syntax/ast.js';
import { firstIndex } from '../syntax/positions.js';
import type { Question, TypeFacts } from '../verdict/facts.js';
import type { CompileError, View } from './port.js';

/** A function body on which no type outside it depends, so that the compiler can be spared it. */
export interface SealedBody extends Span {
  /** A body that leaves the function's type as it is. */
  stub: string;
}

/** A body that is left out. */
export interface Gap extends SealedBody {
  /** Its start in the file before the run, where the first view can answer for it. */
  origin: number;
}

/** A file's text, and the bodies that the compiler need not see, from the top down. */
export interface Outline {
  text: string;
  gaps: readonly Gap[];
}

interface Shown {
  gaps: readonly Gap[];
  cut: EditedText;
}

export const questionKey = ({ start, end, path = [], asksList }: Question): string =>
  `${start}:${end}${asksList ? '[]' : ''}${path.length > 0 ? JSON.stringify(path) : ''}`;

/** Asks two sources one batch each, and gives the answers in the order of the items. */
async function askEither<Item, Answer>(
  items: readonly Item[],
  isForFirst: (item: Item) => boolean,
  askFirst: (items: Item[]) => Promise<Answer[]>,
  askSecond: (items: Item[]) => Promise<Answer[]>,
): Promise<Answer[]> {
  const [first, second] = [items.filter(isForFirst), items.filter((item) => !isForFirst(item))];
  const answers = await Promise.all([
    first.length > 0 ? askFirst(first) : [],
    second.length > 0 ? askSecond(second) : [],
  ]);
  const [fromFirst, fromSecond] = [answers[0].values(), answers[1].values()];
  return items.map((item) => (isForFirst(item) ? fromFirst : fromSecond).next().value as Answer);
}

/** The project before the run. It remembers its answers, since later passes ask about the same code. */
class FirstView {
  private readonly known = new Map<string, Map<string, TypeFacts>>();

  constructor(readonly view: View) {}

  async facts(file: string, questions: readonly Question[]): Promise<TypeFacts[]> {
    const known = this.known.get(file) ?? new Map<string, TypeFacts>();
    this.known.set(file, known);
    const fresh = questions.filter((question) => !known.has(questionKey(question)));
    const answers = fresh.length > 0 ? await this.view.facts(file, fresh) : [];
    fresh.forEach((question, index) => known.set(questionKey(question), answers[index] as TypeFacts));
    return questions.map((question) => known.get(questionKey(question)) as TypeFacts);
  }
}

/** A view of outlines. All positions, in questions and answers, are in the whole texts. */
export class OutlineView {
  private constructor(
    private readonly first: FirstView,
    private readonly view: View,
    private readonly files: ReadonlyMap<string, Shown>,
  ) {}

  static of(firstView: View): OutlineView {
    return new OutlineView(new FirstView(firstView), firstView, new Map());
  }

  facts(file: string, questions: readonly Question[]): Promise<TypeFacts[]> {
    if (this.view === this.first.view) return this.first.facts(file, questions);
    const move = (question: Question): Question => this.placeQuestion(file, question);
    return askEither(
      questions,
      ({ start }) => this.gapAt(file, start) !== undefined,
      (inGaps) => this.first.facts(file, inGaps.map(move)),
      (others) => this.view.facts(file, others.map(move)),
    );
  }

  describe(file: string, question: Question): Promise<string> {
    const view = this.gapAt(file, question.start) ? this.first.view : this.view;
    return view.describe(file, this.placeQuestion(file, question));
  }

  declaredTypes(file: string, positions: readonly number[]): Promise<string[]> {
    const move = (offset: number): number => this.place(file, offset);
    return askEither(
      positions,
      (position) => this.gapAt(file, position) !== undefined,
      (inGaps) => this.first.view.declaredTypes(file, inGaps.map(move)),
      (others) => this.view.declaredTypes(file, others.map(move)),
    );
  }

  /** A gap's stub leaves this as it is. */
  declarationText(file: string): Promise<string> {
    return this.view.declarationText(file);
  }

  /** A gap can cause errors around it, such as an unused import. None of them is in another function. */
  async errors(files?: readonly string[]): Promise<CompileError[]> {
    const errors = await this.view.errors(files);
    return errors.map((error) => ({ ...error, ...this.files.get(error.file)?.cut.toOld(error) }));
  }

  async edited(outlines: ReadonlyMap<string, Outline>): Promise<OutlineView> {
    const files = new Map(this.files);
    const texts = new Map<string, string>();
    for (const [file, outline] of outlines) {
      const edits = outline.gaps.map(({ start, end, stub }) => ({ start, end, pieces: [stub] }));
      const cut = new EditedText(outline.text, edits);
      files.set(file, { gaps: outline.gaps, cut });
      texts.set(file, cut.text);
    }
    return new OutlineView(this.first, await this.view.edited(texts), files);
  }

  /** The first view stays, since it answers for the gaps. */
  release(): void {
    if (this.view !== this.first.view) this.view.release();
  }

  /** The gap with the offset between its braces. */
  private gapAt(file: string, offset: number): Gap | undefined {
    const gaps = this.files.get(file)?.gaps ?? [];
    const gap = gaps[firstIndex(gaps, ({ end }) => end - 1 > offset)];
    return gap && gap.start < offset ? gap : undefined;
  }

  private placeQuestion(file: string, question: Question): Question {
    const { start, end, token, route } = question;
    return {
      ...question,
      start: this.place(file, start),
      end: this.place(file, end - 1) + 1,
      token: token === undefined ? undefined : this.place(file, token),
      route: route && { from: this.place(file, route.from), steps: route.steps },
    };
  }

  /** The offset in the first view if it lies in a gap, and otherwise in this one. */
  private place(file: string, offset: number): number {
    const gap = this.gapAt(file, offset);
    if (gap) return offset - gap.start + gap.origin;
    // By its end, for the brace that closes a gap.
    return (this.files.get(file)?.cut.toNew({ start: offset, end: offset + 1 }).end ?? offset + 1) - 1;
  }
}
