import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { addMecab } from '../../src/batch/mecab-lines.js';
import { OutputBuffer } from '../../src/batch/output-buffer.js';
import { formatMecab } from '../../src/formats/write-mecab.js';
import { load } from '../../src/index.js';
import { LONG_TEXT } from '../../src/segment/windows.js';
import { rawSentence, tokenEnds } from '../../src/text/sentence.js';

const prose = readFileSync('data/game/dev.txt', 'utf8').replace(/\s/g, '');
const piece = `${prose}𠮷田さんは https://example.com/a?b=1 をＰＣで見た。`;
/** One window has a mark to compose, and so takes the general path. */
const text = `か\u3099${piece.repeat(Math.ceil(LONG_TEXT / piece.length))} `;

test('a long line gives the tokens that it gives when it is cut whole', async () => {
  const ja = await load('ja');
  expect(ja.takesWindows(text)).toBe(true);
  expect(ja.boundaries(text).join()).toBe(tokenEnds(ja.label(text)).join());
  const options = { offsets: 'utf8', search: true } as const;
  expect(JSON.stringify(ja.tokens(text, options))).toBe(JSON.stringify(ja.tokens(rawSentence(text), options)));
});

test('a user word may cross every seam, and be longer than the usual margin', async () => {
  const word = '山。川'.repeat(100);
  const mine = (await load('ja')).with({ userWords: [word] });
  expect(mine.split(word.repeat(150))).toEqual(new Array(150).fill(word));
});

test("a long line's tags are written as they are when it is cut whole", async () => {
  const tagged = await load('ja-tagged');
  expect(tagged.takesWindows(text)).toBe(true);
  const whole = tagged.annotate(text);
  // The second run finds each word's line kept in the other syllabary.
  for (const katakana of [false, true]) {
    const output = new OutputBuffer(0);
    addMecab(tagged, text, katakana, output);
    expect(output.finish().toString() === `${formatMecab(whole, katakana)}\n`).toBe(true);
  }
});
