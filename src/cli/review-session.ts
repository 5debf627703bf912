// The answers of `--interactive`: which site comes next, and what each key does.
import type { Answer, Offer } from '../sites/review.js';

export const KEYS = {
  y: 'rewrite this site',
  n: 'keep it',
  s: 'rewrite this site, and all the remaining ones of the same reason and shape',
  x: 'keep this site, and all those',
  a: 'rewrite this site and the rest of the file; a site kept for a risk is still asked about',
  d: 'keep this site and the rest of the file',
  b: 'go back to the last site that you answered',
  q: 'quit, and write what was chosen so far',
} as const;
export type Key = keyof typeof KEYS;

export interface Progress {
  number: number;
  total: number;
  /** How many of the sites after this one `s` and `x` would answer for. */
  alike: number;
}

interface Decision {
  offer: Offer;
  key: Key;
}

/** Whether a key that was pressed at one site answers for a later one too. */
function covers({ offer: own, key }: Decision, offer: Offer): boolean {
  if (key === 's' || key === 'x') return own.shape === offer.shape;
  if (key === 'a' || key === 'd') return own.file === offer.file && (key === 'd' || !offer.needsConsent);
  return key === 'q';
}

const answerOf = (key: Key): Answer =>
  key === 'q' ? 'unreviewed' : 'ysa'.includes(key) ? 'rewrite' : 'declined';

export class ReviewSession {
  /** Each key that was pressed and not taken back. */
  private readonly decisions: Decision[] = [];
  private earlierSites = 0;

  constructor(private readonly ask: (offer: Offer, progress: Progress) => Promise<Key>) {}

  /** The answers to earlier calls have been acted on, so `b` goes no further back than these offers. */
  async review(offers: readonly Offer[]): Promise<Answer[]> {
    const { decisions, earlierSites } = this;
    const settled = decisions.length;
    const standingFor = (offer: Offer): Key | undefined =>
      decisions.find((decision) => covers(decision, offer))?.key;
    const answers: Answer[] = [];
    for (let offer = offers[0]; offer; offer = offers[answers.length]) {
      let key = standingFor(offer);
      if (!key) {
        const { shape } = offer;
        const alike = offers
          .slice(answers.length + 1)
          .filter((other) => other.shape === shape && !standingFor(other));
        key = await this.ask(offer, {
          number: earlierSites + answers.length + 1,
          total: earlierSites + offers.length,
          alike: alike.length,
        });
        if (key !== 'b') decisions.push({ offer, key });
      }
      if (key !== 'b') answers.push(answerOf(key));
      else if (decisions.length > settled)
        answers.length = offers.indexOf((decisions.pop() as Decision).offer);
    }
    this.earlierSites += offers.length;
    return answers;
  }
}
