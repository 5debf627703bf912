import type { SourceFile } from '../files/read.js';
import { isComponent } from '../files/script-blocks.js';
import type { ScriptBlock } from '../files/script-blocks.js';
import type { Finding } from '../semantics/reasons.js';
import type { Span } from '../syntax/ast.js';
import { render } from '../syntax/edits.js';
import type { EditedText } from '../syntax/edits.js';
import { Module } from '../syntax/module.js';
import { sealedBodies } from '../syntax/reach.js';
import type { Transform } from '../transform.js';
import type { Gap } from './outline.js';
import { EMPTY_SCAN, scan } from './scan.js';
import type { Candidate, Scan } from './scan.js';

/** A site's fate. Its spans are in the file as it was before the run. */
export interface Outcome {
  transform: string;
  status: 'rewritten' | 'kept';
  findings: Finding[];
  span: Span;
  after: string;
  /** The edit, where it can be applied to the original file by itself. */
  fix?: Span & { text: string };
}

/** A file, or one script block of it, on its way through the passes. */
export class Script {
  /** The name under which the checker knows it. */
  readonly path: string;
  readonly isEmbedded: boolean;
  text = '';
  scanned: Scan = EMPTY_SCAN;
  /** The sealed bodies that no edit so far could reach. */
  intact: readonly Gap[] = [];
  /** The edits of each pass. */
  history: EditedText[] = [];
  rewritten: Outcome[] = [];
  kept: Outcome[] = [];
  /** What verification has turned down, by `keyOf`. */
  refused = new Map<string, Finding>();
  /** Edits have been made since some of those were tried. */
  hasStaleRefusals = false;
  failure?: unknown;

  constructor(
    readonly file: SourceFile,
    readonly block: ScriptBlock,
    private readonly transforms: readonly Transform[],
  ) {
    this.isEmbedded = isComponent(file.path);
    this.path = this.isEmbedded ? `${file.path}.${block.start}.${block.language}` : file.path;
    this.reset();
  }

  /** Back to the start, as when the checker has died and another takes over. */
  reset(): void {
    this.text = this.file.text.slice(this.block.start, this.block.end);
    [this.history, this.rewritten, this.kept, this.failure] = [[], [], [], undefined];
    this.forgetRefusals();
  }

  forgetRefusals(): void {
    this.refused.clear();
    this.hasStaleRefusals = false;
  }

  /** The compiler cannot read Flow. */
  get isTyped(): boolean {
    return !this.scanned.isFlow;
  }

  /** Finds the sites of the first pass. A script that cannot be read has none, and a failure. */
  scanFirst(): void {
    [this.scanned, this.intact] = [EMPTY_SCAN, []];
    try {
      const module = this.parse(this.text);
      const scanned = scan(module, this.transforms);
      const sealed = scanned.candidates.length > 0 ? sealedBodies(module) : [];
      this.intact = sealed.map(({ start, end, standIn }) => ({ start, end, standIn, origin: start }));
      this.scanned = scanned;
    } catch (error) {
      this.failure = error;
    }
  }

  /** Throws a ParseError. */
  scan(text: string): Scan {
    return scan(this.parse(text), this.transforms);
  }

  /** A span of the current text, in the original file. */
  toOriginal(span: Span): Span {
    const { start, end } = this.history.reduceRight((current, pass) => pass.toOld(current), span);
    return { start: start + this.block.start, end: end + this.block.start };
  }

  /** A span of the original file, in the current text. */
  toCurrent({ start, end }: Span): Span {
    const inScript = { start: start - this.block.start, end: end - this.block.start };
    return this.history.reduce((current, pass) => pass.toNew(current), inScript);
  }

  /** The same from pass to pass for as long as the site is the same. */
  keyOf({ transform, span, code }: Candidate): string {
    const { start, end } = this.toOriginal(span);
    return `${transform}:${start}:${end}:${code}`;
  }

  outcomeOf(
    { transform, span, code, edit }: Candidate,
    status: Outcome['status'],
    findings: Finding[],
  ): Outcome {
    const place = this.toOriginal(edit);

    const back = this.toCurrent(place);
    const isExact = back.start === edit.start && back.end === edit.end;
    const fix = isExact ? { ...place, text: render(this.text, edit.pieces) } : undefined;
    return { transform, status, findings, span: this.toOriginal(span), after: code, fix };
  }

  private parse(text: string): Module {
    const { file, block } = this;
    const host = this.isEmbedded ? file.text.slice(0, block.start) + file.text.slice(block.end) : undefined;
    return new Module(text, block.language, host);
  }
}
