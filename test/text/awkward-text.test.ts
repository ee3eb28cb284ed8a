import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { load } from '../../src/formats/model.js';
import { createAnalyzer, trainTagger } from '../../src/methods/index.js';
import { modelInfo } from '../../src/loading/info.js';
import { respell, respellCharacters, respellWord } from '../../src/text/respelling.js';
import { train } from '../../src/train/pipeline.js';
import { induce } from '../../src/methods/induce.js';
import { anyText } from '../support/unicode.js';

const linesOf = (path) => readFileSync(path, 'utf8').trim().split('\n');
const JAPANESE = linesOf('data/ja-train.txt');
const THAI = [
  'เขา กำลัง ทำ อาหาร',
  'เขา แนะนำ ร้าน กาแฟ แถว บ้าน',
  'ฉัน กิน ข้าว',
  'เรา ทำ งาน มาก',
  'เขา มา จาก จ. น่าน',
  'นาย ก. มา ทำ งาน',
  'เขา พูด ว่า น้ำ ที่ บ้าน มาก',
  'ฉัน กิน กาแฟ มาก กับ เขา',
  'เรา มา กับ นาย ก.',
];
const ja = await train(JAPANESE, { search: false });
const th = await train([...THAI, ...THAI, ...THAI], { search: false });
const cut = (model, text) => model.split(text).join('|');

describe('respelling', () => {
  test.each([
    ['ก\u0e4d\u0e32ลัง น\u0e4d\u0e49\u0e32 น\u0e49\u0e4d\u0e32 น\u0e33\u0e49', 'กำลัง น้ำ น้ำ น้ำ'],
    ['กา\u0e40\u0e40ฟ ท\u0e48\u0e35 ที\u0e48\u0e48', 'กาแฟ ที่ ที่'],
    ['\u0ec0\u0ec0ມວ ຄ\u0ecd\u0eb2', 'ແມວ ຄຳ'],
    ['\u2f47本の\u2f08\u2f1d 関\u2ec4の市\u2ea0 \u2ed4', '日本の人口 関西の市民 门'],
    ['神\u2f3eの\u2fcaい猫\n\u2fca龙江', '神戸の黒い猫\n黑龙江'],
    ['タクシ\u2015に コ\u2212ヒ\uff0d ﾀｸｼ\u2014', 'タクシーに コーヒー ﾀｸｼー'],
    ['ロンドン\u2015パリ\u2015\u2015 ボーイング\u2212747', 'ロンドン—パリ—— ボーイング-747'],
    ['COVID\u201019 1990\u20132000 03ー1234', 'COVID-19 1990-2000 03-1234'],
    ['\ufeff会\u200b議 co\u00adop\u2060eration\u200e 👩\u200d💻', ' 会 議 cooperation  👩\u200d💻'],
  ])('%j', (text, usual) => expect(respellWord(text)).toBe(usual));

  test('keeps the length of any text, and of every character', () => {
    fc.assert(
      fc.property(anyText, (text) => respell(text).length === text.length),
      { seed: 1, numRuns: 1000 },
    );
    const all = Array.from({ length: 0x10000 }, (_, unit) => String.fromCharCode(unit)).join('');
    expect(respellCharacters(all)).toHaveLength(all.length);
  });
});

describe('a new model', () => {
  test.each(
    [
      [th, 'เขาก\u0E4D\u0E32ลังท\u0E4D\u0E32อาหาร', 'เขา|ก\u0E4D\u0E32ลัง|ท\u0E4D\u0E32|อาหาร'],
      [th, 'ร้านกา\u0E40\u0E40ฟ\u0E40\u0E40ถวบ้าน', 'ร้าน|กา\u0E40\u0E40ฟ|\u0E40\u0E40ถว|บ้าน'],
      [th, 'ฉัน\u200Bกิน\u2060ข้าว\ufeff', 'ฉัน|กิน|ข้าว'],
      [th, 'อา\u00adหาร', 'อา\u00adหาร'],
      [th, 'เราทำงานมาก.', 'เรา|ทำ|งาน|มาก|.'],
      [th, 'เรามากับนายก.', 'เรา|มา|กับ|นาย|ก.'],
      [th, 'เขาพูดว่าشكراกับฉัน', 'เขา|พูด|ว่า|شكرا|กับ|ฉัน'],
      [ja, 'ありがとう🙏🏻🙏🏻🇯🇵🇹🇭1️⃣2️⃣', /\|🙏🏻\|🙏🏻\|🇯🇵\|🇹🇭\|1️⃣\|2️⃣$/u],
      [ja, 'Node.jsとuseEffectとC++を学ぶ', /^Node\.js\|と\|useEffect\|と\|C\+\+\|/],
      [ja, 'C#と.NETとmax_sizeとＶｕｅ．ｊｓ', /^C#\|と\|\.NET\|と\|max_size\|と\|Ｖｕｅ．ｊｓ$/],
      [ja, '猫∴犬〔〔鳥〕〕', '猫|∴|犬|〔|〔|鳥|〕|〕'],
      [ja, '昨日Pokémonを見た', /\|Pokémon\|/],
      [ja, '彼はПриветとनमस्तेと안녕하세요と言う', /\|Привет\|と\|नमस्ते\|と\|안녕하세요\|/u],
      [ja, '今日は暑ーい', /暑ー/],
      [ja, '会いたいなぁ', /なぁ$/],
      [ja, 'COVID\u221219の話', /^COVID\u221219\|/],
    ].map(([model, text, expected]) => [text, expected, model]),
  )('cuts %j', (text, expected, model) => {
    if (typeof expected === 'string') expect(cut(model, text)).toBe(expected);
    else expect(cut(model, text)).toMatch(expected);
  });

  test.each(['\u2F47本の\u2F08\u2F1Dは\u2F24きく減る', '関\u2EC4の市\u2EA0が成\u2ED1する', 'タクシ\u2015に乗る'])(
    'scores %j as its usual spelling',
    (text) => {
      const spans = (some) => ja.tokens(some, { confidence: true }).map(({ end, confidence }) => [end, confidence]);
      expect(spans(text)).toEqual(spans(respell(text)));
      expect([...ja.boundaries(text)]).toEqual([...ja.boundaries(respell(text))]);
    },
  );

  test('loses nothing, cuts no grapheme, and makes no word of invisible characters', () => {
    const graphemes = new Intl.Segmenter('ja');
    const property = fc.property(
      fc.array(fc.oneof(anyText, fc.constantFrom(...'\u200b\u2060\u200c\u200e\n '))),
      (parts) => {
        const text = parts.join('');
        const tokens = ja.tokens(text);
        expect(tokens.map((token) => token.text).join('')).toBe(text);
        expect([...ja.boundaries(text)]).toEqual(tokens.map(({ end }) => end));
        expect(tokens.filter(({ start }) => graphemes.segment(text).containing(start)!.index !== start)).toEqual([]);
        expect(ja.split(text).filter((word) => /^[\u200b-\u200f\u2060]+$/.test(word))).toEqual([]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('matches user words in either spelling, which outrank its rules', () => {
    const mine = ja.with({ userWords: ['市\u2EA0会館', '日本の人', '🙏🙏', ['use', 'Effect']] });
    expect(cut(mine, '市民会館\u2F47本の\u2F08🙏🙏useEffect')).toBe('市民会館|\u2F47本の\u2F08|🙏🙏|use|Effect');
  });

  test('learns the same from labels in either spelling', async () => {
    const odd = [...THAI, ...THAI, ...THAI].map((line) => line.replaceAll('แ', 'เเ').replaceAll('ำ', '\u0e4d\u0e32'));
    expect(await (await train(odd, { search: false })).toBytes()).toEqual(await th.toBytes());
  });

  test('of any other kind respells and has the rules too', async () => {
    const tagger = await trainTagger([
      [
        ['日本', 'N'],
        ['へ', 'P'],
      ],
    ]);
    for (const model of [tagger, await induce(linesOf('data/ja-raw.txt'))]) {
      expect(cut(model, 'Привет\u200b🙏🙏')).toBe('Привет|🙏|🙏');
    }
    const [word] = (await createAnalyzer({ model: tagger })).analyze('\u2f47本へ');
    expect(word).toMatchObject({ text: '\u2f47本', analyses: [{ tags: ['N'] }] });
  });
});

describe('labels that contradict a rule', () => {
  test.each([
    [['the cat sat on the mat', 'a dog sat on a cat'], 'thedogsatonthemat', 'the|dog|sat|on|the|mat'],
    [['猫 🙏🙏 犬', '犬 🙏🙏 猫'], '犬🙏🙏犬', '犬|🙏🙏|犬'],
    [['use Effect と use State', 'Node . js と use Effect'], 'useEffectとNode.js', 'use|Effect|と|Node|.|js'],
    [['猫 だ な ぁ', '犬 だ な ぁ'], '犬だなぁ', '犬|だ|な|ぁ'],
  ])('%j are learned', async (lines, text, expected) => {
    expect(cut(await train([...lines, ...lines, ...lines], { search: false }), text)).toBe(expected);
  });

  test('also switch it off in a model that is continued', async () => {
    const continued = await train(['猫 だ な ぁ', '犬 だ な ぁ'], { from: ja });
    const rules = (model) => modelInfo(model).settings.rules as string[];
    expect(rules(ja).filter((rule) => !rules(continued).includes(rule))).toEqual(['kana']);
  });

  test.each([[[]], [[' ']]])('only soften the rule for Latin words that stand side by side, %j', async (space) => {
    const names = Array.from({ length: 100 }, () => ['彼', 'は', 'first', ...space, 'person', 'と', '言う']);
    const model = await train([...Array(28).fill(JAPANESE).flat(), ...names], {
      search: false,
      features: 'supervised',
    });
    expect(modelInfo(model).settings.rules).toContain('soft latin');
    expect(model.split('彼はfirstpersonと言う')).toContain('first');
    expect(model.split('彼はfirstpersonéと言う')).toContain('firstpersoné');
  });
});

test('a model of format 1 keeps its normalisation, also when it is continued', async () => {
  const old = await load('test/models/version-1/crf.kireme');
  const continued = await load(await (await train(JAPANESE.slice(0, 5), { from: old })).toBytes());
  expect(modelInfo(continued).settings.normalization).toBe(1);
  for (const model of [old, continued]) expect(model.split('猫\u200b犬')).toEqual(['猫', '\u200b', '犬']);
});
