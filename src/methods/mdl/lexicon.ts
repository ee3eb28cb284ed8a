import { codePointsOf } from '../../text/characters.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import { spell } from '../../text/trie.js';
import { UnigramCutter } from '../../words/lattice/unigram.js';
import { ClassSpelling } from '../../words/lexicon/spelling.js';
import { DescriptionLength } from './description-length.js';
import { STEPS_PER_BIT } from './entropy-table.js';
import type { ScoredCorpus } from './script-cues.js';
import { MAX_WORD_LENGTH } from './segmentation.js';

/** Word types with their counts, the commonest first. */
export interface WordCounts {
  readonly words: readonly string[];
  readonly counts: Uint32Array;
}

export function sortWords(counts: Iterable<readonly [string, number]>): WordCounts {
  const entries = [...counts].sort((first, second) => second[1] - first[1] || (first[0] < second[0] ? -1 : 1));
  return { words: entries.map(([word]) => word), counts: Uint32Array.from(entries, ([, count]) => count) };
}

export function wordCountsOf(cost: DescriptionLength): WordCounts {
  const entries: [string, number][] = [];
  const codePoints: number[] = [];
  for (let word = 1; word < cost.trie.size; word++) {
    if (cost.countOf(word) === 0) continue;
    entries.push([stringFromCodePoints(codePoints, 0, spell(cost.trie, word, codePoints)), cost.countOf(word)]);
  }
  return sortWords(entries);
}

/** Counts words into a description length, and returns their nodes. */
export function addWords(cost: DescriptionLength, { words, counts }: WordCounts): number[] {
  return words.map((word, index) => {
    const codePoints = codePointsOf(word);
    return cost.add(codePoints, 0, codePoints.length, counts[index]);
  });
}

/** Each word's part of the description length. They sum to 1. */
export function sharesOf(lexicon: WordCounts): Float64Array {
  const cost = new DescriptionLength();
  const nodes = addWords(cost, lexicon);
  // One word of one repeated character takes no bits, give or take rounding.
  if (nodes.length === 1) return Float64Array.of(1);
  const total = cost.bits;
  return Float64Array.from(nodes, (node) => cost.contribution(node) / total);
}

// These three were chosen once, for English, Japanese, Chinese and Thai together.
/** The bits that a cut earns for each bit of entropy over the threshold, averaged over the orders. */
const ENTROPY_WEIGHT = 2;
const BITS_PER_CUT = 2;
/** New words together are as likely as this many tokens for each type of the lexicon. */
export const UNKNOWN_TOKENS_PER_TYPE = 4;

/** Finds the cut of any text that takes the fewest bits under a fixed lexicon. */
export class WordSearch {
  private readonly cutter: UnigramCutter;

  constructor(
    { words, counts }: WordCounts,
    private readonly order: number,
    private readonly threshold: number,
  ) {
    const types = words.map(codePointsOf);
    const tokens = counts.reduce((sum, count) => sum + count, 1);
    const novelTokens = UNKNOWN_TOKENS_PER_TYPE * Math.max(1, words.length);
    const spelling = new ClassSpelling(types);
    this.cutter = new UnigramCutter({
      words,
      costs: types.map((type, index) =>
        Math.log2(tokens / (counts[index] + novelTokens * 2 ** -spelling.costOf(type))),
      ),
      newWordCost: Math.log2(tokens / novelTokens),
      spelling,
      longest: MAX_WORD_LENGTH,
    });
  }

  /** The bits for cutting at a gap with this score. They may be negative. */
  cutBits(score: number): number {
    return BITS_PER_CUT - (ENTROPY_WEIGHT * (score - this.threshold)) / (STEPS_PER_BIT * this.order);
  }

  /** 1 at each gap that is cut, 0 elsewhere. */
  cut({ codePoints, marks, scores }: ScoredCorpus): Uint8Array {
    return this.cutter.cut(codePoints, marks, (gap) => this.cutBits(scores[gap]));
  }
}
