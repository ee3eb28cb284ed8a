// The settings of the character CRF that are the same for every feature set. A set has its own epochs, rate and dropout.
// `npm run bench -- settings crf` shows what each is worth.
import type { TrainingSettings } from '../../features/feature-set.js';

export const CRF = {
  /** Under dropout, the average of a few short epochs is noisy. Labels shorter than this get more, up to so many times. */
  fewCharacters: 100_000,
  mostRepeats: 3,
  /** A corpus longer than this repeats itself, and so gets fewer epochs, down to so many. */
  manyCharacters: 4_000_000,
  fewestEpochs: 4,
  /** Settings are compared on this many held-out gaps. Less data than that is cross-validated. */
  heldOutGaps: 40_000,
  /** Smaller gradients are sampled, which spares most updates and adds less noise than dropout does. */
  leastGradient: 0.1,

  /** Which spans of raw text a CRF allows might be words. */
  likelyWords: {
    /** A CRF is too sure of itself on new text, so its scores are multiplied by this before they become probabilities. */
    flattening: 0.4,
    leastProbability: 0.003,
    /** A longer span counts only if it is on the CRF's best path. */
    longest: 16,
  },

  /** On top of a model, the labels are too few to hold any out, so these settings are used without a search. */
  continued: { epochs: 20, rate: 0.1, dropout: 0.3, damping: 0.5, margin: 2 } satisfies TrainingSettings,
  /** The model's own output is plentiful, and has little to teach. */
  epochsOnPseudoLabels: 2,
  /** What is learned of a string stays with that string. What is learned of a class spreads to the old domain too. */
  continuedRates: { characters: 2, dictionary: 1, classes: 0.1, other: 0.25 },
};
