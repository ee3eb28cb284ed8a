// Kinds of text that users of other tools report. The sentences are model-labelled.
import { describe, expect, it } from 'vitest';
import { load, train } from '../../src/index.js';

const models = { ja: await load('ja'), zh: await load('zh'), th: await load('th') };

describe('the ready models', () => {
  it.each([
    ['ja', "彼はdon'tと言った。", "|don't|"],
    ['ja', '歌詞のyou’reが聞き取れない。', '|you’re|'],
    ['ja', "化粧品はL'Oréalです。", "|L'Oréal|"],
    ['ja', '要素をArrayListに追加する。', '|ArrayList|'],
    ['ja', '古いXMLHttpRequestを使う。', '|XMLHttpRequest|'],
    ['ja', "引数は'a'と'b'です。", "|'|a|'|"],
    ['zh', '用HashMap保存数据', '|HashMap|'],
    ['ja', 'まいにちべんきょうしています。', '|べんきょう|'],
    ['ja', 'げんかんでくつをぬぐ。', 'げんかん|で|'],
    ['th', 'ขอบคุณมากๆๆค่ะ', 'มาก|ๆๆ|ค่ะ'],
    ['th', 'หลังๆมานี้ไม่ค่อยว่าง', 'หลัง|ๆ|มา'],
    ['zh', '我们休息十分钟再继续。', '|十|分钟|'],
    ['zh', '老师说明天不上课。', '|说|明天|'],
    ['zh', '这个问题十分重要。', '|十分|'],
    ['zh', '请说明原因。', '|说明|'],
  ])('%s cuts %s', (model, text, expected) => {
    expect(models[model].split(text).join('|')).toContain(expected);
  });

  it('keep everyday terms and names whole with compounds', () => {
    const zh = models.zh.with({ compounds: true });
    for (const word of ['人工智能', '清华大学', '電子商務', '中华人民共和国', '高速公路']) {
      expect(zh.split(`关于${word}的新闻`)).toContain(word);
    }
  });
});

it('leaves out the rules that a corpus contradicts', async () => {
  const labelled = ["do n't", "ca n't", "John 's", "it 's", 'เด็กๆ มา', 'ช้าๆ นะ', 'มากๆ เลย', 'ดีๆ นะ'];
  const { rules } = (await train(labelled.map((line) => line.split(' ')))).file.settings;
  expect(rules).toContain('camel case');
  expect(rules).not.toContain('apostrophes');
  expect(rules).not.toContain('repetition edges');
});
