// Unsupervised word segmentation beside Zhikov's Tables 5 and 6. Arguments choose among en, ja and th.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { evaluate } from '../../src/evaluation/metrics.js';
import { toCorpus } from '../../src/methods/mdl/segmentation.js';
import { corpusLines } from '../corpora.js';
import { bitsOf, goldCuts, PHASE_HEADER, phaseRows, withoutSpaces, type Experiment } from '../induce/phases.js';
import { runParts } from '../parts.js';
import { inScratchFolder, measureKireme } from '../process.js';
import { printTable, score } from '../table.js';

function english(): Experiment[] {
  const gold = corpusLines('en-childes/all.txt');
  // Table 5 does not say so, but its code lengths are those of the corpus without line ends.
  const paper = { baseline: '.8781, .6898', single: '.8308, .5823', summed: '.8777, .6859', final: '.9070, .7499' };
  return [
    { name: 'en-childes', gold, order: 3, alpha: 1.2, paper: { final: '.9092, .7542' } },
    { name: 'en-childes as one line', gold: [gold.join(' ')], order: 3, alpha: 1.2, paper },
  ];
}

function withAndWithoutRaw(experiment: Experiment, rawFiles: string[]): Experiment[] {
  const name = `${experiment.name}, with statistics from ${rawFiles.join(' and ')}`;
  return [experiment, { ...experiment, name, statisticsFrom: rawFiles.flatMap(corpusLines), paper: {} }];
}

function japanese(): Experiment[] {
  const gold = ['ja-wiki/train.txt', 'ja-web/train.txt'].flatMap(corpusLines);
  const paper = { baseline: '.8208, .5784', single: '.8353, .6119', summed: '.8562, .6501', final: '.8855, .7131' };
  const name = 'ja-wiki and ja-web (the paper: Kyoto)';
  return withAndWithoutRaw({ name, gold, order: 2, alpha: 0, paper }, ['raw/ja-wiki.txt', 'raw/ja-chat.txt']);
}

function thai(): Experiment[] {
  const gold = corpusLines('th-tud/train.txt');
  const experiment = { name: 'th-tud (the paper: BEST-E)', gold, order: 5, paper: { final: '.9081, .7793' } };
  return withAndWithoutRaw(experiment, ['raw/th-wiki.txt', 'raw/th-news.txt']);
}

async function printTargets(): Promise<void> {
  const gold = corpusLines('en-childes/all.txt');
  await inScratchFolder((folder) => {
    const [raw, cut] = ['raw.txt', 'cut.txt'].map((name) => join(folder, name));
    writeFileSync(raw, withoutSpaces(gold).join('\n'));
    const { seconds, cpuSeconds } = measureKireme(['induce', raw], cut);
    const { token } = evaluate(gold, readFileSync(cut, 'utf8').split('\n'));
    printTable(
      ['en-childes', 'measured', 'the paper'],
      [
        ['token F of `kireme induce`', score(token.f), '.7542'],
        ['seconds, for the whole command', `${seconds.toFixed(2)} (CPU ${cpuSeconds.toFixed(2)})`, '2.60'],
        ['bits for the gold cut', bitsOf(toCorpus(withoutSpaces(gold)), goldCuts(gold)), '300,490.52'],
      ],
    );
  });
}

async function printPhases(experiments: readonly Experiment[]): Promise<void> {
  for (const experiment of experiments) {
    console.log(`${experiment.name}\n`);
    printTable(PHASE_HEADER, await phaseRows(experiment));
  }
}

export function run(args: string[]): Promise<void> {
  return runParts(args, {
    targets: printTargets,
    en: () => printPhases(english()),
    ja: () => printPhases(japanese()),
    th: () => printPhases(thai()),
  });
}
