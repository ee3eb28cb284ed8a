import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import { isBlank } from '../../text/sentence.js';
import { formatAdvice, type Source } from '../input.js';
import { sampleOf, shareOf } from '../sample.js';
import { cellsOf, findDelimiter, headingOf, isCutNumber, isNumberLike, MOST_LEADING_ROWS, readTable } from './table.js';
import type { TableRow } from './table.js';
import { isNumbering, readWordTable } from './word-table.js';

/** `count word` is Morfessor's and that of `uniq -c`; `word count tag` is jieba's. */
export const COUNT_FIRST = /^\s*(\d+)\s+(\S+)\s*$/;
export const WORD_FIRST = /^\s*(\S+)\s+(\d+)(?:\s+[a-z]{1,4})?\s*$/;
/** The last choice is Japanese that has kanji and particles by turns. */
const SENTENCE_LIKE =
  /.{40}|.[。！？]|\S+ \S+ \S+ \S|^(?=.{9}).*[\u4e00-\u9fff][がはをにで].*[\u4e00-\u9fff][\u3041-\u3096]{2}/;

function isWordAndCount(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => cell !== '');
  const words = filled.filter((cell) => !isNumberLike(cell));
  return filled.length >= 2 && filled.length <= 4 && words.length <= 2 && words.length < filled.length;
}

/** Longer than most words: in Chinese or Japanese, in Thai, or in a script with spaces. */
const PHRASE_LIKE = /[\u3001-\u9fff].{5}|[\u0e01-\u0e5b].{14}|\S \S+ \S/;
const MOST_LABELS = 10;

/** Whether the columns of a table are sentences with labels or numbers, and not words with their counts. */
export function holdsSentences(columns: readonly (readonly string[])[]): boolean {
  const isNumeric = (values: readonly string[]): boolean => shareOf(values, isNumberLike) >= 0.5;
  const texts = columns.filter((values) => !isNumeric(values));
  const hasMostly = (kind: RegExp): boolean => texts.some((values) => shareOf(values, kind) > 0.5);
  if (hasMostly(SENTENCE_LIKE)) return true;
  const numeric = columns.filter(isNumeric).map((values) => values.filter(isNumberLike));
  const numbers = numeric.flatMap((values) => (!isNumbering(values) || numeric.length === 1 ? values.map(Number) : []));
  if (numeric.length === 1 && isNumbering(numeric[0]) && hasMostly(PHRASE_LIKE)) return true;
  if (!numbers.every((number) => Math.abs(number) <= MOST_LABELS)) return false;
  // Nobody lists many words that never occur, but 0 is every other label.
  const hasZeros = shareOf(numbers, (number) => number <= 0) >= 0.2;
  return hasMostly(PHRASE_LIKE) || (hasZeros && (numbers.every((number) => number <= 2) || hasMostly(/[^\0-\x7f]{4}/)));
}

/** The delimiter, if most lines hold a word and a count. With a space, either may come first. */
export function detectCounts(sample: readonly string[]): string | undefined {
  const delimiter = findDelimiter(sample);
  if (delimiter) {
    const rows = sample.map((line) => cellsOf(line, delimiter)).filter((cells) => cells.length > 0);
    const headingAt = rows.slice(0, MOST_LEADING_ROWS).findIndex((cells) => headingOf(cells)?.count !== undefined);
    const share = shareOf(rows, (cells) => isWordAndCount(cells) && !(delimiter === ',' && isCutNumber(cells)));
    if (headingAt >= 0 || share >= 0.5) return delimiter;
  }
  const lines = sample.filter((line) => !line.startsWith('# '));
  return Math.max(shareOf(lines, COUNT_FIRST), shareOf(lines, WORD_FIRST)) > 0.5 ? ' ' : undefined;
}

function spacedRows(lines: readonly string[]): TableRow[] {
  const sample = sampleOf(lines);
  const isCountFirst = shareOf(sample, COUNT_FIRST) >= shareOf(sample, WORD_FIRST);
  return lines.flatMap((text, index) => {
    if (isBlank(text)) return [];
    const fields = text.trim().split(/\s+/);
    const isComment = fields[0] === '#' && !WORD_FIRST.test(text);
    // `uniq -c` counts empty lines too, and Morfessor takes a word without a count for one occurrence.
    if (isComment || (isCountFirst && /^\s+\d+ $/.test(text))) return [];
    if (isCountFirst && fields.length === 1) return { cells: [fields[0], '1'], line: index + 1 };
    const cells = isCountFirst ? [fields.slice(1).join(' '), fields[0]] : (WORD_FIRST.exec(text)?.slice(1) ?? fields);
    return { cells, line: index + 1 };
  });
}

/** A word that is listed twice gets the sum, and one that never occurs is left out. */
export function parseCounts(lines: readonly string[], source: Source): Map<string, number> {
  const counts = new Map<string, number>();
  const sample = sampleOf(lines);
  const layout = detectCounts(sample) ?? findDelimiter(sample) ?? ' ';
  const rows = layout === ' ' ? spacedRows(lines) : readTable(lines, layout, source.name);
  const entries = readWordTable(rows, source, layout, 'counts');
  const advice = source.format ? '' : `; if this is running text, use ${formatAdvice('raw')}`;
  const start = entries.slice(0, 1000);
  const isNumbered = isNumbering(start.map(({ count }) => String(count))) && /^\s*\d/.test(sample[1] ?? '');
  const columns = [start.map(({ form }) => form), start.map(({ count }) => String(count))];
  if (!source.format && (isNumbered || holdsSentences(columns))) {
    const cause = `this could be counts, or raw text with a number on each line; remove the numbers, or choose with`;
    throw new KiremeError(`${cause} ${formatAdvice('counts', 'raw')}`, { source: source.name });
  }
  for (const { form, count, line } of entries) {
    const place = { source: source.name, line };
    if (count === undefined) throw new KiremeError(`${quote(form)} has no count${advice}`, place);
    if (count > 0) counts.set(form, (counts.get(form) ?? 0) + count);
  }
  const unseen = entries.filter(({ count }) => count === 0);
  const others = unseen.length > 1 ? ` and ${unseen.length - 1} more` : '';
  for (const { form, line } of unseen.slice(0, 1)) {
    source.warn(`${source.name}:${line}: left out ${quote(form)}${others} for a count of 0${advice}`);
  }
  return counts;
}
