// Confidence intervals for what one system gains over another.
import { createRandom } from '../../support/random.js';
import { errorReduction, scoresOf, type Scores, type Tally } from '../scores.js';
import { mean, standardDeviation, studentBounds } from '../statistics.js';
import type { Differences, Interval } from './comparison.js';
import { CUT_MEASURES, tagMeasures, TOKEN_F, type Measure } from './measures.js';

export const RESAMPLES = 1000;
const CONFIDENCE = 0.95;
const LEAST_P = 1e-6;

/** One gain for each trial. */
type Gains = readonly (number | null)[];

/** What the second system gains on each measure, and then its error reduction. */
function gainsOf(measures: readonly Measure[], first: readonly Scores[], second: readonly Scores[]): Gains[] {
  const gainsOn = ({ of }: Measure): Gains =>
    first.map((scores, trial) => {
      const [before, after] = [of(scores), of(second[trial])];
      return before === null || after === null ? null : after - before;
    });
  // Every trial's gain is divided by the mean error, so that the mean of the shares is the reduction of the means.
  const meanF = mean(first.map(TOKEN_F.of)) ?? 1;
  const reductions = gainsOn(TOKEN_F).map((gain) => (gain === null ? null : errorReduction(meanF, meanF + gain)));
  return [...measures.map(gainsOn), reductions];
}

function variance(values: Gains): number {
  return (standardDeviation(values) ?? 0) ** 2;
}

/**
 * Sentences and trials are two crossed random effects. The bootstrap gives the variance that is due to the sentences,
 * and the spread of the trials gives the variance that is due to training. Both hold the noise of a single trial on a
 * single sentence, so that is subtracted once. Each part has the t of its own degrees of freedom,
 * so an interval that rests on few trials is wide.
 */
function intervalOf(observed: Gains, resampled: readonly Gains[], sentences: number, least: number): Interval | null {
  const value = mean(observed);
  if (value === null) return null;
  if (sentences < 2) return { value, low: Math.min(-1, value), high: 1, p: 1 };
  const trials = observed.length;
  const overResamples = (pick: (gains: Gains) => number | null): number =>
    (variance(resampled.map(pick)) * sentences) / (sentences - 1);
  const ofSentences = overResamples(mean);
  const ofOneTrial = mean(observed.map((_, trial) => overResamples((gains) => gains[trial]))) ?? 0;
  const ofTrials = variance(observed) / trials;
  const ofTraining = trials > 1 ? Math.max(0, ofTrials - (ofOneTrial - ofSentences) / (trials - 1)) : 0;
  const [sentenceBound, trialBound] = [sentences - 1, trials - 1].map(studentBounds);
  const marginAt = (confidence: number): number =>
    Math.sqrt(ofSentences * sentenceBound(confidence) ** 2 + ofTraining * trialBound(confidence) ** 2);
  // The p-value is one less the highest confidence at which the interval excludes zero.
  let confidence = 0;
  for (let step = 0.5; step > LEAST_P; step /= 2) if (marginAt(confidence + step) < Math.abs(value)) confidence += step;
  const margin = marginAt(CONFIDENCE);
  return { value, low: Math.max(least, value - margin), high: Math.min(1, value + margin), p: 1 - confidence };
}

/** Each system has a tally for each trial. Both are scored on the same resamples of the test sentences. */
export function pairedBootstrap(first: readonly Tally[], second: readonly Tally[], seed: number): Differences {
  const random = createRandom(seed);
  const weights = new Uint32Array(first[0].rows.length).fill(1);
  const measures = [...CUT_MEASURES, ...tagMeasures([...first, ...second].map((trial) => scoresOf(trial)))];
  const weighedGains = (): Gains[] =>
    gainsOf(
      measures,
      first.map((trial) => scoresOf(trial, weights)),
      second.map((trial) => scoresOf(trial, weights)),
    );
  const observed = weighedGains();
  const resampled = Array.from({ length: RESAMPLES }, () => {
    weights.fill(0);
    for (let draw = 0; draw < weights.length; draw++) weights[Math.floor(random() * weights.length)]++;
    return weighedGains();
  });
  const intervals = [...measures.map(({ key }) => key), 'errorReduction'].map((key, index) => {
    const own = resampled.map((gains) => gains[index]);
    // Scores lie between 0 and 1, but errors may grow manyfold.
    return [key, intervalOf(observed[index], own, weights.length, key === 'errorReduction' ? -Infinity : -1)];
  });
  return Object.fromEntries(intervals) as Differences;
}

export function isBeyondChance(gain: Interval | null | undefined): boolean {
  return Boolean(gain && (gain.low > 0 || gain.high < 0));
}
