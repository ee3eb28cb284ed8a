/** Text in a column of a table, as spreadsheets and data sets have it. */
import { TracedText, type Escapes, type LineReader } from '../../documents/passage.js';
import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import type { Source } from '../input.js';
import { splitRow } from '../lists/table.js';
import { passageLines, recordDocument, textLines } from './fields.js';
import { isFilled, LABEL, RowJoiner, type RowText, type TextTable } from './table-layout.js';

/** A row's cells, or nothing for a row that is empty or is a heading or a title. */
function cellsOfRow(row: RowText, table: TextTable, source: Source): string[] | undefined {
  const {
    delimiter,
    names: { length: width },
    column,
    heading,
  } = table;
  if (row.line < table.firstLine || !isFilled(row)) return undefined;
  const cells = splitRow(row.text, delimiter);
  while (cells.length > width && cells[cells.length - 1].trim() === '') cells.pop();
  if (width > 1 && heading?.cells.every((name, index) => name === cells[index]?.trim())) return undefined;
  const surplus = cells.length - width;
  if (surplus <= 0 && column < cells.length) return cells;
  const text = cells.splice(column, Math.max(0, surplus + 1)).join(delimiter);
  if (surplus > 0 && table.hasOnlyLabels && cells.every((cell) => LABEL.test(cell.trim()))) {
    return [...cells.slice(0, column), text, ...cells.slice(column)];
  }
  const advice = surplus > 0 ? `put quotes around a cell that holds ${quote(delimiter)}` : 'complete or remove it';
  const cause = `this row has ${width + surplus} cells and the others have ${width}; ${advice}`;
  throw new KiremeError(cause, { source: source.name, line: row.line });
}

/** `convert` gives what a row becomes. */
export function tableReader<Item>(
  table: TextTable,
  source: Source,
  convert: (cells: readonly string[], row: RowText) => Item[],
): LineReader<Item> {
  const joiner = new RowJoiner((line) =>
    source.warn(`${source.name}:${line}: a quotation mark is never closed, so it is read as text`),
  );
  const linesOf = (rows: readonly RowText[]): Item[] =>
    rows.flatMap((row) => {
      const cells = cellsOfRow(row, table, source);
      return cells ? convert(cells, row) : [];
    });
  return { read: (lines) => linesOf(joiner.add(lines)), end: () => linesOf(joiner.end()) };
}

const DOUBLED_QUOTE: Escapes = { pattern: /""/y, decode: () => '"' };

/** Where a row's cell starts, after its quotation mark if it has one. */
function cellStart(row: string, cells: readonly string[], column: number, delimiter: string): number {
  let at = 0;
  for (const [index, cell] of cells.slice(0, column + 1).entries()) {
    const opening = row.startsWith(cell + delimiter, at) ? 0 : (/^ *"/.exec(row.slice(at))?.[0].length ?? 0);
    if (index === column) return at + opening;
    at = row.indexOf(delimiter, at + opening + (opening > 0 ? cell.replaceAll('"', '""') : cell).length) + 1;
  }
  return at;
}

/** The lines of a table's column of text. With `isTraced`, each row is a document, and its text is mapped to the file. */
export function tablePassages(table: TextTable, source: Source, isTraced: boolean): LineReader {
  const { names, column, delimiter } = table;
  const file = { source: source.name };
  return tableReader(table, source, (cells, { text: row, line }) => {
    const text = cells[column].trim();
    if (!isTraced) return textLines(text).map((part) => ({ text: part, document: file, line }));
    const others = names.map((name, index) => [name, cells[index] ?? ''] as const).toSpliced(column, 1);
    const start = cellStart(row, cells, column, delimiter);
    const written = TracedText.ofLines(row.split('\n'), line);
    const { runs } = new TracedText().align(text, written, start, row.length, DOUBLED_QUOTE);
    const document = recordDocument(source.name, Object.fromEntries(others));
    return passageLines({ text, document, line: runs[1] ?? line, runs });
  });
}

/** The file's lines with all but the column of text taken out, so that each keeps its number. */
export function columnOf(lines: readonly string[], table: TextTable, source: Source): string[] {
  const texts = lines.map(() => '');
  const reader = tableReader(table, source, (cells, { line }) => {
    textLines(cells[table.column]).forEach((text, index) => (texts[line - 1 + index] = text));
    return [];
  });
  reader.read(lines);
  reader.end();
  return texts;
}
