/** The questions that `suggest` wrote for a spreadsheet, as it saves them: in any order, and among other columns. */
import { KiremeError, type Place } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import { BOUNDARY, NO_BOUNDARY, rawSentence, type Sentence } from '../../text/sentence.js';
import { RowJoiner } from '../containers/table-layout.js';
import { unescape } from '../escapes.js';
import { DELIMITERS, MOST_LEADING_ROWS, splitRow } from '../lists/table.js';
import { SHEET_COLUMNS, sheetKey } from '../write-sheet.js';
import type { CorpusFormat } from './builder.js';

const CUT = /^(y|yes|cut|\||1|true|○|〇)$/;
const JOIN = /^(n|no|join|-|0|false|×)$/;
const OPEN = /^(s|skip|\?|)$/;

function findHeading(lines: readonly string[]): { line: number; delimiter: string; columns: number[] } | undefined {
  for (const [index, text] of lines.slice(0, MOST_LEADING_ROWS + 1).entries()) {
    if (!text.toLowerCase().includes(SHEET_COLUMNS.answer)) continue;
    for (const delimiter of DELIMITERS) {
      const cells = splitRow(text, delimiter).map((cell) => cell.trim().toLowerCase());
      const columns = Object.values(SHEET_COLUMNS).map((name) => cells.indexOf(name));
      if (columns[0] >= 0) return { line: index + 1, delimiter, columns };
    }
  }
  return undefined;
}

function answeredSentence([answer, cell, key]: readonly string[], place: Place): Sentence | undefined {
  const reply = answer.normalize('NFKC').toLowerCase();
  if (OPEN.test(reply)) return undefined;
  if (!CUT.test(reply) && !JOIN.test(reply)) {
    throw new KiremeError(`${quote(answer)} is no answer; write y to cut, n to join, or nothing`, place);
  }
  const text = unescape(cell.slice(1, -1));
  const gap = Number(/^gap(\d+)-/.exec(key)?.[1]);
  if (key !== sheetKey(text, gap) || !(gap > 0 && gap < text.length)) {
    const advice = 'edit only the answers, and save as "CSV UTF-8", since other encodings lose characters';
    throw new KiremeError(`the sentence no longer matches its key; ${advice}`, place);
  }
  const sentence = { ...rawSentence(text), ...place };
  sentence.marks[gap] = CUT.test(reply) ? BOUNDARY : NO_BOUNDARY;
  return sentence;
}

export const sheet: CorpusFormat = {
  recognises: (_sample, lines) => findHeading(lines) !== undefined,
  read(lines, { name: source }) {
    const heading = findHeading(lines);
    if (!heading || heading.columns.includes(-1)) {
      const names = Object.values(SHEET_COLUMNS).map(quote).join(', ');
      throw new KiremeError(`a sheet of answers needs the columns that suggest wrote: ${names}`, { source });
    }
    const joiner = new RowJoiner();
    const sentences = [...joiner.add(lines), ...joiner.end()].flatMap(({ text, line }) => {
      if (line <= heading.line) return [];
      const cells = splitRow(text, heading.delimiter);
      const wanted = heading.columns.map((column) => cells[column]?.trim() ?? '');
      return answeredSentence(wanted, { source, line }) ?? [];
    });
    if (sentences.length > 0) return sentences;
    throw new KiremeError(`no question is answered yet; write y or n under ${quote(SHEET_COLUMNS.answer)}`, { source });
  },
};
