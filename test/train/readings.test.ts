import { beforeAll, describe, expect, test } from 'vitest';
import { load, type Segmenter } from '../../src/index.js';
import { trainReadingModel, withReadingModel } from '../../src/train/readings/train.js';
import { READING_TAGS } from '../../src/words/readings/dictionary.js';

const entries = (table: string, tag: string) =>
  table.split(' ').map((pair) => ({ form: pair.split(':')[0], reading: pair.split(':')[1], tags: [tag] }));
const DICTIONARY = [
  ...entries('鑫:きん 鑫:しん 淼:びょう 淼:みょう 焱:えん 垚:ぎょう 三:さん 本:ほん', READING_TAGS.on),
  ...entries('鑫焱:しんえん 鑫垚:しんぎょう 焱淼:えんみょう 垚淼:ぎょうみょう', READING_TAGS.common),
  ...entries('夜空色:こんいろ 海外旅行:かいがいりょこう 学校:がっこう 三本:みもと 三本:さんぼん', READING_TAGS.common),
  ...entries('月見山:やまなし 月見山:つきみやま', READING_TAGS.common),
];
const LABELS = [
  ['月見山に登る', 'つきみやまにのぼる'],
  ['月見山に行く', 'つきみやまにいく'],
  ['月見山さんです', 'やまなしさんです'],
  ['月見山さんと話す', 'やまなしさんとはなす'],
  ['市場で買う', 'いちばでかう'],
  ['市場で売る', 'いちばでうる'],
  ['市場の動向', 'しじょうのどうこう'],
  ['市場の拡大', 'しじょうのかくだい'],
].map(([text, reading]) => ({ text, annotations: [{ start: 0, end: text.length, reading }] }));

describe('a reading model trained from nothing', () => {
  let model: Segmenter;
  let forms: string[];
  const kanaOf = (text: string) => model.tokens(text).reduce((kana, { text, reading = text }) => kana + reading, '');
  beforeAll(async () => {
    const tagger = await load('ja-tagged');
    const readings = await trainReadingModel(tagger, [{ sentences: LABELS }], { dictionary: DICTIONARY });
    forms = [...readings.table.entries()].map(({ form }) => form);
    model = await withReadingModel(tagger, readings);
  });

  test('reads the kanji of a new word as the listed words do', () => {
    expect(kanaOf('鑫淼')).toBe('しんみょう');
  });

  test('keeps a phrase only if its words do not give its reading', () => {
    expect(model.split('夜空色').length).toBeGreaterThan(1);
    expect(kanaOf('夜空色の服')).toBe('こんいろのふく');
    expect(['夜空色', '海外旅行', '学校'].filter((form) => forms.includes(form))).toEqual(['夜空色']);
  });

  test('leaves numbers to the rules', () =>
    expect([kanaOf('三本の木'), forms.includes('三本')]).toEqual(['さんぼんのき', false]));

  test("chooses a word's reading by its context", () => {
    expect(['市場で遊ぶ', '市場の規模'].map(kanaOf)).toEqual(['いちばであそぶ', 'しじょうのきぼ']);
  });

  test("chooses a phrase's reading by its context", () => {
    expect(['月見山に住む', '月見山さんが来た'].map(kanaOf)).toEqual(['つきみやまにすむ', 'やまなしさんがきた']);
  });
});
