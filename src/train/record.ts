import { groupName, type FeatureSet } from '../features/feature-set.js';
import type { ModelFile } from '../model/model-file.js';
import { newTextSettings } from '../model/text-settings.js';
import { DEFAULT_SEED } from '../support/random.js';
import { rulesForLabels } from '../text/choose-rules.js';
import type { Sentence } from '../text/sentence.js';
import type { WritingRule } from '../text/writing-rules.js';
import type { Learnt } from './learn.js';
import type { FitOptions } from './options.js';

/** A model's settings: how it reads text, and what `info` shows of how it was made. `labelled` is as it reads them. */
export function recordOf(
  { base, fitted, resources }: Learnt,
  labelled: readonly Sentence[],
  featureSet: FeatureSet,
  { seed = DEFAULT_SEED, from, protectNumbers }: FitOptions,
): ModelFile['settings'] {
  const inherited = from?.file.settings;
  const { without = [], ...training } = fitted?.settings ?? {};
  const groups = (fitted ? [fitted] : (base?.layers ?? [])).flatMap(({ problem }) => problem.groups.map(groupName));
  const chooseRules = (candidates: readonly WritingRule[]): WritingRule[] =>
    featureSet.unit === 'morph' ? [] : rulesForLabels(labelled, candidates, true);
  return {
    features: featureSet,
    ...newTextSettings(chooseRules, from?.file),
    protect: (protectNumbers ?? (inherited?.protect as string[] | undefined)?.includes('numbers')) ? ['numbers'] : [],
    groups: groups.filter((name) => !without.includes(name)),
    training: { ...training, seed },
    data: {
      sentences: labelled.length,
      rawCharacters: resources.raw?.statistics.characters ?? 0,
      dictionaryEntries: resources.dictionary?.length ?? 0,
    },
    continuedFrom: inherited && [
      inherited.data,
      ...(Array.isArray(inherited.continuedFrom) ? (inherited.continuedFrom as unknown[]) : []),
    ],
  };
}
