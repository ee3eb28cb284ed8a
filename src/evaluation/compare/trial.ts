import type { TaskOptions } from '../../support/task.js';
import { createRandom, shuffle } from '../../support/random.js';
import type { Sentence } from '../../text/sentence.js';
import { trainWith } from '../../train/train.js';
import { knownWords } from '../scores.js';
import { testModel, type Outcome } from './summary.js';
import type { System } from './systems.js';
import type { OpenTest } from './test-sets.js';

/** What all trials share. Plain data, since each thread gets a copy. */
export interface Experiment {
  readonly systems: readonly System[];
  readonly training: readonly Sentence[];
  readonly tests: readonly OpenTest[];
}

export interface Trial {
  readonly system: number;
  /** How many sentences to train on. */
  readonly size: number;
  /** Decides the sample and the training, so that systems with the same seed see the same labels. */
  readonly seed: number;
}

/** A seed's larger samples hold its smaller ones. They keep the corpus's order, as training's blocks expect. */
export function drawSample<Item>(items: readonly Item[], size: number, seed: number): Item[] {
  const chosen = shuffle(Uint32Array.from(items.keys()), createRandom(seed)).subarray(0, size);
  return Array.from(chosen.sort(), (index) => items[index]);
}

/** Trains one model, and returns what it did on each test set. */
export async function runTrial(
  experiment: Experiment,
  { system, size, seed }: Trial,
  task: TaskOptions,
): Promise<Outcome[]> {
  const { resources, featureSet, tags } = experiment.systems[system];
  const sample = drawSample(experiment.training, size, seed);
  // Without raw text the teacher changes no cut. It is only stored, for adapting.
  const needed = resources.raw ? featureSet : { ...featureSet, teacher: false };
  const model = await trainWith(resources, sample, needed, { ...task, seed, tags });
  const known = knownWords(sample);
  return experiment.tests.map((test) => testModel(model, test, known));
}
