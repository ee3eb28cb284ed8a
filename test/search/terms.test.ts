import { readFileSync } from 'node:fs';
import { create, insertMultiple, search } from '@orama/orama';
import fc from 'fast-check';
import lunr from 'lunr';
import MiniSearch from 'minisearch';
import { describe, expect, test } from 'vitest';
import { induce, load, train } from '../../src/index.js';
import { kireme } from '../support/command.js';

const [ja, zh, th, tagged] = await Promise.all(['ja', 'zh', 'th', 'ja-tagged'].map((name) => load(name)));
const models = { ja, zh, th, tagged };
const linesOf = (file) =>
  readFileSync(new URL(`../../data/${file}`, import.meta.url), 'utf8')
    .trim()
    .split('\n');

function finds(model, query, text) {
  const [terms, index] = [model.queryTerms(query), model.indexTerms(text)];
  return terms.length > 0 && terms.every((term) => index.includes(term));
}

describe('a query', () => {
  test.each([
    ['ja', '任意', '任意の型を取れます。'],
    ['ja', '可変', '可変な参照は一つだけです。'],
    ['ja', 'マップ', 'ハッシュマップに値を入れる。'],
    ['ja', 'サーバ', 'サーバーを再起動した。'],
    ['ja', 'コンピューター', 'ｺﾝﾋﾟｭｰﾀを買う。'],
    ['ja', 'サーバー', 'サ―バ―が落ちた。'],
    ['ja', 'ガイド', 'カ\u3099イト\u3099を読む。'],
    ['ja', 'rust', 'ＲＵＳＴで書く。'],
    ['ja', 'hash map', 'HashMapを使う。'],
    ['ja', 'node.js', 'Node.jsで動く。'],
    ['ja', '変数を宣言する', 'ここで変数が宣言されます。'],
    ['ja', '書く', '手紙を書いた。'],
    ['ja', '𠮷田', '隣の𠮷田さんに渡した。'],
    ['tagged', 'わかる', 'やっと意味がわかった。'],
    ['tagged', '本を読みたい', '図書館で本を読んでいます。'],
    ['zh', '成年人', '未成年人不得饮酒。'],
    ['zh', '清华', '他在清华大学读书。'],
    ['zh', '清华大学', '他在清华大学读书。'],
    ['zh', '第三人', '不得对抗善意第三人。'],
    ['ja', '所有権', '値の所有権を移す。'],
    ['zh', '智能', '人工智能发展很快。'],
    ['th', 'สุข', 'เด็กๆมีความสุข'],
    ['th', 'ความสุข', 'เด็กๆมีความสุข'],
    ['th', 'อเมริกา', 'เขาไปสหรัฐอเมริกา'],
  ])('of %s for %s finds %s', (model, query, text) => {
    expect(finds(models[model], query, text)).toBe(true);
  });

  test.each([
    ['ja', '京都', '東京都の人口は多い。'],
    ['ja', 'コピー', 'コピを飲む。'],
    ['tagged', '生きる', '子が生まれた。'],
    ['zh', '图书馆', '这本图书在博物馆。'],
    ['zh', '第三人', '第三条规定了当事人的义务。'],
    ['zh', '一个', '这个是第一。'],
    ['th', 'ความสุข', 'ความรักทำให้สุขใจ'],
  ])('of %s for %s does not find %s', (model, query, text) => {
    expect(finds(models[model], query, text)).toBe(false);
  });

  test('keeps its particles if it has nothing else, and has no terms if it is all punctuation', () => {
    expect(ja.queryTerms('について')).not.toEqual([]);
    expect(ja.queryTerms('？！ …')).toEqual([]);
  });
});

test('on any text, terms are normalised, and a text is found by itself', () => {
  const pieces = [
    ...'東京都の人は多いカーバ的了图书馆การสุขๆAbc1２ｶﾞ 、.\n😀𠮷\u200b\u3099\ud800',
    '食べた',
    'ความ',
    'userName',
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 24 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(texts, fc.constantFrom(...Object.keys(models)), (text, name) => {
      const terms = models[name].indexTerms(text);
      for (const term of terms) expect(term).toMatch(/^(?:(?![\p{Lu}２ｶ])[\p{L}\p{M}\p{N}])+$/u);
      expect(terms).toEqual(expect.arrayContaining(models[name].queryTerms(text)));
      for (const { text: shown, start, end } of models[name].highlights(text, terms)) {
        expect(shown).toBe(text.slice(start, end));
        expect(shown).not.toMatch(/[、.\n😀]/u);
      }
    }),
    { seed: 1, numRuns: 800 },
  );
});

test('a word is indexed once for each time that it occurs', () => {
  const terms = zh.indexTerms('图书馆旁边还有一个图书馆');
  for (const word of ['图书', '图书馆']) expect(terms.filter((term) => term === word)).toHaveLength(2);
});

describe('with', () => {
  test('a user word is one term, and its parts still find it', () => {
    const mine = ja.with({ userWords: ['東京都庁舎前'] });
    expect(mine.queryTerms('東京都庁舎前')).toEqual(['東京都庁舎前']);
    expect(mine.indexTerms('東京都庁舎前で待つ')).toEqual(expect.arrayContaining(['東京都庁舎前', '東京']));
  });

  test('compounds changes no term', () => {
    const text = '清华大学的图书馆';
    expect(zh.with({ compounds: true }).indexTerms(text)).toEqual(zh.indexTerms(text));
  });

  test('stop words add up, and are matched in any width or case', () => {
    const mine = zh.with({ stopWords: ['的'] }).with({ stopWords: new Set(['ＴＨＥ']) });
    expect(mine.queryTerms('The 公司的股东')).toEqual(['公司', '股东']);
    expect(mine.indexTerms('公司的股东')).not.toContain('的');
    expect(zh.indexTerms('公司的股东')).toContain('的');
  });

  test('a hook converts both sides, and highlights keep the original', () => {
    const simplified = { 圖: '图', 書: '书', 館: '馆' };
    const mine = zh.with({ mapTerm: (term) => term.replace(/./g, (one) => simplified[one] ?? one) });
    expect(mine.highlights('我去圖書館', '图书馆')).toEqual([{ text: '圖書館', start: 2, end: 5 }]);
  });

  test('bad options are refused', () => {
    expect(() => zh.with({ stopWords: '的' })).toThrow('list of strings');
    expect(() => zh.with({ mapTerm: 'lower' })).toThrow('function');
    expect(() => zh.with({ mapTerm: () => undefined }).indexTerms('书')).toThrow('must return a string');
    expect(() => zh.indexTerms(undefined)).toThrow('string');
  });
});

test('highlights are places in the original, over several lines', () => {
  const text = '😀 ｻｰﾊﾞｰを止めた。\n別のサーバを止める。';
  expect(ja.highlights(text, 'サーバーを止める').map(({ text }) => text)).toEqual([
    'ｻｰﾊﾞｰ',
    '止めた',
    'サーバ',
    '止める',
  ]);
  expect(ja.highlights(text, ['サーバ'])[1]).toEqual({ text: 'サーバ', start: 16, end: 19 });
});

test('models without probabilities or a lexicon give terms too', async () => {
  const labelled = linesOf('ja-train.txt').map((line) => line.split(' '));
  for (const model of [await train(labelled, { search: false }), await induce(linesOf('ja-raw.txt'))]) {
    for (const words of labelled.slice(0, 20)) expect(finds(model, words.join(''), words.join(''))).toBe(true);
  }
});

describe('the recipes of docs/search.md find what the terms say', () => {
  const { indexTerms, queryTerms } = ja;
  const documents = linesOf('ja-raw.txt').map((text, id) => ({ id: String(id), text }));
  const queries = documents
    .flatMap(({ text }) => [ja.split(text)[0], ja.split(text).slice(0, 3).join('')])
    .slice(0, 80);
  const expected = queries.map((query) => documents.filter(({ text }) => finds(ja, query, text)).map(({ id }) => id));
  const check = (idsOf) =>
    expect(queries.map((query) => idsOf(query).sort((one, other) => one - other))).toEqual(expected);

  test('MiniSearch', () => {
    const index = new MiniSearch({
      fields: ['text'],
      tokenize: indexTerms,
      searchOptions: { tokenize: queryTerms, combineWith: 'AND' },
    });
    index.addAll(documents);
    check((query) => index.search(query).map(({ id }) => id));
  });

  test('Orama', () => {
    const tokenize = (text, _language, field) => (field ? indexTerms : queryTerms)(text).map((term) => `${term} `);
    const tokenizer = { language: 'japanese', normalizationCache: new Map(), tokenize };
    const db = create({ schema: { text: 'string' }, components: { tokenizer } });
    insertMultiple(db, documents);
    check((term) => search(db, { term, threshold: 0, limit: 1000 }).hits.map(({ id }) => id));
  });

  test('Lunr', () => {
    const index = lunr(function () {
      this.pipeline.reset();
      this.searchPipeline.reset();
      this.field('text', { extractor: ({ text }) => indexTerms(text) });
      for (const document of documents) this.add(document);
    });
    const presence = lunr.Query.presence.REQUIRED;
    check((query) => index.query((all) => all.term(queryTerms(query), { presence })).map(({ ref }) => ref));
  });
});

test('the command writes the same terms, a line for each line', () => {
  const lines = ['可変なハッシュマップ。', '', '！', 'Rustの本を読む'];
  const run = (to) => kireme(['segment', '-m', 'ja', '--to', to], { input: `${lines.join('\n')}\n` }).stdout;
  expect(run('index-terms')).toBe(lines.map((line) => `${ja.indexTerms(line).join(' ')}\n`).join(''));
  expect(run('query-terms')).toBe(lines.map((line) => `${ja.queryTerms(line).join(' ')}\n`).join(''));
});
