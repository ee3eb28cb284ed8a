import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { QuickRules } from '../../src/segment/decoder.js';
import { Segmenter } from '../../src/segment/segmenter.js';
import { LIMITS } from '../../src/support/limits.js';
import { UsageError } from '../../src/support/errors.js';
import { rawSentence } from '../../src/text/sentence.js';
import { arbitraryGap, gluer, shredder, toyModel } from '../support/toy-model.js';
import { anyText } from '../support/unicode.js';

const wayward = toyModel({ gap: arbitraryGap, single: 0.4 });
const morphs = toyModel({ gap: arbitraryGap, unit: 'morph' });
const texts = (tokens: { text: string }[]) => tokens.map(({ text }) => text);
const forAnyText = (check: (text: string) => void, numRuns = 400) =>
  fc.assert(fc.property(anyText, check), { seed: 1, numRuns });

describe.each([
  ['a model that cuts everywhere', shredder],
  ['a morph model', morphs],
  ['user words and patterns', wayward.with({ userWords: ['か', ['猫', '好'], 'a ', '\n'], protect: [/.1|\ud83d/] })],
])('on any text, with %s', (_, model) => {
  test('tokens are lossless, and their offsets are right in every unit', () =>
    forAnyText((text) => {
      const slicers = {
        utf16: (start: number, end: number) => text.slice(start, end),
        codepoint: (start: number, end: number) => [...text].slice(start, end).join(''),
        utf8: (start: number, end: number) => Buffer.from(text).toString('utf8', start, end),
      };
      for (const offsets of ['utf16', 'codepoint', 'utf8'] as const) {
        const tokens = model.tokens(text, { offsets, search: true, confidence: true });
        expect(texts(tokens).join('')).toBe(text);
        expect(tokens.map(({ start }) => start)).toEqual([0, ...tokens.map(({ end }) => end)].slice(0, -1));
        expect(tokens.every(({ start, end, confidence }) => start < end && confidence! > 0)).toBe(true);
        for (const token of tokens.flatMap((token) => [token, ...(token.parts ?? [])])) {
          const expected = offsets === 'utf8' ? Buffer.from(token.text).toString() : token.text;
          expect(slicers[offsets](token.start, token.end)).toBe(expected);
        }
      }
    }));

  test('no cut falls inside a grapheme', () => {
    const graphemes = new Intl.Segmenter();
    forAnyText((text) => {
      const starts = Array.from(graphemes.segment(text), ({ index }) => index);
      expect([...starts, text.length]).toEqual(expect.arrayContaining([...model.boundaries(text)]));
    }, 1500);
  });

  test('every call gives the same cut', () =>
    forAnyText((text) => {
      const tokens = model.tokens(text);
      expect([...model.boundaries(text)]).toEqual(tokens.map(({ end }) => end));
      expect(Array.from(model.segment(text), ({ segment }) => segment)).toEqual(texts(tokens));
      expect(model.split(text)).toEqual(texts(tokens).filter((token) => /\P{White_Space}/u.test(token)));
      expect(model.alternatives(text, 1)[0].tokens).toEqual(tokens);
    }));

  test("a token's confidence is the mass of the alternatives that have it", () =>
    forAnyText((whole) => {
      const text = whole.slice(0, 8);
      const all = model.alternatives(text, LIMITS.nBest);
      const mass = (some: typeof all) => some.reduce((sum, { probability }) => sum + probability, 0);
      expect(mass(all)).toBeCloseTo(1, 9);
      expect(new Set(all.map(({ tokens }) => JSON.stringify(tokens))).size).toBe(all.length);
      for (const { start, end, confidence } of model.tokens(text, { confidence: true })) {
        const having = all.filter(({ tokens }) => tokens.some((token) => token.start === start && token.end === end));
        expect(confidence).toBeCloseTo(mass(having), 9);
      }
    }));
});

describe('the quick path', () => {
  const lent = new Uint32Array(200);
  const quickEnds = (text: string, rules?: QuickRules) => {
    if (rules?.protectsSome?.(text) || /@|:\/\/|www\./.test(text)) return undefined;
    const ends = wayward.with({ protect: false }).boundaries(text);
    lent.set(ends);
    return lent.subarray(0, ends.length);
  };
  const quick = new Segmenter({ ...wayward.decoder, quickEnds }, wayward.file);

  test('gives what the full one gives, over many lines too', () =>
    forAnyText((text) => void expect(quick.boundaries(text)).toEqual(wayward.boundaries(text)), 2000));

  test('hands out arrays that later calls leave alone', () => {
    const first = quick.boundaries('a b');
    quick.boundaries('   x');
    expect([...first]).toEqual([1, 2, 3]);
  });

  test('is told of protected expressions, and is not taken past other protected spans', () => {
    expect(quick.with({ protect: [/a b/] }).split('a b')).toEqual(['a b']);
    expect(quick.with({ protect: ['numbers'] }).isPlain).toBe(false);
    expect(quick.with({ userWords: [], protect: false }).isPlain).toBe(true);
  });
});

describe('awkward text', () => {
  test.each([
    [' 朝  パ\tと\u3000牛 ', [' ', '朝', '  ', 'パ', '\t', 'と', '\u3000', '牛', ' ']],
    ['と‥㈱の', ['と', '‥', '㈱', 'の']],
    ['好\u{20BB7}\u{1F469}\u{1F3FD}\u200D\u{1F52C}棒', ['好', '\u{20BB7}', '\u{1F469}\u{1F3FD}\u200D\u{1F52C}', '棒']],
    ['葛\u{E0100}城か\u3099き', ['葛\u{E0100}', '城', 'か\u3099', 'き']],
    ['', []],
  ])('%j', (text, expected) => expect(texts(shredder.tokens(text))).toEqual(expected));

  test('a flag is one token, and offsets do not drift after it', () => {
    expect(shredder.tokens('明日\u{1F1F9}\u{1F1ED}へ飛ぶ').slice(2, 4)).toEqual([
      { text: '\u{1F1F9}\u{1F1ED}', start: 2, end: 6 },
      { text: 'へ', start: 6, end: 7 },
    ]);
  });

  test('control characters are tokens of their own', () => {
    expect(texts(gluer.tokens('春\u2028夏\u0000秋\u001F冬'))).toEqual([...'春\u2028夏\u0000秋\u001F冬']);
  });

  test('no Thai token starts with a combining mark or ends with a leading vowel', () => {
    expect(shredder.split('เขาซื้อฟิล์มกับกอล์ฟ').filter((token) => /^\p{M}|[เ-ไ]$/u.test(token))).toEqual([]);
  });

  test.each([
    'ﾊﾟﾝとｻﾗﾀﾞを買う',
    '仓库还有７３８５箱',
    'がぎぐパン'.normalize('NFD'),
    '한국어를배운다'.normalize('NFD'),
  ])('%s is cut as its usual spelling is', (text) => {
    expect(wayward.split(text).map((word) => word.normalize('NFKC'))).toEqual(wayward.split(text.normalize('NFKC')));
  });

  test('the end of a long line is cut like its start, and as surely', () => {
    const tokens = wayward.tokens('猫がmilkを飲む '.repeat(20000), { confidence: true });
    const period = tokens.length / 20000;
    const brief = (some: typeof tokens) => some.map(({ text, confidence }) => [text, confidence]);
    expect(brief(tokens.slice(-period))).toEqual(brief(tokens.slice(0, period)));
  });

  test('a model never sees across a line feed', () => {
    const seen: string[] = [];
    new Segmenter({ unit: 'word', decode: ({ text }) => void seen.push(text) }, gluer.file).split('春夏\r\n\n秋冬');
    expect(seen.map((line) => line.trim())).toEqual(['春夏', '秋冬']);
  });
});

describe('segment', () => {
  test('matches Intl.Segmenter where the two cut alike', () => {
    const text = 'ab 12 。';
    const ours = gluer.segment(text);
    const theirs = new Intl.Segmenter('en', { granularity: 'word' }).segment(text);
    expect([...ours]).toEqual([...theirs]);
    expect([...ours]).toEqual([...theirs]);
    for (const index of [undefined, NaN, -1, -0.5, 0, 1, 2, 2.9, 3, 6, 7, Infinity]) {
      expect(ours.containing(index)).toEqual(theirs.containing(index));
    }
  });
});

describe('a morph model', () => {
  const words = (text: string) => {
    const seen: string[] = [];
    new Segmenter({ unit: 'morph', decode: ({ text }) => void seen.push(text) }, gluer.file).split(text);
    return seen;
  };

  test('gets one word at a time', () => {
    expect(words("EU:n co-ops, clay's (girls') -- 'so on': cafe\u0301s http://a.fi/b")).toEqual([
      'EU:n',
      'co-ops',
      "clay's",
      "girls'",
      'so',
      'on',
      'cafe\u0301s',
    ]);
  });

  test('ends a quotation with its line', () => expect(words("'tis\ngirls'")).toEqual(['tis', "girls'"]));

  test('tells morph gaps from word gaps', () => {
    const model = toyModel({ gap: (_, right) => (right === 's' ? 3 : -3), unit: 'morph' });
    expect(model.tokens('cats, dog').map(({ text, continues }) => [text, continues])).toEqual([
      ['cat', undefined],
      ['s', true],
      [',', undefined],
      [' ', undefined],
      ['dog', undefined],
    ]);
  });
});

describe('search', () => {
  const parts = (model: Segmenter, text: string) => texts(model.tokens(text, { search: true })[0].parts ?? []);

  test('finds the known words that make up a token', () => {
    const vocabulary = [
      '中华',
      '人民',
      '共和国',
      '共和',
      '国',
      '华人',
      '東京',
      '京都',
      '東',
      '都',
      'st',
      'art',
      'スト',
      'テ',
    ];
    const model = toyModel({ gap: (left) => (left === '京' ? -5 : -9), vocabulary });
    expect(parts(model, '中华人民共和国')).toEqual(['中华', '人民', '共和', '共和国']);
    expect(parts(model, '東京都')).toEqual(['東京']);
    expect(parts(model, 'start')).toEqual([]);
    expect(parts(model, 'テスト')).toEqual([]);
  });

  test('finds what the model nearly cut, and the words of a user word', () => {
    const nearly = (score: number) => toyModel({ gap: (left) => (left === '空' ? score : -9), vocabulary: ['青空'] });
    expect(parts(nearly(-0.2), '青空文庫')).toEqual(['青空', '文庫']);
    expect(parts(nearly(-2), '青空文庫')).toEqual(['青空']);
    expect(parts(nearly(-0.2), '青空です')).toEqual(['青空']);
    expect(parts(gluer.with({ userWords: ['Maple Pad'] }), 'Maple Pad')).toEqual(['Maple', 'Pad']);
  });
});

describe('refusals', () => {
  test('a line over the limit, with its place', () => {
    const text = 'a'.repeat(LIMITS.lineLength + 1);
    expect(() => gluer.split(text)).toThrow(/over the limit/);
    expect(() => gluer.label({ ...rawSentence(''), text, source: 'big.txt', line: 3 })).toThrow(/^big.txt:3: .*limit/);
  });

  test('probabilities from a model that has none, even on empty text', () => {
    const plain = new Segmenter({ unit: 'word', decode() {} }, { ...gluer.file, kind: 'mdl' });
    expect(() => plain.tokens('', { confidence: true })).toThrow(/"mdl" has no probabilities/);
    expect(() => plain.tokens('', { search: true })).toThrow(/no probabilities/);
    expect(() => plain.alternatives('', 2)).toThrow(/no probabilities/);
  });

  test.each<[string, () => unknown]>([
    ['no text', () => gluer.split(undefined as never)],
    ['bytes for text', () => gluer.tokens(Buffer.from('a') as never)],
    ['too few marks', () => gluer.label({ text: 'ab', marks: new Uint8Array(2) })],
    ['an unknown unit', () => gluer.tokens('a', { offsets: 'bytes' as never })],
    ['no alternatives', () => gluer.alternatives('a', 0)],
    ['too many alternatives', () => gluer.alternatives('a', LIMITS.nBest + 1)],
    ['a mistyped option', () => gluer.with({ userwords: [] } as never)],
    ['one string for user words', () => gluer.with({ userWords: '星河糖' })],
    ['a number for a user word', () => gluer.with({ userWords: [20 as never] })],
    ['a string for a pattern', () => gluer.with({ protect: ['#\\w+' as never] })],
  ])('%s', (_, call) => expect(call).toThrow(UsageError));
});
