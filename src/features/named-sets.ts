import { packageJson } from '../platform/package.js';
import { checkChoice } from '../support/options.js';
import type { FeatureSet } from './feature-set.js';
import { checkFeatureSet } from './schema.js';

/** The files of features/. */
export const FEATURE_SET_NAMES: readonly string[] = ['default', 'supervised', 'zhikov', 'lattice', 'morphs'];

/** One of the package's feature sets by its name, or a user's own, checked. */
export function toFeatureSet(features: string | FeatureSet): FeatureSet {
  if (typeof features !== 'string') return checkFeatureSet(features, 'features');
  checkChoice('feature set', features, FEATURE_SET_NAMES);
  return checkFeatureSet(packageJson(`features/${features}.json`), features);
}
