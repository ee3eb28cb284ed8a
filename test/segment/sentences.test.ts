import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { splitSentences } from '../../src/segment/sentences.js';
import { load } from '../../src/index.js';

describe('sentences', () => {
  it.each([
    '行くよ。▍待ってて。',
    '本当に！？▍うそでしょ！！▍すごい',
    '彼は「行くよ。待ってて。」と言った。▍私は待った。',
    '「行くよ。」▍「待って！」▍彼は走った。',
    '「本当？」と聞いた。',
    '映画「君の名は。」公開が決まった。',
    'やるぞ！と決めた。▍ところが雨だ！▍ところで明日は？',
    '晴れた（珍しい。）ので出た。▍（雨は夜だ。）▍次の日も晴れた。',
    '「閉じない。▍次の文。',
    'そうか……わかった。▍まさか……。▍次へ。',
    '円周率は3.14です。▍値は１．５倍だ．▍次に進む．',
    '詳細はhttps://example.com/a?b=1!cを見て。▍a.b@example.co.jpへ。',
    'println!マクロを使う。▍vec![1]とa != bも。▍Yahoo! JAPANで探す。',
    'println! は便利だ。▍この?演算子を使う。',
    'Node.jsとmain.rsを開く。',
    '1. はじめに',
    'モーニング娘。の曲が好きです♪▍また聞く？(^^)▍うん。',
    'iPhoneはOK!▍次はジョン.スミスだ.▍準備する.',
    '「いいえ。」▍もう遅い。▍「はい。」がいい。',
    '所谓“三个代表。”是指什么？',
    '楽しかった！😊▍また行く。(笑)▍次は夏。',
    '他说：“我来了。你呢？”▍大家都笑了。',
    '“你好！”他说。▍我没回答。',
    '他读了《谁动了我的奶酪？》这本书。▍很好。',
    'Dr. Smith met J. Doe, e.g. at 3 p.m. today. ▍It rained! ▍Why?',
    'สวัสดีครับ ▍วันนี้อากาศดี ไปเที่ยว พ.ศ. 2560 กัน',
    '\n見出し\r\n\r\n▍　本文。 ▍続き\n',
  ])('finds %j', (marked) => {
    expect(splitSentences(marked.replaceAll('▍', '')).map(({ text }) => text)).toEqual(marked.split('▍'));
  });

  it('covers any text, and cuts no grapheme', () => {
    const piece = fc.constantFrom(...'。！?.…「」()"” \n\rあとA1😊𠮷ก\u3099\u200d\ufe0f');
    fc.assert(
      fc.property(fc.string({ unit: piece, maxLength: 20 }), (text) => {
        const starts = [...new Intl.Segmenter().segment(text)].map(({ index }) => index);
        const sentences = splitSentences(text);
        expect(sentences.map((sentence) => sentence.text).join('')).toBe(text);
        for (const sentence of sentences) {
          expect(text.slice(sentence.start, sentence.end)).toBe(sentence.text);
          expect(starts).toContain(sentence.start);
        }
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  it('is a method of a model, which works unbound', async () => {
    const { sentences } = await load('ja');
    expect(sentences('行くよ。待ってて。')).toEqual([
      { text: '行くよ。', start: 0, end: 4 },
      { text: '待ってて。', start: 4, end: 9 },
    ]);
    expect(sentences('')).toEqual([]);
    expect(() => sentences(1)).toThrow(/string/);
  });
});
