import { defaultThreads } from '../../platform/thread-count.js';
import { UsageError } from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import { createRandom, DEFAULT_SEED } from '../../support/random.js';
import { checkpoint } from '../../support/task.js';
import { isBlank, toSentence, type Labelled, type Sentence } from '../../text/sentence.js';
import { checkLabels } from '../../train/label-checks.js';
import { RESAMPLES } from './bootstrap.js';
import type { Comparison, Run } from './comparison.js';
import { summariseAblation, summariseRun, summariseTest, type Outcome } from './summary.js';
import { prepareSystems, type SystemOptions } from './systems.js';
import { holdOut, openTests, type TestSet } from './test-sets.js';
import { BYTES_PER_THREAD, runTrials } from './threads.js';

export interface CompareOptions extends SystemOptions {
  /** Without any, a tenth of the labelled text is held out. */
  readonly tests?: readonly TestSet[];
  /** The shares of the labelled sentences to train on, above 0 and up to 1. */
  readonly fractions?: readonly number[];
  /** How many seeded samples to train on at each fraction. */
  readonly trials?: number;
  /** By default, one for each core that memory allows. */
  readonly threads?: number;
}

export const DEFAULT_FRACTIONS = [0.001, 0.01, 0.1, 1];
export const DEFAULT_TRIALS = 3;
/** A default fraction that leaves fewer sentences than this is skipped. */
const FEWEST_SENTENCES = 5;

function checkRanges({ fractions, trials, threads }: CompareOptions): void {
  if (fractions?.length === 0 || fractions?.some((fraction) => !(fraction > 0 && fraction <= 1))) {
    throw new UsageError(`fractions must be above 0 and at most 1, not ${fractions.join(',') || 'none'}`);
  }
  for (const [name, value = 1] of Object.entries({ trials, threads })) {
    if (!Number.isInteger(value) || value < 1)
      throw new UsageError(`${name} must be a whole number from 1, not ${value}`);
  }
}

function splitData(
  labelled: readonly Labelled[],
  tests: readonly TestSet[],
  seed: number,
): [Sentence[], readonly TestSet[]] {
  const sentences = labelled.map((item) => ({ ...toSentence(item) })).filter(({ text }) => !isBlank(text));
  checkLabels(sentences, {});
  if (tests.length > 0) return [sentences, tests];
  const { training, test } = holdOut(sentences, seed);
  return [training, [test]];
}

/** Trains two systems on the same samples of the labels, and measures what the second gains over the first. */
export async function compare(labelled: readonly Labelled[], options: CompareOptions = {}): Promise<Comparison> {
  checkOptions('compare', options, [
    'tests',
    'fractions',
    'trials',
    'threads',
    'features',
    'ablate',
    'tags',
    'raw',
    'dictionary',
    'transducer',
    'memoryBudget',
    'seed',
  ]);
  if (!Array.isArray(labelled)) throw new UsageError('compare takes an array of labelled sentences');
  checkRanges(options);
  const { trials = DEFAULT_TRIALS, threads = defaultThreads(BYTES_PER_THREAD), seed = DEFAULT_SEED } = options;
  const [training, testSets] = splitData(labelled, options.tests ?? [], seed);
  const tests = openTests(testSets, training, options);
  for (const { name, gold } of options.tags ? tests : []) {
    if (!gold.some(({ tags }) => tags)) options.onWarning?.(`${name} has no tags, so only its words are scored`);
  }
  const usable = DEFAULT_FRACTIONS.filter(
    (fraction) => fraction === 1 || fraction * training.length >= FEWEST_SENTENCES,
  );
  const fractions = [...new Set(options.fractions ?? usable)].sort((first, second) => first - second);
  const sizes = fractions.map((fraction) => Math.max(1, Math.round(fraction * training.length)));
  const random = createRandom(seed);
  const seeds = Array.from({ length: trials }, () => Math.floor(random() * 2 ** 31));

  const systems = await prepareSystems(training, options);
  const plan = sizes.map((size) => systems.map((_, system) => seeds.map((seed) => ({ system, size, seed }))));
  const outcomes = await runTrials({ systems, training, tests }, plan.flat(2), threads, options);
  /** By system, and then by trial. */
  const outcomesAt = (step: number, test: number): Outcome[][] =>
    plan[step].map((ofSystem) => ofSystem.map((trial) => (outcomes.get(trial) as Outcome[])[test]));

  const runs: Run[] = [];
  for (const [test, { name }] of tests.entries()) {
    for (const [step, fraction] of fractions.entries()) {
      await checkpoint(options, 'resampling', runs.length, tests.length * fractions.length);
      const [first, second, ...ablated] = outcomesAt(step, test);
      const run = summariseRun({ test: name, fraction, sentences: sizes[step] }, first, second, seed);
      const ablation = ablated.map((without, index) =>
        summariseAblation(systems[index + 2].name, without, second, seed),
      );
      runs.push(options.ablate ? { ...run, ablation } : run);
    }
  }
  return {
    systems: { supervised: systems[0].name, semiSupervised: systems[1].name },
    unit: systems[1].featureSet.unit ?? 'word',
    seed,
    trials,
    resamples: RESAMPLES,
    tests: tests.map((test, index) => {
      const [first, second] = outcomesAt(fractions.length - 1, index);
      return summariseTest(test, first[0].cuts, second[0].cuts);
    }),
    runs,
  };
}
