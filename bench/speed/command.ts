import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { corpusPath } from '../corpora.js';
import { peerPath } from '../peers.js';
import {
  COMMAND,
  cpuSecondsOf,
  inScratchFolder,
  measureKireme,
  measureNode,
  timeProgram,
  type Usage,
} from '../process.js';
import { printTable } from '../table.js';
import { manyUserWords, TWO_WORDS } from './library.js';
import { median, medians, megabytes } from './rounds.js';
import { textOf, type Setting } from './setting.js';

const MECAB = 'mecab -Owakati';
/** MeCab breaks up any line that is longer than its buffer. */
const MECAB_FLAGS = ['-Owakati', '-d', '/var/lib/mecab/dic/juman-utf8', '--input-buffer-size=1000000'];
const LONG_INPUT_BYTES = 1e9;

function segmentArguments(input: string, threads: number): string[] {
  return [COMMAND, 'segment', input, '-m', 'ja', '--threads', String(threads), '--quiet'];
}

export function printTimes(title: string, seconds: Record<string, number>, peer: string): void {
  printTable(
    [title, 'processor seconds', `× ${peer}`],
    Object.entries(seconds).map(([name, time]) => [name, time.toFixed(2), (seconds[peer] / time).toFixed(2)]),
  );
}

/** Both Japanese raw files over and over. They are far larger than any cache, so repeating them flatters nothing. */
function writeLongInput(folder: string, length: number): string {
  const path = join(folder, 'long.txt');
  const text = Buffer.concat(['raw/ja-wiki.txt', 'raw/ja-chat.txt'].map((name) => readFileSync(corpusPath(name))));
  writeFileSync(path, '');
  for (let left = length; left > 0; left -= text.length) {
    appendFileSync(path, left >= text.length ? text : text.subarray(0, text.indexOf('\n', left) + 1));
  }
  return path;
}

export async function command(setting: Setting): Promise<void> {
  const words = await manyUserWords();
  return inScratchFolder((folder) => {
    const files = { input: textOf(setting, 'ja-wiki'), few: TWO_WORDS, many: words };
    const [input, few, many] = Object.entries(files).map(([name, lines]) => {
      const path = join(folder, `${name}.txt`);
      writeFileSync(path, `${lines.join('\n')}\n`);
      return path;
    });
    const ours = (...flags: string[]): number =>
      cpuSecondsOf(process.execPath, [...segmentArguments(input, 1), ...flags]);
    const seconds = medians(setting.rounds, {
      segment: () => ours(),
      '--to jsonl': () => ours('--to', 'jsonl'),
      'two user words': () => ours('--user-dict', few),
      '100,000 user words': () => ours('--user-dict', many),
      [MECAB]: () => cpuSecondsOf('mecab', [...MECAB_FLAGS, input]),
    });
    printTimes('the command with ja', seconds, MECAB);
  });
}

export function threads(setting: Setting): Promise<void> {
  return inScratchFolder((folder) => {
    const input = writeLongInput(folder, LONG_INPUT_BYTES);
    const seconds = medians(setting.rounds, {
      1: () => timeProgram(process.execPath, segmentArguments(input, 1)).seconds,
      2: () => timeProgram(process.execPath, segmentArguments(input, 2)).seconds,
    });
    printTable(
      [`threads, on ${megabytes(LONG_INPUT_BYTES)} MB`, 'seconds', 'MB/s', '× one thread'],
      Object.entries(seconds).map(([count, time]) => [
        count,
        time.toFixed(2),
        megabytes(LONG_INPUT_BYTES / time),
        (seconds[1] / time).toFixed(2),
      ]),
    );
  });
}

export function memory(): Promise<void> {
  return inScratchFolder((folder) => {
    const rows = [100e6, 1e9].map((length) => {
      const input = writeLongInput(folder, length);
      const peaks = ['1', '2'].map(
        (count) => measureKireme(['segment', input, '-m', 'ja', '--threads', count]).peakBytes,
      );
      return [length, ...peaks].map(megabytes);
    });
    printTable(['input, MB', 'peak memory on one thread, MB', 'on two'], rows);
  });
}

/** In a new process each, from the import to the first tokens: the time of a process that does nothing is taken off. */
export function loading({ rounds, builds }: Setting): void {
  const samples = { ja: '寿司を食べた', zh: '我们吃了饺子', th: 'ฉันกินข้าว', 'ja-tagged': '寿司を食べた' };
  const kuromoji = JSON.stringify(peerPath('kuromoji'));
  const programs: Record<string, string[]> = { nothing: ['-e', ''] };
  for (const { name, library, command } of builds) {
    for (const [model, text] of Object.entries(samples)) {
      const program = `import('${library}').then(({ load }) => load('${model}')).then((model) => model.tokens('${text}'))`;
      programs[model + name] = ['-e', program];
    }
    programs[`the command with ja, on no input${name}`] = [command, 'segment', devNull, '-m', 'ja'];
  }
  programs.kuromoji = [
    '-e',
    `require(${kuromoji}).builder({ dicPath: ${kuromoji} + '/dict' }).build((_, model) => model.tokenize('${samples.ja}'))`,
  ];
  const runs = Array.from({ length: 2 * rounds + 1 }, () => Object.values(programs).map((flags) => measureNode(flags)));
  const usages = Object.keys(programs).map((_, index) => {
    const of = (field: keyof Usage): number => median(runs.map((run) => run[index][field]));
    return { seconds: of('seconds'), cpuSeconds: of('cpuSeconds'), peakBytes: of('peakBytes') };
  });
  const [idle, peer] = [usages[0], usages[usages.length - 1]];
  printTable(
    ['loading', 'ms', "share of kuromoji's", 'processor ms', "share of kuromoji's", 'peak MB'],
    usages
      .slice(1)
      .map(({ seconds, cpuSeconds, peakBytes }, index) => [
        Object.keys(programs)[index + 1],
        (1000 * (seconds - idle.seconds)).toFixed(0),
        ((seconds - idle.seconds) / (peer.seconds - idle.seconds)).toFixed(2),
        (1000 * (cpuSeconds - idle.cpuSeconds)).toFixed(0),
        ((cpuSeconds - idle.cpuSeconds) / (peer.cpuSeconds - idle.cpuSeconds)).toFixed(2),
        megabytes(peakBytes),
      ]),
  );
}
