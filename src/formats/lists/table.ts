/** Rows, cells and numbers, as spreadsheets export them. */
import Papa from 'papaparse';
import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import { isBlank } from '../../text/sentence.js';
import type { Source } from '../input.js';

export const DELIMITERS = ['\t', ',', ';'] as const;
export type Delimiter = (typeof DELIMITERS)[number];
/** Stands for the delimiter of a table with one column. */
export const NO_DELIMITER = '\0';

export interface TableRow {
  readonly cells: readonly string[];
  readonly line: number;
}

/** What headings call the columns, in the languages that Kireme is mostly used for. */
const HEADINGS = {
  word: /^(words?|(word|surface)[ _]?forms?|forms?|terms?|tokens?|surface|entry|headword|keywords?|text|単語|キーワード|关键词|語|語句|見出し語?|表層形|表記|用語|词|词语|单词|词条|詞|詞語|คำ|คำศัพท์|단어)$/i,
  count: /^(counts?|freq|frequency|occurrences|頻度|回数|出現回数|词频|频率|频次|次数|詞頻|ความถี่|จำนวน|빈도)$/i,
  tag: /^(tags?|u?pos|part[ _]of[ _]speech|品詞|词性|詞性|ชนิดคำ|품사)$/i,
  lemma: /^(lemma|base[ _]?form|原形|基本形)$/i,
  cut: /^(cut|segmentation|pieces|分割)$/i,
  reading: /^(readings?|pronunciation|yomi|furigana|pinyin|読み|よみ|ヨミ|読み方|ふりがな|フリガナ|拼音|คำอ่าน)$/i,
} as const;

export type Columns = Partial<Record<keyof typeof HEADINGS, number>>;

/** A title, a date and a heading may come before the data, but no more than this many rows. */
export const MOST_LEADING_ROWS = 5;
const MOST_LINES_IN_CELL = 100;
/** In a word list that has no better column, this heads the words. In other tables it does not. */
const NAME_HEADING = /^((\w+[ _])?name|名前|名称)$/i;
const EXCEL_HINT = /^sep=.$/;

/** The cells of a row, unquoted but not trimmed. In a row that is not sound CSV, a quotation mark is just a character. */
export function splitRow(line: string, delimiter: string): string[] {
  const plain = line.split(delimiter);
  if (!line.includes('"')) return plain;
  // People put a space after the delimiter, where CSV allows none before a quotation mark.
  const text = plain.map((cell) => cell.replace(/^ +(?="[^"])/, '')).join(delimiter);
  const { data, errors } = new Papa.Parser({ delimiter, newline: '\n' }).parse(
    `${text}\n`,
    0,
    false,
  ) as Papa.ParseResult<string[]>;
  return errors.length > 0 || data.length > 2 ? plain : data[0];
}

/** The cells of a line, trimmed, and without the empty ones at its end. */
export function cellsOf(line: string, delimiter: string): string[] {
  if (EXCEL_HINT.test(line)) return [];
  const cells = splitRow(line, delimiter).map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** The rows that hold anything. */
export function readTable(lines: readonly string[], delimiter: string, source: string): TableRow[] {
  const rows: TableRow[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let cells = cellsOf(lines[index], delimiter);
    const rest = /^"[^"]+$/.test(cells.at(-1) ?? '') ? lines.slice(line, line + MOST_LINES_IN_CELL) : [];
    const last = rest.findIndex((text) => text.replaceAll('""', '').includes('"'));
    // A note in a later column may have line breaks, but a word may not.
    if (/^([^"]|"")*"([\t,;]|$)/.test(rest[last] ?? '') && (last === 0 || cells.length > 1)) {
      if (cells.length === 1) throw new KiremeError('a quoted cell runs on to the next line', { source, line });
      cells = cellsOf([lines[index], ...rest.slice(0, last + 1)].join(' '), delimiter);
      index += last + 1;
    }
    if (cells.length > 0) rows.push({ cells, line });
  }
  return rows;
}

/** The delimiter that most lines have. */
export function findDelimiter(sample: readonly string[]): Delimiter | undefined {
  const filled = sample.filter((line) => !isBlank(line.replace(/[,;]/g, '')));
  const counts = DELIMITERS.map((delimiter) => filled.filter((line) => splitRow(line, delimiter).length > 1).length);
  const most = Math.max(...counts);
  // Commas are found inside the cells of other tables more often than the other way round.
  const isAsCommon = (delimiter: Delimiter): boolean => counts[DELIMITERS.indexOf(delimiter)] >= 0.9 * most;
  return most > filled.length / 2 ? (['\t', ';', ','] as const).find(isAsCommon) : undefined;
}

/** The columns that a row names. It is a heading only if it names that of the words, and holds no number. */
export function headingOf(cells: readonly string[], field?: string, isList = false): Columns | undefined {
  const columns: Columns = {};
  for (const [name, heading] of Object.entries(HEADINGS)) {
    const index = cells.findIndex((cell) => heading.test(cell.normalize('NFC')));
    if (index >= 0) columns[name as keyof Columns] = index;
  }
  const named = cells.findIndex((cell) =>
    field ? cell === field : isList && cells.length > 1 && NAME_HEADING.test(cell),
  );
  if (named >= 0 && (field || columns.word === undefined)) columns.word = named;
  return columns.word === undefined || cells.some((cell) => /^\d/.test(cell)) ? undefined : columns;
}

/** Drops the first rows, and names each in a warning in case it was data. */
export function skipLeading(rows: readonly TableRow[], count: number, { name, warn }: Source): readonly TableRow[] {
  for (const { cells, line } of rows.slice(0, count)) {
    warn(`${name}:${line}: skipped ${quote(cells.join(', '))} as a title or heading`);
  }
  return rows.slice(count);
}

/** What someone meant as a number, whether or not it is a count. */
const NUMBER_LIKE = /^[-+−(]?[\d０-９๐-๙][\d０-９๐-๙.,'’\s]*([eE][-+]?\d+)?[%)]?$/;

export function isNumberLike(cell: string | undefined): boolean {
  return cell !== undefined && cell.length < 40 && NUMBER_LIKE.test(cell);
}

/** Running text that has a comma only inside a number, as in `about 1,200`. */
export function isCutNumber([before, after]: readonly string[]): boolean {
  return /\d$/.test(before) && /^\d{3}(?!\d)/.test(after) && !isNumberLike(before);
}
