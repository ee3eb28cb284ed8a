import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findAddresses } from '../../src/segment/rules/addresses.js';
import type { Segmenter } from '../../src/segment/segmenter.js';
import type { UserWord } from '../../src/text/resources.js';
import { BOUNDARY, NO_BOUNDARY, rawSentence } from '../../src/text/sentence.js';
import { train } from '../../src/train/pipeline.js';
import { arbitraryGap, gluer, shredder, toyModel } from '../support/toy-model.js';

describe('user words', () => {
  test.each<[string, UserWord[], string, string]>([
    ['hold spaces', ['Maple Pad'], '新Maple Pad到了', '新|Maple Pad|到了'],
    ['hold punctuation', ['《风起，云落》'], '读《风起，云落》吧', '读|《风起，云落》|吧'],
    ['survive a failed longer match', ['茶', '茶和点心铺'], '他买茶和面包', '他买|茶|和面包'],
    ['do not match in Latin words or numbers', ['art', '20', 'caf'], 'startは2024年café', 'startは2024年café'],
    ['fall back from a match that ends in a Latin word', ['新', '新art'], '新arts', '新|arts'],
    ['may give their own cut', [['東京', '都庁']], 'あの東京都庁へ', 'あの|東京|都庁|へ'],
    ['match either width', ['パン', 'Ｗ１'], 'そのﾊﾟﾝとW1だ', 'その|ﾊﾟﾝ|と|W1|だ'],
    ['may be property names', ['__proto__'], 'の__proto__とconstructor', 'の|__proto__|とconstructor'],
    ['go to the leftmost, then the longest', ['京都府庁', '東京', '東京都'], '東京都府庁', '東京都|府庁'],
    ['yield to graphemes', ['\u{1F469}', 'ก'], '好\u{1F469}\u{1F3FD}กิน', '好\u{1F469}\u{1F3FD}กิน'],
    ['overrule addresses', ['example'], 'http://example.com', 'http://|example|.com'],
    ['ignore an empty entry', ['', []], '東京', '東京'],
  ])('%s', (_, userWords, text, expected) => expect(gluer.with({ userWords }).split(text).join('|')).toBe(expected));

  test('are kept whole, and leave other text and the first segmenter alone', () => {
    const model = toyModel({ gap: arbitraryGap });
    const mine = shredder.with({ userWords: ['蓝莓酱'] });
    expect(mine.split('买蓝莓酱')).toEqual(['买', '蓝莓酱']);
    expect(shredder.split('蓝莓酱')).toEqual(['蓝', '莓', '酱']);
    expect(model.with({ userWords: ['蓝莓酱'] }).split('请翻到第48页')).toEqual(model.split('请翻到第48页'));
  });

  test('add up, and the last cut of an entry holds', () => {
    const mine = shredder.with({ userWords: ['東京都庁', '大阪'] }).with({ userWords: [['東京', '都庁']] });
    expect(mine.split('東京都庁と大阪')).toEqual(['東京', '都庁', 'と', '大阪']);
  });

  test('match as a plain search does', () => {
    const word = fc.string({ unit: fc.constantFrom(...'山川田'), minLength: 1, maxLength: 4 });
    const property = fc.property(fc.array(word, { minLength: 1 }), fc.array(word), (userWords, pieces) => {
      const longestFirst = new RegExp(`${userWords.toSorted((a, b) => b.length - a.length).join('|')}|.`, 'g');
      expect(shredder.with({ userWords }).split(pieces.join(''))).toEqual(pieces.join('').match(longestFirst) ?? []);
    });
    fc.assert(property, { seed: 1 });
  });

  test('of any length are found wherever they fit, across blocks', () => {
    const run = fc
      .tuple(fc.constantFrom(...'山川a'), fc.integer({ min: 1, max: 14 }))
      .map(([unit, n]) => unit.repeat(n));
    const word = fc.array(run, { minLength: 1, maxLength: 4 }).map((runs) => runs.join(''));
    const property = fc.property(
      fc.array(word, { minLength: 1 }),
      fc.array(fc.nat(), { minLength: 40 }),
      (userWords, picks) => {
        const text = picks.map((pick) => userWords[pick % userWords.length].slice(pick % 3)).join('');
        const edge = '(?!(?<=a)a)';
        const longestFirst = new RegExp(
          `${edge}(${userWords.toSorted((a, b) => b.length - a.length).join('|')})${edge}|.`,
          'g',
        );
        expect(shredder.with({ userWords }).split(text)).toEqual(text.match(longestFirst) ?? []);
      },
    );
    fc.assert(property, { seed: 1 });
  });

  test('may number 800,000', { timeout: 60_000 }, () => {
    const han = (index: number) => String.fromCodePoint(0x4e00 + (index % 1000), 0x6000 + Math.floor(index / 1000));
    const userWords = Array.from({ length: 800_000 }, (_, index) => han(index));
    expect(shredder.with({ userWords }).split(`${han(799_999)}の${han(0)}`)).toEqual([han(799_999), 'の', han(0)]);
  });
});

describe('addresses', () => {
  test.each([
    ['详见https://example.com/a?b=2或写信到help@example.org吧', ['https://example.com/a?b=2', 'help@example.org']],
    ['See HTTP://EXAMPLE.COM/a_(b), or (www.example.jp/x).', ['HTTP://EXAMPLE.COM/a_(b)', 'www.example.jp/x']],
    ['[a](https://a.example/)[b](git+ssh://me@b.example)', ['https://a.example/', 'git+ssh://me@b.example']],
    ['...first.last+tag@mail2.example.co.th...and', ['first.last+tag@mail2.example.co.th']],
    ['1.http://example.com。', ['http://example.com']],
    ['@name 3@1.50 a@b a@.b ://x http:// awww.no 面白いwww.', []],
  ])('in %s', (text, expected) => {
    expect(findAddresses(text).map(([start, end]) => text.slice(start, end))).toEqual(expected);
    for (const model of [shredder, gluer]) expect(model.split(text)).toEqual(expect.arrayContaining(expected));
  });

  test.each(['a', 'a@', '@a.', 'www.', '://', 'a://.', 'a://)', '-.', '1,'])('a long run of %j ends', (unit) => {
    const { marks } = gluer.with({ protect: ['numbers'] }).constrain(`${unit.repeat(100_000)}@`);
    expect(marks).toHaveLength(unit.length * 100_000 + 2);
  });

  test('can be turned off', () => {
    expect(shredder.with({ protect: false }).split('a@b.jp')).toEqual([...'a@b.jp']);
  });
});

describe('patterns', () => {
  test("a user's own are tokens, whatever their flags, and the leftmost match wins", () => {
    const mine = gluer.with({ protect: [/[#@]\w+/y, /x*/] });
    expect(mine.split('の#tagと@meへa@b.jpだ')).toEqual(['の', '#tag', 'と', '@me', 'へ', 'a@b.jp', 'だ']);
  });

  test('numbers keep their separators in a model that asks for it', () => {
    const cutting = toyModel({ gap: () => 3, protect: ['numbers'] });
    expect(cutting.split('ก 1,284.75, 12 ３４．５円๑๒.๕').join('|')).toBe('ก|1,284.75|,|1|2|３４．５|円|๑๒.๕');
    expect(toyModel({ gap: () => -3, protect: ['numbers'] }).split('約1.5倍')).toEqual(['約1.5倍']);
    expect(shredder.split('1.5')).toEqual(['1', '.', '5']);
  });

  test("a model's own protection of numbers can be turned off, on the quick path too", async () => {
    const model = await train(new Array(20).fill('雨 1 . 5 が 降る'), { protectNumbers: true, search: false });
    expect(model.split('雨1.5が')).toEqual(['雨', '1.5', 'が']);
    expect(model.with({ protect: false }).split('雨1.5が')).toEqual(['雨', '1', '.', '5', 'が']);
  });

  test('a model that names an unknown one is malformed', () => {
    expect(() => toyModel({ gap: () => 0, protect: ['(a+)+'] })).toThrow(/malformed/);
  });
});

describe("the input's own marks", () => {
  function cut(model: Segmenter, text: string, gap: number, mark: number) {
    const sentence = rawSentence(text);
    sentence.marks[gap] = mark;
    const before = sentence.marks.slice();
    const tokens = model.tokens(sentence).map((token) => token.text);
    expect(sentence.marks).toEqual(before);
    return tokens;
  }

  test('yield to graphemes', () => expect(cut(gluer, 'か\u3099き', 1, BOUNDARY)).toEqual(['か\u3099き']));

  test('overrule user words, patterns and whitespace', () => {
    const mine = gluer.with({ userWords: ['東京都'] });
    expect(cut(mine, '東京都へ', 2, BOUNDARY)).toEqual(['東京', '都へ']);
    expect(cut(mine, '東京都へ', 3, NO_BOUNDARY)).toEqual(['東京都へ']);
    expect(cut(shredder, 'a@b.jp', 2, BOUNDARY)).toEqual(['a@', 'b.jp']);
    expect(cut(gluer, 'a b', 1, NO_BOUNDARY)).toEqual(['a ', 'b']);
  });
});
