// The settings of the words overlay. `npm run bench -- settings words` shows what each is worth.
export const WORD_LIST = {
  /** The log odds by which each gap of a listed word should be right. A word model that follows can overrule more. */
  margin: 3,
  marginBeforeWordModel: 10,
  /** The margin must hold in this share of made-up contexts. In the others the word has most likely met an overlap. */
  shareOfContexts: 0.85,
  /** Each gap's score changes the odds of its neighbours, so the scores are set in several rounds. */
  rounds: 3,
  /** A long list has fewer contexts and overlaps for each word, so that it has no more than this of either in all. */
  budget: 200_000,

  /** Where a known word overlaps a listed one, a unigram model that knows only ranks decides. Its costs are in nats. */
  overlaps: { listedWord: 9.5, unknownCharacter: 14, firstRank: 2.3, clearMargin: 2 },

  /** A dictionary that comes with no text is tried in this made-up text, of which a share are its own words. */
  madeUpText: { sentences: 4000, words: 12, fromDictionary: 0.2 },
};
