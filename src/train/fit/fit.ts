import { LABELS, type Example } from '../../crf/example.js';
import { compileKernel, Trainer, trainerBytes, type TrainerSettings } from '../../crf/trainer.js';
import { groupName, type TrainingSettings } from '../../features/feature-set.js';
import { KiremeError } from '../../support/errors.js';
import { createRandom, DEFAULT_SEED, shuffle } from '../../support/random.js';
import { sharedArray } from '../../support/shared-arrays.js';
import { checkpoint } from '../../support/task.js';
import { runJob, type Job, type ThreadedTask } from '../jobs.js';
import { charactersOf } from '../read/labels.js';
import { packExamples, unpackExample, type PackedExamples } from './packed-examples.js';
import { CRF } from './settings.js';
import type { Encoder } from './encoder.js';

export interface FitSettings extends TrainingSettings {
  /** The names of groups whose weights stay zero. */
  readonly without?: readonly string[];
}

export interface SeededTask extends ThreadedTask {
  readonly seed?: number;
}

/** One run of stochastic gradient descent, from zero weights. */
interface Descent {
  /** Which of the job's sets of examples. */
  readonly set: number;
  readonly settings: TrainerSettings;
  readonly epochs: number;
  readonly seed: number;
}

const STEPS_BETWEEN_CHECKPOINTS = 1024;
/** In characters times epochs: about a second's work. */
const LONG_FIT = 2_000_000;
const FEWEST_EPOCHS_TO_HALVE = 6;
const WEBASSEMBLY_MEMORY = 2 ** 32;

/** Gives the weights averaged over the later half of the epochs. */
export const descending: Job<{ rowCount: number; sets: readonly PackedExamples[] }, Descent, Float32Array> = {
  name: 'fitting',
  open:
    ({ rowCount, sets }) =>
    async ({ set, settings, epochs, seed }, task) => {
      const examples = sets[set];
      const random = createRandom(seed);
      const mean = sharedArray(Float32Array, LABELS * rowCount);
      const trainer = new Trainer(rowCount, examples.largest, settings, random, mean);
      const order = new Int32Array(examples.count).map((_, index) => index);
      for (let epoch = 1; epoch <= epochs; epoch++) {
        shuffle(order, random);
        for (let first = 0; first < order.length; first += STEPS_BETWEEN_CHECKPOINTS) {
          await checkpoint(task, 'training', (epoch - 1) * order.length + first, epochs * order.length);
          const batch = order.subarray(first, first + STEPS_BETWEEN_CHECKPOINTS);
          trainer.train(Array.from(batch, (index) => unpackExample(examples, index)));
        }
        if (epoch > epochs / 2) trainer.snapshot();
      }
      return mean;
    },
};

export function checkWebAssembly(): void {
  try {
    compileKernel();
  } catch {
    throw new KiremeError(
      'training needs WebAssembly with SIMD, which this runtime lacks or forbids; train in Node 20 or later, ' +
        'and load the model here',
    );
  }
}

/**
 * A long fit is the mean of two descents of half the epochs, which is as accurate as one and can take two threads.
 * Weights move about √steps under AdaGrad, so half the epochs need √2 times the rate.
 */
function descentsOf(
  { groups }: Encoder,
  characters: number,
  { epochs, rate, dropout, damping, margin, without = [] }: FitSettings,
  seed: number,
): Omit<Descent, 'set'>[] {
  const count = characters * epochs >= LONG_FIT && epochs >= FEWEST_EPOCHS_TO_HALVE ? 2 : 1;
  const ofGroups = groups.map((group) => ({
    dropout: without.includes(groupName(group)) ? 1 : (group.dropout ?? dropout),
    rate: rate * Math.sqrt(count) * (group.rateFactor ?? 1),
  }));
  const settings = { groups: ofGroups, damping, margin, leastGradient: CRF.leastGradient };
  return Array.from({ length: count }, (_, index) => ({
    settings,
    epochs: Math.ceil(epochs / count),
    seed: seed ^ (index << 30),
  }));
}

function descend(
  { attributes: { rowCount } }: Encoder,
  examples: readonly (readonly Example[])[],
  descents: readonly Descent[],
  take: (weights: Float32Array, index: number) => void,
  task: SeededTask,
  stage: string,
): Promise<void> {
  checkWebAssembly();
  const sets = examples.map(packExamples);
  const characters = examples.map(charactersOf);
  const isLong = descents.reduce((sum, { set, epochs }) => sum + epochs * characters[set], 0) >= LONG_FIT;
  const bytesPerThread = trainerBytes(rowCount, sets[0].largest);
  if (bytesPerThread > WEBASSEMBLY_MEMORY) {
    throw new KiremeError(
      "the weights and attributes of these labels need more than WebAssembly's 4 GB; " +
        'train on a part of the labels, or with fewer feature groups',
    );
  }
  return runJob(
    descending,
    { shared: { rowCount, sets }, inputs: descents, take, stage, isLong, bytesPerThread },
    task,
  );
}

/** Trains, and returns the averaged weights. */
export async function fit(
  encoder: Encoder,
  examples: readonly Example[],
  settings: FitSettings,
  task: SeededTask,
  stage = 'training',
): Promise<Float32Array> {
  const descents = descentsOf(encoder, charactersOf(examples), settings, task.seed ?? DEFAULT_SEED);
  let mean: Float32Array = new Float32Array(0);
  const take = (weights: Float32Array, earlier: number): void => {
    if (earlier === 0) mean = weights;
    else
      for (let index = 0; index < mean.length; index++) mean[index] += (weights[index] - mean[index]) / (earlier + 1);
  };
  await descend(
    encoder,
    [examples],
    descents.map((descent) => ({ ...descent, set: 0 })),
    take,
    task,
    stage,
  );
  return mean;
}

/** Trains with each of the settings on each set of examples, only to compare them: of a long fit, one half will do. */
export function fitRoughly(
  encoder: Encoder,
  sets: readonly (readonly Example[])[],
  contenders: readonly FitSettings[],
  take: (weights: Float32Array, set: number, contender: number) => void,
  task: SeededTask,
): Promise<void> {
  const descents = sets.flatMap((examples, set) =>
    contenders.map((settings) => ({
      ...descentsOf(encoder, charactersOf(examples), settings, task.seed ?? DEFAULT_SEED)[0],
      set,
    })),
  );
  const takeOne = (weights: Float32Array, index: number): void =>
    take(weights, descents[index].set, index % contenders.length);
  return descend(encoder, sets, descents, takeOne, task, 'choosing settings');
}
