// ja-tagged beside kuromoji, Sudachi and MeCab.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { every } from '../corpora.js';
import { cpuSecondsOf, inScratchFolder } from '../process.js';
import { kuromoji, type KuromojiToken } from '../segmenters.js';
import { printTimes } from './command.js';
import { SLOW_PEER_STEP } from './library.js';
import { medians, printSpeeds, speedOf, type Measures } from './rounds.js';
import { libraryOf, textOf, type Setting } from './setting.js';

const MECAB = ['-d', '/var/lib/mecab/dic/juman-utf8', '--input-buffer-size=1000000'];
const SUDACHI = fileURLToPath(new URL('sudachi.py', import.meta.url));

function size(field?: string): number {
  return field?.length ?? 0;
}

function readKuromoji(tokens: readonly KuromojiToken[]): { length: number } {
  let length = 0;
  for (const token of tokens) {
    length += size(token.surface_form) + size(token.pos) + size(token.pos_detail_1) + size(token.basic_form);
    length +=
      size(token.reading) + size(token.pronunciation) + size(token.conjugated_type) + size(token.conjugated_form);
  }
  return { length };
}

/** Sudachi is measured if SUDACHI_PYTHON names a Python that has sudachipy and sudachidict-core. */
function sudachi(lines: readonly string[]): Measures {
  const python = process.env.SUDACHI_PYTHON;
  if (python === undefined) return {};
  const run = (mode: string): number => Number(execFileSync(python, [SUDACHI, mode], { input: lines.join('\n') }));
  return { 'Sudachi, from Python': () => run('fields'), 'Sudachi, with no field read': () => run('none') };
}

/**
 * Kireme works out each distinct word once. So the first row is of a model that has seen the text, and the second of
 * one that has just been loaded.
 */
export async function tokens(setting: Setting): Promise<void> {
  const lines = textOf(setting, 'ja-wiki');
  const few = every(SLOW_PEER_STEP, lines);
  const measures: Measures = {};
  const firstTimes: Record<string, number> = {};
  for (const build of setting.builds) {
    const model = await (await libraryOf(build)).load('ja-tagged');
    const measure = speedOf((line) => {
      let length = 0;
      for (const token of model.tokens(line)) {
        length += size(token.text) + size(token.tag) + size(token.fineTag) + size(token.lemma) + size(token.reading);
        length += size(token.pronunciation) + size(token.conjugationType) + size(token.conjugationForm);
      }
      return { length };
    }, lines);
    measures[`tokens${build.name}`] = measure;
    firstTimes[`tokens, the first time${build.name}`] = measure();
  }
  const tokenize = await kuromoji();
  measures.kuromoji = speedOf((line) => readKuromoji(tokenize(line)), few);
  const speeds = medians(setting.rounds, { ...measures, ...sudachi(few) });
  printSpeeds('ja-tagged, every field read', { ...firstTimes, ...speeds }, ['kuromoji']);
}

/** The whole command, with its start. */
export function mecab(setting: Setting): Promise<void> {
  return inScratchFolder((folder) => {
    const input = join(folder, 'input.txt');
    writeFileSync(input, `${textOf(setting, 'ja-wiki').join('\n')}\n`);
    const measures: Measures = { MeCab: () => cpuSecondsOf('mecab', [...MECAB, input]) };
    for (const { name, command } of setting.builds) {
      const flags = [command, 'segment', input, '-m', 'ja-tagged', '--to', 'mecab', '--threads', '1'];
      measures[`--to mecab${name}`] = () => cpuSecondsOf(process.execPath, flags);
    }
    printTimes('the command with ja-tagged', medians(setting.rounds, measures), 'MeCab');
  });
}
