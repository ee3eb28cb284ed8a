// The accuracy tables of docs/benchmarks.md. With no argument, every part runs.
import { scoreExample } from '../../dist/crf/example.js';
import { viterbi } from '../../dist/crf/viterbi.js';
import { errorReduction } from '../../dist/evaluation/scores.js';
import { toFeatureSet } from '../../dist/features/named-sets.js';
import type { Resources } from '../../dist/features/resources.js';
import { NEW_TEXT } from '../../dist/features/source.js';
import {
  evaluate,
  load,
  readDictionary,
  readLabelled,
  type Scores,
  type Segmenter,
  type Sentence,
} from '../../dist/index.js';
import { applyDecisions } from '../../dist/text/character-view.js';
import { BOUNDARY, isBlank, NO_BOUNDARY, rawSentence, toSentence, UNKNOWN } from '../../dist/text/sentence.js';
import { fit } from '../../dist/train/fit/fit.js';
import { prepareResources } from '../../dist/train/read/resources.js';
import { rawView } from '../../dist/train/read/sentences.js';
import { encode } from '../../dist/train/fit/crf.js';
import { readAnew, trainAnew } from '../../dist/train/pipeline.js';
import { corpusLines, corpusPath, every } from '../corpora.js';
import { runCrfsuite } from '../crfsuite.js';
import { JUMAN_DICTIONARY } from '../lattices/resources.js';
import { runParts } from '../parts.js';
import { printTable, score } from '../table.js';

interface Row {
  readonly trainedOn: readonly string[];
  /** Every so many lines of the training files are used. */
  readonly step: number;
  readonly scoredOn: readonly string[];
  readonly raw: readonly string[];
}

const JAPANESE = { trainedOn: ['ja-wiki'], step: 1, scoredOn: ['ja-wiki', 'ja-web'], raw: ['ja-wiki', 'ja-chat'] };
const BOTH = { ...JAPANESE, trainedOn: ['ja-wiki', 'ja-web'] };
const THAI = { trainedOn: ['th-tud'], step: 1, scoredOn: ['th-tud'], raw: ['th-wiki', 'th-news'] };
const NEWS = { trainedOn: ['zh-news'], step: 1, scoredOn: ['zh-news'], raw: ['zh-news'] };
const GSD = { trainedOn: ['zh-gsd'], step: 1, scoredOn: ['zh-gsd'], raw: ['zh-wiki', 'zh-news'] };
const CURVE = [1, 10, 100].map((step) => ({ ...JAPANESE, step }));
const ROWS: readonly Row[] = [...CURVE, BOTH, THAI, { ...THAI, step: 10 }, NEWS, { ...NEWS, step: 100 }, GSD];

let last: { key: string; resources: Resources } | undefined;

/** Rows with the same raw text follow one another, and share the front end's work. */
async function resourcesOf({ raw }: Row, features: string): Promise<Resources> {
  const key = [features, ...raw].join();
  if (last?.key !== key) {
    const lines = raw.flatMap((name) => corpusLines(`raw/${name}.txt`));
    last = { key, resources: await prepareResources({ raw: lines }, [toFeatureSet(features)]) };
  }
  return last.resources;
}

function nameOf({ trainedOn, step }: Row): string {
  return `${trainedOn.join(' + ')}${step > 1 ? ` 1/${step}` : ''}`;
}

function labelsOf({ trainedOn, step }: Row): Sentence[] {
  return trainedOn.flatMap((name) => every(step, corpusLines(`${name}/train.txt`)).map(toSentence));
}

function scoresOf(model: Segmenter, corpus: string): Scores {
  return evaluate(corpusLines(`${corpus}/dev.txt`), model);
}

const COLUMNS = ['trained on', 'scored on', 'supervised', 'with raw text', 'error reduction'];
const RECALLS = ['known recall', 'unknown recall'];

async function compareRows(rows: readonly Row[], features: string): Promise<void> {
  const featureSet = toFeatureSet(features);
  const cells: string[][] = [];
  for (const row of rows) {
    const supervised = await trainAnew({}, labelsOf(row), featureSet);
    const semiSupervised = await trainAnew(await resourcesOf(row, features), labelsOf(row), featureSet);
    for (const corpus of row.scoredOn) {
      const [before, after] = [supervised, semiSupervised].map((model) => scoresOf(model, corpus));
      const reduction = `${(100 * (errorReduction(before.token.f, after.token.f) ?? NaN)).toFixed(1)}%`;
      const recalls = (['known', 'unknown'] as const).map(
        (kind) => `${score(before[kind].recall)} → ${score(after[kind].recall)}`,
      );
      cells.push([nameOf(row), corpus, score(before.token.f), score(after.token.f), reduction, ...recalls]);
      console.error(cells.at(-1)?.join('  '));
    }
  }
  printTable([...COLUMNS, ...RECALLS], cells);
}

async function withDictionary(): Promise<void> {
  const dictionary = await readDictionary(JUMAN_DICTIONARY);
  const cells: string[][] = [];
  for (const row of [JAPANESE, BOTH]) {
    const resources = { ...(await resourcesOf(row, 'default')), dictionary };
    const model = await trainAnew(resources, labelsOf(row), toFeatureSet('default'));
    cells.push([
      `${nameOf(row)}, raw text, JUMAN`,
      ...row.scoredOn.map((corpus) => score(scoresOf(model, corpus).token.f)),
    ]);
  }
  printTable(['trained on', ...JAPANESE.scoredOn], cells);
}

async function withCrfsuite(): Promise<void> {
  const cells: string[][] = [];
  for (const corpus of ['ja-wiki', 'th-tud']) {
    const { predicted } = await runCrfsuite(corpusPath(`${corpus}/train.txt`), corpusPath(`${corpus}/dev.txt`));
    cells.push([corpus, score(evaluate(corpusLines(`${corpus}/dev.txt`), predicted).token.f)]);
  }
  printTable(['trained and scored on', 'CRFsuite on the output of `features`'], cells);
}

/** The same weights twice: summed attribute by attribute in floating point, and as the model that `train` writes. */
async function compiledAgainstPlain(): Promise<void> {
  const inputs = [
    await resourcesOf(JAPANESE, 'default'),
    labelsOf(JAPANESE),
    toFeatureSet('default'),
    { search: false },
  ] as const;
  const compiled = await trainAnew(...inputs);
  const { encoder, examples, settings } = await encode(readAnew(...inputs).input, {});
  const weights = await fit(encoder, examples, settings, {});
  const plainly = (line: string): Sentence => {
    const sentence = rawSentence(toSentence(line).text);
    const view = rawView(compiled.file.settings, sentence.text);
    const example = encoder.example({ view, labels: view.marks, block: NEW_TEXT });
    applyDecisions(sentence, view, viterbi(scoreExample(example, weights), view.marks));
    return { ...sentence, marks: sentence.marks.map((mark) => (mark === UNKNOWN ? NO_BOUNDARY : mark)) };
  };
  const cells = JAPANESE.scoredOn.map((corpus) => {
    const gold = corpusLines(`${corpus}/dev.txt`);
    const fs = [evaluate(gold, gold.map(plainly)), evaluate(gold, compiled)];
    return [corpus, ...fs.map(({ token }) => score(token.f))];
  });
  printTable(['scored on', 'floating point', 'compiled'], cells);
}

const READY_TESTS = {
  ja: ['ja-wiki/dev.txt', 'ja-web/dev.txt', 'ja-gsd/dev.conllu'],
  zh: ['zh-gsd/dev.txt', 'zh-news/dev.txt'],
  th: ['th-tud/dev.txt', 'th-tud/dev.conllu', 'th-social/dev.pipe'],
};

const BINS = 10;

/** Expected calibration error: over bins of equal width, how far confidence is from the share of tokens that are right. */
function calibrationError(gold: readonly Sentence[], model: Segmenter): number {
  const excess = new Float64Array(BINS);
  let count = 0;
  for (const { text, marks } of gold) {
    for (const { text: word, start, end, confidence = 0 } of model.tokens(text, { confidence: true })) {
      if (isBlank(word)) continue;
      const isRight = marks[start] === BOUNDARY && marks.indexOf(BOUNDARY, start + 1) === end;
      excess[Math.min(BINS - 1, Math.floor(BINS * confidence))] += confidence - Number(isRight);
      count++;
    }
  }
  return excess.reduce((sum, value) => sum + Math.abs(value), 0) / count;
}

async function readyModels(): Promise<void> {
  const cells: string[][] = [];
  for (const [name, files] of Object.entries(READY_TESTS)) {
    const model = await load(name);
    for (const file of files) {
      const gold = await readLabelled(corpusPath(file));
      const { token, unknown } = evaluate(gold, model);
      cells.push([name, file, ...[token.f, unknown.recall, calibrationError(gold, model)].map(score)]);
    }
  }
  printTable(['model', 'scored on', 'token F', 'unknown recall', 'expected calibration error'], cells);
}

export function run(args: string[]): Promise<void> {
  return runParts(args, {
    compiled: compiledAgainstPlain,
    dictionary: withDictionary,
    table: () => compareRows(ROWS, 'default'),
    zhikov: () => compareRows(CURVE, 'zhikov'),
    crfsuite: withCrfsuite,
    ready: readyModels,
  });
}
