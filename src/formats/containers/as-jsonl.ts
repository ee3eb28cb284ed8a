/** Tables and JSON as lines of JSONL, which is the one shape of record that segmenting adds its result to. */
import { wholeReader, type LineReader } from '../../documents/passage.js';
import { KiremeError } from '../../support/errors.js';
import { isBlank } from '../../text/sentence.js';
import type { Source } from '../input.js';
import { checkRoom } from '../lines.js';
import { tableReader } from './csv.js';
import { checkDocumentSize, isJson, parseDocument, recordsOf } from './json.js';
import { findTextTable } from './table-layout.js';

export function openRecords(lines: readonly string[], source: Source, format: 'csv' | 'json'): LineReader<string> {
  const table = format === 'csv' && !lines.every(isBlank) ? findTextTable(lines, source, 'text') : undefined;
  if (table) {
    const names = table.names.map((name, column) => (column === table.column ? (source.field ?? name) : name));
    const toRecord = (cells: readonly string[]): object =>
      Object.fromEntries(names.map((name, column) => [name, cells[column] ?? '']));
    return tableReader(table, source, (cells) => [JSON.stringify(toRecord(cells))]);
  }
  // JSONL is often saved as .json.
  if (!isJson(lines)) return { read: (batch) => batch, end: () => [] };
  checkDocumentSize(source.name);
  const toLines = (all: readonly string[]): string[] =>
    recordsOf(parseDocument(all, source.name), source.field).map((record, index) => {
      try {
        return JSON.stringify(record);
      } catch {
        throw new KiremeError(`record ${index + 1} is nested too deeply to be written`, { source: source.name });
      }
    });
  return wholeReader(toLines, (line) => checkRoom({ source: source.name, line }));
}
