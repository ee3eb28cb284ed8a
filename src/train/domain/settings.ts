// The settings of the domain overlay. They were tuned on the dev sets of `npm run bench -- domains harm`, which also
// shows what each is worth: add `--set domain.term.keyness=0`.

export const DOMAIN = {
  counting: {
    /** One training reads at most this many characters. Later ones add to the counts. */
    characters: 4_000_000,
    /** A CRF is too sure of itself on new text, so its scores are multiplied by this before they become probabilities. */
    flattening: 0.4,
    /** A span is a candidate word if it has at least this probability. */
    leastProbability: 0.003,
    /** A model keeps the counts of this many strings, which take about 15 bytes each. */
    keptStrings: 60_000,
    /** A string that occurred once is kept only if it was this likely to be a word. */
    leastProbabilityAlone: 0.05,
  },

  /** The log odds that a string is a word of the domain, however the base cuts it. Above 0, the string is joined. */
  term: {
    bias: -1.72,
    // The base's own opinion, of the string and of its edges.
    probability: 1.15,
    edgeProbability: 0.52,
    // A word recurs, with many different neighbours on both sides.
    rarity: -3.2,
    variety: 1.2,
    varietyShare: 1,
    // Its parts seldom occur without each other.
    shareOfRarerPart: 0.4,
    shareOfCommonerPart: 0.26,
    // It is far commoner in this text than in the labels, and the dictionary may list it.
    keyness: 0.3,
    isCompound: 1,
    compoundKeyness: 0.76,
    // The labels have already shown when a known word is one.
    isKnown: -0.84,
    // A string with a function word in it is a phrase.
    startsWithFunctionWord: -1.2,
    endsInFunctionWord: -0.6,
    // The base doubts a long string more than a short one that is as good a word.
    length: 3.84,
    isPair: 1.68,
    extraParts: -0.32,
    endsInSuffix: 1,
    // Names start clauses, and set phrases end them.
    startsClauses: 0.5,
    endsClauses: -1.84,
    // A change of script is nearly always a boundary, and standards cut compounds of loanwords.
    mixesScripts: -3,
    isKatakana: -3.68,
  },

  /** In nats, how much to favour a string that the base mostly takes for a word, so that it wins where words overlap. */
  word: {
    bias: 4.84,
    oddsOfWord: 0.88,
    varietyShare: 1.98,
    shareOfRarerPart: 0.3,
    keyness: 0.14,
    isKnown: -2,
    isPair: -1,
    hasFunctionWord: -0.4,
    isKatakana: -1,
  },

  /**
   * In nats, how much to favour a cut at either edge of a string. Only a base without a general dictionary gains from
   * this. One that has a dictionary would lose the rarer words in it.
   */
  edge: {
    bias: -0.62,
    oddsOfCut: 0.3,
    varietyShare: 1,
    recurrence: 1.85,
    isCharacter: -1.75,
    isCharacterWord: 2.1,
    isKnown: 0.42,
    isHiragana: -0.3,
    probability: -1.81,
  },

  patterns: {
    /** The most by which a term and a word are favoured, in nats, so that a clear context can still overrule them. */
    termMargin: 6,
    wordMargin: 3.4,
    /** A term with lower log odds than this gets only a part of the strength that it needs to be whole. */
    fullStrengthAt: 2,
    /** The share of a term's and of a word's strength that goes to cutting at each edge. */
    termEdge: 0.3,
    wordEdge: 0.5,
    /** Each inner gap gets at least this share of the strength, so that the base cannot cut there instead. */
    leastInnerShare: 0.8,
  },
};
