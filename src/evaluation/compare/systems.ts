// Decides which ways of training a comparison runs.
import type { FeatureSet } from '../../features/feature-set.js';
import type { Resources } from '../../features/resources.js';
import { Segmenter } from '../../segment/segmenter.js';
import { UsageError } from '../../support/errors.js';
import type { Sentence } from '../../text/sentence.js';
import { prepareResources, type ResourceOptions } from '../../train/read/resources.js';
import { checkTags } from '../../train/tags/model-parts.js';
import type { TrainOptions } from '../../train/options.js';
import { chooseFeatureSet, train } from '../../train/pipeline.js';
import { planAblation, type AblationPlan, type NewSystem } from './ablation.js';

export interface SystemOptions extends ResourceOptions {
  /** The feature set to train with and without the raw text, or two sets to compare. */
  readonly features?: string | FeatureSet | readonly (string | FeatureSet)[];
  /** A model to start from. It is scored alone, with the raw text, with the labels, and with both. */
  readonly from?: Segmenter;
  /** Also measures each part of the second system, or the named parts: added alone, and left out. */
  readonly ablate?: boolean | readonly string[];
  /** Both systems learn tags, lemmas and readings. With nothing else to compare, only the second does. */
  readonly tags?: boolean;
}

/** A way to train on top of a model. The models are files, so that threads can have copies. */
interface AdaptedSystem {
  readonly name: string;
  readonly base: Uint8Array;
  /** The base, or the base adapted to the raw text. */
  readonly from: Uint8Array;
  /** How to train it on the labels. Without these, it is scored as it is. */
  readonly options?: Pick<TrainOptions, 'features' | 'dictionary' | 'transducer' | 'tags'>;
}

export type System = NewSystem | AdaptedSystem;

export interface Design {
  readonly systems: readonly System[];
  /** The indexes of the two systems that a run calls `supervised` and `semiSupervised`. */
  readonly pair: readonly [number, number];
  readonly unit: 'word' | 'morph';
  readonly ablation?: AblationPlan;
}

function twoSets(featureSets: readonly FeatureSet[], resources: Resources, { tags }: SystemOptions): NewSystem[] {
  const areNamesakes = featureSets[0].name === featureSets[1].name;
  return featureSets.map((featureSet, index) => ({
    name: areNamesakes ? `${featureSet.name} (${index + 1})` : featureSet.name,
    featureSet,
    resources,
    tags,
  }));
}

/** The baseline lacks the raw text or, if there is none, the dictionary and the transducer, or else the tags. */
function withAndWithout(featureSet: FeatureSet, resources: Resources, { ablate, tags }: SystemOptions): NewSystem[] {
  const pair = (baseline: Resources, name: string, baselineTags = tags): NewSystem[] => [
    { name: 'supervised', featureSet, resources: baseline, tags: baselineTags },
    { name, featureSet, resources, tags },
  ];
  if (resources.raw) return pair({ ...resources, raw: undefined }, 'semi-supervised');
  if (resources.transducer !== undefined)
    return pair({}, resources.dictionary ? 'with both lexicons' : 'with transducer');
  if (resources.dictionary) return pair({}, 'with dictionary');
  if (tags) return pair({}, 'with tags', false);
  if (ablate) return pair({}, featureSet.name);
  throw new UsageError('there is nothing to compare; give raw text (`raw`), a dictionary, or two feature sets');
}

/** Two systems that are trained from nothing, and then the variants of the second that an ablation needs. */
export function designAnew(featureSets: readonly FeatureSet[], resources: Resources, options: SystemOptions): Design {
  const [first, second] =
    featureSets.length === 2
      ? twoSets(featureSets, resources, options)
      : withAndWithout(featureSets[0], resources, options);
  const unit = second.featureSet.unit ?? 'word';
  if (!options.ablate) return { systems: [first, second], pair: [0, 1], unit };
  const { systems, ...ablation } = planAblation(first, second, options.ablate);
  return { systems, pair: [0, 1], unit, ablation };
}

/**
 * The base is adapted to the raw text once, and every sample of labels is trained on top of that model. A dictionary
 * goes to every system but the base. If there is no raw text, the dictionary takes its place.
 */
async function designFrom(
  from: Segmenter,
  features: TrainOptions['features'],
  options: SystemOptions,
): Promise<Design> {
  const { raw, dictionary, transducer, tags, memoryBudget, seed, threads, onProgress, onWarning, signal } = options;
  const { unit } = from;
  const base = await from.toBytes();
  const lexicons = { dictionary, transducer };
  const alone: System = { name: 'base', base, from: base };
  const labelled: System = {
    ...alone,
    name: 'base + labels',
    options: { features, tags, ...(raw !== undefined && lexicons) },
  };
  if ((raw ?? dictionary ?? transducer) === undefined) return { systems: [alone, labelled], pair: [0, 1], unit };

  const task = { memoryBudget, seed, threads, onProgress, onWarning, signal };
  const adapted = await (await train([], { ...task, ...lexicons, from, features, raw })).toBytes();
  const evidence = raw !== undefined ? 'raw text' : dictionary ? 'dictionary' : 'transducer';
  const systems = [
    alone,
    { name: `base + ${evidence}`, base, from: adapted },
    labelled,
    { name: 'base + both', base, from: adapted, options: { features, tags, ...lexicons } },
  ];
  return { systems, pair: [2, 3], unit };
}

/** Reads the raw text, once for all the trials. */
export async function prepareDesign(training: readonly Sentence[], options: SystemOptions): Promise<Design> {
  const { from, transducer, ablate, tags } = options;
  const named = [options.features ?? []].flat();
  if (named.length > 2) throw new UsageError(`compare takes one feature set or two, not ${named.length}`);
  if (from !== undefined) {
    if (!(from instanceof Segmenter)) throw new UsageError('`from` takes a model, as load and train return it');
    if (named.length === 2) throw new UsageError('`from` takes one feature set, not two');
    if (ablate) throw new UsageError('`ablate` takes apart a model that is trained anew, so leave out `from`');
    return designFrom(from, named[0], options);
  }
  const featureSets = (named.length > 0 ? named : [undefined]).map((features) =>
    chooseFeatureSet({ features, transducer }),
  );
  for (const { unit } of featureSets) checkTags(training, unit, { tags });
  return designAnew(featureSets, await prepareResources(options, featureSets, training), options);
}
