import { CUT, FREE } from '../../crf/chain.js';
import { scoreExample, type Example } from '../../crf/example.js';
import { viterbi } from '../../crf/viterbi.js';
import { groupName, type Candidate } from '../../features/feature-set.js';
import { BLOCKS, type TrainingSentence } from '../../features/source.js';
import { fitRoughly, type FitSettings, type SeededTask } from './fit.js';
import { CRF } from './settings.js';
import type { Encoder } from './encoder.js';

/** Examples to train on, and others on which to count mistakes. */
export interface Split {
  readonly training: readonly Example[];
  readonly heldOut: readonly Example[];
}

/** Each fold holds out two blocks. */
const MOST_FOLDS = BLOCKS / 2;

/** Holds out whole blocks, which the jack-knifed vocabulary has already hidden from themselves. */
export function holdOut(sentences: readonly TrainingSentence[], examples: readonly Example[]): Split[] {
  const gaps = sentences.reduce((sum, { labels }) => sum + labels.length, 0);
  const folds = Math.min(MOST_FOLDS, Math.ceil((CRF.heldOutGaps * MOST_FOLDS) / gaps));
  const foldOf = (index: number): number => sentences[index].block % MOST_FOLDS;
  return Array.from({ length: folds }, (_, fold) => ({
    training: examples.filter((_example, index) => foldOf(index) !== fold),
    heldOut: examples.filter((_example, index) => foldOf(index) === fold),
  })).filter(({ training, heldOut }) => training.length > 0 && heldOut.length > 0);
}

function wrongGaps(example: Example, weights: Float32Array): number {
  const path = viterbi(scoreExample(example, weights), example.constraints);
  return example.labels.reduce(
    (wrong, label, gap) => wrong + +(label !== FREE && (label === CUT) !== (path[gap] === CUT)),
    0,
  );
}

/** How many fewer mistakes a challenger makes, less the standard error of that difference. */
function clearGain(incumbent: readonly number[], challenger: readonly number[]): number {
  const gains = incumbent.map((wrong, index) => wrong - challenger[index]);
  return gains.reduce((sum, gain) => sum + gain, 0) - Math.sqrt(gains.reduce((sum, gain) => sum + gain * gain, 0));
}

/** The settings, or the candidate that most clearly beats them on held-out data. A small set favours someone by luck. */
export async function searchSettings(
  encoder: Encoder,
  splits: readonly Split[],
  settings: FitSettings,
  candidates: readonly Candidate[],
  task: SeededTask,
): Promise<FitSettings> {
  const names = encoder.groups.map(groupName);
  const contenders = [settings];
  for (const candidate of candidates) {
    const without = candidate.without?.filter((name) => names.includes(name));
    if (without?.length !== 0) contenders.push({ ...settings, ...candidate, without });
  }
  if (contenders.length === 1 || splits.length === 0) return settings;
  const mistakes = contenders.map((): number[] => []);
  const countMistakes = (weights: Float32Array, split: number, contender: number): void => {
    for (const example of splits[split].heldOut) mistakes[contender].push(wrongGaps(example, weights));
  };
  await fitRoughly(
    encoder,
    splits.map(({ training }) => training),
    contenders,
    countMistakes,
    task,
  );
  const gains = mistakes.map((wrong) => clearGain(mistakes[0], wrong));
  return contenders[gains.indexOf(Math.max(...gains))];
}
