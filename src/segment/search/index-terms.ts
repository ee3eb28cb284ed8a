/**
 * The terms of a document. A query is cut with no context and a document with it, so the two often disagree. The index
 * therefore gets every word that has some probability, beside those of the best cut, and whatever else a query may become.
 */
import { knownForm } from '../../text/respelling.js';
import type { CutLine } from './cut-line.js';
import type { TermLexicon, TermSpan } from './query-terms.js';
import {
  ANY_KIND,
  DEPENDENT,
  HAN,
  HIRAGANA,
  isPrefix,
  KATAKANA,
  kindAt,
  kindsOf,
  SCRIPTS,
  SEPARATOR,
  SPACED,
  stemEnd,
  stopsAfter,
  termOf,
  UNSPACED,
} from './term-forms.js';

/** The probability that a word needs to be indexed. */
const LIKELY = 0.015;
/** What each end of a pair of Han characters needs. A query of two such characters is always one term. */
const LIKELY_EDGE = 0.15;
/** In UTF-16 units. A longer word is indexed only if the best cut has it, and has no parts. */
const LONGEST_WORD = 32;
const NO_MARGINALS = { length: 0, offsets: new Uint32Array(0), cut: new Float64Array(0), span: () => 0 };
const MOST_REMEMBERED = 50_000;
const PLAIN_WORD = /^(?:[A-Z]?[a-z]+|[A-Z]+|\d+)$/;
/** The parts of userName, XMLHttp and mp3. */
const NAME_PART = /\p{Lu}+(?!\p{Ll})|\p{Lu}?[^\p{Lu}\p{N}]+|\p{N}+/gu;

/** In UTF-16 units, for a word with these kinds of character. A shorter string is in too many words by chance. */
function shortestPart(kinds: number): number {
  return kinds & HAN ? 2 : kinds & KATAKANA ? 3 : kinds & UNSPACED ? 4 : LONGEST_WORD;
}

export class Indexer {
  // The line in hand, as the pieces between its likely boundaries. For each piece: where it starts, the probability of
  // a boundary there, whether the best cut has that boundary, and its kinds of character.
  private starts = new Int32Array(0);
  private probabilities = new Float32Array(0);
  private isBest = new Uint8Array(0);
  private kinds = new Uint8Array(0);
  private text = '';
  private terms: string[] = [];
  private places: number[] | undefined;
  private readonly parts = new Map<string, readonly TermSpan[]>();

  constructor(
    private readonly lexicon: TermLexicon,
    private readonly vocabulary: () => ReadonlySet<string>,
    private readonly asQuery: (word: string) => TermSpan[],
  ) {}

  /** Adds the terms of a line to `terms`, and the start and end of each to `places`. */
  addLine(line: CutLine, terms: string[], places?: number[]): void {
    this.text = line.text;
    this.terms = terms;
    this.places = places;
    const count = this.readPieces(line);
    const { kinds } = this;
    for (let first = 0, next = 1; first < count; first = next++) {
      if (!(kinds[first] & SCRIPTS)) continue;
      const stops = stopsAfter(kinds[first]);
      while (next < count && !(kinds[next] & stops)) next++;
      if (kinds[first] & SPACED) this.addSpacedWord(first, next);
      else this.addRun(first, next);
    }
    for (const { text, lemma = text, start, end } of line.tokens ?? []) {
      if (lemma !== text && !(kindsOf(lemma) & (SEPARATOR | SPACED))) this.add(termOf(lemma), start, end);
    }
  }

  private add(term: string, start: number, end: number): void {
    this.terms.push(term);
    this.places?.push(start, end);
  }

  private addSpan(start: number, end: number, kinds?: number): void {
    this.add(termOf(this.text.substring(start, end), kinds), start, end);
  }

  /** Returns the number of pieces. The ends of a run are boundaries, whatever the model says. */
  private readPieces({ text, ends, marginals = NO_MARGINALS }: CutLine): number {
    if (this.starts.length <= text.length) {
      const size = 2 * text.length + 64;
      [this.starts, this.probabilities] = [new Int32Array(size), new Float32Array(size)];
      [this.isBest, this.kinds] = [new Uint8Array(size), new Uint8Array(size)];
    }
    const { starts, probabilities, isBest, kinds } = this;
    const { offsets, cut, length } = marginals;
    let count = 0;
    let stops = ANY_KIND;
    for (let at = 0, gap = 0, token = 0; at < text.length; at++) {
      const kind = kindAt(text, at);
      // A gap that was not scored is one that the best cut alone decides.
      let probability = gap < length && offsets[gap] === at ? cut[gap++] : -1;
      const isRunStart = (kind & stops) !== 0;
      const isEnd = ends[token] === at;
      if (isEnd) token++;
      if (isRunStart || isEnd || probability >= LIKELY) {
        if (isRunStart) stops = stopsAfter(kind);
        if (isRunStart || probability < 0) probability = 1;
        starts[count] = at;
        // The best cut may be another pass's than the CRF's, and its words are always likely.
        probabilities[count] = isEnd && probability < 0.5 ? 0.5 : probability;
        isBest[count] = Number(isEnd || isRunStart);
        kinds[count++] = kind;
      } else {
        kinds[count - 1] |= kind;
      }
    }
    starts[count] = text.length;
    probabilities[count] = isBest[count] = 1;
    return count;
  }

  /** A word of a script with spaces is a term, and so are the parts that the model, its capitals or its digits show. */
  private addSpacedWord(first: number, limit: number): void {
    const from = this.starts[first];
    const to = this.starts[limit];
    const word = this.text.substring(from, to);
    this.add(termOf(word), from, to);
    const cuts: number[] = [];
    for (let piece = first + 1; piece < limit; piece++) if (this.isBest[piece]) cuts.push(this.starts[piece]);
    if (!PLAIN_WORD.test(word)) {
      for (const { index } of word.matchAll(NAME_PART)) {
        if (index > 0 && !(kindAt(word, index) & DEPENDENT)) cuts.push(from + index);
      }
    }
    if (cuts.length === 0) return;
    const edges = [from, ...new Set(cuts), to].sort((one, other) => one - other);
    for (let index = 1; index < edges.length; index++) this.addSpan(edges[index - 1], edges[index]);
  }

  /** Adds the terms of some pieces in scripts without spaces. */
  private addRun(first: number, limit: number): void {
    const { starts, probabilities, kinds } = this;
    for (let piece = first; piece < limit; piece++) {
      const start = starts[piece];
      let end = this.addLikelyWords(start, piece, limit);
      const isPair = piece + 2 <= limit && starts[piece + 2] === start + 2 && kinds[piece] & kinds[piece + 1] & HAN;
      const hasEdges = isPair && Math.min(probabilities[piece], probabilities[piece + 2]) >= LIKELY_EDGE;
      if (hasEdges && end < start + 2) this.addSpan(start, (end = start + 2));
      if (probabilities[piece] >= LIKELY_EDGE) this.addCompounds(start, end, starts[limit]);
      else if (kinds[piece] & HAN) this.addCompounds(start, Math.max(end, start + 2), starts[limit]);
      // Three Han characters seldom spell a compound by chance, so one may start inside a word: 成年人 in 未成年|人.
      if ((kinds[piece] & SCRIPTS) !== HAN) continue;
      const pieceEnd = starts[piece + 1];
      for (let at = start + 1; at < pieceEnd; at++) this.addCompounds(at, Math.max(pieceEnd, at + 2), starts[limit]);
    }
  }

  /** Adds the compounds that start at `start` and end after `after`. */
  private addCompounds(start: number, after: number, limit: number): void {
    const { text } = this;
    const { compounds } = this.lexicon;
    if (!compounds || after >= limit) return;
    for (let end = after; (end = compounds.nextEnd(text, start, end, limit)) > 0;) this.addSpan(start, end);
  }

  /**
   * Adds the likely words that start with a piece, and returns where the longest ends. If `start` is before the piece,
   * the text in between is a prefix, which each word gets. A word's probability is estimated from those of its gaps,
   * as if they were independent.
   */
  private addLikelyWords(start: number, first: number, limit: number): number {
    const { text, starts, probabilities, isBest } = this;
    const hasPrefix = start < starts[first];
    let longest = start;
    let lastStem = start;
    let kinds = 0;
    let isBestWord = isBest[first] === 1;
    for (let next = first + 1, unbroken = probabilities[first]; next <= limit; next++) {
      const end = starts[next];
      if (!isBestWord && (unbroken < LIKELY || end - start > LONGEST_WORD)) break;
      kinds |= this.kinds[next - 1];
      const isToken = isBestWord && isBest[next] === 1;
      if ((isToken || unbroken * probabilities[next] >= LIKELY) && kinds & SCRIPTS) {
        const word = text.substring(start, (longest = end));
        this.add(termOf(word, kinds), start, end);
        if (!hasPrefix) {
          const stem = kinds & HIRAGANA && (kinds & SCRIPTS) !== HIRAGANA ? stemEnd(text, start, end) : end;
          if (stem < end && stem > lastStem) this.addStem(start, stem, end);
          lastStem = stem;
          if (isToken && stem - start > shortestPart(kinds))
            this.addParts(first, stem < end ? text.substring(start, stem) : word);
          if (isToken && stem < end && kindsOf(text.substring(start, stem)) & HIRAGANA) this.addParts(first, word);
          if (end - start === 1 && this.lexicon.isSuffixAt(text, start)) this.addSuffixed(first);
          if (kinds & UNSPACED && isPrefix(word)) this.addLikelyWords(start, next, limit);
        }
      }
      if (isToken) isBestWord = false;
      unbroken *= 1 - probabilities[next];
    }
    return longest;
  }

  /** Adds a suffix with the two characters before it, unless the three are added as a likely word or a compound. */
  private addSuffixed(piece: number): void {
    const [start, end] = [this.starts[piece] - 2, this.starts[piece] + 1];
    const isAdded =
      this.isLikely(Math.max(0, piece - 2), start, end) ||
      this.lexicon.compounds?.nextEnd(this.text, start, end - 1, end);
    if (!isAdded) this.addSpan(start, end);
  }

  /** A highlight on one kanji of a verb would look like a mistake, so such a stem stands for the whole word. */
  private addStem(start: number, stem: number, end: number): void {
    this.add(termOf(this.text.substring(start, stem)), start, stem - start < 2 ? end : stem);
  }

  /** Adds the parts of a long word, but for those that are likely words and so are added anyway. */
  private addParts(first: number, word: string): void {
    if (word.length > LONGEST_WORD) return;
    const start = this.starts[first];
    let parts = this.parts.get(word);
    if (!parts) {
      if (this.parts.size === MOST_REMEMBERED) this.parts.clear();
      // A copy, since a slice would keep the whole document in memory.
      const own = [...word].join('');
      this.parts.set(own, (parts = this.findParts(own)));
    }
    for (let index = 0; index < parts.length; index++) {
      const { term, start: from, end: to } = parts[index];
      if (!this.isLikely(first, start + from, start + to)) this.add(term, start + from, start + to);
    }
  }

  /** Whether a span that starts in or after a piece is a likely word, as `addLikelyWords` reckons it. */
  private isLikely(piece: number, from: number, to: number): boolean {
    const { starts, probabilities } = this;
    let first = piece;
    while (starts[first] < from) first++;
    let next = first + 1;
    let unbroken = 1;
    if (starts[first] > from) return false;
    while (starts[next] < to) unbroken *= 1 - probabilities[next++];
    return starts[next] === to && probabilities[first] * unbroken * probabilities[next] >= LIKELY;
  }

  /** The terms that the word would have as a query, and the known words inside it. */
  private findParts(word: string): TermSpan[] {
    const parts = new Map(this.asQuery(word).map((part) => [part.term, part]));
    const vocabulary = this.vocabulary();
    const isKnown = (form: string): boolean => vocabulary.has(form) || this.lexicon.compounds?.has(form) === true;
    const shortest = shortestPart(kindsOf(word));
    for (let start = 0; start < word.length; start++) {
      for (let end = start + shortest; end <= word.length; end++) {
        const part = word.slice(start, end);
        const kinds = kindsOf(part);
        const isWord = end - start >= shortestPart(kinds) && !(kinds & HIRAGANA) && isKnown(knownForm(part));
        if (isWord && !parts.has(termOf(part))) parts.set(termOf(part), { term: termOf(part), start, end });
      }
    }
    parts.delete(termOf(word));
    return [...parts.values()];
  }
}
