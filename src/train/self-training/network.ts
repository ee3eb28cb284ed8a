import { FEATURE_COUNT } from './word-types.js';

const HIDDEN_UNITS = 24;
/** A row for each feature: its weight into each hidden unit, and straight into the score. */
const ROW = HIDDEN_UNITS + 1;
/** After the rows come the hidden units' weights into the score, and the weight of the CRF's score. */
const OUTPUT = FEATURE_COUNT * ROW;
export const CRF_WEIGHT = OUTPUT + HIDDEN_UNITS;
export const WEIGHT_COUNT = CRF_WEIGHT + 1;

/** A network that gives every word the same score, and so follows the CRF. */
export function untrainedWeights(): Float32Array {
  return new Float32Array(WEIGHT_COUNT).fill(0.75, CRF_WEIGHT);
}

/** Nearly the same, but with hidden units that differ, so that each can learn something else. */
export function initialWeights(random: () => number): Float32Array {
  return untrainedWeights().map((weight, index) => {
    if (index >= OUTPUT) return index === CRF_WEIGHT ? weight : 0.1 * (random() - 0.5);
    return index % ROW < HIDDEN_UNITS ? 0.5 * (random() - 0.5) : 0;
  });
}

const sums = new Float32Array(ROW);

/** A word type's score, from one hidden layer of rectified units. Most features are 0, and are skipped. */
export function scoreWord(weights: Float32Array, features: Float32Array): number {
  sums.fill(0);
  for (let feature = 0; feature < FEATURE_COUNT; feature++) {
    const value = features[feature];
    if (value === 0) continue;
    for (let unit = 0, at = feature * ROW; unit < ROW; unit++) sums[unit] += value * weights[at++];
  }
  let score = sums[HIDDEN_UNITS];
  for (let unit = 0; unit < HIDDEN_UNITS; unit++) score += Math.max(0, sums[unit]) * weights[OUTPUT + unit];
  return score;
}

/** Adds `scale` times the gradient of `scoreWord`. */
export function addGradient(
  weights: Float32Array,
  features: Float32Array,
  scale: number,
  gradient: Float32Array,
): void {
  scoreWord(weights, features);
  for (let unit = 0; unit < HIDDEN_UNITS; unit++) {
    gradient[OUTPUT + unit] += scale * Math.max(0, sums[unit]);
    sums[unit] = sums[unit] > 0 ? scale * weights[OUTPUT + unit] : 0;
  }
  sums[HIDDEN_UNITS] = scale;
  for (let feature = 0; feature < FEATURE_COUNT; feature++) {
    const value = features[feature];
    if (value === 0) continue;
    for (let unit = 0, at = feature * ROW; unit < ROW; unit++) gradient[at++] += value * sums[unit];
  }
}
