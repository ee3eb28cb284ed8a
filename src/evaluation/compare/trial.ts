import { openBytes } from '../../loading/load.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { oncePer } from '../../support/memo.js';
import type { TaskOptions } from '../../support/task.js';
import { createRandom, shuffle } from '../../support/random.js';
import type { Sentence } from '../../text/sentence.js';
import { train, trainAnew } from '../../train/pipeline.js';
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

const openOnce = oncePer((bytes: Uint8Array) => openBytes(bytes));

/** A system's model for a sample, and the base model whose words count as known beside the sample's. */
async function modelOf(
  system: System,
  sample: readonly Sentence[],
  task: TaskOptions & { readonly seed: number },
): Promise<{ model: Segmenter; base?: Segmenter }> {
  if ('base' in system) {
    const from = await openOnce(system.from);
    const model = system.options ? await train(sample, { ...system.options, ...task, from, threads: 1 }) : from;
    return { model, base: await openOnce(system.base) };
  }
  const { resources, featureSet, tags } = system;
  return { model: await trainAnew(resources, sample, featureSet, { ...task, tags }) };
}

/** Trains one model, and returns what it did on each test set. */
export async function runTrial(
  { systems, training, tests }: Experiment,
  { system, size, seed }: Trial,
  task: TaskOptions,
): Promise<Outcome[]> {
  const sample = drawSample(training, size, seed);
  const { model, base } = await modelOf(systems[system], sample, { ...task, seed });
  const known = knownWords(sample, base);
  return tests.map((test) => testModel(model, test, known));
}
