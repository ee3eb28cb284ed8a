// The settings of self-training. `npm run bench -- settings teacher` shows what each mechanism is worth.
import type { FeatureGroup, TrainingSettings } from '../../features/feature-set.js';

/** A part of the labels: where it starts and ends, as shares of them, and the most characters that it may have. */
export type Part = readonly [start: number, end: number, characters: number];

export const SELF_TRAINING = {
  /** The teacher labels a sample of so many raw characters. */
  characters: 1_200_000,
  /** A gap gets a pseudo-label when its probability is at least this, either way. Training sums over the others. */
  confidence: 0.92,

  /** A unigram model of the candidates, counted as often as the CRF, with its scores times `crfWeight`, expects them. */
  unigrams: { crfWeight: 0.7, shareOfNewWords: 0.3, chanceOfEnd: 0.5 },

  /** In nats, what a domain shift simulated on one corpus cannot teach the teacher. */
  priors: {
    /** The raw text is far longer than the simulated ones, so its counts deserve more trust. */
    unigram: 0.4,
    /** A frequent string of two common words, which the labels never showed as one, is a collocation. */
    collocation: -5,
    /** A frequent string that nearly always has the same neighbour on one side is a piece of a longer word. */
    fragment: -9,
    /** A change of script is nearly always a boundary. */
    mixedClasses: -1.5,
  },

  /** How the teacher's weights are trained. */
  teacher: {
    /** What the CRF's score counts for before training, since a CRF is too sure of itself on new text. */
    firstCrfWeight: 0.75,
    /** The simulated domain shifts: two CRFs of different strength, and texts of different sizes for them to cut. */
    shifts: [
      {
        training: [0, 0.35, 300_000],
        texts: [
          [0.35, 0.5, 30_000],
          [0.5, 1, 300_000],
        ],
      },
      { training: [0.92, 1, 25_000], texts: [[0, 0.6, 120_000]] },
    ] as readonly { readonly training: Part; readonly texts: readonly Part[] }[],
    crfEpochs: 8,
    /** Of each text, only so much is trained on. The rest gives its statistics. */
    charactersOfText: 50_000,
    /** With fewer labelled characters than this, a shift is too small to learn from. */
    fewestCharacters: 10_000,
    epochs: 3,
    rate: 0.1,
  },

  /** The CRF that learns the pseudo-labels, on top of the one that learned the labels. */
  distillation: {
    ngrams: { source: 'characters', window: [0, 0, 0, 0] } as FeatureGroup,
    /** With no margin, it changes the scores only where the teacher disagrees with them. */
    training: { epochs: 1, rate: 0.3, dropout: 0.1, damping: 0.5, margin: 0 } satisfies TrainingSettings,
    /** So many labelled characters go along with each raw one, so that the teacher cannot overrule the labels. */
    labelledShare: 0.35,
    /** The model has already learned from this text's statistics, so it takes only this share of the new weights. */
    weight: 0.75,
    /** With a dictionary's features, what is learned of one word carries over to others with the same tags. */
    dictionaryRate: 0.3,
    /** The word model learns from whole words in a row, so it teaches only if fewer sentences than this are partial. */
    mostPartial: 0.05,
  },
};
