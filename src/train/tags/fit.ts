import { createRandom, DEFAULT_SEED, shuffle } from '../../support/random.js';
import { checkpoint } from '../../support/task.js';
import { WEIGHT_STEP, type WordModel } from '../../words/tagging/model.js';
import type { SeededTask } from '../fit/fit.js';
import { WordTrainer, type WordTrainerSettings } from './trainer.js';
import type { TrainingVocabulary } from './vocabulary.js';
import type { WordExample } from './words.js';

export interface WordFitSettings extends WordTrainerSettings {
  readonly epochs: number;
}

const STEPS_BETWEEN_CHECKPOINTS = 256;
const WEIGHTS_PER_WORD = 4;
const [FEWEST_BITS, MOST_BITS] = [14, 22];
const LARGEST_STEPS = 127;

/** Trains a word model, whose weights are the mean over the later half of the epochs. */
export async function fitWords(
  vocabulary: TrainingVocabulary,
  examples: readonly WordExample[],
  settings: WordFitSettings,
  task: SeededTask,
  base?: WordModel,
): Promise<WordModel> {
  const words = examples.reduce((sum, example) => sum + example.words.length, 0);
  const bits = Math.min(MOST_BITS, Math.max(FEWEST_BITS, Math.ceil(Math.log2(WEIGHTS_PER_WORD * words))));
  const inherited = base?.weights ?? new Int8Array(1);
  // A hash's low bits find its weight, so a larger table starts as copies of the smaller one.
  const weights = new Float32Array(Math.max(2 ** bits, inherited.length)).map(
    (_, index) => WEIGHT_STEP * inherited[index % inherited.length],
  );
  const random = createRandom(task.seed ?? DEFAULT_SEED);
  const trainer = new WordTrainer(vocabulary, weights, settings, random);
  const sums = new Float32Array(weights.length);
  const order = examples.slice();
  const snapshots = Math.ceil(settings.epochs / 2);
  for (let epoch = settings.epochs, steps = 0; epoch > 0; epoch--) {
    for (const example of shuffle(order, random)) {
      if (steps++ % STEPS_BETWEEN_CHECKPOINTS === 0) {
        await checkpoint(task, 'training the word model', steps, settings.epochs * order.length);
      }
      trainer.learn(example);
    }
    if (epoch <= snapshots) for (let index = 0; index < sums.length; index++) sums[index] += weights[index];
  }
  const rounded = new Int8Array(sums.length).map((_, index) =>
    Math.max(-LARGEST_STEPS, Math.min(LARGEST_STEPS, Math.round(sums[index] / snapshots / WEIGHT_STEP))),
  );
  const { lexicon, tags, guesses } = vocabulary;
  return { lexicon, tags, guesses, weights: rounded, firstPassWeight: settings.firstPassWeight };
}
