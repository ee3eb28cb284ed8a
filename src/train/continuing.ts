// Continuing from a model: its scores stay as a fixed offset, and a small model is trained on top.
import type { Chain } from '../crf/chain.js';
import { needOf } from '../features/catalogue.js';
import type { FeatureGroup, FeatureSet } from '../features/feature-set.js';
import { checkFeatureSet } from '../features/schema.js';
import { CrfDecoder } from '../segment/crf-decoder.js';
import { readCrfModel, type CrfModel } from '../model/crf-model.js';
import type { Segmenter } from '../segment/segmenter.js';
import { KiremeError, UsageError } from '../support/errors.js';
import type { CharacterView } from '../text/character-view.js';
import { scoreLayer, type Layer } from './layer.js';

/** The model being continued. */
export interface Base {
  readonly model: CrfModel;
  /** What this training has added to it so far. */
  readonly layers: readonly Layer[];
  /** The scores of the model and the layers together. */
  readonly chain: (view: CharacterView) => Chain;
}

/** What is learnt of one string stays with that string. What is learnt of a class spreads to the old domain too. */
const RATE_FACTORS: Partial<Record<string, number>> = { characters: 2, classes: 0.1, vocabulary: 0.25, dictionary: 1 };
const OTHER_RATE_FACTOR = 0.25;

function decoderOf({ decoder, file }: Segmenter): CrfDecoder {
  const crf = decoder.firstPass ?? decoder;
  if (crf instanceof CrfDecoder) return crf;
  throw new KiremeError(`only a model from train can be continued, not one of the kind "${file.kind}"`);
}

export function baseOf(from: Segmenter, { name, unit = 'word' }: FeatureSet): Base {
  const decoder = decoderOf(from);
  if (decoder.unit !== unit) {
    throw new UsageError(`the model finds ${decoder.unit}s, but the feature set "${name}" is for ${unit}s`);
  }
  return { model: readCrfModel(from.file), layers: [], chain: (view) => decoder.chain(view) };
}

export function withLayers(base: Base, layers: readonly Layer[]): Base {
  return {
    model: base.model,
    layers: [...base.layers, ...layers],
    chain: (view) => layers.reduce((offset, layer) => scoreLayer(layer, view, offset), base.chain(view)),
  };
}

export function featureSetOf(from: Segmenter): FeatureSet {
  decoderOf(from);
  return checkFeatureSet(from.file.settings.features, "the model's feature set");
}

function forContinuing(group: FeatureGroup): FeatureGroup {
  const window = group.source === 'characters' ? group.window?.map((reach) => Math.max(reach, 1)) : group.window;
  return { ...group, window, rateFactor: RATE_FACTORS[group.source] ?? OTHER_RATE_FACTOR };
}

/** The same groups with settings that suit a few labels, which are too few to hold any out. */
export function continuingSet(featureSet: FeatureSet, hasLabels: boolean): FeatureSet {
  // The model's own output says nothing new of its strings, but it does show how far a new resource can be trusted.
  const groups = featureSet.groups.filter((group) => hasLabels || needOf(group) !== 'labels').map(forContinuing);
  const training = { epochs: hasLabels ? 20 : 2, rate: 0.1, dropout: 0.3, damping: 0.5, margin: 2 };
  return { ...featureSet, groups, training, search: [] };
}
