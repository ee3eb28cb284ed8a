// Fits the overlay's CRF by AdaGrad, with a softmax margin and averaged weights. Unlabelled gaps are summed over.
import { CUT, FREE, type Chain } from '../../crf/chain.js';
import { marginals } from '../../crf/marginals.js';
import { viterbi } from '../../crf/viterbi.js';
import { createRandom, DEFAULT_SEED, shuffle } from '../../support/random.js';
import { checkpoint } from '../../support/task.js';
import type { SeededTask } from '../fit/fit.js';
import type { Example } from './examples.js';
import { SETTINGS } from './settings.js';

/** By feature number. */
export interface Weights {
  readonly values: Float32Array;
  /** The sums of squared gradients. Training that goes on from them changes least what had the most evidence. */
  readonly squares: Float32Array;
}

/** A smaller gradient is not worth its step, and most are smaller. */
const LEAST_GRADIENT = 0.004;

export function chainOf({ priors, bounds, features }: Example, weights: Float32Array): Chain {
  const gap = new Float64Array(priors);
  const single = new Float64Array(priors.length - 1);
  for (let index = 0, at = bounds[0]; index < single.length; index++) {
    let sum = 0;
    for (const end = bounds[2 * index + 1]; at < end; at++) sum += weights[features[at]];
    gap[index] += sum;
    sum = 0;
    for (const end = bounds[2 * index + 2]; at < end; at++) sum += weights[features[at]];
    single[index] = sum;
  }
  return { gap, single };
}

/** Adds, times `scale`, the probability of a cut before each character and of its being a word, in the order of `bounds`. */
function addExpectations(gradients: Float64Array, chain: Chain, marks: Uint8Array, scale: number): void {
  const found = marks.includes(FREE) ? marginals(chain, marks) : undefined;
  for (let index = 0; index < chain.single.length; index++) {
    const isCut = marks[index] === CUT;
    gradients[2 * index] += scale * (found?.cut[index] ?? Number(isCut));
    gradients[2 * index + 1] += scale * (found?.span(index, index + 1) ?? Number(isCut && marks[index + 1] === CUT));
  }
}

/**
 * The gradient of an example's log-likelihood by each of its scores. `anchored` has its labels, with the other gaps as
 * they were decided before this training. People label the gaps that are wrong, so without it a few corrections would
 * seem to speak for all the gaps of their kind.
 */
export function gradientsOf({ marks, labels }: Example, chain: Chain, anchored?: Uint8Array): Float64Array {
  const gradients = new Float64Array(2 * chain.single.length);
  labels.forEach((label, gap) => {
    if (label !== FREE) chain.gap[gap] += label === CUT ? -SETTINGS.margin : SETTINGS.margin;
  });
  addExpectations(gradients, chain, marks, -1);
  addExpectations(gradients, chain, labels, anchored ? 1 - SETTINGS.anchor : 1);
  if (anchored) addExpectations(gradients, chain, anchored, SETTINGS.anchor);
  return gradients;
}

function step({ bounds, features }: Example, gradients: Float64Array, weights: Weights, rates: Float32Array): void {
  const { values, squares } = weights;
  for (let score = 0; score < gradients.length; score++) {
    const gradient = gradients[score];
    if (Math.abs(gradient) < LEAST_GRADIENT) continue;
    for (let at = bounds[score]; at < bounds[score + 1]; at++) {
      const feature = features[at];
      squares[feature] += gradient * gradient;
      values[feature] += (rates[feature] * gradient) / Math.sqrt(SETTINGS.damping + squares[feature]);
    }
  }
}

export async function fitWeights(
  examples: readonly Example[],
  start: Weights,
  rates: Float32Array,
  task: SeededTask,
  stage: string,
): Promise<Weights> {
  const { epochs } = SETTINGS;
  const weights = { values: start.values.slice(), squares: start.squares.slice() };
  const average = new Float32Array(rates.length);
  const averaged = Math.ceil(epochs / 2);
  const random = createRandom(task.seed ?? DEFAULT_SEED);
  const order = examples.map((example) => {
    const isPartial = example.labels.includes(FREE);
    return { example, anchored: isPartial ? viterbi(chainOf(example, start.values), example.labels) : undefined };
  });
  for (let epoch = 0; epoch < epochs; epoch++) {
    await checkpoint(task, stage, epoch, epochs);
    for (const { example, anchored } of shuffle(order, random)) {
      step(example, gradientsOf(example, chainOf(example, weights.values), anchored), weights, rates);
    }
    if (epoch < epochs - averaged) continue;
    for (let feature = 0; feature < average.length; feature++) average[feature] += weights.values[feature] / averaged;
  }
  return { values: average, squares: weights.squares };
}
