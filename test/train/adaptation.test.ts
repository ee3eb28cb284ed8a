import { beforeAll, describe, expect, test } from 'vitest';
import { toFeatureSet } from '../../src/features/named-sets.js';
import { evaluate, load, train, type Segmenter, type TrainOptions } from '../../src/index.js';
import { createRandom } from '../../src/support/random.js';
import type { CharacterView } from '../../src/text/character-view.js';
import { isOtherLanguage } from '../../src/train/read/suitability.js';
import { wordPatterns } from '../../src/train/word-list/patterns.js';
import { sampleLines } from '../support/samples.js';
import { unspaced } from '../methods/language.js';

// An invented language of 150 Han characters. Its new domain shares the commonest words, and has others of its own.
const random = createRandom(5);
const pick = (count: number) => Math.floor(random() * count);
const inventWords = (count: number, shortest: number) =>
  Array.from({ length: count }, () =>
    String.fromCodePoint(...Array.from({ length: shortest + pick(3) }, () => 0x5000 + pick(150))),
  );
const oldWords = inventWords(2000, 1);
const newWords = inventWords(300, 2);
const zipf = (words: string[]) => words[Math.floor((words.length + 1) ** random()) - 1];
const sentences = (count: number, word: () => string) =>
  Array.from({ length: count }, () => Array.from({ length: 5 + pick(8) }, word).join(' '));
const oldDomain = (count: number) => sentences(count, () => zipf(oldWords));
const newDomain = (count: number) => sentences(count, () => zipf(random() < 0.3 ? newWords : oldWords));

const [labelled, oldRaw, oldDev] = [oldDomain(900), unspaced(oldDomain(1500)), oldDomain(300)];
const [newRaw, newDev] = [unspaced(newDomain(1300)), newDomain(300)];
const errorOf = (model: Segmenter, gold: string[]) => 1 - evaluate(gold, model).token.f!;

async function withWarnings(options: TrainOptions, labels: string[] = []) {
  const warnings: string[] = [];
  const model = await train(labels, { ...options, onWarning: (message) => warnings.push(message) });
  return { model, warnings };
}

const bases = {} as Record<'supervised' | 'semi-supervised', Segmenter>;
beforeAll(async () => {
  bases.supervised = await load(await (await train(labelled, { search: false })).toBytes());
  bases['semi-supervised'] = await load(await (await train(labelled, { search: false, raw: oldRaw })).toBytes());
});

describe('raw text', () => {
  test.each(['supervised', 'semi-supervised'] as const)('teaches a %s model a new domain', async (kind) => {
    const from = bases[kind];
    const { model, warnings } = await withWarnings({ from, raw: newRaw });
    expect(warnings).toEqual([]);
    expect(errorOf(model, newDev)).toBeLessThan(0.5 * errorOf(from, newDev));
    expect(errorOf(model, oldDev)).toBeLessThan(errorOf(from, oldDev) + 0.005);
  });

  test.each([
    ['too little', newRaw.slice(0, 20)],
    ['too little', Array<string>(500).fill(newRaw[0])],
    ['another language', sampleLines('data/game/raw.txt')],
  ])('that is %s is left out with a warning', async (cause, raw) => {
    const from = bases['semi-supervised'];
    const { model, warnings } = await withWarnings({ from, raw });
    expect(warnings).toEqual([expect.stringMatching(`^the raw text is not used: .*${cause}`)]);
    expect(newRaw.map((line) => model.split(line))).toEqual(newRaw.map((line) => from.split(line)));
  });

  test.each([
    [['の', '日本', 'する'], '我们明天去图书馆', true],
    [['の', '日本', 'する'], 'useEffect は component の再描画で call される', false],
    [['的', '中国'], '我們明天去圖書館', false],
    [['的', '中国'], 'plain English, with a 字', true],
    [['ที่', 'การ'], 'ພາສາລາວ', true],
    [['the', 'of'], 'callmeishmael', false],
  ])('for a model of %j, %s is in another language: %s', (vocabulary, text, isOther) => {
    expect(isOtherLanguage([text], vocabulary)).toBe(isOther);
  });
});

describe('a word list', () => {
  const shareWhole = (model: Segmenter, words: string[]) =>
    words.filter((word) => model.split(zipf(oldWords) + word + zipf(oldWords)).includes(word)).length / words.length;
  const compounds = Array.from({ length: 100 }, (_, index) => oldWords[10 + index] + oldWords[200 - index]);

  test('keeps its words whole, and leaves other text alone', async () => {
    const from = bases['semi-supervised'];
    const { model, warnings } = await withWarnings({ from, dictionary: compounds });
    expect([shareWhole(from, compounds) < 0.2, shareWhole(model, compounds) >= 0.95]).toEqual([true, true]);
    expect(warnings).toEqual([]);
    expect(errorOf(model, oldDev)).toBeLessThan(errorOf(from, oldDev) + 0.003);
  });

  test('gives way to a known word that crosses or holds a listed one', async () => {
    const from = await train(Array(30).fill(['技术 和 服务', '她 穿 着 衣 服 来 了', '他 在 东京都 住']).flat());
    const model = await train([], { from, dictionary: ['和服', '京都'] });
    expect(
      ['她穿着和服来了', '技术和服务', '他在京都住', '他在东京都住'].map((text) => model.split(text).join(' ')),
    ).toEqual(['她 穿 着 和服 来 了', '技术 和 服务', '他 在 京都 住', '他 在 东京都 住']);
  });

  test('holds against the word model of a model with tags', async () => {
    const [from, dictionary] = [await load('ja-tagged'), ['自動車保険', '駅前広場', '新商品']];
    const whole = (model: Segmenter) => dictionary.filter((word) => model.split(`この${word}について`).includes(word));
    expect([whole(from), whole(await train([], { from, dictionary }))]).toEqual([[], dictionary]);
  }, 60_000);

  test('holds against a word model that the same training adds', async () => {
    const [from, tagger, dictionary] = [
      await load('ja'),
      await load('ja-tagged'),
      ['自動車保険', '駅前広場', '国際会議'],
    ];
    const parts = ['自動車', '保険', '駅前', '広場', '国際', '会議'];
    const lines = parts.flatMap((part) =>
      ['料金', '情報', '問題', '制度', '計画'].flatMap((noun) => [
        `この${part}${noun}について`,
        `この${noun}${part}について`,
      ]),
    );
    const labels = [...sampleLines('data/ja-raw.txt'), ...lines].map((line) => tagger.annotate(line));
    const model = await train(labels, { from, dictionary, tags: true });
    expect(dictionary.filter((word) => model.split(`この${word}について`).includes(word))).toEqual(dictionary);
  }, 60_000);

  test('gives way to labels, and the words that were not learned are reported', async () => {
    const labels = Array<string>(3).fill(`${oldWords[0]} ${oldWords[10]} ${oldWords[200]} ${oldWords[1]}`);
    const dictionary = [...compounds.slice(0, 3), 'Maple Pad'];
    const { warnings } = await withWarnings({ from: bases.supervised, dictionary }, labels);
    expect(warnings).toEqual([expect.stringMatching(`^2 of the 4 .*"${compounds[0]}", "Maple Pad".*userWords`)]);
  });

  test('leaves a whole word alone, also among words that hold spaces', async () => {
    const chainOf = ({ codePoints }: CharacterView) => ({
      gap: Float64Array.from([...codePoints, 0], (next) => (String.fromCodePoint(next) === '服' ? -10 : 10)),
      single: new Float64Array(codePoints.length),
    });
    expect((await wordPatterns(['和服'], { chainOf, vocabulary: ['a b'] }, 3, {})).scores.size).toBe(0);
  });

  test('of the whole language is only evidence', async () => {
    const model = await train([], { from: bases.supervised, dictionary: [...oldWords, ...compounds] });
    expect(shareWhole(model, compounds)).toBeLessThan(0.7);
    expect(errorOf(model, oldDev)).toBeLessThan(errorOf(bases.supervised, oldDev));
  });

  test('of the whole language goes with raw text', async () => {
    const model = await train([], { from: bases.supervised, dictionary: oldWords, raw: newRaw });
    expect(errorOf(model, newDev)).toBeLessThan(errorOf(bases.supervised, newDev));
  });
});

test("the first release's names for a feature set's fields mean the same", () => {
  const set = toFeatureSet('default');
  const released = toFeatureSet({
    ...set,
    groups: [{ source: 'characters', margins: [1, 0], pace: 2 }, { source: 'neighbours' }],
    search: [{ without: ['companions'] }],
  });
  expect(released.groups[0]).toEqual({ source: 'characters', window: [1, 0], rateFactor: 2 });
  expect(released.search).toEqual([{ without: ['neighbours'] }]);
});
