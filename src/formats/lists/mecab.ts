/** The lexicons of MeCab and Sudachi. A row has a form, two context ids, a cost, and then the word's features. */
import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { isBlank } from '../../text/sentence.js';
import type { Source } from '../input.js';
import { featureValue, readingValue, readMecabFeatures } from '../mecab-features.js';
import { isNumberLike, cellsOf, MOST_LEADING_ROWS, skipLeading, splitRow } from './table.js';
import { isEntryRow, readWordTable, type ListedEntry } from './word-table.js';

const FIRST_FEATURE = 4;
/** A user's rows may leave the numbers empty, for MeCab to fill in, and a spreadsheet may write them as decimals. */
const NUMBER = /^ *(-?\d+(\.0|\.\d+e\+?\d+)? *)?$/i;
/** The columns of a Sudachi lexicon that has no heading row, under the names that a heading gives them. */
const SUDACHI_COLUMNS =
  'indexform leftid rightid cost headword pos1 pos2 pos3 pos4 pos5 pos6 readingform . dictionaryform'.split(' ');

function hasNumbers(cells: readonly string[]): boolean {
  return cells.length > FIRST_FEATURE && NUMBER.test(cells[1]) && NUMBER.test(cells[2]) && NUMBER.test(cells[3]);
}

export function isMecabRow(cells: readonly string[]): boolean {
  return hasNumbers(cells) && cells[0] !== '' && !/^( *\d+ *)?$/.test(cells[FIRST_FEATURE]);
}

/** UniDic's rows for MeCab are longer. */
function isSudachiRow(cells: readonly string[]): boolean {
  return cells.length > 17 && /^ *([ABC*]|BC) *$/.test(cells[14]) && !cells[20] && hasNumbers(cells);
}

/** The column names in a heading row of Sudachi's, which ignores case and underscores. */
function sudachiHeading(cells: readonly string[]): string[] | undefined {
  if (cells.length < 5 || cells.some(isNumberLike)) return undefined;
  const names = cells.map((cell) => cell.replace(/[\s_-]/g, '').toLowerCase());
  const columns = names.map((name) => (name === 'surface' ? 'indexform' : name === 'writing' ? 'headword' : name));
  return ['indexform', 'leftid', 'readingform'].every((name) => columns.includes(name)) ? columns : undefined;
}

/** Whose lexicon this is, if it is one. A user's file may have shorter rows among MeCab's. */
export function lexiconMaker(rows: readonly (readonly string[])[]): 'MeCab' | 'Sudachi' | undefined {
  if (rows.slice(0, MOST_LEADING_ROWS).some((cells) => sudachiHeading(cells))) return 'Sudachi';
  const found = rows.filter((cells) => isMecabRow(cells) || isSudachiRow(cells));
  return found.length > 0.3 * rows.length ? (found.every(isSudachiRow) ? 'Sudachi' : 'MeCab') : undefined;
}

function mecabEntry(cells: readonly string[]): DictionaryEntry {
  const features = cells.slice(FIRST_FEATURE, cells.findLastIndex((cell) => cell !== '') + 1);
  return { form: cells[0], ...readMecabFeatures(features), cost: cells[3] === '' ? undefined : Number(cells[3]) };
}

function sudachiText(cell = ''): string {
  return cell.replace(/\\u(?:([0-9a-f]{4})|\{([0-9a-f]{1,5})\})/gi, (_, short?: string, long?: string) =>
    String.fromCodePoint(parseInt(short ?? long ?? '', 16)),
  );
}

/** `rowAt` gives another row of the file, since in the older format a word names its base form by a row number. */
function sudachiEntries(
  cells: readonly string[],
  columns: readonly string[],
  rowAt: (index: number) => readonly string[],
): DictionaryEntry[] {
  const cell = (name: string, row = cells): string => sudachiText(row[columns.indexOf(name)]);
  const formOf = (row: readonly string[]): string => cell('headword', row) || cell('indexform', row);
  // Such a word occurs only as a part of longer words.
  if (cell('leftid') === '-1') return [];
  const levels = [1, 2, 3, 4, 5, 6].map((level) => featureValue(cell(`pos${level}`)));
  const [, fineTag, , , inflectionType, inflectionForm] = levels;
  const reference = cells[columns.indexOf('dictionaryform')] ?? '';
  const base = /^\d+$/.test(reference) ? rowAt(Number(reference)) : cells;
  // The number may count the rows of other files too, and then it finds an unrelated word.
  const isBase = cell('pos5', base) === cell('pos5') && cell('indexform', base)[0] === cell('indexform')[0];
  const lemma = reference.includes(',') ? sudachiText(reference.split(',')[0]) : isBase ? formOf(base) : undefined;
  const tags = levels.filter((level) => level !== undefined);
  const word = { lemma, tags, fineTag, reading: readingValue(cell('readingform')), inflectionType, inflectionForm };
  // Sudachi lowers the case of a text before it looks for the index form, so both spellings are words to it.
  const forms = new Set([formOf(cells), cell('indexform')]);
  return Array.from(forms, (form) => ({ form, ...word, cost: Number(cell('cost')) })).filter(({ form }) => form !== '');
}

export function readLexicon(lines: readonly string[], source: Source, delimiter: string): ListedEntry[] {
  // A cell of spaces may be a word. Spaces beside other text are padding.
  const rowAt = (index: number): string[] => splitRow(lines[index] ?? '', delimiter).map((cell) => cell.trim() || cell);
  const entries: ListedEntry[] = [];
  // A few thousand lists of tags serve hundreds of thousands of entries.
  const tagLists = new Map<string, DictionaryEntry['tags']>();
  const add = (entry: DictionaryEntry): void => {
    const key = String(entry.tags);
    if (!tagLists.has(key)) tagLists.set(key, entry.tags);
    entries.push(Object.assign(entry, { tags: tagLists.get(key) }));
  };
  let heading: string[] | undefined;
  for (const [index, text] of lines.entries()) {
    const cells = rowAt(index);
    const fits = (name: string, column: number): boolean =>
      column < cells.length && (!/^(cost|leftid)$/.test(name) || NUMBER.test(cells[column]));
    if (heading ? heading.every(fits) && cells[heading.indexOf('leftid')] : isSudachiRow(cells)) {
      sudachiEntries(cells, heading ?? SUDACHI_COLUMNS, rowAt).forEach(add);
    } else if (!heading && isMecabRow(cells)) {
      add(mecabEntry(cells));
    } else if (sudachiHeading(cells)) {
      heading = sudachiHeading(cells);
    } else if (!text.startsWith('#') && !isBlank(cells.join('')) && !/^sep=.$/.test(text)) {
      const row = { cells: cellsOf(text, delimiter), line: index + 1 };
      const place = { source: source.name, line: row.line };
      if (heading || row.cells.slice(1).filter(isNumberLike).length > 1 || /^"[^"]*$/.test(text)) {
        const shape = heading ? 'the columns of the heading' : "MeCab's columns";
        throw new KiremeError(
          `${quote(text)} does not have ${shape}, with whole numbers for the two ids and the cost`,
          place,
        );
      }
      const isTitle = entries.length === 0 && index < 2 * MOST_LEADING_ROWS;
      if (isTitle && (row.cells.length > 6 || !isEntryRow(row.cells))) skipLeading([row], 1, source);
      else entries.push(...readWordTable([row], source, delimiter));
    }
  }
  return entries;
}
