// Questions as CSV, for a spreadsheet. labelled/sheet.ts reads the answers back.
import { escaper } from './escapes.js';

export const SHEET_COLUMNS = { answer: 'answer (y/n)', sentence: 'sentence', key: 'key' } as const;

export interface SheetRow {
  readonly text: string;
  readonly gap: number;
  /** The cells that help a person to answer. They are not read back. */
  readonly shown: readonly string[];
  /** More such cells, which come last. */
  readonly notes?: readonly string[];
}

const escapeCell = escaper('[\\p{Cc}\\p{Cs}\\u2028\\u2029\\ufeff]');

/** Says which gap a row asks about, and shows whether its sentence has been changed since. The hash is FNV-1a. */
export function sheetKey(text: string, gap: number): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return `gap${gap}-${(hash >>> 0).toString(36)}`;
}

/** In brackets, no text is taken for a formula, a number or a date, and none loses the spaces at its ends. */
function textCell(text: string): string {
  return text === '' ? '' : `"[${escapeCell(text).replaceAll('"', '""')}]"`;
}

/** It starts with a byte order mark, without which Excel would not read it as UTF-8. */
export function formatSheet(
  headings: readonly string[],
  rows: readonly SheetRow[],
  noteHeadings: readonly string[],
): string {
  const { answer, sentence, key } = SHEET_COLUMNS;
  const lines = rows.map(({ text, gap, shown, notes = [] }) => [
    '',
    ...[...shown, text].map(textCell),
    sheetKey(text, gap),
    ...notes.map(textCell),
  ]);
  return `\ufeff${[[answer, ...headings, sentence, key, ...noteHeadings], ...lines].map((cells) => `${cells.join(',')}\r\n`).join('')}`;
}
