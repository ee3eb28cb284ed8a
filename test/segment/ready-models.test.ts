import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { load } from '../../src/formats/model.js';
import { isUnseen } from '../../src/text/sentence.js';
import { anyText } from '../support/unicode.js';

const [ja, zh, th] = await Promise.all(['ja', 'zh', 'th'].map((name) => load(name)));

test('split, boundaries and tokens agree on any text, and lose none of it', () => {
  const property = fc.property(anyText, (text) => {
    const tokens = th.tokens(text, { confidence: true });
    expect(tokens.map((token) => token.text).join('')).toBe(text);
    expect([...th.boundaries(text)]).toEqual(tokens.map(({ end }) => end));
    expect(th.split(text)).toEqual(tokens.map((token) => token.text).filter((word) => !isUnseen(word)));
    expect(tokens.filter(({ confidence }) => !(confidence! > 0 && confidence! <= 1))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

describe('what goes wrong for users of other segmenters', () => {
  test('numbers and addresses stay whole', () => {
    expect(th.split('จ่าย 1,284.75 บาท')).toContain('1,284.75');
    expect(zh.split('详见https://example.com/a?b=2或写信到help@example.org吧')).toEqual(
      expect.arrayContaining(['https://example.com/a?b=2', 'help@example.org']),
    );
  });

  test('width and composition change nothing', () => {
    for (const text of ['ﾊﾟﾝとｻﾗﾀﾞを買う', '仓库还有７３８５箱', 'パンを食べながら'.normalize('NFD')]) {
      for (const model of [ja, zh]) {
        expect(model.split(text).map((word) => word.normalize('NFKC'))).toEqual(model.split(text.normalize('NFKC')));
      }
    }
  });

  test('the end of a very long line is cut like its start', () => {
    const unit = '猫がmilkを飲む';
    const words = ja.split(unit.repeat(60_000));
    const few = ja.split(unit.repeat(4));
    expect([words.slice(0, 10), words.slice(-10)]).toEqual([few.slice(0, 10), few.slice(-10)]);
  });

  test('user words that do not match change nothing', () => {
    expect(ja.with({ userWords: ['art', '20'] }).split('startは2024年')).toEqual(ja.split('startは2024年'));
    expect(zh.with({ userWords: ['蓝莓酱'] }).split('请翻到第48页')).toEqual(zh.split('请翻到第48页'));
  });

  test('many lines are cut as each would be alone', () => {
    const lines = ['窓を開ける', '', ' 風が入る ', 'a@b.jpへ'];
    expect(ja.split(lines.join('\r\n'))).toEqual(lines.flatMap((line) => ja.split(line)));
  });
});

describe('awkward text', () => {
  const lengthsOf = (model, text) => model.split(text).map((word) => word.length);

  test.each([
    [ja, '\u2F47本の\u2F08\u2F1Dは\u2F24きく減る', '日本の人口は大きく減る'],
    [ja, '関\u2EC4の市\u2EA0が成\u2ED1する', '関西の市民が成長する'],
    [ja, 'タクシ\u2015に乗る', 'タクシーに乗る'],
    [zh, 'COVID\u221219疫苗', 'COVID-19疫苗'],
  ])('%#: another spelling is cut as the usual one', (model, text, usual) => {
    expect(lengthsOf(model, text)).toEqual(lengthsOf(model, usual));
  });

  test.each([
    [th, 'เขาก\u0E4D\u0E32ลังท\u0E4D\u0E32อาหาร', ['เขา', 'ก\u0E4D\u0E32ลัง', 'ท\u0E4D\u0E32', 'อาหาร']],
    [th, 'เขา\u0E40\u0E40นะนำร้านกา\u0E40\u0E40ฟ\u0E40\u0E40ถวบ้าน', ['กา\u0E40\u0E40ฟ', '\u0E40\u0E40ถว']],
    [th, 'ฉัน\u200Bกิน\u200Bข้าว', ['ฉัน', 'กิน', 'ข้าว']],
    [th, 'เราทำงานมาก.', ['มาก', '.']],
    [th, 'เขาพูดว่าشكراกับฉัน', ['شكرا']],
    [ja, '日本の人口は大きく減る', ['大きく']],
    [ja, '関西の市民が成長する', ['市民']],
    [ja, '昨日Pokémonを見た', ['Pokémon']],
    [ja, 'ありがとう🙏🏻🙏🏻', ['ありがとう', '🙏🏻']],
    [ja, 'Node.jsとuseEffectとC++を学ぶ', ['Node.js', 'useEffect', 'C++']],
    [zh, 'COVID-19疫苗', ['COVID-19', '疫苗']],
    [zh, '我用华为手机买西红柿', ['华为', '西红柿']],
  ])('%#: words stay whole', (model, text, words) => {
    expect(model.split(text)).toEqual(expect.arrayContaining(words));
  });

  test.each(['今日は暑ーい', '会いたいなぁ', '明日は会\u200B議がある'])('no word of %s starts with a mark', (text) => {
    expect(ja.split(text).filter((word) => /^[ーぁ\u200B]/.test(word))).toEqual([]);
  });
});

test('zh keeps compounds whole when asked', () => {
  expect(zh.with({ compounds: true }).split('去图书馆学习中文')).toEqual(['去', '图书馆', '学习', '中文']);
});

test('every method works unbound, also when map adds its index and array', () => {
  const text = '猫だ';
  for (const name of ['split', 'boundaries', 'tokens', 'label'] as const) {
    expect([text, text].map<unknown>(ja[name] as (text: string) => unknown)).toEqual([ja[name](text), ja[name](text)]);
  }
  const { with: withRules, alternatives } = ja;
  expect([text].map(withRules({ userWords: [text] }).split)).toEqual([[text]]);
  expect(alternatives(text, 2)).toHaveLength(2);
  const methods = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(ja)))
    .filter(([name, { value }]) => typeof value === 'function' && name !== 'constructor')
    .map(([name]) => name);
  expect(Object.getOwnPropertyNames(ja)).toEqual(expect.arrayContaining(methods));
});
