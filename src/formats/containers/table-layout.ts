/** Whether a file is a table of text, and where its heading and its column of text are. */
import { extensionOf, type Source } from '../input.js';
import { holdsSentences } from '../lists/counts.js';
import {
  isCutNumber,
  isNumberLike,
  cellsOf,
  findDelimiter,
  headingOf,
  MOST_LEADING_ROWS,
  NO_DELIMITER,
  skipLeading,
  splitRow,
  type TableRow,
} from '../lists/table.js';
import { shareOf } from '../sample.js';
import { NOT_LATIN } from '../tags.js';
import { chooseField, CODE, TEXT_NAME, WORDS_NAME, type Wanted } from './fields.js';

export interface TextTable {
  readonly delimiter: string;
  /** Those of the heading, or else numbers from 1. */
  readonly names: readonly string[];
  readonly column: number;
  readonly heading?: TableRow;
  readonly firstLine: number;
  /** Whether the other columns are plain labels, so that a surplus delimiter can only belong to the text. */
  readonly hasOnlyLabels: boolean;
}

const SAMPLE_LINES = 2000;
const MOST_COLUMNS = 1000;
const LABEL_NAME =
  /^(labels?|class|category|rating|stars?|score|sentiment|target|date|title|author|ラベル|評価|标签|类别|评分)$/i;
export const LABEL = /^[\w.:/+@-]{0,40}$/;

function columnsOf(rows: readonly TableRow[], width: number): string[][] {
  return Array.from({ length: width }, (_, column) => rows.map(({ cells }) => cells[column] ?? ''));
}

function isNameOfColumn(cell: string): boolean {
  return [TEXT_NAME, WORDS_NAME, LABEL_NAME, /^id$/i].some((name) => name.test(cell));
}

/** A heading has a name that is known, or is the first full row and differs in kind from the rows below it. */
function findHeading(rows: readonly TableRow[], width: number, field: string | undefined): TableRow | undefined {
  const leading = rows
    .slice(0, MOST_LEADING_ROWS)
    .filter(({ cells }) => cells.length >= Math.min(2, width) && !cells.some(isNumberLike));
  const named = leading.find(({ cells }) => cells.some((cell) => cell === field || isNameOfColumn(cell)));
  const [first] = leading;
  if (named || !first || rows.find(({ cells }) => cells.length >= width) !== first) return named;
  const below = columnsOf(rows.slice(rows.indexOf(first) + 1), width);
  const isUnlike = (cell: string, column: number): boolean =>
    cell !== '' &&
    (shareOf(below[column] ?? [], isNumberLike) > 0.9 ||
      (/^[a-z][\w ]{0,20}$/i.test(cell) && shareOf(below[column] ?? [], /[^\0-\x7f]/) > 0.9));
  return first.cells.some(isUnlike) ? first : undefined;
}

/** Numbers, identifiers, or a few short names that come again and again. */
function isLabelColumn(values: readonly string[], delimiter: string, hasLatinText: boolean): boolean {
  const repeats = new Set(values).size <= Math.max(2, values.length / 2);
  if (values.every((value) => LABEL.test(value))) return !hasLatinText || repeats || shareOf(values, /\d/) > 0.9;
  return delimiter === '\t' && repeats && values.length > 3 && values.every((value) => /^\S{1,6}$/.test(value));
}

/** Whether a file whose name promises no table is one all the same: one column of text, and others of labels. */
function looksLikeTable({ body, delimiter, columns: { length: width } }: Start, wanted: Wanted): boolean {
  const split = body.map(({ text, line }) => ({ cells: splitRow(text, delimiter), line }));
  const full = split.filter(({ cells }) => cells.length === width && !(delimiter === ',' && isCutNumber(cells)));
  if (full.length < Math.max(2, 0.8 * split.length)) return false;
  const columns = columnsOf(full, width).filter((values) => values.some((value) => value !== ''));
  const isText = (values: readonly string[]): boolean =>
    shareOf(values, wanted === 'words' ? /\S[ |]\S/ : (value) => !CODE.test(value.trim())) > 0.5;
  const hasLatinText = !full.some(({ cells }) => NOT_LATIN.test(cells.join('')));
  const others = columns.filter((values) => !isLabelColumn(values, delimiter, hasLatinText));
  return columns.length > 1 && others.length === 1 && isText(others[0]);
}

export function isFilled({ text }: RowText): boolean {
  return /[^\s,;"]/.test(text) && !/^sep=.$/.test(text);
}

/** The start of a table, as far as it can be made out without knowing which column is wanted. */
interface Start {
  readonly delimiter: string;
  readonly titles: readonly TableRow[];
  readonly heading?: TableRow;
  readonly body: readonly RowText[];
  readonly columns: readonly (readonly string[])[];
}

function readStart(lines: readonly string[], isNamed: boolean, field: string | undefined): Start | undefined {
  const joiner = new RowJoiner();
  const texts = [...joiner.add(lines.slice(0, SAMPLE_LINES)), ...joiner.end()].filter(isFilled);
  const isHeadedList = isNamed && TEXT_NAME.test(texts[0]?.text.replaceAll('"', '').trim() ?? '');
  const found = isHeadedList ? undefined : findDelimiter(texts.map(({ text }) => text));
  if (found === undefined && !isNamed) return undefined;
  const delimiter = found ?? NO_DELIMITER;
  const rows: TableRow[] = texts.map(({ text, line }) => ({ cells: cellsOf(text, delimiter), line }));
  const widths = texts.map(({ text }) => splitRow(text, delimiter).length);
  // Titles are narrower than the table, and commas without quotes make some rows wider.
  const usual = widths.filter((width) => width > 1).sort((one, other) => one - other)[widths.length >> 3] ?? 1;
  const heading = findHeading(rows, usual, field);
  const headingAt = heading ? rows.indexOf(heading) : -1;
  const width = Math.min(MOST_COLUMNS, heading ? widths[headingAt] : usual);
  const isTitle = ({ cells }: TableRow, index: number): boolean =>
    widths[index] < width || (width > 1 && cells.length === 1 && !NOT_LATIN.test(cells[0]));
  const dataAt = rows.slice(0, MOST_LEADING_ROWS).findIndex((row, index) => !isTitle(row, index));
  const bodyAt = heading ? headingAt + 1 : Math.max(0, dataAt);
  const columns = columnsOf(
    rows.slice(bodyAt).filter(({ cells }) => cells.length <= width),
    width,
  );
  return {
    delimiter,
    titles: rows.slice(0, heading ? headingAt : bodyAt),
    heading,
    body: texts.slice(bodyAt),
    columns,
  };
}

function holdsText(start: Start, isNamed: boolean, wanted: Wanted): boolean {
  const { heading: { cells: names = [] } = {}, columns } = start;
  if (headingOf(names)?.count !== undefined) return false;
  // Each of these also heads lists of words, but two of them together do not.
  const known = names.filter(isNameOfColumn);
  const mayBeWords = known.length < 2 && known.every((name) => /^(text|words|tokens|id)$/i.test(name));
  const hasNumbers = columns.some((values) => shareOf(values, isNumberLike) >= 0.5);
  if (hasNumbers && mayBeWords && !holdsSentences(columns)) return false;
  return isNamed || (names.length > 1 && names.some(isNameOfColumn)) || looksLikeTable(start, wanted);
}

/** The layout of a table that holds text, or nothing if the file is no table or is one of words and counts. */
export function findTextTable(lines: readonly string[], source: Source, wanted: Wanted): TextTable | undefined {
  const { field } = source;
  const isInsisted = source.format === 'csv' || field !== undefined;
  const isNamed = isInsisted || ['csv', 'tsv'].includes(extensionOf(source.path));
  const start = readStart(lines, isNamed, field);
  if (!start || !(isInsisted || holdsText(start, isNamed, wanted))) return undefined;
  const { delimiter, titles, heading, body, columns } = start;
  skipLeading(titles, titles.length, source);
  const names = columns.map((_, column) => {
    const name = heading?.cells[column];
    return name && heading.cells.indexOf(name) === column ? name : String(column + 1);
  });
  const name = field === undefined || names.includes(field) ? field : (names[Number(field) - 1] ?? field);
  const samples = new Map(names.map((known, column) => [known, columns[column]]));
  const column = names.indexOf(chooseField(samples, { ...source, field: name }, wanted, 'column'));
  const hasOnlyLabels = columns.every(
    (values, index) => index === column || values.every((value) => LABEL.test(value)),
  );
  return { delimiter, names, column, heading, firstLine: body[0]?.line ?? Infinity, hasOnlyLabels };
}

/** The rows of a table, in which a quoted cell may run over several lines. */

export interface RowText {
  readonly text: string;
  readonly line: number;
}

/** A quotation mark that is not closed within this many lines is just a character. */
const LONGEST_CELL = 10_000;
const DELIMITER_OR_END = /^[\t,;]?$/;

/** Whether a quoted cell is open after a line, or nothing if the line cannot be the rest of one. */
function isOpenAfter(line: string, wasOpen: boolean): boolean | undefined {
  if (!line.includes('"')) return wasOpen;
  const bare = line.replaceAll('""', '');
  const count = bare.split('"').length - 1;
  if (!wasOpen) return count % 2 === 1 && DELIMITER_OR_END.test(bare[bare.lastIndexOf('"') - 1] ?? '');
  return count === 0 || DELIMITER_OR_END.test(bare[bare.indexOf('"') + 1] ?? '') ? count % 2 === 0 : undefined;
}

/** Gathers lines into rows, a batch at a time. */
export class RowJoiner {
  private held: RowText[] = [];
  private line = 0;

  /** `onUnclosed` is told the line of each quotation mark that turns out to open no cell. */
  constructor(private readonly onUnclosed?: (line: number) => void) {}

  add(lines: readonly string[]): RowText[] {
    const rows: RowText[] = [];
    for (const text of lines) {
      let isOpen = this.held.length > LONGEST_CELL ? undefined : isOpenAfter(text, this.held.length > 0);
      if (isOpen === undefined) {
        rows.push(...this.end());
        isOpen = isOpenAfter(text, false);
      }
      this.held.push({ text, line: ++this.line });
      if (isOpen) continue;
      rows.push({ text: this.held.map((row) => row.text).join('\n'), line: this.held[0].line });
      this.held = [];
    }
    return rows;
  }

  end(): RowText[] {
    if (this.held.length > 0) this.onUnclosed?.(this.held[0].line);
    return this.held.splice(0);
  }
}
