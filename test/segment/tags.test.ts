import { expect, test } from 'vitest';
import { readLabelled } from '../../src/formats/read.js';
import { trainTagger } from '../../src/methods/index.js';
import { shredder } from '../support/toy-model.js';

const tagger = await trainTagger(await readLabelled('data/grammar/ja-tagged.txt'), {
  dictionary: [{ form: '泳いだ', lemma: '泳ぐ', tags: ['VERB'] }],
});

test("a tagger's tokens have tags and lemmas, on every line and in any unit of offsets", () => {
  const text = '先生が泳いだ\n 先生';
  const tokens = tagger.tokens(text, { offsets: 'utf8' });
  expect(tokens.map(({ tag }) => tag)).toEqual(['NOUN', 'ADP', 'VERB', undefined, 'NOUN']);
  expect(tokens[2]).toEqual({ text: '泳いだ', start: 9, end: 18, tag: 'VERB', lemma: '泳ぐ' });
  expect(tokens.map(({ text }) => text).filter((word) => word.trim())).toEqual(tagger.split(text));
});

test("a user word's tags are laid over the model's", () => {
  const userWords = [
    { form: '先生', reading: 'せんせい' },
    { form: '泳いだ', tag: 'PROPN' },
  ];
  expect(tagger.with({ userWords }).tokens('犬\n先生が泳いだ').slice(2)).toMatchObject([
    { text: '先生', tag: 'NOUN', reading: 'せんせい' },
    { text: 'が', tag: 'ADP' },
    { text: '泳いだ', tag: 'PROPN' },
  ]);
});

test('user words bring their tags to a model that has none, piece by piece', () => {
  const mine = shredder.with({ userWords: [['東京', { form: '都庁', reading: 'とちょう' }]] });
  const expected = [
    { text: '東京', start: 0, end: 2 },
    { text: '都庁', start: 2, end: 4, reading: 'とちょう' },
    { text: 'へ', start: 4, end: 5 },
  ];
  expect(mine.tokens('東京都庁へ')).toStrictEqual(expected);
  expect(mine.alternatives('東京都庁へ', 1)[0].tokens).toStrictEqual(expected);
  expect(() => shredder.with({ userWords: [{ form: '東京', pos: '名詞' }] })).toThrow(/userWords takes/);
});
