// The settings of the domain overlay. They were tuned on the dev sets of the benchmark `domains`, which also shows what
// each is worth: add `--set domain.term.keyness=0`. features.ts defines the features that the weights belong to.

export const DOMAIN = {
  counting: {
    /** One training reads at most this many characters. Later ones add to the counts. */
    characters: 4_000_000,
    /** A model keeps the counts of this many strings, which take about 15 bytes each. */
    keptStrings: 60_000,
    /** A string that occurred once is kept only if it was this likely to be a word. */
    leastProbabilityAlone: 0.05,
  },

  /** The log odds that a string is a word of the domain, however the base cuts it. Above 0, the string is joined. */
  term: {
    bias: -2.45,
    // The base's own opinion counts, but it doubts a long string more than a short one that is as good a word.
    probability: 1.15,
    length: 3.84,
    isPair: 1.68,
    endsInSuffix: 1,
    // A word recurs, with many different neighbours on both sides.
    rarity: -1.33,
    variety: 1.2,
    // Its parts seldom occur without each other.
    shareOfRarerPart: 0.4,
    shareOfCommonerPart: 0.26,
    // It is far commoner in this text than in the labels, and the base's dictionary may list it.
    keyness: 0.3,
    isCompound: 1,
    compoundKeyness: 0.76,
    // The labels have already shown when a known word is one.
    isKnown: -0.84,
    // A string with a function word in it is a phrase, above all if the rest of it is a known word too.
    startsWithFunctionWord: -0.7,
    endsInFunctionWord: -0.6,
    isPhrase: -5.88,
    endsClauses: -1.84,
    // Without a dictionary, a base also doubts the endings of speech, which are no terms.
    isUnlistedEnding: -3,
    // A change of script is nearly always a boundary, and standards cut compounds of loanwords.
    mixesScripts: -3,
    isKatakana: -7.42,
  },

  /** In nats, how much to favour a string that the base mostly takes for a word, so that it wins where words overlap. */
  word: {
    bias: 5.27,
    oddsOfWord: 0.88,
    varietyShare: 1.98,
    shareOfRarerPart: 0.57,
    keyness: 0.14,
    // The base has less to learn about these.
    isKnown: -2,
    isPair: -1,
    lacksDictionary: 2.69,
    // The base's habit with these may be wrong, and should not spread.
    hasFunctionWord: -0.4,
    isPhrase: -3.62,
    // Strings of kana recur by chance inside other words.
    hasHiraganaEdge: -2,
    isKatakana: -2.5,
    mixesScripts: -3,
  },

  /**
   * In nats, how much to favour a cut inside a string that is no known word, that the base seldom takes for one, and
   * that mostly has the same neighbour. It applies to Han characters, since strings of other scripts recur by chance.
   */
  fragment: { bias: -1, oddsOfWord: -0.7, varietyShare: -0.7, rarity: -1, edgeProbability: -1 },

  /**
   * In nats, how much to favour a cut at either edge of any string. It takes the place of `fragment` in a base without a
   * general dictionary. A base that has one would lose the rarer words in it.
   */
  edge: {
    bias: -0.47,
    oddsOfCut: 0.16,
    varietyShare: 1,
    recurrence: 1.85,
    isCharacter: -1.75,
    isCharacterWord: 2.85,
    isKnown: 0.42,
    probability: -0.66,
  },

  patterns: {
    /** The most by which each kind is favoured, in nats, so that a clear context can still overrule it. */
    termMargin: 6,
    wordMargin: 3.4,
    fragmentMargin: 3,
    /** A term with lower log odds than this gets only a part of the strength that it needs to be whole. */
    fullStrengthAt: 2,
    /** The share of a term's and of a word's strength that goes to cutting at each edge. */
    termEdge: 0.22,
    wordEdge: 0.5,
  },
};
