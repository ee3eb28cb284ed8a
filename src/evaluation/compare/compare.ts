import { defaultThreads } from '../../platform/thread-count.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import { createRandom, DEFAULT_SEED } from '../../support/random.js';
import { checkpoint } from '../../support/task.js';
import { isBlank, toSentence, type Labelled, type Sentence } from '../../text/sentence.js';
import { checkLabels } from '../../train/read/labels.js';
import { summariseAblation } from './ablation.js';
import { RESAMPLES } from './bootstrap.js';
import type { Comparison, Run } from './comparison.js';
import { fMeasures } from './measures.js';
import { RawOverlap } from './raw-overlap.js';
import { summariseRun, summariseSystems, summariseTest, type Outcome } from './summary.js';
import { prepareDesign, type Design, type SystemOptions } from './systems.js';
import { holdOut, openTests, type TestSet } from './test-sets.js';
import { BYTES_PER_THREAD, runTrials } from './threads.js';
import type { Experiment } from './trial.js';

export interface CompareOptions extends SystemOptions {
  /** Without any, a tenth of the labelled text is held out. */
  readonly tests?: readonly TestSet[];
  /** The shares of the labelled sentences to train on, above 0 and up to 1. */
  readonly fractions?: readonly number[];
  /** Numbers of labelled sentences to train on, in place of `fractions`. */
  readonly sizes?: readonly number[];
  /** How many seeded samples to train on at each fraction. */
  readonly trials?: number;
  /** By default, one for each core that memory allows. */
  readonly threads?: number;
}

export const DEFAULT_FRACTIONS = [0.001, 0.01, 0.1, 1];
export const DEFAULT_TRIALS = 3;
/** A default fraction that leaves fewer sentences than this is skipped. */
const FEWEST_SENTENCES = 5;

function checkRanges({ fractions, sizes, trials, threads }: CompareOptions): void {
  if (fractions && sizes) throw new UsageError('give `fractions` or `sizes`, not both');
  if (sizes?.length === 0 || sizes?.some((size) => !Number.isInteger(size) || size < 1)) {
    throw new UsageError(`sizes must be whole numbers from 1, not ${sizes.join(',') || 'none'}`);
  }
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
  { tests = [], seed = DEFAULT_SEED }: CompareOptions,
): [Sentence[], readonly TestSet[]] {
  const sentences = labelled.map((item) => ({ ...toSentence(item) })).filter(({ text }) => !isBlank(text));
  checkLabels(sentences, {});
  if (tests.length > 0) return [sentences, tests];
  const { training, test } = holdOut(sentences, seed);
  return [training, [test]];
}

/** One point of the learning curve. */
interface Amount {
  readonly fraction: number;
  readonly sentences: number;
}

function amountsOf(total: number, { fractions, sizes }: CompareOptions): Amount[] {
  const ascending = (values: readonly number[]): number[] => [...new Set(values)].sort((one, other) => one - other);
  if (sizes?.some((size) => size > total)) {
    throw new KiremeError(`\`sizes\` asks for ${Math.max(...sizes)} sentences, but there are ${total} to train on`);
  }
  if (sizes) return ascending(sizes).map((sentences) => ({ fraction: sentences / total, sentences }));
  const usable = DEFAULT_FRACTIONS.filter((fraction) => fraction === 1 || fraction * total >= FEWEST_SENTENCES);
  return ascending(fractions ?? usable).map((fraction) => ({
    fraction,
    sentences: Math.max(1, Math.round(fraction * total)),
  }));
}

/** Trains every system of a design on the same samples, and summarises their scores. */
async function runExperiment(
  design: Design,
  { training, tests }: Omit<Experiment, 'systems'>,
  rawOverlaps: readonly number[],
  options: CompareOptions,
): Promise<Comparison> {
  const { systems, pair, unit, ablation } = design;
  const { trials = DEFAULT_TRIALS, threads = defaultThreads(BYTES_PER_THREAD), seed = DEFAULT_SEED } = options;
  const amounts = amountsOf(training.length, options);
  const random = createRandom(seed);
  const seeds = Array.from({ length: trials }, () => Math.floor(random() * 2 ** 31));
  const plan = amounts.map(({ sentences: size }) =>
    systems.map((_, system) => seeds.map((seed) => ({ system, size, seed }))),
  );
  const outcomes = await runTrials({ systems, training, tests }, plan.flat(2), threads, options);
  /** By system, and then by trial. */
  const outcomesAt = (step: number, test: number): Outcome[][] =>
    plan[step].map((ofSystem) => ofSystem.map((trial) => (outcomes.get(trial) as Outcome[])[test]));

  const runs: Run[] = [];
  for (const [test, { name }] of tests.entries()) {
    for (const [step, amount] of amounts.entries()) {
      await checkpoint(options, 'resampling', runs.length, tests.length * amounts.length);
      const bySystem = outcomesAt(step, test);
      const named = systems.map((system, index) => ({ name: system.name, trials: bySystem[index] }));
      runs.push({
        ...summariseRun({ test: name, ...amount }, bySystem[pair[0]], bySystem[pair[1]], seed),
        ...(options.from && summariseSystems(named, fMeasures(design)[0], seed)),
        transductive: rawOverlaps[test] > 0,
        ...(ablation && summariseAblation(ablation, bySystem, seed)),
      });
    }
  }
  return {
    systems: { supervised: systems[pair[0]].name, semiSupervised: systems[pair[1]].name },
    unit,
    seed,
    trials,
    resamples: RESAMPLES,
    transductive: runs.some((run) => run.transductive),
    tests: tests.map((test, index) => {
      const [first, second] = pair.map((system) => outcomesAt(amounts.length - 1, index)[system][0].cuts);
      return summariseTest(test, rawOverlaps[index], first, second);
    }),
    runs,
  };
}

/** Trains in two or more ways on the same samples of the labels, and measures what each way gains over the first. */
export async function compare(labelled: readonly Labelled[], options: CompareOptions = {}): Promise<Comparison> {
  checkOptions('compare', options, [
    'tests',
    'fractions',
    'sizes',
    'trials',
    'threads',
    'from',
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
  const [training, testSets] = splitData(labelled, options);
  // A size that is too large is refused before the raw text is counted.
  amountsOf(training.length, options);
  const tests = openTests(testSets, training, options);
  for (const { name, gold } of options.tags ? tests : []) {
    if (!gold.some(({ tags }) => tags)) options.onWarning?.(`${name} has no tags, so only its words are scored`);
  }
  const overlap = new RawOverlap(tests);
  const design = await prepareDesign(training, { ...options, raw: overlap.watchAll(options.raw) });
  const rawOverlaps = overlap.report(options, 'so the run is transductive and may overstate the gain on new text');
  return runExperiment(design, { training, tests }, rawOverlaps, options);
}
