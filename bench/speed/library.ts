// The ready models without tags, called from a program.
import { load, readDictionary, readLabelled, train, type Segmenter } from '../../dist/index.js';
import { readCrfModel } from '../../dist/model/crf-model.js';
import { CrfDecoder } from '../../dist/segment/crf-decoder.js';
import { Segmenter as PlainSegmenter } from '../../dist/segment/segmenter.js';
import { corpusPath, every } from '../corpora.js';
import { intl, INTL, jieba, JIEBA, JIEBA_WASM, jiebaWasm, kuromoji, lindera } from '../segmenters.js';
import { medians, printSpeeds, speedOf, type Measures } from './rounds.js';
import { libraryOf, textOf, type Setting } from './setting.js';

/** Slower tools would take most of the suite's time on the whole text, so they get every so many of its lines. */
const PEER_STEP = 4;
export const SLOW_PEER_STEP = 40;

const JUMAN = '/usr/share/mecab/dic/juman';
const MANY_WORDS = 100_000;
export const TWO_WORDS = ['東京都庁', 'Maple Pad'];
const EMOJI = ['😀', '🙏🏻', '❤️', '👩‍💻', '🇯🇵'];

const TEXTS = { ja: ['ja-wiki', 'ja-chat'], zh: ['zh-wiki', 'zh-news'], th: ['th-wiki', 'th-news'] };

async function peersOf(language: string, lines: readonly string[]): Promise<Measures> {
  const [some, few] = [every(PEER_STEP, lines), every(SLOW_PEER_STEP, lines)];
  if (language === 'ja') return { kuromoji: speedOf(await kuromoji(), few), Lindera: speedOf(lindera(), few) };
  return language === 'zh' ? { [JIEBA]: speedOf(jieba(), some), [JIEBA_WASM]: speedOf(jiebaWasm(), some) } : {};
}

/**
 * The last row cuts the first lines over and over, so their patterns stay in the processor's cache. It shows how fast
 * `split` would be if memory cost nothing.
 */
export async function split(setting: Setting): Promise<void> {
  for (const [language, names] of Object.entries(TEXTS)) {
    const lines = textOf(setting, ...names);
    const measures: Measures = {};
    for (const build of setting.builds) {
      const model = await (await libraryOf(build)).load(language);
      measures[`split${build.name}`] = speedOf((line) => model.split(line), lines);
      if (build.name !== '') continue;
      const repeated = new Array<string[]>(100).fill(textOf({ characters: 10_000 }, names[0]));
      measures.boundaries = speedOf((line) => model.boundaries(line), lines);
      measures['split, from the cache'] = speedOf((line) => model.split(line), repeated.flat());
    }
    measures[INTL] = speedOf(intl(language), every(PEER_STEP, lines));
    printSpeeds(language, medians(setting.rounds, { ...measures, ...(await peersOf(language, lines)) }), [INTL]);
  }
}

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

/** Each way of calling `ja`, as a share of plain `split`. */
export async function calls(setting: Setting): Promise<void> {
  const lines = textOf(setting, 'ja-wiki');
  const words = await manyUserWords();
  for (const build of setting.builds) {
    const ja = await (await libraryOf(build)).load('ja');
    const splitBy = (model: Segmenter, text = lines): Measures[string] => speedOf((line) => model.split(line), text);
    const measures: Measures = {
      split: splitBy(ja),
      'two user words': splitBy(ja.with({ userWords: TWO_WORDS })),
      '100,000 user words': splitBy(ja.with({ userWords: words })),
      'a protected expression': splitBy(ja.with({ protect: [/[A-Z]{2,}-?\d+/] })),
      'tokens with confidence': speedOf((line) => ja.tokens(line, { confidence: true }), lines),
    };
    if (build.name === '') {
      const { file } = await load('ja');
      const plain = new PlainSegmenter(new CrfDecoder(readCrfModel(file), [], file.settings, () => undefined), file);
      const labels = (await readLabelled(corpusPath('ja-gsd/train.txt'))).slice(0, 200);
      const raw = textOf({ characters: 100_000 }, 'ja-chat');
      const adapted = await train([], { from: await load('ja'), raw, dictionary: words.slice(0, 100) });
      Object.assign(measures, {
        tokens: speedOf((line) => ja.tokens(line), lines),
        'iterating segment': speedOf((line) => iterate(ja, line), lines),
        'an emoji in each line': splitBy(ja, lines.map(withEmoji)),
        'adapted to raw text and a word list': splitBy(adapted),
        'trained on labels of another standard': splitBy(await train(labels, { from: await load('ja') })),
        'the JavaScript kernel': splitBy(plain, every(PEER_STEP, lines)),
      });
    }
    printSpeeds(`ja${build.name}`, medians(setting.rounds, measures), ['split']);
  }
}
