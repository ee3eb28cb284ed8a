/** Running text out of lines that were wrapped, in markup and in plain text. */
import { displayWidth } from '../support/terminal.js';
import { isBlank, isUnseen } from '../text/sentence.js';
import { slicePassage, TracedText, type DocumentInfo, type LineReader, type Passage, type Traced } from './passage.js';

/** Chinese and Japanese, with their punctuation. Surrogates stand for the rarer Han characters. */
const WIDE = /[\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef\ud840-\ud8bf]|(?<=[\ud840-\ud8bf])[\udc00-\udfff]/;
/** Thai, Lao, Tibetan, Burmese and Khmer. */
const SOUTHEAST_ASIAN = /[\u0e00-\u109f\u1780-\u17ff]/;

/** Whether a line break between two texts stands for no space, since the script has none between words. */
function joinsTightly(before: string, after: string): boolean {
  const last = [...before].at(-1) ?? '';
  return WIDE.test(last) || WIDE.test(after) || (SOUTHEAST_ASIAN.test(last) && SOUTHEAST_ASIAN.test(after));
}

/** Gathers text into passages, with its whitespace collapsed as a browser would show it. */
export class ProseBuilder {
  private done: Passage[] = [];
  private current = new TracedText();
  private code: [number, number][] = [];
  /** The end of the text so far. Reading it from `current` would flatten that string each time. */
  private tail = '';
  /** Whitespace that is written only if more text follows. */
  private gap?: { source: Traced; at: number; isWrap: boolean };

  constructor(public document: DocumentInfo) {}

  add(source: Traced, { isCode = false, keepsLines = false } = {}): void {
    for (const { 0: piece, 1: spaces, index } of source.text.matchAll(/([ \t\n\f\r]+)|[^ \t\n\f\r]+/g)) {
      const isWrap = spaces?.includes('\n');
      if (isWrap && keepsLines) this.endPassage();
      else if (spaces) this.gap = { source, at: index, ...this.gap, isWrap: isWrap || this.gap?.isWrap === true };
      else this.addWord(source, index, piece, isCode);
    }
  }

  private addWord(source: Traced, at: number, word: string, isCode: boolean): void {
    const { current, gap, tail } = this;
    const lastCode = this.code.at(-1);
    const continuesCode = isCode && lastCode?.[1] === current.text.length;
    if (gap && tail !== '' && !(gap.isWrap && joinsTightly(tail, word[0])))
      current.substitute(' ', gap.source, gap.at, gap.at + 1);
    const start = current.text.length;
    current.copy(source, at, at + word.length);
    if (continuesCode) lastCode[1] = current.text.length;
    else if (isCode) this.code.push([start, current.text.length]);
    this.gap = undefined;
    this.tail = word.slice(-2);
  }

  endPassage(): void {
    const { current, code, document } = this;
    const { text, runs } = current;
    this.gap = undefined;
    if (text === '') return;
    const passage: Passage = { text, document, line: runs[1], runs, ...(code.length > 0 && { code }) };
    if (!isUnseen(text))
      this.done.push(slicePassage(passage, text.length - text.trimStart().length, text.trimEnd().length));
    this.current = new TracedText();
    this.code = [];
    this.tail = '';
  }

  /** The passages that were ended since the last call. */
  take(): Passage[] {
    return this.done.splice(0);
  }
}

const ENDS_SENTENCE = /[。．！？.!?][」』）)”"]*\s*$/;
const HOLDS_STOP = /[。．！？，、].|[.!?,] \S/;
/** An indent, a bullet or an item's number. */
const STARTS_PARAGRAPH = /^(\s|[-*+] |[・●○■□◆※#>]|\d+[.)] |第[\d一二三四五六七八九十百千]+[条章節节])/;
const NARROWEST = 30;
const WIDEST = 200;

/** Where lines were wrapped. Editors count columns, and scripts often count characters. */
export interface Margin {
  readonly measure: (line: string) => number;
  readonly width: number;
}

/** A line falls short of the margin by a word that did not fit, or by a character that may not start a line. */
function reachesMargin(line: string, { measure, width }: Margin): boolean {
  if (line.length > 2 * WIDEST) return false;
  const shortfall = width - measure(line.trimEnd());
  const slack = !WIDE.test(line) && !SOUTHEAST_ASIAN.test(line) ? 12 : measure === displayWidth ? 3 : 1;
  return Math.abs(shortfall) <= slack;
}

function isWrappedAt(lines: readonly string[], margin: Margin): boolean {
  const full = lines.filter((line) => reachesMargin(line, margin));
  const broken = [...new Set(full)].filter((line) => !ENDS_SENTENCE.test(line) && !line.includes('\t'));
  const longer = lines.filter((line) => margin.measure(line.slice(0, 2 * WIDEST).trimEnd()) > margin.width + 4);
  if (broken.length < Math.max(3, 0.7 * full.length, 5 * longer.length)) return false;
  if (displayWidth(broken[0]) < NARROWEST) return false;
  // Verse and lists have even lines too, but no sentences that run across them. Thai has no stops to tell by.
  const isProse =
    lines.some((line) => ENDS_SENTENCE.test(line)) &&
    broken.filter((line) => HOLDS_STOP.test(line)).length >= 0.3 * broken.length;
  if (!isProse) return broken.length >= Math.max(10, 0.5 * lines.length) && SOUTHEAST_ASIAN.test(broken[0]);
  return broken.length >= (broken.length < 10 ? 0.5 : 0.25) * lines.length;
}

/** The margin of plain text, if most of its long lines stop there in the middle of a sentence. */
export function findMargin(lines: readonly string[]): Margin | undefined {
  const filled = lines.filter((line) => !isBlank(line));
  for (const measure of [displayWidth, (line: string): number => line.length]) {
    const widths = filled.map((line) => measure(line.slice(0, 2 * WIDEST).trimEnd())).sort((one, other) => one - other);
    const margin = { measure, width: widths[Math.floor(0.9 * widths.length)] };
    if (margin.width <= WIDEST && isWrappedAt(filled, margin)) return margin;
  }
  return undefined;
}

/** Reads plain text, and joins each line that reaches the margin to the next. */
export function wrappedReader(document: DocumentInfo, margin: Margin): LineReader {
  let line = 0;
  let open: TracedText | undefined;
  let previous = '';
  const close = (): Passage[] => {
    const passages = open ? [{ text: open.text, document, line: open.runs[1], runs: open.runs }] : [];
    open = undefined;
    return passages;
  };
  const indentOf = (text: string): number => text.length - text.trimStart().length;
  function readLine(text: string): Passage[] {
    line++;
    if (isBlank(text)) return [...close(), { text, document, line }];
    // A block that is indented as a whole is still one paragraph.
    const indent = indentOf(text) === indentOf(previous) && text[0] === ' ' ? indentOf(text) : 0;
    const isWrapped = reachesMargin(previous, margin) && !STARTS_PARAGRAPH.test(text.slice(indent));
    const done = isWrapped ? [] : close();
    const before = previous.trimEnd();
    if (open && !joinsTightly(before.slice(-2), text[indent])) open.add(' ', line - 1, before.length + 1, 1);
    const own = text.slice(open ? indent : 0).trimEnd();
    const column = open ? indent + 1 : 1;
    (open ??= new TracedText()).add(own, line, column, own.length);
    previous = text;
    return ENDS_SENTENCE.test(text) ? [...done, ...close()] : done;
  }
  return { read: (lines) => lines.flatMap(readLine), end: close };
}
