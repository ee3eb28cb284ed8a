// Fits the character CRF to labelled sentences: it chooses the settings, has a first model cut the raw text if a
// feature group reads that cut, and then trains.
import type { Chain } from '../../crf/chain.js';
import type { Example } from '../../crf/example.js';
import { liveGroups, needOf } from '../../features/catalogue.js';
import type { CutCounts } from '../../features/cut-counts.js';
import { groupName, type FeatureGroup, type FeatureSet } from '../../features/feature-set.js';
import { need, type Resources } from '../../features/resources.js';
import type { TrainingSentence } from '../../features/source.js';
import type { CrfModel } from '../../model/crf-model.js';
import { KiremeError } from '../../support/errors.js';
import type { CharacterView } from '../../text/character-view.js';
import { compileWeights, scoringModel, type CompiledWeights } from '../compile/compile.js';
import { together } from '../jobs.js';
import { charactersOf } from '../read/labels.js';
import type { ViewSettings } from '../read/sentences.js';
import { countCuts } from '../self-training/first-cut.js';
import { Encoder, type Layer } from './encoder.js';
import { fit, type FitSettings, type SeededTask } from './fit.js';
import { holdOut, searchSettings } from './search.js';
import { CRF } from './settings.js';

/** All that one CRF is trained from. */
export interface CrfInput {
  readonly featureSet: FeatureSet;
  readonly resources: Resources;
  readonly sentences: readonly TrainingSentence[];
  readonly viewSettings: ViewSettings;
  /** Sentences on which to choose the settings, in place of held-out ones. */
  readonly dev?: readonly TrainingSentence[];
  /** The scores of the model on top of which this one is trained, and its patterns. */
  readonly below?: { readonly chainOf: (view: CharacterView) => Chain; readonly compiled: () => CompiledWeights };
}

/** Sentences as examples for the CRF, and the settings to train on them with. */
export interface Encoded {
  readonly encoder: Encoder;
  readonly examples: readonly Example[];
  readonly settings: FitSettings;
}

export type Fitted = Encoded & Layer;

/** A feature set with the settings that suit training on top of a model. */
export function continuedSet(featureSet: FeatureSet, hasLabels: boolean): FeatureSet {
  const rates: Partial<Record<string, number>> = CRF.continuedRates;
  // The model's own output says nothing new of its strings, but it does show how far a new resource can be trusted.
  const groups = featureSet.groups
    .filter((group) => hasLabels || needOf(group) !== 'labels')
    .map((group) => ({
      ...group,
      window: group.source === 'characters' ? group.window?.map((reach) => Math.max(reach, 1)) : group.window,
      rateFactor: rates[group.source] ?? CRF.continuedRates.other,
    }));
  const epochs = hasLabels ? CRF.continued.epochs : CRF.epochsOnPseudoLabels;
  return { ...featureSet, groups, training: { ...CRF.continued, epochs }, search: [] };
}

async function encodeWith(
  { sentences, resources, below }: CrfInput,
  groups: readonly FeatureGroup[],
  settings: FitSettings,
  task: SeededTask,
  cutCounts?: CutCounts,
): Promise<Encoded> {
  const encoder = new Encoder(groups, { sentences, resources, cutCounts });
  return { encoder, settings, examples: await encoder.examples(sentences, task, ({ view }) => below?.chainOf(view)) };
}

/** Encodes the groups that need no first model, with the feature set's own settings. */
function encodeFirst(input: CrfInput, task: SeededTask): Promise<Encoded> {
  const { featureSet, resources, sentences } = input;
  const groups = liveGroups(featureSet, resources).filter((group) => needOf(group) !== 'cuts');
  if (groups.length === 0) {
    throw new KiremeError(`no group of the feature set "${featureSet.name}" has what it needs; add "characters"`);
  }
  const { training } = featureSet;
  const enough = Math.round(training.epochs * Math.sqrt(CRF.manyCharacters / charactersOf(sentences)));
  const epochs = Math.min(training.epochs, Math.max(CRF.fewestEpochs, enough));
  return encodeWith(input, groups, { ...training, epochs }, task);
}

/**
 * Settings are chosen before the first model cuts the raw text. That model has seen every label, so its cut would give
 * the held-out ones away.
 */
async function chooseSettings(
  { featureSet, sentences, dev, below }: CrfInput,
  { encoder, examples, settings }: Encoded,
  task: SeededTask,
): Promise<FitSettings> {
  if (below) return settings;
  const splits = dev
    ? [{ training: examples, heldOut: await encoder.examples(dev, task) }]
    : holdOut(sentences, examples);
  const chosen = await searchSettings(encoder, splits, settings, featureSet.search ?? [], task);
  const repeats = Math.min(CRF.mostRepeats, Math.max(1, CRF.fewCharacters / charactersOf(sentences)));
  return { ...chosen, epochs: Math.round(chosen.epochs * repeats) };
}

/** With many labels the settings matter little to the first model, so it is compiled while they are chosen. */
async function firstModel(input: CrfInput, task: SeededTask): Promise<[FitSettings, CrfModel]> {
  const { below, featureSet, sentences } = input;
  const first = await encodeFirst(input, task);
  const { encoder, examples } = first;
  const chosen = charactersOf(sentences) < CRF.fewCharacters ? await chooseSettings(input, first, task) : undefined;
  const weights = await fit(encoder, examples, chosen ?? first.settings, task, 'training a first model');
  const compile = async (): Promise<CrfModel> =>
    scoringModel(await compileWeights({ encoder, weights }, below?.compiled(), task), featureSet.unit);
  return chosen ? [chosen, await compile()] : together((own) => chooseSettings(input, first, own), compile, task);
}

/** All that comes before the last fit. */
export async function encode(input: CrfInput, task: SeededTask): Promise<Encoded> {
  const groups = liveGroups(input.featureSet, input.resources);
  if (!groups.some((group) => needOf(group) === 'cuts')) {
    const first = await encodeFirst(input, task);
    return { ...first, settings: await chooseSettings(input, first, task) };
  }
  const [settings, model] = await firstModel(input, task);
  const cutCounts = await countCuts(model, input.viewSettings, need(input.resources.raw), task);
  const kept = groups.filter((group) => !settings.without?.includes(groupName(group)));
  return encodeWith(input, kept, settings, task, cutCounts);
}

export async function fitCrf(input: CrfInput, task: SeededTask): Promise<Fitted> {
  const encoded = await encode(input, task);
  return { ...encoded, weights: await fit(encoded.encoder, encoded.examples, encoded.settings, task) };
}
