import type { Example } from '../crf/example.js';
import { liveGroups, needOf } from '../features/catalogue.js';
import { groupName, type FeatureGroup } from '../features/feature-set.js';
import { need } from '../features/resources.js';
import type { TrainingSentence } from '../features/source.js';
import type { CutCounts } from '../features/cut-counts.js';
import type { CrfModel } from '../model/crf-model.js';
import { KiremeError } from '../support/errors.js';
import { compileWeights, interimModel, startCompiling } from './compile.js';
import { fit, type FitSettings, type SeededTask } from './fit.js';
import { together } from './jobs.js';
import { charactersOf } from './labelled-words.js';
import type { Plan } from './plan.js';
import { Problem } from './problem.js';
import { holdOut, searchSettings } from './search.js';
import { countCuts } from './self-training.js';

/** All that the last fit needs. */
export interface Stage {
  readonly problem: Problem;
  readonly examples: readonly Example[];
  readonly settings: FitSettings;
}

async function openStage(
  { sentences, resources, base }: Plan,
  groups: readonly FeatureGroup[],
  settings: FitSettings,
  task: SeededTask,
  cutCounts?: CutCounts,
): Promise<Stage> {
  const problem = new Problem(groups, { sentences, resources, cutCounts });
  return { problem, settings, examples: await problem.examples(sentences, task, ({ view }) => base?.chain(view)) };
}

const FEW_CHARACTERS = 100_000;
const MOST_REPEATS = 3;
const MANY_CHARACTERS = 4_000_000;
const FEWEST_EPOCHS = 4;

/** A large corpus repeats itself, and so needs fewer epochs. */
function shortened(settings: FitSettings, sentences: readonly TrainingSentence[]): FitSettings {
  const epochs = Math.round(settings.epochs * Math.sqrt(MANY_CHARACTERS / charactersOf(sentences)));
  return { ...settings, epochs: Math.min(settings.epochs, Math.max(FEWEST_EPOCHS, epochs)) };
}

/** Under dropout, the average of a few short epochs is noisy, and more of them cost little. */
function steadied(settings: FitSettings, sentences: readonly TrainingSentence[]): FitSettings {
  const repeats = Math.min(MOST_REPEATS, Math.max(1, FEW_CHARACTERS / charactersOf(sentences)));
  return { ...settings, epochs: Math.round(settings.epochs * repeats) };
}

/** The groups that need no first model, with the feature set's own settings. */
function firstStage(plan: Plan, task: SeededTask): Promise<Stage> {
  const { featureSet, resources, sentences } = plan;
  const groups = liveGroups(featureSet, resources).filter((group) => needOf(group) !== 'cuts');
  if (groups.length === 0) {
    throw new KiremeError(`no group of the feature set "${featureSet.name}" has what it needs; add "characters"`);
  }
  return openStage(plan, groups, shortened(featureSet.training, sentences), task);
}

/**
 * Settings are chosen before self-training: the first model has seen every label, so what it made of the raw text
 * would give the held-out ones away.
 */
async function chooseSettings(
  plan: Plan,
  { problem, examples, settings }: Stage,
  task: SeededTask,
): Promise<FitSettings> {
  const { featureSet, sentences, dev, base } = plan;
  const splits = dev
    ? [{ training: examples, heldOut: await problem.examples(dev, task, ({ view }) => base?.chain(view)) }]
    : holdOut(sentences, examples);
  const chosen = await searchSettings(problem, splits, settings, featureSet.search ?? [], task);
  return base ? chosen : steadied(chosen, sentences);
}

/** With many labels the settings matter little to the first model, so it is compiled while they are chosen. */
async function firstModel(plan: Plan, task: SeededTask): Promise<[FitSettings, CrfModel]> {
  const { base, featureSet, sentences } = plan;
  const stage = await firstStage(plan, task);
  const { problem, examples } = stage;
  const chosen = charactersOf(sentences) < FEW_CHARACTERS ? await chooseSettings(plan, stage, task) : undefined;
  const weights = await fit(problem, examples, chosen ?? stage.settings, task, 'training a first model');
  const compile = async (): Promise<CrfModel> => {
    const layers = [...(base?.layers ?? []), { problem, weights }];
    return interimModel(await compileWeights(layers, startCompiling(base?.model), task), featureSet.unit);
  };
  return chosen ? [chosen, await compile()] : together((own) => chooseSettings(plan, stage, own), compile, task);
}

/** Chooses the settings and, where the feature set asks for it, has a first model label the raw text. */
export async function lastStage(plan: Plan, task: SeededTask): Promise<Stage> {
  const groups = liveGroups(plan.featureSet, plan.resources);
  if (!groups.some((group) => needOf(group) === 'cuts')) {
    const stage = await firstStage(plan, task);
    return { ...stage, settings: await chooseSettings(plan, stage, task) };
  }
  const [settings, model] = await firstModel(plan, task);
  const cutCounts = await countCuts(model, need(plan.resources.raw), task);
  const kept = groups.filter((group) => !settings.without?.includes(groupName(group)));
  return openStage(plan, kept, settings, task, cutCounts);
}
