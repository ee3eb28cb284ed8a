import { expect, test } from 'vitest';
import { suggest } from '../../src/annotation/index.js';
import { drawPage } from '../../src/cli/annotating/screen.js';
import { fitEnd, fitStart } from '../../src/support/terminal.js';
import { toyModel } from '../support/toy-model.js';

/** Sure of every gap but one. */
function modelOf(vocabulary: string[], doubted: string) {
  const gap = (left: string, right: string) =>
    left + right === doubted ? 0.1 : vocabulary.some((word) => word.includes(left + right)) ? -9 : 9;
  return toyModel({ gap, vocabulary });
}

test('a question shows what each answer means, and how the standard treats similar strings', async () => {
  const model = modelOf(['大阪', '京都', '府', '市', 'の', '政府', '山川'], '都府');
  const [question] = await suggest(['山川の京都府の', '大阪府の府', '京都市と京都の'], model, {
    count: 1,
    guidance: true,
  });
  expect(question).toMatchObject({
    gap: 5,
    choices: { cut: [['京都'], ['府']], join: ['京都府'] },
    similar: {
      cut: [
        ['京都', '市'],
        ['大阪', '府'],
      ],
      whole: ['政府'],
    },
  });
});

test('Thai is shown unbroken, with the two answers as words', async () => {
  const [question] = await suggest('ไปโรงเรียนทุกวัน', modelOf(['ไป', 'โรง', 'เรียน', 'ทุกวัน', 'โรงแรม'], 'งเ'), {
    count: 1,
    guidance: true,
  });
  const page = drawPage([question], [], 80, 24)
    .replaceAll('\x1b', '')
    .replace(/\[[\d;]+m/g, '');
  expect(page).toMatch(/ไปโรงเรียนทุกวัน\s+y +cut +โรง \| เรียน\s+n +join +โรงเรียน\s[^]*keeps +โรงแรม/);
});

test('text that is too long is cut between words, and a word between graphemes', () => {
  expect([fitStart('ไปโรงเรียนทุกวัน', 8), fitEnd('one two three', 10)]).toEqual([
    expect.stringMatching(/^ไป(โรง)?\.\.$/),
    '.. three',
  ]);
  expect(fitStart('e\u0301'.repeat(9), 4)).toBe('e\u0301e\u0301..');
});
