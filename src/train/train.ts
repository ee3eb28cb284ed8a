import type { FeatureSet } from '../features/feature-set.js';
import { toFeatureSet } from '../features/named-sets.js';
import type { Resources } from '../features/resources.js';
import type { ModelFile } from '../model/model-file.js';
import type { Segmenter } from '../segment/segmenter.js';
import { UsageError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import { toSentence, type Labelled, type Sentence } from '../text/sentence.js';
import { adapterSections } from './adaptation/adapter.js';
import { unlearnedWarning } from './adaptation/unlearned.js';
import { featureSetOf } from './continuing.js';
import { finishWithCompounds } from './compounds.js';
import { finishModel } from './finish.js';
import { checkWebAssembly } from './fit.js';
import { withThreads } from './jobs.js';
import { checkLabels, hasLabels } from './label-checks.js';
import { vocabularyOf } from './labelled-words.js';
import { learnAnew, learnOnTop, setForFrontEnd } from './learn.js';
import type { FitOptions, TrainOptions } from './options.js';
import { spelledFor } from './plan.js';
import { recordOf } from './record.js';
import { prepareResources } from './resources.js';
import { trainOnTop } from './standard/standard.js';
import { checkTags, tagParts } from './tags/model-parts.js';

export function chooseFeatureSet({ features, transducer, from }: TrainOptions): FeatureSet {
  if (features !== undefined) return toFeatureSet(features);
  if (transducer !== undefined) return toFeatureSet('lattice');
  return from ? featureSetOf(from) : toFeatureSet('default');
}

/** Trains on what the front end has already learnt. */
export function trainWith(
  resources: Resources,
  labelled: readonly Sentence[],
  featureSet: FeatureSet,
  options: FitOptions = {},
): Promise<Segmenter> {
  const { from } = options;
  if (!from) return trainCrf(resources, labelled, featureSet, options);
  const { raw, dictionary, transducer } = resources;
  const trainOn = (own: readonly Sentence[], task: FitOptions): Promise<Segmenter> =>
    trainCrf(resources, own, featureSet, task);
  // This also refuses a model that cannot be continued.
  const ownSet = featureSetOf(from);
  return trainOnTop(labelled, {
    ...options,
    from,
    dictionary,
    hasResources: (raw ?? dictionary) !== undefined,
    needsCharacters: from.unit === 'morph' || transducer !== undefined || featureSet.name !== ownSet.name,
    trainBelow: trainOn,
    trainAfresh: trainOn,
  });
}

async function trainCrf(
  resources: Resources,
  labelled: readonly Sentence[],
  featureSet: FeatureSet,
  options: FitOptions,
): Promise<Segmenter> {
  const { from } = options;
  const learnt = from
    ? await learnOnTop(resources, labelled, featureSet, { ...options, from })
    : await learnAnew(resources, labelled, featureSet, options);
  const spelled = spelledFor(from, labelled);
  const vocabulary = vocabularyOf(spelled, learnt.base?.model.vocabulary());
  const contents = { unit: featureSet.unit ?? 'word', vocabulary: () => vocabulary };
  const tagging = await tagParts(learnt, labelled, options);
  const settings = { ...recordOf(learnt, spelled, featureSet, options), ...tagging?.settings };
  const sections = new Map([...(tagging?.sections ?? []), ...adapterSections(learnt.adapter, options)]);
  const finish = (maxBytes?: number): Promise<ModelFile> =>
    finishModel(learnt.compiled, contents, settings, { ...options, maxBytes }, sections);
  const model = await finishWithCompounds(finish, resources.dictionary, options);

  if (from && resources.dictionary && contents.unit === 'word') {
    const warning = unlearnedWarning(model, resources.dictionary, vocabulary);
    if (warning) options.onWarning?.(warning);
  }
  return model;
}

/** Trains a CRF segmenter. It is semi-supervised when given raw text. */
export async function train(labelled: readonly Labelled[], options: TrainOptions = {}): Promise<Segmenter> {
  checkOptions('train', options, [
    'features',
    'raw',
    'dictionary',
    'transducer',
    'memoryBudget',
    'seed',
    'threads',
    'dev',
    'from',
    'search',
    'maxBytes',
    'protectNumbers',
    'tags',
    'onReport',
  ]);
  if (!Array.isArray(labelled)) throw new UsageError('train takes an array of labelled sentences');
  if (options.maxBytes !== undefined && !(options.maxBytes > 0)) throw new UsageError('`maxBytes` must be above 0');
  const sentences = labelled.map(toSentence);
  const featureSet = chooseFeatureSet(options);
  checkLabels(sentences, options);
  checkTags(sentences, featureSet.unit, options);
  const isDevUsed = options.from ? hasLabels(sentences) : options.search !== false && featureSet.search?.length;
  if (options.dev && !isDevUsed) {
    options.onWarning?.('the dev set is not used: it serves to choose settings, and this training tries no others');
  }
  checkWebAssembly();
  const threaded = withThreads(options);
  const resources = await prepareResources(threaded, [setForFrontEnd(featureSet, sentences, options)], sentences);
  return trainWith(resources, sentences, featureSet, threaded);
}
