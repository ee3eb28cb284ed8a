// The texts are model-written.
import { expect, test } from 'vitest';
import { findKeywords, findNewWords, load, readDictionary, train } from '../../src/index.js';
import { kireme, scratchFolder } from '../support/command.js';

const [ja, zh, th] = await Promise.all(['ja', 'zh', 'th'].map((name) => load(name)));
const scratch = scratchFolder();
const wordsOf = (keywords) => keywords.map(({ keyword }) => keyword);

const JAPANESE = `光合成は葉緑体で行われる。これは植物にとって重要なことである。
葉緑体には３０枚ほどの膜があり、光合成の反応はその上で進む。
光合成速度は光の強さで変わるが、二つの葉を比べると光合成速度が同じ場合もある。`;
const CHINESE = `第三十二条 出质人和质权人应当订立质押合同。
第三十三条 质权人在三十日内可以处分财产，但是本法另有规定的除外。
第三十四条 质押合同无效的，出质人不承担连带责任；质权人有过错的，承担连带责任。`;

test('keywords are the terms of a text, with their counts, and no numerals or function words', () => {
  const japanese = ja.keywords(JAPANESE);
  expect(wordsOf(japanese).slice(0, 3).sort()).toEqual(['光合成', '光合成速度', '葉緑体']);
  expect(japanese.find(({ keyword }) => keyword === '葉緑体').count).toBe(2);
  const chinese = wordsOf(zh.keywords(CHINESE));
  expect(chinese.slice(0, 6)).toEqual(expect.arrayContaining(['质权人', '质押合同', '连带责任']));
  expect([...wordsOf(japanese), ...chinese].join(' ')).not.toMatch(
    /[0-9二三十]|これ|こと|場合|但是|可以|本法|承担连带/,
  );
  const thai = wordsOf(th.keywords('ทุเรียนและมังคุดเป็นผลไม้ แต่ทุเรียนมีกลิ่นแรง และทุเรียนราคาแพงกว่าสองเท่า'));
  expect(thai[0]).toBe('ทุเรียน');
  for (const word of ['และ', 'แต่', 'สอง']) expect(thai).not.toContain(word);
});

test('stop words, top and an empty text', () => {
  expect(wordsOf(ja.with({ stopWords: ['葉緑体'] }).keywords(JAPANESE))).not.toContain('葉緑体');
  expect(ja.keywords(JAPANESE, { top: 2 })).toEqual(ja.keywords(JAPANESE).slice(0, 2));
  expect(['', '。'].map(ja.keywords)).toEqual([[], []]);
  expect(() => ja.keywords(JAPANESE, { top: 0 })).toThrow('top');
  expect(() => ja.keywords(JAPANESE, { topK: 3 })).toThrow('topK');
});

test('a corpus gives what its text gives, and the command writes a dictionary', async () => {
  const keywords = zh.keywords(CHINESE, { top: 5 });
  expect(await findKeywords(CHINESE.split('\n'), zh, { top: 5 })).toEqual(keywords);
  const { stdout } = kireme(['keywords', '-m', 'zh', '--top', '5'], { input: CHINESE });
  const entries = await readDictionary(scratch.write('keywords.tsv', stdout));
  expect(entries.map(({ form, count }) => [form, count])).toEqual(
    keywords.map(({ keyword, count }) => [keyword, count]),
  );
});

test('a model that is trained further keeps the general frequencies', async () => {
  const mine = await train([], { from: th, dictionary: ['ทุเรียนหมอนทอง'] });
  const text = 'มังคุดและเงาะ แต่มังคุดหวานกว่า';
  expect(mine.keywords(text)).toEqual(th.keywords(text));
});

test('new words have no numerals', async () => {
  const words = await findNewWords(['依照第一百二十三条和第四百五十六条', '百分之六十七'], zh, { minCount: 1 });
  expect(words).toEqual([]);
});

test('marks of repetition and abbreviation are neither keywords nor new words', async () => {
  const text = 'ดีมากๆๆ ดีมากๆๆ ชอบๆๆ ชอบๆๆ ๆๆๆ ฯลฯ ฯลฯ 々々 々々 ヽヽ ヽヽ';
  const newWords = await findNewWords([text], th, { minCount: 1, minConfidence: 0 });
  expect([...wordsOf(th.keywords(text)), ...newWords.map(({ word }) => word)].join()).not.toMatch(/[ๆฯ々ヽ]/);
});
