import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { formatQuestions } from '../../src/annotation/index.js';
import { splitRow } from '../../src/formats/lists/table.js';
import { readLabelled } from '../../src/formats/read.js';
import { scratchFolder } from '../support/command.js';

const { write } = scratchFolder();

/** The cells of the sheet, with an answer in each row. */
function answered(texts: string[], answers: string[]) {
  const lines = formatQuestions(
    texts.map((text) => ({ text, gap: 1, probability: 0.5 })),
    'csv',
  )
    .slice(1)
    .split('\r\n');
  const [heading, ...rows] = lines.slice(0, -1).map((line) => splitRow(line, ','));
  return [heading, ...rows.map((cells, index) => cells.with(0, answers[index]))];
}

const saved = (rows: string[][], delimiter = ',') =>
  rows.map((cells) => `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter)}\r\n`).join('');
const read = async (contents: string | Uint8Array, prefix = '') =>
  (await readLabelled(prefix + write('answers.csv', contents))).map(({ text, marks }) => [text, marks[1]]);

test('any text stays text, and comes back as it was', async () => {
  const pieces = ['=1+1', '@A1', '-', '007', '1/2', '"', ',', ';', '\t', '\r', '\0', ' ', ']', '\\u{41}', '𠮷', 'น้ำ'];
  const text = fc.tuple(fc.constantFrom(...'=+-@0 '), fc.array(fc.constantFrom(...pieces), { maxLength: 6 }));
  const property = fc.asyncProperty(text, fc.constantFrom(',', ';', '\t'), async ([first, rest], delimiter) => {
    const whole = `${first}${rest.join('')}1`;
    const rows = answered([whole], ['y']);
    for (const cell of rows[1].slice(1)) expect(cell).toMatch(/^(\[\P{Cc}*\]|gap[\w-]+|)$/u);
    expect(await read(saved(rows, delimiter))).toEqual([[whole, 1]]);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test('reads a sheet that was sorted, given notes and saved in another encoding', async () => {
  const [heading, ...rows] = answered(['東京都', '雨が降る', '図書館', '山と川'], ['Ｎ', 'yes ', '', '?']);
  const edited = [heading, ...rows.reverse()].map((cells) => ['a note\non two lines', ...cells.reverse()]);
  edited[0][0] = 'notes';
  expect(await read(iconv.encode(saved(edited), 'shift_jis'), 'csv:')).toEqual([
    ['雨が降る', 1],
    ['東京都', 2],
  ]);
});

test('names the row of a bad answer or of lost characters, and a column that is missing', async () => {
  await expect(read(saved(answered(['東京', '京都'], ['y', 'maybe'])))).rejects.toThrow(
    'answers.csv:3: "maybe" is no answer',
  );
  await expect(read(iconv.encode(saved(answered(['น้ำตาล'], ['y'])), 'cp1252'))).rejects.toThrow(/:2: .*CSV UTF-8/);
  const withoutKeys = answered(['東京'], ['y']).map((cells) => cells.slice(0, -1));
  await expect(read(saved(withoutKeys))).rejects.toThrow('needs the columns');
});
