import { beforeAll, describe, expect, test } from 'vitest';
import { toFeatureSet } from '../../src/features/named-sets.js';
import { load, modelInfo, train, type Segmenter } from '../../src/index.js';
import { sectionOf } from '../../src/model/model-file.js';
import type { CharacterView } from '../../src/text/character-view.js';
import { wordPatterns } from '../../src/train/word-list/patterns.js';
import { Overlaps } from '../../src/train/word-list/overlaps.js';
import { sampleLines } from '../support/samples.js';
import { errorOf, labelled, newDev, newRaw, oldDev, oldWords, withWarnings, zipf } from './domains.js';

let from: Segmenter;
beforeAll(async () => {
  from = await train(labelled, { search: false });
});

describe('a word list', () => {
  const shareWhole = (model: Segmenter, words: string[]) =>
    words.filter((word) => model.split(zipf(oldWords) + word + zipf(oldWords)).includes(word)).length / words.length;
  const compounds = Array.from({ length: 100 }, (_, index) => oldWords[10 + index] + oldWords[200 - index]);

  test('keeps its words whole, and leaves other text alone', async () => {
    const { model, warnings } = await withWarnings({ from, dictionary: compounds });
    expect([shareWhole(from, compounds) < 0.2, shareWhole(model, compounds) >= 0.95]).toEqual([true, true]);
    expect(warnings).toEqual([]);
    expect(errorOf(model, oldDev)).toBeLessThan(errorOf(from, oldDev) + 0.003);
  });

  test('pools with an earlier list, and survives later raw text', async () => {
    const first = await train([], { from, dictionary: compounds.slice(0, 50) });
    const second = await train([], { from: first, dictionary: compounds.slice(40) });
    const atOnce = await train([], { from, dictionary: compounds });
    expect(sectionOf(second.file, 'patterns')).toEqual(sectionOf(atOnce.file, 'patterns'));
    const adapted = await train([], { from: second, raw: newRaw });
    expect(modelInfo(adapted).overlays).toMatchObject([{ kind: 'domain' }, { kind: 'words', words: 100 }]);
    expect(shareWhole(adapted, compounds)).toBeGreaterThan(0.9);
  });

  test('gives way to a known word that crosses or holds a listed one', async () => {
    const from = await train(Array(30).fill(['技术 和 服务', '她 穿 着 衣 服 来 了', '他 在 东京都 住']).flat());
    const model = await train([], { from, dictionary: ['和服', '京都'] });
    expect(
      ['她穿着和服来了', '技术和服务', '他在京都住', '他在东京都住'].map((text) => model.split(text).join(' ')),
    ).toEqual(['她 穿 着 和服 来 了', '技术 和 服务', '他 在 京都 住', '他 在 东京都 住']);
  });

  test('finds the known words that cross either edge of a listed one', () => {
    const overlaps = new Overlaps(['和', '服务', '的', '目的', '确']);
    expect(['和服', '的确', '务的'].map((word) => overlaps.of(word, 5))).toEqual([['和服务'], ['目的确'], ['服务的']]);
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
    const { warnings } = await withWarnings({ from, dictionary }, labels);
    expect(warnings).toEqual([expect.stringMatching(`^2 of the 4 .*"${compounds[0]}", "Maple Pad".*userWords`)]);
  });

  test('leaves a whole word alone, also among words that hold spaces', async () => {
    const chainOf = ({ codePoints }: CharacterView) => ({
      gap: Float64Array.from([...codePoints, 0], (next) => (String.fromCodePoint(next) === '服' ? -10 : 10)),
      single: new Float64Array(codePoints.length),
    });
    expect((await wordPatterns(['和服'], { chainOf, vocabulary: ['a b'] }, 3, {})).vectors.size).toBe(0);
  });

  test('of the whole language is only evidence', async () => {
    const notes: string[] = [];
    const model = await train([], {
      from,
      dictionary: [...oldWords, ...compounds],
      onNote: (note) => notes.push(note),
    });
    expect(notes).toEqual([expect.stringContaining('one of the whole language')]);
    expect(modelInfo(model).overlays).toMatchObject([{ kind: 'characters', dictionaryEntries: 2100 }]);
    expect(shareWhole(model, compounds)).toBeLessThan(0.7);
    expect(errorOf(model, oldDev)).toBeLessThan(errorOf(from, oldDev));
  });

  test('of the whole language learns nothing from raw text that is refused', async () => {
    const { model, warnings } = await withWarnings({
      from,
      dictionary: oldWords,
      raw: sampleLines('data/game/raw.txt'),
    });
    const alone = await train([], { from, dictionary: oldWords });
    expect(warnings).toEqual([expect.stringContaining('the raw text is not used')]);
    expect(Buffer.from(await model.toBytes()).equals(await alone.toBytes())).toBe(true);
  });

  test('of the whole language goes with raw text', async () => {
    const model = await train([], { from, dictionary: oldWords, raw: newRaw });
    expect(errorOf(model, newDev)).toBeLessThan(errorOf(from, newDev));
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
