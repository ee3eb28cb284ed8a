import type { Segmenter } from '../../segment/segmenter.js';
import { cutOf, type Cut } from '../pairing.js';
import { errorReduction, scoresOf, tally, type FScore, type Recall, type Scores, type Tally } from '../scores.js';
import { mean, standardDeviation } from '../statistics.js';
import { TAG_SCORE_NAMES } from '../tags.js';
import { pairedBootstrap } from './bootstrap.js';
import { wordsWon } from './words-won.js';
import type { Ablation, Run, TestSummary } from './comparison.js';
import type { OpenTest } from './test-sets.js';

/** What one model did on one test set. */
export interface Outcome extends Tally {
  readonly cuts: readonly Cut[];
}

export function testModel(model: Segmenter, test: OpenTest, known: ReadonlySet<string>): Outcome {
  const cuts = test.texts.map((text) => cutOf(model.annotate(text)));
  return { ...tally(test.gold, cuts, known), cuts };
}

/** A statistic of each score over the trials. */
function overTrials(trials: readonly Tally[], statistic: typeof mean): Scores {
  const all = trials.map((trial) => scoresOf(trial));
  const fScore = (each: readonly FScore[]): FScore => ({
    precision: statistic(each.map(({ precision }) => precision)),
    recall: statistic(each.map(({ recall }) => recall)),
    f: statistic(each.map(({ f }) => f)),
  });
  const recalls = (each: readonly Record<'known' | 'unknown', Recall>[]): Record<'known' | 'unknown', Recall> => {
    const [known, unknown] = (['known', 'unknown'] as const).map((kind) => ({
      recall: statistic(each.map((scores) => scores[kind].recall)),
      tokens: statistic(each.map((scores) => scores[kind].tokens)) ?? 0,
    }));
    return { known, unknown };
  };
  const summary: Scores = {
    token: fScore(all.map(({ token }) => token)),
    boundary: fScore(all.map(({ boundary }) => boundary)),
    lexicon: fScore(all.map(({ lexicon }) => lexicon)),
    ...recalls(all),
    crossings: statistic(all.map(({ crossings }) => crossings)),
  };
  for (const name of TAG_SCORE_NAMES) {
    const each = all.flatMap((scores) => scores[name] ?? []);
    if (each.length > 0) summary[name] = { ...fScore(each), ...recalls(each) };
  }
  return summary;
}

/** Each system has a tally for each trial. */
export function summariseRun(
  setting: Pick<Run, 'test' | 'fraction' | 'sentences'>,
  first: readonly Tally[],
  second: readonly Tally[],
  seed: number,
): Run {
  const [supervised, semiSupervised] = [first, second].map((trials) => overTrials(trials, mean));
  const [firstSpread, secondSpread] = [first, second].map((trials) => overTrials(trials, standardDeviation));
  return {
    ...setting,
    supervised,
    semiSupervised,
    errorReduction: errorReduction(supervised.token.f, semiSupervised.token.f),
    spread: first.length > 1 ? { supervised: firstSpread, semiSupervised: secondSpread } : null,
    difference: pairedBootstrap(first, second, seed),
  };
}

export function summariseAblation(
  group: string,
  without: readonly Tally[],
  full: readonly Tally[],
  seed: number,
): Ablation {
  return { group, without: overTrials(without, mean), difference: pairedBootstrap(without, full, seed) };
}

export function summariseTest(
  { name, gold, overlap }: OpenTest,
  first: readonly Cut[],
  second: readonly Cut[],
): TestSummary {
  return {
    name,
    sentences: gold.length,
    tokens: gold.reduce((sum, { ends }) => sum + ends.length, 0),
    overlap,
    fixed: wordsWon(gold, second, first),
    broken: wordsWon(gold, first, second),
  };
}
