// What adapting a model changed in the user's raw text. The user has no gold text to score, so this shows the splits
// as well as the joins, and checks what can be checked without one.
import type { TextSource } from '../annotation/scanning.js';
import type { Segmenter } from '../segment/segmenter.js';
import { checkOptions } from '../support/options.js';
import type { TaskOptions } from '../support/task.js';
import { knownForm } from '../text/respelling.js';
import { findChanges } from './compare/changes.js';
import type { CutDifference } from './compare/comparison.js';
import { knownWords } from './scores.js';

export interface AdaptationOptions extends TaskOptions {
  /** How many of each kind of change to list. The default is 5. */
  readonly top?: number;
}

/** The commonest changes of one kind, and how many there were of that kind in all. */
export interface ChangesOfKind {
  count: number;
  commonest: CutDifference[];
}

export interface AdaptationSummary {
  /** The number of words that the first model found, and the share of them that changed. */
  tokens: number;
  share: number;
  /** Several words became one, one word became several, or boundaries moved. */
  joins: ChangesOfKind;
  splits: ChangesOfKind;
  moves: ChangesOfKind;
  /** The splits that cut a word of the model's own labels. */
  knownWordsCut: ChangesOfKind;
  /** `doubtful` if many known words are now cut, and `little` if next to nothing changed. */
  verdict: 'changed' | 'doubtful' | 'little';
}

/** As shares of the words: fewer changes than this are not worth a new model, and more known words cut look bad. */
const LEAST_CHANGED = 0.002;
const MOST_KNOWN_CUT = 0.001;
/** Fewer changes than this say little, however short the text. */
const FEW = 5;

/** Compares a model with one that was adapted from it, on raw text. */
export async function summarizeAdaptation(
  base: Segmenter,
  adapted: Segmenter,
  raw: TextSource,
  options: AdaptationOptions = {},
): Promise<AdaptationSummary> {
  checkOptions('summarizeAdaptation', options, ['top']);
  const { top = 5 } = options;
  const { tokens, share, differences } = await findChanges(base, adapted, raw, { ...options, top: Infinity });
  const ofKind = (test: (difference: CutDifference) => boolean): ChangesOfKind => {
    const own = differences.filter(test);
    return { count: own.reduce((sum, { count }) => sum + count, 0), commonest: own.slice(0, top) };
  };
  const known = knownWords([], base);
  const knownWordsCut = ofKind(({ first }) => first.length === 1 && known.has(knownForm(first[0])));
  const isLittle = tokens.changed < Math.max(FEW, LEAST_CHANGED * tokens.first);
  const isDoubtful = knownWordsCut.count > Math.max(FEW, MOST_KNOWN_CUT * tokens.first);
  return {
    tokens: tokens.first,
    share,
    joins: ofKind(({ second }) => second.length === 1),
    splits: ofKind(({ first }) => first.length === 1),
    moves: ofKind(({ first, second }) => first.length > 1 && second.length > 1),
    knownWordsCut,
    verdict: isDoubtful ? 'doubtful' : isLittle ? 'little' : 'changed',
  };
}
