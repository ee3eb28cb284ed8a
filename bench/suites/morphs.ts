// `npm run bench -- morphs [unsupervised] [priors] [crf]`: the tables of docs/methods.md.
import { evaluate } from '../../dist/evaluation/metrics.js';
import { parseMorphemeLabels, type MorphemeLabels } from '../../dist/evaluation/morphemes.js';
import { mean, standardDeviation } from '../../dist/evaluation/statistics.js';
import { readRaw } from '../../dist/formats/read.js';
import type { Segmenter } from '../../dist/segment/segmenter.js';
import { createRandom } from '../../dist/support/random.js';
import { train } from '../../dist/train/pipeline.js';
import { induceMorphs } from '../../dist/methods/morphs/induce.js';
import { WEIGHTINGS } from '../../dist/methods/morphs/settings.js';
import { startCpuClock } from '../clock.js';
import { corpusLines, corpusPath } from '../corpora.js';
import { runMorfessor } from '../morfessor/index.js';
import { runParts } from '../parts.js';
import { printTable, score } from '../table.js';

type Counts = ReadonlyMap<string, number>;
type Weighting = (typeof WEIGHTINGS)[number];

/** A run's cuts of the training words and then the dev words, under each way of decoding that it has. */
interface Run {
  readonly seconds: number;
  readonly cuts: readonly string[][][];
}
type System = (counts: Counts, weighting: Weighting, seed: number, words: string[]) => Promise<Run> | Run;

const SEEDS = [1, 2, 3];
/** In running words, drawn from the count list; `Infinity` is the list itself. */
const SIZES = [2_000, 20_000, 200_000, Infinity];

async function readCounts(language: string): Promise<Counts> {
  return (await readRaw(corpusPath(`${language}-morphs/counts.tsv`))) as Counts;
}

function boundaryF(language: string, model: Segmenter): string {
  return score(evaluate(corpusLines(`${language}-morphs/dev.txt`), model).boundary.f);
}

function kireme(method: 'morphs' | 'recursive-mdl'): System {
  return async (counts, weighting, seed, words) => {
    const cpuSeconds = startCpuClock();
    const model = await induceMorphs(counts, { method, weighting, seed });
    return { seconds: cpuSeconds(), cuts: [words.map((word) => model.split(word))] };
  };
}

const SYSTEMS: Record<string, System> = {
  morphs: kireme('morphs'),
  'recursive-mdl': kireme('recursive-mdl'),
  Morfessor: runMorfessor,
  'no cuts': (_counts, _weighting, _seed, words) => ({ seconds: 0, cuts: [words.map((word) => [word])] }),
};

/** The counts of a text of `size` words drawn at random from the list. */
function sample(counts: Counts, size: number, seed: number): Counts {
  if (size === Infinity) return counts;
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const random = createRandom(seed);
  const points = Float64Array.from({ length: size }, () => random() * total).sort();
  const drawn = new Map<string, number>();
  let passed = 0;
  let next = 0;
  for (const [word, count] of counts) {
    const first = next;
    passed += count;
    while (next < size && points[next] < passed) next++;
    if (next > first) drawn.set(word, next - first);
  }
  return drawn;
}

interface Language {
  readonly counts: Counts;
  readonly training: string[];
  readonly dev: string[];
  readonly labels: MorphemeLabels;
}

interface Measured {
  readonly weighting: Weighting;
  readonly results: readonly { f: number; recognized: number; seconds: number }[];
}

/** Picks the weighting and the decoding by boundary F on the training words, then scores the dev words for each seed. */
async function measure(system: System, { counts, training, dev, labels }: Language, size: number): Promise<Measured> {
  const words = [...training, ...dev].map((word) => word.replaceAll(' ', ''));
  let best = { f: -1, weighting: WEIGHTINGS[0] as Weighting, decoding: 0 };
  for (const weighting of WEIGHTINGS) {
    const { cuts } = await system(sample(counts, size, SEEDS[0]), weighting, SEEDS[0], words);
    cuts.forEach((cut, decoding) => {
      const f = evaluate(training, cut.slice(0, training.length)).boundary.f ?? 0;
      if (f > best.f) best = { f, weighting, decoding };
    });
  }
  const results = [];
  for (const seed of SEEDS) {
    const { cuts, seconds } = await system(sample(counts, size, seed), best.weighting, seed, words);
    const cut = cuts[best.decoding];
    const { boundary, morphemes } = evaluate(dev, cut.slice(training.length), {
      morphemes: { labels, alignOn: cut.slice(0, training.length) },
    });
    results.push({ f: boundary.f ?? 0, recognized: morphemes?.recognized ?? 0, seconds });
  }
  return { weighting: best.weighting, results };
}

async function unsupervised(): Promise<void> {
  const tables: Record<string, string[][]> = { 'Boundary F': [], 'Morphemes recognised': [], 'Weighting, seconds': [] };
  const [boundaryRows, morphemeRows, timeRows] = Object.values(tables);
  for (const name of ['fi', 'en']) {
    const language: Language = {
      counts: await readCounts(name),
      training: corpusLines(`${name}-morphs/train.txt`),
      dev: corpusLines(`${name}-morphs/dev.txt`),
      labels: parseMorphemeLabels(corpusLines(`${name}-morphs/labels.txt`).join('\n')),
    };
    for (const size of SIZES) {
      const measured = [];
      for (const system of Object.values(SYSTEMS)) measured.push(await measure(system, language, size));
      const heading = [name, size === Infinity ? 'whole list' : size.toLocaleString('en')];
      boundaryRows.push([...heading, ...measured.map(({ results }) => spread(results.map(({ f }) => f)))]);
      morphemeRows.push([...heading, ...measured.map(({ results }) => spread(results.map((one) => one.recognized)))]);
      timeRows.push([
        ...heading,
        ...measured.map(
          ({ weighting, results }) => `${weighting}, ${mean(results.map((one) => one.seconds))?.toFixed(1)}`,
        ),
      ]);
    }
  }
  for (const [title, rows] of Object.entries(tables)) printTable([title, 'words', ...Object.keys(SYSTEMS)], rows);
}

function spread(values: number[]): string {
  return [mean(values), standardDeviation(values)].map((value) => value?.toFixed(3).replace(/^0/, '')).join(' ± ');
}

async function priors(): Promise<void> {
  const settings = [
    {},
    ...[1, 3, 8, 15].map((morphLength) => ({ morphLength })),
    ...[0.05, 0.95].map((hapaxShare) => ({ hapaxShare })),
  ];
  const rows = [];
  for (const name of ['fi', 'en']) {
    const counts = await readCounts(name);
    const row = [name];
    for (const options of settings) row.push(boundaryF(name, await induceMorphs(counts, options)));
    rows.push(row);
  }
  printTable(
    ['Boundary F', ...settings.map((options) => Object.entries(options).flat().join(' ') || 'defaults')],
    rows,
  );
}

async function crf(): Promise<void> {
  const rows = [];
  for (const name of ['fi', 'en', 'cs']) {
    const labelled = corpusLines(`${name}-morphs/train.txt`);
    // Czech has no count list, so its training words are the raw ones.
    const raw = name === 'cs' ? labelled.map((word) => word.replaceAll(' ', '')) : await readCounts(name);
    const supervised = await train(labelled, { features: 'morphs' });
    rows.push([name, boundaryF(name, supervised), boundaryF(name, await train(labelled, { features: 'morphs', raw }))]);
  }
  printTable(['Boundary F', 'CRF, supervised', 'CRF, with raw words'], rows);
}

export function run(args: string[]): Promise<void> {
  return runParts(args, { unsupervised, priors, crf });
}
