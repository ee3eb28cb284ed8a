import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { load, readLabelled, train, type Segmenter } from '../../src/index.js';
import { furiganaOf } from '../../src/text/furigana.js';
import { readCounted } from '../../src/words/readings/counters.js';
import { SparseWeights, STEP } from '../../src/words/readings/weights.js';
import { mix } from '../../src/words/tagging/hashes.js';
import { scratchFolder } from '../support/command.js';

const scratch = scratchFolder();
const pairs = (table: string) =>
  table
    .trim()
    .split(/\s+/)
    .map((pair) => pair.split(':'));
const kanaBy = (model: Segmenter, text: string) =>
  model.tokens(text).reduce((kana, { text, reading = text }) => kana + reading, '');
function labelled(name: string, ...lines: string[]) {
  writeFileSync(scratch.path(name), lines.join('\n'));
  return readLabelled(scratch.path(name));
}

let model: Segmenter;
beforeAll(async () => {
  model = await load('ja-tagged');
});

describe('ja-tagged', () => {
  it.each(
    pairs(`一人:ひとり 三つ:みっつ 4月1日:しがつついたち 1日に3回:いちにちにさんかい 六百:ろっぴゃく 1,280円:せんにひゃくはちじゅうえん
      ２０２４年:にせんにじゅうよねん 09時05分:くじごふん 3分の2:さんぶんのに 八百匹:はっぴゃっぴき 数百人:すうひゃくにん 第一人者:だいいちにんしゃ
      五分待つ:ごふんまつ 五百円玉:ごひゃくえんだま 二人組:ふたりぐみ 03-1234:ぜろさん-いちにさんよん 公園に行った:こうえんにいった 式を行った:しきをおこなった 悪口:わるぐち 何を:なにを 何時:なんじ
      睡眠不足:すいみんぶそく 一日中:いちにちじゅう 髙橋さん:たかはしさん Aだ？:Aだ？`),
  )('reads %s as %s', (text, kana) => expect(kanaBy(model, text)).toBe(kana));

  it('leaves numbers with common counters to the rules, whatever idioms are spelt the same', () => {
    for (const counter of 'つ本匹個階冊枚人日月時年杯回歳円') {
      for (const number of '一二三四五六七八九') {
        expect(kanaBy(model, `あと${number}${counter}ある`)).toBe(`あと${readCounted(number + counter)}ある`);
      }
    }
  });

  it('does not join numbers across a space', () => {
    expect(kanaBy(model, '二 十')).toBe('に じゅう');
  });

  it.each(
    pairs(
      '東京は:トーキョーワ 学校へ:ガッコーエ 思う:オモウ 行こう:イコー 子牛:コウシ 先生:センセイ ソウル:ソウル 続く:ツズク 母:ハハ 10:ジュー',
    ),
  )('pronounces %s as %s', (text, spoken) =>
    expect(
      model
        .tokens(text)
        .map(({ pronunciation }) => pronunciation)
        .join(''),
    ).toBe(spoken),
  );

  it.each(pairs('すげえな:すごい 話がわかんない:わかる 先に言っとくよ:言う 本をかった:かう 公園に行った:行く'))(
    'finds in %s the lemma %s',
    (text, lemma) => expect(model.tokens(text).map((token) => token.lemma)).toContain(lemma),
  );

  it('tells a guess from a listed reading', () => {
    const mine = model.with({ userWords: ['鋼律'] });
    expect(mine.tokens('鋼律')[0]).toMatchObject({ reading: 'こうりつ', guessedReading: true });
    expect(mine.tokens('法律')[0]).not.toHaveProperty('guessedReading');
  });

  it('gives the same words by the quick path and the general one, and furigana that covers the text', () => {
    const pieces = [...'一二十百万0１3,.日月人本分何方中々ヶのにをはっー 　Aｶ𠮷', '行った', '不足', 'お金', '%'];
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 14 }), (text) => {
        const general = model.tokens(text, { confidence: true }).map((token) => ({ ...token, confidence: undefined }));
        expect(model.tokens(text)).toEqual(general);
        expect(model.furigana(text).reduce((all, each) => all + each.text, '')).toBe(text);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it("conjugates a user's verbs and adjectives, and puts their readings in hiragana", () => {
    const mine = model.with({
      userWords: [
        { form: '鋼ぐ', tag: '動詞', reading: 'ハガネグ' },
        { form: 'ぽてい', tag: '形容詞' },
        { form: 'Maple Pad', reading: 'メープルパッド' },
      ],
    });
    expect(mine.tokens('鋼いだ')).toMatchObject([{ lemma: '鋼ぐ', reading: 'はがねいだ', conjugationForm: 'タ形' }]);
    expect(mine.tokens('ぽてかった')).toMatchObject([{ lemma: 'ぽてい', tag: '形容詞' }]);
    expect(mine.tokens('Maple Padを買う')[0]).toMatchObject({ tag: '名詞', reading: 'めーぷるぱっど' });
  });
});

describe('training on readings', () => {
  it('learns new readings from kana and from ruby, and leaves the rest alone', async () => {
    const sentences = [
      ...(await labelled('kana.tsv', '宇宙へ飛ぶ。\tそらえとぶ', '猫が鳴く。\tいぬわはしる')),
      ...(await labelled(
        'ruby.txt',
        '彼は<ruby>本気<rp>(</rp><rt>まじ</rt><rp>)</rp></ruby>だ。',
        '｜禁書目録《いんでっくす》を読む。',
      )),
    ];
    const warnings: string[] = [];
    const mine = await train(sentences, { from: model, tags: true, onWarning: (message) => warnings.push(message) });
    expect(kanaBy(mine, '宇宙へ行った本気の禁書目録')).toBe('そらへいったまじのいんでっくす');
    expect(warnings).toEqual([expect.stringMatching(/kana.tsv:2: the kana cannot/)]);
    const other = '山の方から三本の川が流れている。';
    expect(mine.tokens(other)).toEqual(model.tokens(other));
  }, 60_000);

  it('needs a model with tags', async () => {
    await expect(train(await labelled('alone.txt', '猫《ねこ》だ。'), { tags: true })).rejects.toThrow(
      /teach only readings/,
    );
  });

  it('names a broken line', async () => {
    await expect(labelled('broken.tsv', '猫だ\tねこだ', '犬だ\tいぬだ', '鳥だ\tとりだ', '魚だ')).rejects.toThrow(
      /broken.tsv:4/,
    );
  });
});

it.each(
  pairs(
    '食べた:たべた:食(た)べた 聞き取り:ききとり:聞(き)き取(と)り お茶:おちゃ:お茶(ちゃ) 消しゴム:けしごむ:消(け)しゴム 一ヶ月:いっかげつ:一ヶ月(いっかげつ) 猫:ねこ:猫(ねこ) 食べた:くった:食べた(くった)',
  ),
)('furigana of %s', (text, reading, expected) => {
  const written = furiganaOf([{ text, reading }]).map((each) => each.text + (each.reading ? `(${each.reading})` : ''));
  expect(written.join('')).toBe(expected);
});

it("sparse weights sum a label's weights in its contexts", () => {
  const contexts = Int32Array.from({ length: 19 }, (_, at) => at * at);
  const labels = Array.from({ length: 20_000 }, (_, label) => 1000 * label);
  const stepsOf = (label: number, at: number) => ((label / 1000 + at) % 3 === 0 ? at - 9 : 0);
  const weights = SparseWeights.of(
    labels.flatMap((label) => Array.from(contexts, (context, at) => [mix(label, context), STEP * stepsOf(label, at)])),
  );
  for (const label of labels.slice(0, 300)) {
    const sum = contexts.subarray(0, 18).reduce((total, _, at) => total + stepsOf(label, at), 0);
    expect(weights.sum(label, contexts, 18)).toBe(sum);
  }
});

it('sparse weights are those of a map', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.integer(), fc.integer({ min: -127, max: 127 }))),
      fc.integer(),
      (entries, other) => {
        const map = new Map(entries);
        const weights = SparseWeights.of([...map].map(([hash, steps]) => [hash, steps * STEP]));
        for (const hash of [...map.keys(), other]) expect(weights.get(hash)).toBe(map.get(hash) ?? 0);
        expect(new Map(weights.entries())).toEqual(
          new Map([...map].flatMap(([hash, steps]) => (steps ? [[hash, steps * STEP]] : []))),
        );
      },
    ),
    { seed: 1, numRuns: 20 },
  );
});
