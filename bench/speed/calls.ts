// Each way of calling a Japanese model, as a share of plain `split`.
import { load, readDictionary } from '../../dist/index.js';
import { CrfDecoder } from '../../dist/segment/crf-decoder.js';
import { readCrfModel } from '../../dist/model/crf-model.js';
import { Segmenter } from '../../dist/segment/segmenter.js';
import { corpusLines, every } from '../corpora.js';
import { intl, INTL } from '../segmenters.js';
import { printSpeeds, speedOf } from './library.js';
import { medians } from './rounds.js';
import type { Setting } from './setting.js';

const JUMAN = '/usr/share/mecab/dic/juman';
const MANY_WORDS = 100_000;
const EMOJI = ['😀', '🙏🏻', '❤️', '👩‍💻', '🇯🇵'];
const SLOW_STEP = 5;

/** Real words, evenly drawn from a large dictionary, so that most lines hold several. */
export async function manyUserWords(): Promise<string[]> {
  const forms = [...new Set((await readDictionary(JUMAN)).map(({ form }) => form))].filter((form) => form.length > 1);
  return every(Math.floor(forms.length / MANY_WORDS), forms).slice(0, MANY_WORDS);
}

function withEmoji(line: string, index: number): string {
  const middle = line.length >> 1;
  return line.slice(0, middle) + EMOJI[index % EMOJI.length] + line.slice(middle);
}

function iterate(segmenter: Segmenter, line: string): { length: number } {
  let length = 0;
  for (const { segment, isWordLike } of segmenter.segment(line)) if (isWordLike || segment !== '') length++;
  return { length };
}

export async function calls(setting: Setting): Promise<void> {
  const lines = corpusLines('raw/ja-wiki.txt');
  const ja = await load(setting.ja ?? 'ja');
  const two = ja.with({ userWords: ['東京都庁', 'Maple Pad'] });
  const many = ja.with({ userWords: await manyUserWords() });
  const { file } = ja;
  const plain = new Segmenter(new CrfDecoder(readCrfModel(file), [], file.settings, () => undefined), file);
  const speeds = medians<string>(setting.rounds, {
    split: speedOf((line) => ja.split(line), lines),
    'split, two user words': speedOf((line) => two.split(line), lines),
    'split, 100,000 user words': speedOf((line) => many.split(line), lines),
    'split, an emoji in each line': speedOf((line) => ja.split(line), lines.map(withEmoji)),
    tokens: speedOf((line) => ja.tokens(line), lines),
    'iterating segment': speedOf((line) => iterate(ja, line), lines),
    'tokens with confidence': speedOf((line) => ja.tokens(line, { confidence: true }), lines),
    'split, JavaScript kernel': speedOf((line) => plain.split(line), lines),
    [INTL]: speedOf(intl('ja'), every(SLOW_STEP, lines)),
  });
  printSpeeds('raw/ja-wiki.txt', speeds, ['split', INTL]);
}
