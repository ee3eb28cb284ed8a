// The tables of "Where the gain comes from" in docs/benchmarks.md. With no argument, every part runs.
import { summariseAblation } from '../../dist/evaluation/compare/ablation.js';
import { isBeyondChance } from '../../dist/evaluation/compare/bootstrap.js';
import type { Differences, Run } from '../../dist/evaluation/compare/comparison.js';
import { summariseRun, type Outcome } from '../../dist/evaluation/compare/summary.js';
import { designAnew } from '../../dist/evaluation/compare/systems.js';
import { openTests } from '../../dist/evaluation/compare/test-sets.js';
import { runTrial } from '../../dist/evaluation/compare/trial.js';
import type { FeatureSet } from '../../dist/features/feature-set.js';
import { toFeatureSet } from '../../dist/features/named-sets.js';
import type { Resources } from '../../dist/features/resources.js';
import { evaluate, readDictionary, train } from '../../dist/index.js';
import { sampleEvenly } from '../../dist/statistics/sample.js';
import { DEFAULT_SEED } from '../../dist/support/random.js';
import { toSentence } from '../../dist/text/sentence.js';
import { prepareResources } from '../../dist/train/read/resources.js';
import { corpusLines, every } from '../corpora.js';
import { JUMAN_DICTIONARY } from '../lattices/resources.js';
import { runParts } from '../parts.js';
import { points, printTable, score } from '../table.js';

/** For each corpus, its raw text and a dev set of another domain. */
const CORPORA = {
  'ja-wiki': { raw: ['ja-wiki', 'ja-chat'], other: 'ja-web' },
  'zh-news': { raw: ['zh-news'], other: 'zh-novel' },
  'th-tud': { raw: ['th-wiki', 'th-news'], other: 'th-pud' },
};
type Corpus = keyof typeof CORPORA;
const NAMES = Object.keys(CORPORA) as Corpus[];

/** Every part costs two trainings, so those runs take a sample of the raw text, and try no other settings. */
const SAMPLE = 600_000;
const RAW_PARTS = [
  ...['entropy', 'variety', 'breaks', 'information', 'neighbours', 'statistics'],
  ...['inducedWords', 'self-training', 'teacher'],
];

export function countRaw(corpus: Corpus, characters = Infinity): Promise<Resources> {
  const lines = CORPORA[corpus].raw.flatMap((name) => corpusLines(`raw/${name}.txt`));
  return prepareResources({ raw: sampleEvenly(lines, characters) }, [toFeatureSet('default')]);
}

/** As `compare` with one trial, but on every `step`th line and with the seed of plain `train`. */
export async function ablate(
  corpus: Corpus,
  step: number,
  featureSets: readonly FeatureSet[],
  resources: Resources,
  parts?: readonly string[],
): Promise<Run[]> {
  const training = every(step, corpusLines(`${corpus}/train.txt`)).map(toSentence);
  const testSets = [corpus, CORPORA[corpus].other].map((name) => ({ name, gold: corpusLines(`${name}/dev.txt`) }));
  const tests = openTests(testSets, training, {});
  const { systems, ablation } = designAnew(featureSets, resources, { ablate: parts });
  const outcomes: Outcome[][] = [];
  for (const system of systems.keys()) {
    outcomes.push(
      await runTrial({ systems, training, tests }, { system, size: training.length, seed: DEFAULT_SEED }, {}),
    );
  }
  return tests.map(({ name }, test) => {
    const bySystem = outcomes.map((ofSystem) => [ofSystem[test]]);
    const setting = { test: name, fraction: 1 / step, sentences: training.length };
    return {
      ...summariseRun(setting, bySystem[0], bySystem[1], DEFAULT_SEED),
      ...(ablation && summariseAblation(ablation, bySystem, DEFAULT_SEED)),
    };
  });
}

/** In points, which are hundredths, and in bold if it is beyond chance. */
export function gain(differences: Differences | undefined, key: 'tokenF' | 'unknownRecall' = 'tokenF'): string {
  const interval = differences?.[key];
  if (!interval) return '';
  const text = points(interval.value, key === 'tokenF' ? 2 : 1);
  return isBeyondChance(interval) ? `**${text}**` : text;
}

export function stepRow(corpus: string, { test, fraction, supervised, semiSupervised, ...run }: Run): string[] {
  return [
    ...[fraction < 1 ? `${corpus} 1/${Math.round(1 / fraction)}` : corpus, test, score(supervised.token.f)],
    ...(run.steps ?? []).map(({ difference }) => gain(difference)),
    ...[score(semiSupervised.token.f), `${(100 * (run.errorReduction ?? NaN)).toFixed(1)}%`],
    gain(run.difference, 'unknownRecall'),
  ];
}

async function steps(): Promise<void> {
  const rows: string[][] = [];
  for (const corpus of NAMES) {
    const resources = await countRaw(corpus);
    for (const step of [100, 10, 1]) {
      const runs = await ablate(corpus, step, [toFeatureSet('default')], resources, []);
      rows.push(...runs.map((run) => stepRow(corpus, run)));
      for (const row of rows.slice(-runs.length)) console.error(row.join('  '));
    }
  }
  const kinds = ['statistics', 'induced lexicon', 'self-training', 'teacher'];
  printTable(
    ['labels', 'scored on', 'supervised', ...kinds, 'with raw text', 'errors removed', 'unknown recall'],
    rows,
  );
}

/** Each cell is the gain of the part added alone, and then the loss without it. */
export function printParts(runs: readonly Run[], key: 'tokenF' | 'unknownRecall'): void {
  const rows = (runs[0].ablation ?? []).map(({ group }, row) => [
    group,
    ...runs.map(
      ({ ablation = [] }) => `${gain(ablation[row].alone?.difference, key)}, ${gain(ablation[row].difference, key)}`,
    ),
  ]);
  printTable(
    [key, ...runs.map(({ test }) => test)],
    [...rows, ['all', ...runs.map((run) => gain(run.difference, key))]],
  );
}

export async function partsOn(corpus: Corpus): Promise<Run[]> {
  return ablate(corpus, 100, [{ ...toFeatureSet('default'), search: [] }], await countRaw(corpus, SAMPLE), RAW_PARTS);
}

async function parts(): Promise<void> {
  const runs: Run[] = [];
  for (const corpus of NAMES) runs.push(...(await partsOn(corpus)));
  printParts(runs, 'tokenF');
  printParts(runs, 'unknownRecall');
}

/** What a lattice adds to a model that already has the dictionary. Raw text gives only its mutual information. */
export async function lattice(): Promise<void> {
  const resources = { ...(await countRaw('ja-wiki', SAMPLE)), dictionary: await readDictionary(JUMAN_DICTIONARY) };
  const plain = { ...toFeatureSet('supervised'), search: [] };
  const groups = toFeatureSet('lattice').groups.filter(({ source }) => source === 'lattice');
  const sets = [plain, { ...plain, name: 'lattice', groups: [...plain.groups, ...groups] }];
  const runs = await ablate('ja-wiki', 10, sets, resources, ['edges', 'filtered', 'filled', 'path']);
  printTable(
    ['scored on', 'dictionary', 'with lattice'],
    runs.map((run) => [run.test, score(run.supervised.token.f), score(run.semiSupervised.token.f)]),
  );
  printParts(runs, 'tokenF');
  printParts(runs, 'unknownRecall');
}

/** Sorts the supervised model's mistakes by how the labels cut the same stretch of text. */
export async function errors(): Promise<void> {
  const rows: string[][] = [];
  for (const corpus of ['th-tud', 'ja-wiki']) {
    const lines = corpusLines(`${corpus}/train.txt`);
    const labels = ` ${lines.join(' \n ')} `;
    const mistakes = evaluate(corpusLines(`${corpus}/dev.txt`), await train(lines), { errors: Infinity }).errors ?? [];
    const counts = [0, 0, 0, 0];
    for (const { gold, predicted, count } of mistakes) {
      const [hasGold, hasPredicted] = [gold, predicted].map((words) => labels.includes(` ${words.join(' ')} `));
      counts[hasPredicted ? (hasGold ? 0 : 1) : hasGold ? 2 : 3] += count;
    }
    const total = counts.reduce((sum, count) => sum + count);
    rows.push([corpus, String(total), ...counts.map((count) => `${Math.round((100 * count) / total)}%`)]);
  }
  printTable(['corpus', 'mistakes', 'both cuts', "only the model's cut", 'only the gold cut', 'neither'], rows);
}

export function run(args: string[]): Promise<void> {
  return runParts(args, { steps, parts, lattice, errors });
}
