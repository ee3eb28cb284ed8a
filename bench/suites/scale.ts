// Training at scale. Arguments: [PART...]. KIREME_BASELINE may name another build's dist/cli/main.js, which the parts
// `threads` and `labels` then time in the same run. KIREME_COPIES lists the sizes of the part `raw`, such as 10,70.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toFeatureSet } from '../../dist/features/named-sets.js';
import { evaluate, load, readLabelled } from '../../dist/index.js';
import { respellWord } from '../../dist/text/respelling.js';
import { trainAnew } from '../../dist/train/pipeline.js';
import { frontEndSections, statisticsOf, withShares } from '../../dist/methods/front-end.js';
import { readRawCorpus, type RawPart } from '../../dist/statistics/raw-corpus.js';
import { lengthOf } from '../../dist/statistics/sample.js';
import { ngramsSuiting } from '../../dist/statistics/settings.js';
import { learnWords } from '../../dist/methods/mdl/learn.js';
import { corpusLines, corpusPath, every } from '../corpora.js';
import { runParts } from '../parts.js';
import { COMMAND, inScratchFolder, measureNode } from '../process.js';
import { writeLongText } from '../scale/long-text.js';
import { trainingArguments } from '../speed/setting.js';
import { printTable, score } from '../table.js';

const RAW = ['raw/ja-wiki.txt', 'raw/ja-chat.txt'];
const HEADER = ['seconds', 'CPU seconds', 'peak MB', 'token F'];
const BASELINE = process.env.KIREME_BASELINE;

/** Runs `train`, and gives its row of a table. */
async function measure(args: string[], model: string, gold: string, command = COMMAND): Promise<string[]> {
  const { seconds, cpuSeconds, peakBytes } = measureNode([command, ...args, '-o', model, '--quiet']);
  const { f } = evaluate(await readLabelled(gold), await load(model)).token;
  return [seconds.toFixed(1), cpuSeconds.toFixed(1), (peakBytes / 1e6).toFixed(0), score(f)];
}

/** A row for the baseline, and for one thread and two, whose models must be the same. */
async function onThreads(title: string, args: string[], gold: string, folder: string): Promise<void> {
  const rows = BASELINE ? [['baseline', ...(await measure(args, join(folder, '0'), gold, BASELINE))]] : [];
  for (const threads of ['1', '2']) {
    rows.push([
      `--threads ${threads}`,
      ...(await measure([...args, '--threads', threads], join(folder, threads), gold)),
    ]);
  }
  printTable([title, ...HEADER], rows);
  if (!readFileSync(join(folder, '1')).equals(readFileSync(join(folder, '2')))) throw new Error('the models differ');
}

function threads(folder: string): Promise<void> {
  return onThreads('ja-wiki, 14M raw characters', trainingArguments('ja'), corpusPath('ja-wiki/dev.txt'), folder);
}

/** MeCab's cut of the raw text, of which every fiftieth line is held out. */
function labels(folder: string): Promise<void> {
  // MeCab reads only the first of the files that it is given.
  const input = Buffer.concat(RAW.map((name) => readFileSync(corpusPath(name))));
  const output = execFileSync('mecab', ['-b', '1000000', '-Owakati'], { input, maxBuffer: 2 ** 30 });
  const lines = output.toString().replaceAll('\ufffd', '').split('\n');
  const [training, gold] = ['training.txt', 'gold.txt'].map((name) => join(folder, name));
  writeFileSync(training, lines.filter((_, index) => index % 50 !== 0).join('\n'));
  writeFileSync(gold, every(50, lines).join('\n'));
  return onThreads('7.5M labelled tokens', ['train', training, '--no-search'], gold, folder);
}

/** All but the first copy of the text are disguised, so the scores show only that the model works. */
async function raw(folder: string): Promise<void> {
  const text = `${RAW.flatMap(corpusLines).join('\n')}\n`;
  const path = join(folder, 'raw.txt');
  const rows: string[][] = [];
  for (const copies of (process.env.KIREME_COPIES ?? '10,70').split(',').map(Number)) {
    writeLongText(path, text, copies);
    const args = ['train', corpusPath('ja-wiki/train.txt'), '--raw', path];
    const row = await measure(args, join(folder, 'model'), corpusPath('ja-wiki/dev.txt'));
    rows.push([`${Math.round((copies * text.length) / 1e6)}M`, ...row]);
    rmSync(path);
  }
  printTable(['raw characters', ...HEADER], rows);
}

/**
 * What samples and shards cost. No real text at hand is long enough to need them, so the limits are scaled down until
 * 14M characters meet them as 60M to 240M would meet the real ones.
 */
async function samples(): Promise<void> {
  const lines = RAW.flatMap(corpusLines).map(respellWord);
  const labelled = await readLabelled(corpusPath('ja-wiki/train.txt'));
  const golds = await Promise.all(
    ['ja-wiki/dev.txt', 'ja-web/train.txt'].map((name) => readLabelled(corpusPath(name))),
  );
  const lexicon = withShares(await learnWords(lines, {}, {}));
  const sampleLength = 1_000_000;
  const shards: RawPart[] = [];
  for (let shard = 0, size = Math.ceil(lines.length / 4); shard < 4; shard++) {
    const own = lines.slice(shard * size, (shard + 1) * size);
    const sections = new Map(await frontEndSections(own, { sampleLength }, {}));
    shards.push({ kind: 'entropy', settings: { characters: lengthOf(own) }, sections });
  }
  const cases: [string, RawPart[], Parameters<typeof readRawCorpus>[1]][] = [
    ['all of it', [lines], {}],
    ['all counted, 1/14 labelled', [lines], { sampleLength }],
    ['the same in four shards', shards, { sampleLength }],
    ['1/4 counted, 1/14 labelled', [lines], { sampleLength, memoryBudget: 3.5 * lengthOf(lines) }],
  ];
  const rows: string[][] = [];
  for (const [name, parts, limits] of cases) {
    const corpus = await readRawCorpus(parts, limits);
    const statistics = await statisticsOf(corpus, ngramsSuiting(corpus.sample, corpus.countedLength));
    const resources = { raw: { statistics, lexicon, sample: corpus.sample } };
    const model = await trainAnew(resources, labelled, toFeatureSet('default'), { search: false });
    rows.push([name, ...golds.map((gold) => score(evaluate(gold, model).token.f))]);
  }
  printTable(['14M raw characters', 'ja-wiki dev', "ja-web's training set"], rows);
}

export function run(names: string[]): Promise<void> {
  return inScratchFolder((folder) => runParts(names, { threads, labels, raw, samples }, folder));
}
