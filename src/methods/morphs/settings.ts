import { UsageError } from '../../support/errors.js';
import type { TaskOptions } from '../../support/task.js';

const METHODS = ['morphs', 'recursive-mdl'] as const;
export const WEIGHTINGS = ['types', 'log', 'tokens'] as const;

/** Longer words are addresses or unspaced text. Learning leaves them out, so no morph is longer. */
export const LONGEST_WORD = 100;

export interface MorphSettings {
  /** `morphs` is Creutz's model with its priors, and `recursive-mdl` his baseline without them. */
  readonly method: (typeof METHODS)[number];
  /** The most common length of a morph in the lexicon, in characters. */
  readonly morphLength: number;
  /** The share of morphs that occur only once. */
  readonly hapaxShare: number;
  /** Whether a word counts once, by the logarithm of its count, or by its count. */
  readonly weighting: (typeof WEIGHTINGS)[number];
}

export interface MorphOptions extends Partial<MorphSettings>, TaskOptions {
  readonly seed?: number;
}

const DEFAULTS: MorphSettings = { method: 'morphs', morphLength: 5, hapaxShare: 0.5, weighting: 'types' };

/** Fills in the defaults, and refuses values out of range. */
export function morphSettings(options: Partial<MorphSettings>): MorphSettings {
  const {
    method = DEFAULTS.method,
    morphLength = DEFAULTS.morphLength,
    hapaxShare = DEFAULTS.hapaxShare,
    weighting = DEFAULTS.weighting,
  } = options;
  if (!METHODS.includes(method)) throw new UsageError(`the method must be ${METHODS.join(' or ')}, not ${method}`);
  if (!WEIGHTINGS.includes(weighting)) {
    throw new UsageError(`the weighting must be one of ${WEIGHTINGS.join(', ')}, not ${weighting}`);
  }
  if (typeof morphLength !== 'number' || !(morphLength >= 1 && morphLength <= LONGEST_WORD)) {
    throw new UsageError(`the most common morph length must be from 1 to ${LONGEST_WORD}, not ${morphLength}`);
  }
  if (typeof hapaxShare !== 'number' || !(hapaxShare > 0 && hapaxShare < 1)) {
    throw new UsageError(`the share of hapaxes must be above 0 and below 1, not ${hapaxShare}`);
  }
  return { method, morphLength, hapaxShare, weighting };
}
