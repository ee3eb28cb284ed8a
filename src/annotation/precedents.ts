// How a corpus has cut a string before.
import { BOUNDARY, isBlank, tokenEnds, UNKNOWN, type Sentence } from '../text/sentence.js';

/** A stretch of a sentence as words, with a few words on either side. */
export interface InContext {
  readonly before: string[];
  readonly words: string[];
  readonly after: string[];
}

/** One way in which a corpus cuts a string, with its latest example. */
export interface Precedent extends InContext {
  readonly count: number;
  /** The example's place among the corpus's sentences, from 0. */
  readonly index: number;
}

/** A stretch of a sentence that the corpus mostly cuts another way. */
export interface Contradiction {
  readonly start: number;
  readonly end: number;
  readonly words: string[];
  /** How often the corpus cuts it as the sentence does. */
  readonly agreeing: number;
  readonly other: Precedent;
}

const CONTEXT_WORDS = 4;
const MOST_WORDS_COMPARED = 5;

/** The pieces between the boundaries of a stretch, without its whitespace. */
export function wordsBetween({ text, marks }: Sentence, start: number, end: number): string[] {
  const words: string[] = [];
  for (let from = start, gap = start + 1; gap <= end; gap++) {
    if (gap === end || marks[gap] === BOUNDARY) words.push(text.slice(from, (from = gap)));
  }
  return words.filter((word) => !isBlank(word));
}

export function inContext(sentence: Sentence, start: number, end: number): InContext {
  return {
    before: wordsBetween(sentence, 0, start).slice(-CONTEXT_WORDS),
    words: wordsBetween(sentence, start, end),
    after: wordsBetween(sentence, end, sentence.text.length).slice(0, CONTEXT_WORDS),
  };
}

/** Groups the occurrences of a string by the words that cover it, the commonest first. Sentences with the text `except` are left out. */
export function precedentsOf(corpus: readonly Sentence[], string: string, except = ''): Precedent[] {
  const groups = new Map<string, { count: number; index: number; start: number; end: number }>();
  for (let index = 0; index < corpus.length && !isBlank(string); index++) {
    const { text, marks } = corpus[index];
    if (text === except) continue;
    for (let at = text.indexOf(string); at >= 0; at = text.indexOf(string, at + 1)) {
      const [start, end] = [marks.lastIndexOf(BOUNDARY, at), marks.indexOf(BOUNDARY, at + string.length)];
      if (marks.subarray(start, end).includes(UNKNOWN)) continue;
      const key = wordsBetween(corpus[index], start, end).join('\n');
      groups.set(key, { count: 1 + (groups.get(key)?.count ?? 0), index, start, end });
    }
  }
  return [...groups.values()]
    .sort((one, other) => other.count - one.count)
    .map(({ count, index, start, end }) => ({ count, index, ...inContext(corpus[index], start, end) }));
}

/** Whether two cuts of one string have a boundary in common. If so, they differ in a shorter string. */
function shareBoundary(one: readonly string[], other: readonly string[]): boolean {
  const prefixes = (words: readonly string[]): string[] =>
    words.slice(1).map((_, at) => words.slice(0, at + 1).join(''));
  return prefixes(one).some((prefix) => prefixes(other).includes(prefix));
}

/** The stretches of a sentence that the corpus cuts in some other way at least as often as in this way. */
export function contradictionsOf(corpus: readonly Sentence[], sentence: Sentence): Contradiction[] {
  const edges = [0, ...tokenEnds(sentence)];
  const found: Contradiction[] = [];
  edges.forEach((start, first) => {
    for (const end of edges.slice(first + 1, first + 1 + MOST_WORDS_COMPARED)) {
      const string = sentence.text.slice(start, end);
      if (/\s/.test(string) || sentence.marks.subarray(start, end).includes(UNKNOWN)) break;
      if (string.length < 2) continue;
      const precedents = precedentsOf(corpus, string, sentence.text);
      if (precedents.length === 0) break;
      const words = wordsBetween(sentence, start, end);
      const cuts = precedents.filter((precedent) => precedent.words.join('') === string);
      const same = cuts.find((cut) => cut.words.join('\n') === words.join('\n'));
      const other = cuts.find((cut) => cut !== same && !shareBoundary(cut.words, words));
      const agreeing = same?.count ?? 0;
      if (other && other.count >= agreeing) found.push({ start, end, words, agreeing, other });
    }
  });
  return found;
}

/**
 * Repeats in `target` the corrections that turn the cut `offered` into `corrected`, wherever it has the same string
 * with the same wrong cut. It changes the marks in place.
 */
export function repeatCorrections(offered: Uint8Array, corrected: Sentence, target: Sentence): void {
  const { text, marks } = corrected;
  for (let start = 0, end = 1; end <= text.length; end++) {
    if (marks[end] !== BOUNDARY || offered[end] !== BOUNDARY) continue;
    const [string, wrong, right] = [
      text.slice(start, end),
      offered.subarray(start, end + 1),
      marks.subarray(start, end + 1),
    ];
    start = end;
    if (right.every((mark, gap) => mark === wrong[gap]) || right.includes(UNKNOWN)) continue;
    for (let at = target.text.indexOf(string); at >= 0; at = target.text.indexOf(string, at + 1)) {
      if (wrong.every((mark, gap) => mark === target.marks[at + gap])) target.marks.set(right, at);
    }
  }
}
