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

/** The kinds of feature. Each is also the root from which its features grow longer, a symbol at a time. */
const [ENDING, BEGINNING, SHAPE, LISTING] = [1, 2, 3, 4];
/** By kind: the most symbols in a feature, and its weight. Features overlap, so each counts for less than one. */
const FEATURE_LENGTHS = [0, 4, 3, 3, 1];
const FEATURE_WEIGHTS = [0, 0.7, 0.5, 0.5, 0.8];
/** The weight of the shorter feature that a longer one backs off to. */
const SMOOTHING = 2;
/** Additive smoothing: this is added to each tag's count of rare words. */
const PRIOR_COUNT = 0.1;
/** Tags are counted above all symbols, so that a feature can be both a context and the start of a narrower one. */
const FIRST_TAG = 2 * EDGE;

function featureLength(kind: number, wordLength: number): number {
  return kind < SHAPE ? Math.min(FEATURE_LENGTHS[kind], wordLength) : FEATURE_LENGTHS[kind];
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
  /** A row for each feature that has been met: what it multiplies each tag's probability by. */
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
        for (let index = 0, feature = kind; index < featureLength(kind, codePoints.length); index++) {
          feature = counts.open(feature, symbolOf(kind, index, codePoints, 0, codePoints.length, listing));
          counts.add(feature, FIRST_TAG + tag);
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
      let feature = kind;
      for (let index = 0; index < featureLength(kind, end - start); index++) {
        const narrower = this.counts.find(feature, symbolOf(kind, index, text, start, end, listing));
        if (narrower === ABSENT) break;
        feature = narrower;
      }
      const row = (this.rows[feature] ||= this.addRow(feature, FEATURE_WEIGHTS[kind]));
      const soFar = kind === ENDING ? prior : product;
      for (let tag = 0; tag < product.length; tag++) product[tag] = soFar[tag] * this.factors[row + tag];
    }
    for (let tag = 0; tag < product.length; tag++) total += product[tag];
    for (let tag = 0; tag < product.length; tag++) product[tag] /= total;
    return product;
  }

  private addRow(feature: number, weight: number): number {
    const row = this.filled;
    if (row === this.factors.length) this.factors = doubled(this.factors);
    this.prior.forEach((prior, tag) => (this.factors[this.filled++] = (this.given(feature, tag) / prior) ** weight));
    return row;
  }

  /** P(tag | feature), by successive abstraction: each narrower feature is smoothed by the wider one. */
  private given(feature: number, tag: number): number {
    if (feature <= LISTING) return this.prior[tag];
    return this.counts.smooth(feature, FIRST_TAG + tag, this.given(this.counts.wider(feature), tag), SMOOTHING);
  }
}
