import fc from 'fast-check';
import { expect, test } from 'vitest';
import { load } from '../../src/formats/model.js';
import { trainTagger } from '../../src/methods/index.js';
import { writeWordList } from '../../src/model/word-list.js';
import { readCompounds } from '../../src/segment/rules/compounds.js';
import { BOUNDARY, rawSentence, wordsOf } from '../../src/text/sentence.js';
import { finishWithCompounds } from '../../src/train/compounds.js';
import { train } from '../../src/train/pipeline.js';

const LABELS = Array(5).fill(['我 去 图书 馆', '他 学 中 文', '图书 馆 长 去 学 中 文', '他 去 卡拉 OK']).flat();
const dictionary = ['图书馆', '图书馆长', '中文', '馆长', '书馆', '卡拉OK'];
const fine = await load(await (await train(LABELS, { dictionary, search: false })).toBytes());
const coarse = fine.with({ compounds: true });

test.each([
  ['我去图书馆', '我|去|图书馆'],
  ['图书馆长学中文', '图书馆长|学|中文'],
  ['他去卡拉ＯＫ', '他|去|卡拉ＯＫ'],
  ['他学中\u2f42\n学中 文', '他|学|中\u2f42|学|中|文'],
  ['学中\ufe00文', '学|中\ufe00文'],
])('%j is joined alike by every call', (text, expected) => {
  expect(coarse.split(text).join('|')).toBe(expected);
  expect(wordsOf(coarse.label(text)).join('|')).toBe(expected);
  expect(coarse.tokens(text).map(({ end }) => end)).toEqual([...coarse.boundaries(text)]);
  expect(coarse.alternatives(text, 1)[0].tokens).toEqual(coarse.tokens(text));
});

test('the finer cut is in the parts', () => {
  const options = { offsets: 'utf8', confidence: true } as const;
  const tokens = fine.tokens('去图书馆', options);
  // The quick path and the general one round differently.
  const [go, book, hall] = tokens.map((token) => ({ ...token, confidence: expect.closeTo(token.confidence!, 12) }));
  const confidence = expect.closeTo(Math.min(tokens[1].confidence!, tokens[2].confidence!), 12);
  expect(coarse.tokens('去图书馆', options)).toEqual([
    go,
    { text: '图书馆', start: 3, end: 12, confidence, parts: [book, hall] },
  ]);
});

test("the input's boundaries and user words outrank compounds", () => {
  const sentence = rawSentence('学中文');
  sentence.marks[2] = BOUNDARY;
  expect(wordsOf(coarse.label(sentence))).toEqual(['学', '中', '文']);
  expect(coarse.with({ userWords: ['图书'] }).split('图书馆学中文')).toEqual(['图书', '馆', '学', '中文']);
  expect(coarse.with({ compounds: false }).split('图书馆')).toEqual(['图书', '馆']);
});

test('a continued model keeps its compounds, and one without a lexicon refuses', async () => {
  const continued = await train(LABELS, { from: fine, dictionary: ['我去'] });
  expect(continued.with({ compounds: true }).split('我去图书馆')).toEqual(['我去', '图书馆']);
  const bare = await train(LABELS, { search: false });
  expect(() => bare.with({ compounds: true })).toThrow(/needs a model with a lexicon/);
});

test('of a general dictionary, only the common words that the model may cut are kept', async () => {
  const common = Array.from({ length: 20_001 }, (_, index) => ({ form: `图${index}`, count: 100 }));
  const entries = [
    { form: '图书馆', count: 100, tags: ['n'] },
    { form: '馆长', count: 2, tags: ['n'] },
    { form: '学中文', count: 100, tags: ['nr'] },
    { form: '图书馆长', count: 100, tags: ['n'] },
    { form: '去学中文', count: 100, tags: ['i'] },
    { form: '图书', count: 100, tags: ['n'] },
  ];
  const model = await finishWithCompounds(() => Promise.resolve(fine.file), [...common, ...entries], {});
  expect(readCompounds(model.file)!.filter((word) => !/\d/.test(word))).toEqual(['去学中文', '图书馆']);
});

test("a tagger's compound has the tag of its last part", async () => {
  const treebank = Array(9).fill([
    ['去', 'V'],
    ['图书', 'N'],
    ['馆', 'SUFFIX'],
  ]);
  const tagger = await trainTagger(treebank, { dictionary: ['图书馆'] });
  expect(tagger.with({ compounds: true }).tokens('去图书馆')[1]).toMatchObject({
    text: '图书馆',
    tag: 'SUFFIX',
    parts: [{ tag: 'N' }, { tag: 'SUFFIX' }],
  });
});

test('any list of compounds is read as it was written', () => {
  const word = fc.string({ unit: fc.constantFrom(...'a图书\uffff𠮷'), minLength: 1, maxLength: 7 });
  const property = fc.property(fc.uniqueArray(word), (words) => {
    const sections = new Map([['compounds', writeWordList(words)]]);
    expect(readCompounds({ kind: 'crf', settings: {}, sections })).toEqual(words.sort());
  });
  fc.assert(property, { seed: 1 });
});

test('alternatives are distinct once compounds are joined, and have the sums of the finer cuts', async () => {
  const fine = await load('zh');
  const cutOf = ({ tokens }: { tokens: { text: string }[] }) => tokens.map(({ text }) => text).join('|');
  const all = fine.with({ compounds: true }).alternatives('去图书馆', 100);
  expect(new Set(all.map(cutOf)).size).toBe(all.length);
  expect(all.reduce((sum, { probability }) => sum + probability, 0)).toBeCloseTo(1, 4);
  const finer = fine.alternatives('去图书馆', 100).filter((cut) => cutOf(cut).startsWith('去|'));
  const [best, ...others] = fine.with({ compounds: true }).alternatives('去图书馆', 3);
  expect([cutOf(best), others.length]).toEqual(['去|图书馆', 2]);
  expect(best.probability).toBeCloseTo(
    finer.reduce((sum, { probability }) => sum + probability, 0),
    4,
  );
});
