import { codePointsOf } from '../../text/characters.js';
import { ClassSpelling } from '../../words/lexicon/spelling.js';
import { UnigramCutter } from '../../words/lattice/unigram.js';
import { MAX_WORD_LENGTH } from './corpus.js';
import { STEPS_PER_BIT } from './entropy-table.js';
import type { WordCounts } from './lexicon.js';
import type { ScoredCorpus } from './script-cues.js';

// These three were chosen once, for English, Japanese, Chinese and Thai together.
/** The bits that a cut earns for each bit of entropy over the threshold, averaged over the orders. */
const ENTROPY_WEIGHT = 2;
const BITS_PER_CUT = 2;
/** New words together are as likely as this many tokens for each type of the lexicon. */
export const NOVELTY = 4;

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
    const novelTokens = NOVELTY * Math.max(1, words.length);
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
