import { doubled } from '../../support/arrays.js';
import { classOf, EDGE } from '../../text/characters.js';
import { ABSENT, ROOT } from '../../text/trie.js';
import { Counts } from '../../words/lexicon/counts.js';

/** A word of the treebank that shows what unknown words are like. */
export interface RareWord {
  readonly codePoints: Int32Array;
  /** Stands for the tags that the dictionary gives the word, which need not be the treebank's. */
  readonly listing: number;
  readonly tag: number;
}

/** The kinds of clue. Each is also the context from which its clues narrow down, a symbol at a time. */
const [ENDING, BEGINNING, SHAPE, LISTING] = [1, 2, 3, 4];
/** By kind: the most symbols in a clue, and its weight. Clues overlap, so each counts for less than one. */
const CLUE_LENGTHS = [0, 4, 3, 3, 1];
const CLUE_WEIGHTS = [0, 0.7, 0.5, 0.5, 0.8];
/** As in `Counts.smooth`. */
const CAUTION = 2;
/** Every tag is taken to have this many rare words more than it has. */
const PRIOR_COUNT = 0.1;
/** Tags are counted above all symbols, so that a clue can be both a context and the start of a narrower one. */
const FIRST_TAG = 2 * EDGE;

function clueLength(kind: number, wordLength: number): number {
  return kind < SHAPE ? Math.min(CLUE_LENGTHS[kind], wordLength) : CLUE_LENGTHS[kind];
}

function symbolOf(kind: number, index: number, text: Int32Array, start: number, end: number, listing: number): number {
  if (kind === ENDING) return text[end - 1 - index];
  if (kind === BEGINNING) return text[start + index];
  if (kind === LISTING) return listing;
  return index === 2 ? Math.min(end - start, 8) : classOf(text[index === 0 ? start : end - 1]);
}

/** Guesses a word's tag from its ending, its beginning, its shape and the dictionary, by the rare words like it. */
export class Guesser {
  private readonly counts: Counts;
  private readonly prior: Float64Array;
  private readonly product: Float64Array;
  /** A row for each clue that has been met: what it multiplies each tag's probability by. */
  private factors: Float64Array;
  private readonly rows: Int32Array;
  private filled: number;

  constructor(tagCount: number, rareWords: readonly RareWord[]) {
    const counts = (this.counts = new Counts(6 * rareWords.length));
    const unit = 1 / (rareWords.length + PRIOR_COUNT * tagCount);
    this.prior = new Float64Array(tagCount).fill(PRIOR_COUNT * unit);
    for (let kind = ENDING; kind <= LISTING; kind++) counts.open(ROOT, kind);
    for (const { codePoints, listing, tag } of rareWords) {
      this.prior[tag] += unit;
      for (let kind = ENDING; kind <= LISTING; kind++) {
        for (let index = 0, clue = kind; index < clueLength(kind, codePoints.length); index++) {
          clue = counts.open(clue, symbolOf(kind, index, codePoints, 0, codePoints.length, listing));
          counts.add(clue, FIRST_TAG + tag);
        }
      }
    }
    this.product = new Float64Array(tagCount);
    this.factors = new Float64Array(tagCount);
    this.rows = new Int32Array(counts.size);
    this.filled = tagCount;
  }

  /** P(tag | word), by naive Bayes, in an array that the next call overwrites. */
  guess(text: Int32Array, start: number, end: number, listing: number): Float64Array {
    const { product, prior } = this;
    let total = 0;
    for (let kind = ENDING; kind <= LISTING; kind++) {
      let clue = kind;
      for (let index = 0; index < clueLength(kind, end - start); index++) {
        const narrower = this.counts.find(clue, symbolOf(kind, index, text, start, end, listing));
        if (narrower === ABSENT) break;
        clue = narrower;
      }
      const row = (this.rows[clue] ||= this.addRow(clue, CLUE_WEIGHTS[kind]));
      const soFar = kind === ENDING ? prior : product;
      for (let tag = 0; tag < product.length; tag++) product[tag] = soFar[tag] * this.factors[row + tag];
    }
    for (let tag = 0; tag < product.length; tag++) total += product[tag];
    for (let tag = 0; tag < product.length; tag++) product[tag] /= total;
    return product;
  }

  private addRow(clue: number, weight: number): number {
    const row = this.filled;
    if (row === this.factors.length) this.factors = doubled(this.factors);
    this.prior.forEach((prior, tag) => (this.factors[this.filled++] = (this.given(clue, tag) / prior) ** weight));
    return row;
  }

  /** P(tag | clue), by successive abstraction: each narrower clue is smoothed by the wider one. */
  private given(clue: number, tag: number): number {
    if (clue <= LISTING) return this.prior[tag];
    return this.counts.smooth(clue, FIRST_TAG + tag, this.given(this.counts.wider(clue), tag), CAUTION);
  }
}
