// Compares systems that need no training: saved models, and the output of other tools.
import type { TextSource } from '../../annotation/scanning.js';
import { Segmenter } from '../../segment/segmenter.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import { DEFAULT_SEED } from '../../support/random.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import { toSentence, type Labelled } from '../../text/sentence.js';
import { cutOf, predictionsFor, scorableSentences, withoutWhitespace, type Cut } from '../pairing.js';
import { knownWords, scoresOf, tally } from '../scores.js';
import { RESAMPLES } from './bootstrap.js';
import { findChanges } from './changes.js';
import type { Comparison, Run, SystemsComparison, TestSummary } from './comparison.js';
import { fMeasures } from './measures.js';
import { RawOverlap } from './raw-overlap.js';
import { summariseRun, summariseSystems, summariseTest, testModel, type Outcome } from './summary.js';
import { openTests, type TestSet } from './test-sets.js';

/** A model, or another tool's cut of the test sets' text, one test set after another in any order. */
export type NamedSystem =
  | { readonly name: string; readonly model: Segmenter }
  | { readonly name: string; readonly predicted: readonly Labelled[] };

export interface CompareSystemsOptions extends TaskOptions {
  /** Gold text to score them on. */
  readonly tests?: readonly TestSet[];
  /** Text in which to find where the first two differ. They must be models. */
  readonly raw?: TextSource;
  /** How many differences and new words to list. The default is 30. */
  readonly top?: number;
  /** The models' training data. Its words count as known, and test sentences that occur in it are warned of. */
  readonly known?: readonly Labelled[];
  readonly seed?: number;
}

export interface CompareModelsOptions extends CompareSystemsOptions {
  readonly names?: readonly [string, string];
}

/** Where in `texts` the most of the gold sentences stand in their order, and how many do. */
function bestStart(texts: readonly string[], gold: readonly string[]): { start: number; matches: number } {
  const firstPlaces = new Map<string, number>();
  gold.forEach((text, place) => firstPlaces.has(text) || firstPlaces.set(text, place));
  const starts = new Set(texts.flatMap((text, at) => (firstPlaces.get(text) === 0 ? at : [])));
  // If the first sentence was altered, any other shows where the test set starts.
  const anchor = texts.findIndex((text) => firstPlaces.has(text));
  if (anchor >= 0) starts.add(Math.max(0, anchor - (firstPlaces.get(texts[anchor]) as number)));
  return [...starts]
    .map((start) => ({ start, matches: gold.filter((text, place) => texts[start + place] === text).length }))
    .reduce((best, other) => (other.matches > best.matches ? other : best), { start: 0, matches: 0 });
}

/** A tool's cut of each test set, or nothing for a test set that its output leaves out. */
function findCuts(
  name: string,
  predicted: readonly Labelled[],
  tests: readonly TestSet[],
  task: TaskOptions,
): (Cut[] | undefined)[] {
  const sentences = scorableSentences(predicted).map((sentence) => ({ ...sentence, source: sentence.source ?? name }));
  const texts = sentences.map(({ text }) => withoutWhitespace(text));
  const present = new Set(texts);
  const used = new Set<number>();
  const found = tests.map((test) => {
    const gold = scorableSentences(test.gold);
    const goldTexts = gold.map(({ text }) => withoutWhitespace(text));
    // Test sets may share a few sentences, so only an output with most of them is taken to be of this one.
    if (tests.length > 1 && 2 * goldTexts.filter((text) => present.has(text)).length <= gold.length) return undefined;
    const { start } = bestStart(texts, goldTexts);
    gold.forEach((_, place) => used.add(start + place));
    return predictionsFor(gold, sentences.slice(start, start + gold.length)).map(cutOf);
  });
  if (found.every((cuts) => !cuts)) throw new KiremeError('its text is not that of any test set', { source: name });
  const stray = sentences.find((_, at) => !used.has(at));
  if (stray) {
    const count = sentences.length - used.size;
    task.onWarning?.(
      `${stray.source}:${stray.line}: ${count} of the ${sentences.length} sentences of ${name}, starting here, are in no test set and are not scored`,
    );
  }
  tests.forEach(
    (test, index) => found[index] ?? task.onWarning?.(`${name} has no cut of ${test.name}, and is not scored on it`),
  );
  return found;
}

function checkSystems(systems: readonly NamedSystem[], { tests = [], raw, top }: CompareSystemsOptions): void {
  const isSystem = (system: NamedSystem | undefined): boolean =>
    typeof system?.name === 'string' &&
    ('model' in system ? system.model instanceof Segmenter : Array.isArray(system.predicted));
  if (!Array.isArray(systems) || systems.length < 2 || !systems.every(isSystem)) {
    throw new UsageError('compareSystems takes two or more systems, each as { name, model } or { name, predicted }');
  }
  if (tests.length === 0 && raw === undefined) throw new UsageError('comparing models needs `tests` or `raw`');
  if (tests.length === 0 && systems.length > 2) {
    throw new UsageError('raw text shows how two models differ; to compare more systems, give `tests`');
  }
  if (raw !== undefined && !systems.slice(0, 2).every((system) => 'model' in system)) {
    throw new UsageError('`raw` shows how the first two systems differ, so both must be models');
  }
  if (top !== undefined && !(top >= 0)) throw new UsageError(`\`top\` must be 0 or more, not ${top}`);
}

/**
 * Scores any number of models and outputs of other tools on gold text, each against the first. A word is known if any
 * of the models was trained on it, so all are scored on the same tokens.
 */
export async function compareSystems(
  systems: readonly NamedSystem[],
  options: CompareSystemsOptions = {},
): Promise<SystemsComparison> {
  checkOptions('compareSystems', options, ['tests', 'raw', 'top', 'known', 'seed']);
  checkSystems(systems, options);
  const { tests: testSets = [], known = [], seed = DEFAULT_SEED, raw } = options;
  const tests = openTests(testSets, known.map(toSentence), options);
  const models = systems.flatMap((system) => ('model' in system ? system.model : []));
  const words = new Set([...knownWords(known), ...models.flatMap((model) => [...knownWords([], model)])]);
  const unit = models.at(-1)?.unit ?? 'word';

  /** By system, and then by test set. */
  const outcomes: (Outcome | undefined)[][] = [];
  for (const system of systems) {
    await checkpoint(options, 'scoring', outcomes.length, systems.length);
    outcomes.push(
      'model' in system
        ? tests.map((test) => testModel(system.model, test, words))
        : findCuts(system.name, system.predicted, testSets, options).map(
            (cuts, index) => cuts && { ...tally(tests[index].gold, cuts, words), cuts },
          ),
    );
  }
  const overlap = new RawOverlap(tests);
  const changes = raw === undefined ? raw : await findChanges(models[0], models[1], overlap.watch(raw), options);
  const rawOverlaps = overlap.report(options, 'so the scores are transductive for a model that learned from it');

  const runs: Run[] = [];
  const summaries: TestSummary[] = [];
  for (const [index, test] of tests.entries()) {
    await checkpoint(options, 'resampling', index, tests.length);
    const scored = systems.flatMap(({ name }, system) => {
      const outcome = outcomes[system][index];
      return outcome ? { name, trials: [outcome] } : [];
    });
    if (scored.length < 2) {
      throw new KiremeError('fewer than two of the systems have a cut of this test set', { source: test.name });
    }
    const [first, second] = scored.map(({ trials }) => trials);
    summaries.push(summariseTest(test, rawOverlaps[index], first[0].cuts, second[0].cuts));
    runs.push({
      ...summariseRun({ test: test.name, fraction: 1, sentences: null }, first, second, seed),
      ...summariseSystems(scored, fMeasures({ unit })[0], seed),
    });
  }
  return {
    systems: systems.map(({ name }, system) => ({
      name,
      tests: outcomes[system].map((outcome) => (outcome ? scoresOf(outcome) : null)),
    })),
    names: { supervised: systems[0].name, semiSupervised: systems[1].name },
    unit,
    seed,
    trials: 1,
    resamples: RESAMPLES,
    tests: summaries,
    runs,
    ...(changes && { changes }),
  };
}

/** Scores two models of any kind on gold text, or lists their `changes` on raw text. */
export async function compareModels(
  first: Segmenter,
  second: Segmenter,
  options: CompareModelsOptions = {},
): Promise<Comparison> {
  checkOptions('compareModels', options, ['tests', 'raw', 'top', 'names', 'known', 'seed']);
  if (![first, second].every((model) => model instanceof Segmenter)) {
    throw new UsageError('compareModels takes two models, as load and train return them');
  }
  const { names: [supervised, semiSupervised] = ['first', 'second'], ...others } = options;
  const systems = [
    { name: supervised, model: first },
    { name: semiSupervised, model: second },
  ];
  const { names, ...comparison } = await compareSystems(systems, others);
  // The names stand only in `systems`, where a program may change them before it renders a report.
  for (const run of comparison.runs) {
    delete run.results;
    delete run.lead;
  }
  return { ...comparison, systems: names };
}
