import { memoize } from '../../support/memo.js';
import { ROOT } from '../../text/trie.js';
import { NO_ENTRY } from '../../words/lattice/lattice.js';
import type { Counts } from '../../words/lexicon/counts.js';
import type { Candidate } from './emissions.js';
import { TABLE } from './model.js';

/** How much weight each table gives to the simpler one that it backs off to. Sparse tables give more. */
const SMOOTHING = { bigram: 1, trigram: 12, afterWord: 4, word: 4, delimiter: 2 };

/** The probabilities of the hidden Markov model that depend on what came before. */
export class Transitions {
  private readonly tagCosts = memoize((entry, tags, next) => {
    const { length } = this.tagShares;
    return -Math.log(this.ofTag(entry, Math.floor(tags / length), tags % length, next));
  });
  private readonly wordCosts = memoize((entry, tag, earlierTag, probability) => {
    const context = this.counts.find(this.context(TABLE.word, earlierTag), tag);
    return -Math.log(this.counts.smooth(context, entry, probability, SMOOTHING.word));
  });

  constructor(
    private readonly counts: Counts,
    private readonly tagShares: Float64Array,
  ) {}

  /** −ln P(next tag | the word and tag before it, and the tag before that). */
  tagCost(entry: number, tag: number, earlierTag: number, next: number): number {
    return this.tagCosts(entry, tag * this.tagShares.length + earlierTag, next, 0);
  }

  /** −ln P(word | its tag and the one before). Smoothing scales the probabilities of all unseen words alike. */
  wordCost(earlierTag: number, { tag, entry, probability }: Candidate): number {
    if (entry !== NO_ENTRY) return this.wordCosts(entry, tag, earlierTag, probability);
    return this.wordCosts(entry, tag, earlierTag, 1) - Math.log(probability);
  }

  /** −ln P(whether a delimiter follows | word and tag), which tells a clitic from a word that is spelled like it. */
  delimiterCost({ tag, entry }: Candidate, follows: boolean): number {
    const { counts } = this;
    const byTag = counts.smooth(this.context(TABLE.delimiterAfterTag, tag), Number(follows), 1 / 2, 1);
    return -Math.log(
      counts.smooth(this.context(TABLE.delimiterAfterWord, entry), Number(follows), byTag, SMOOTHING.delimiter),
    );
  }

  private ofTag(entry: number, tag: number, earlierTag: number, next: number): number {
    const { counts } = this;
    const byOneTag = counts.smooth(this.context(TABLE.bigram, tag), next, this.tagShares[next], SMOOTHING.bigram);
    const twoTags = counts.find(this.context(TABLE.trigram, tag), earlierTag);
    const byTwoTags = counts.smooth(twoTags, next, byOneTag, SMOOTHING.trigram);
    if (entry === NO_ENTRY) return byTwoTags;
    const byWord = counts.smooth(this.context(TABLE.afterWord, entry), next, byTwoTags, SMOOTHING.afterWord);
    const wordAndTag = counts.find(this.context(TABLE.afterWordAndTag, entry), earlierTag);
    return counts.smooth(wordAndTag, next, byWord, SMOOTHING.trigram);
  }

  private context(table: number, symbol: number): number {
    return this.counts.find(this.counts.find(ROOT, table), symbol);
  }
}
