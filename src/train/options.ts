import type { FeatureSet } from '../features/feature-set.js';
import type { Segmenter } from '../segment/segmenter.js';
import type { Labelled } from '../text/sentence.js';
import type { SeededTask } from './fit/fit.js';
import type { ResourceOptions } from './read/resources.js';
import type { StandardReport } from './standard/report.js';

/** The options that do not concern the front end. */
export interface FitOptions extends SeededTask {
  /** Labelled sentences on which to choose the settings, in place of held-out ones. With `from`, they score the result. */
  readonly dev?: readonly Labelled[];
  /** A model to continue from. */
  readonly from?: Segmenter;
  /** `false` trains with the feature set's own settings, and tries no others. With `from`, it skips cross-validation. */
  readonly search?: boolean;
  /** The largest that the model's file may be. */
  readonly maxBytes?: number;
  /** Makes the model keep numbers such as 1,284.75 whole, whatever the labels did. */
  readonly protectNumbers?: boolean;
  /** Also learns tags, lemmas and readings, from the labels and the dictionary. A model in `from` that has them keeps them. */
  readonly tags?: boolean;
  /** With `from` and labels, is told what was learned. Without it, labels that were not learned give a warning. */
  readonly onReport?: (report: StandardReport) => void;
  /** Told when an input changes the method, as a dictionary of the whole language does. */
  readonly onNote?: (message: string) => void;
}

export interface TrainOptions extends ResourceOptions, FitOptions {
  /** The name of a feature set, or one of your own. */
  readonly features?: string | FeatureSet;
}
