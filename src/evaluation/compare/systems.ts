import { liveGroupNames } from '../../features/catalogue.js';
import { withoutGroups, type FeatureSet } from '../../features/feature-set.js';
import type { Resources } from '../../features/resources.js';
import { UsageError } from '../../support/errors.js';
import type { Sentence } from '../../text/sentence.js';
import { prepareResources, type ResourceOptions } from '../../train/resources.js';
import { checkTags } from '../../train/tags/model-parts.js';
import { chooseFeatureSet } from '../../train/train.js';

export interface SystemOptions extends ResourceOptions {
  /** The feature set to train with and without the raw text, or two sets to compare. */
  readonly features?: string | FeatureSet | readonly (string | FeatureSet)[];
  /** Also trains the second system without each of its feature groups. */
  readonly ablate?: boolean;
  /** Both systems learn tags, lemmas and readings. With nothing else to compare, only the second does. */
  readonly tags?: boolean;
}

/** A way to train. */
export interface System {
  readonly name: string;
  readonly featureSet: FeatureSet;
  readonly resources: Resources;
  readonly tags?: boolean;
}

function twoSets(featureSets: readonly FeatureSet[], resources: Resources, { tags }: SystemOptions): System[] {
  const areNamesakes = featureSets[0].name === featureSets[1].name;
  return featureSets.map((featureSet, index) => ({
    name: areNamesakes ? `${featureSet.name} (${index + 1})` : featureSet.name,
    featureSet,
    resources,
    tags,
  }));
}

/** The baseline lacks the raw text or, if there is none, the dictionary and the transducer, or else the tags. */
function withAndWithout(featureSet: FeatureSet, resources: Resources, { ablate, tags }: SystemOptions): System[] {
  const pair = (baseline: Resources, name: string, baselineTags = tags): System[] => [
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

/** Runs the front end, and returns the first system, the second, and then the second without each group in turn. */
export async function prepareSystems(training: readonly Sentence[], options: SystemOptions): Promise<System[]> {
  const named = [options.features ?? []].flat();
  if (named.length > 2) throw new UsageError(`compare takes one feature set or two, not ${named.length}`);
  const { transducer } = options;
  const featureSets = (named.length > 0 ? named : [undefined]).map((features) =>
    chooseFeatureSet({ features, transducer }),
  );
  for (const { unit } of featureSets) checkTags(training, unit, { tags: options.tags });
  const resources = await prepareResources(options, featureSets, training);
  const systems =
    featureSets.length === 2
      ? twoSets(featureSets, resources, options)
      : withAndWithout(featureSets[0], resources, options);
  if (!options.ablate) return systems;

  const { featureSet } = systems[1];
  const groups = liveGroupNames(featureSet, resources);
  if (groups.length < 2) throw new UsageError(`"${featureSet.name}" has too few feature groups in use to ablate`);
  return [
    ...systems,
    ...groups.map((name) => ({ ...systems[1], name, featureSet: withoutGroups(featureSet, [name]) })),
  ];
}
