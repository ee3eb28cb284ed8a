import type { TextSource } from '../../annotation/scanning.js';
import { Segmenter } from '../../segment/segmenter.js';
import { UsageError } from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import { DEFAULT_SEED } from '../../support/random.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import { toSentence, type Labelled } from '../../text/sentence.js';
import { knownWords } from '../scores.js';
import { RESAMPLES } from './bootstrap.js';
import type { Comparison } from './comparison.js';
import { findChanges } from './changes.js';
import { summariseRun, summariseTest, testModel } from './summary.js';
import { openTests, type TestSet } from './test-sets.js';

export interface CompareModelsOptions extends TaskOptions {
  /** Gold text to score them on. */
  readonly tests?: readonly TestSet[];
  /** Text in which to find where they differ. */
  readonly raw?: TextSource;
  /** How many differences and new words to list. The default is 30. */
  readonly top?: number;
  readonly names?: readonly [string, string];
  /** The models' training data. Its words count as known, and test sentences that occur in it are warned of. */
  readonly known?: readonly Labelled[];
  readonly seed?: number;
}

/**
 * Scores two models of any kind on gold text, or lists their `changes` on raw text. A word is known if either was
 * trained on it, so both are scored on the same tokens.
 */
export async function compareModels(
  first: Segmenter,
  second: Segmenter,
  options: CompareModelsOptions = {},
): Promise<Comparison> {
  checkOptions('compareModels', options, ['tests', 'raw', 'top', 'names', 'known', 'seed']);
  const { names = ['first', 'second'], known = [], seed = DEFAULT_SEED, raw, top } = options;
  if (![first, second].every((model) => model instanceof Segmenter)) {
    throw new UsageError('compareModels takes two models, as load and train return them');
  }
  if (!options.tests?.length && raw === undefined) {
    throw new UsageError('comparing two models needs `tests` or `raw`');
  }
  if (top !== undefined && !(top >= 0)) throw new UsageError(`\`top\` must be 0 or more, not ${top}`);
  const tests = openTests(options.tests ?? [], known.map(toSentence), options);
  const words = new Set([...knownWords(known, first), ...knownWords([], second)]);
  const comparison: Comparison = {
    systems: { supervised: names[0], semiSupervised: names[1] },
    unit: second.unit,
    seed,
    trials: 1,
    resamples: RESAMPLES,
    tests: [],
    runs: [],
  };
  for (const [index, test] of tests.entries()) {
    await checkpoint(options, 'scoring', index, tests.length);
    const [before, after] = [first, second].map((model) => testModel(model, test, words));
    comparison.tests.push(summariseTest(test, before.cuts, after.cuts));
    comparison.runs.push(summariseRun({ test: test.name, fraction: 1, sentences: null }, [before], [after], seed));
  }
  return raw === undefined ? comparison : { ...comparison, changes: await findChanges(first, second, raw, options) };
}
