import { needOf } from '../features/catalogue.js';
import type { FeatureSet } from '../features/feature-set.js';
import type { Resources } from '../features/resources.js';
import { NEW_TEXT, type TrainingSentence } from '../features/source.js';
import type { Segmenter } from '../segment/segmenter.js';
import { willRespell } from '../model/text-settings.js';
import { DEFAULT_SEED } from '../support/random.js';
import { respellSentence } from '../text/respelling.js';
import { toSentence, type Sentence } from '../text/sentence.js';
import { continuingSet, type Base } from './continuing.js';
import { withFullStops } from './full-stops.js';
import { isGeneral } from './general-dictionary.js';
import { hasLabels } from './label-checks.js';
import { rankedWords } from './labelled-words.js';
import type { FitOptions } from './options.js';
import { ownLabels } from './own-labels.js';
import { prepareSentences } from './sentences.js';

/** One training, with its inputs checked and prepared. */
export interface Plan {
  readonly featureSet: FeatureSet;
  readonly resources: Resources;
  readonly sentences: readonly TrainingSentence[];
  readonly dev?: readonly TrainingSentence[];
  readonly base?: Base;
}

/** The sentences as the new model will read them. */
export function spelledFor(from: Segmenter | undefined, sentences: readonly Sentence[]): readonly Sentence[] {
  return willRespell(from?.file) ? sentences.map(respellSentence) : sentences;
}

/** A first model's cut of the raw text takes weight from a general dictionary, and is less often right. */
function forDictionary(set: FeatureSet, { dictionary }: Resources, sentences: readonly TrainingSentence[]): FeatureSet {
  if (!set.teacher || !dictionary || !isGeneral(dictionary, rankedWords(sentences))) return set;
  return { ...set, groups: set.groups.filter((group) => needOf(group) !== 'cuts') };
}

export function planOf(
  resources: Resources,
  labelled: readonly Sentence[],
  featureSet: FeatureSet,
  { dev, from, search = true, seed = DEFAULT_SEED }: FitOptions,
  base?: Base,
): Plan {
  const unit = featureSet.unit ?? 'word';
  const isLabelled = hasLabels(labelled);
  const spelled = spelledFor(from, labelled);
  const sentences =
    base && !isLabelled
      ? ownLabels(base, resources, seed)
      : prepareSentences(base ? spelled : withFullStops(spelled), unit);
  const suited = base ? continuingSet(featureSet, isLabelled) : forDictionary(featureSet, resources, sentences);
  const held = dev && prepareSentences(spelledFor(from, dev.map(toSentence)), unit);
  return {
    resources,
    base,
    featureSet: search ? suited : { ...suited, search: [] },
    sentences,
    dev: held?.map((sentence) => ({ ...sentence, block: NEW_TEXT })),
  };
}
