/** A table with a column of words, and perhaps others of cuts, counts, tags, lemmas and readings. */
import { KiremeError, type Place } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { isBlank, splitAtSpaces } from '../../text/sentence.js';
import { unescape } from '../escapes.js';
import type { Source } from '../input.js';
import { featureValue } from '../mecab-features.js';
import { shareOf } from '../sample.js';
import { isKana, isSpellingOf, isTag, NOT_LATIN } from '../tags.js';
import { headingOf, isCutNumber, isNumberLike, MOST_LEADING_ROWS, skipLeading } from './table.js';
import type { Columns, TableRow } from './table.js';

export interface ListedEntry extends DictionaryEntry {
  /** The words into which the entry is cut, if there are several. */
  readonly pieces?: readonly DictionaryEntry[];
  readonly line?: number;
}

/** What a list is read for. Counts have no cuts, and user words have no counts, so faults in those do not matter. */
export type ListUse = 'counts' | 'dictionary' | 'user words';

type Body = [rows: readonly TableRow[], columns: Columns, hasHeading: boolean];

const SAMPLE_ROWS = 1000;
const MOST_COLUMNS = 50;
/** A weight or a share, where `1.200` and `35.00` may be counts. */
const FRACTION = /^-?(0\.\d+|\d+\.(?!0+$|\d{3}$)\d+|[\d.]+e-\d+)$/i;
const GROUPED = /^[1-9]\d{0,2}([,.'’\s])\d{3}(\1\d{3})*$/;
const TOTAL = /^((grand )?total|sum|合計|総計|合计|总计|รวม):?$/i;
const SPREADSHEET_ERROR = /^#(NAME\?|N\/A|VALUE!|REF!|DIV\/0!|NUM!)$/;
/** A part of speech that nobody would list as a word of their own, in any tool's terms or an input method's. */
const PLAIN_TAG = /詞|^(人名|地名|組織|姓|名|顔文字|短縮よみ|抑制単語|サジェストのみ|[nv][a-z]?|(PRO|NOU)P?N)$/;
/** What is typed into an input method. */
const KEYSTROKES = /^[\u3041-\u309aーａ-ｚ０-９＠]+$/;
/** A tag of the user's own, such as `駅名`, as against a note on the word. */
const LABEL = /^[^\s\u3041-\u3096]{1,20}$/;

/** Whether a column only numbers the rows. */
export function isNumbering(values: readonly (string | undefined)[]): boolean {
  return (
    values.length > 2 &&
    +(values[0] ?? NaN) <= 1 &&
    values.every((value, row) => Number(value) === Number(values[0]) + row)
  );
}

/** Whether a cell is a count, or a count gone wrong, and so no heading. */
function isMeantAsCount(cell = ''): boolean {
  return isNumberLike(cell) || /\d$|^\d|^(nan|inf|infinity|n\/?a|null|none|#.*[!?]|#n\/a)$/i.test(cell);
}

/** A whole number, as people and spreadsheets write one. `delimiter` tells how the file's maker writes decimals. */
function parseCount(cell: string, place: Place, delimiter?: string): number {
  if (/^\d{1,15}$/.test(cell)) return Number(cell);
  const text = cell
    .normalize('NFKC')
    .replace(/[๐-๙]/g, (digit) => String(digit.charCodeAt(0) - 0x0e50))
    .replace(/^\+/, '');
  const scientific = /^\d([.,]\d+)?e\+?\d+$/i.test(text) ? Number(text.replace(',', '.')) : NaN;
  if (Number.isSafeInteger(scientific)) return scientific;
  const whole = text.replace(/[.,](0|00|0{4,})$/, '');
  const [, separator, more] = GROUPED.exec(whole) ?? [];
  const mayBeDecimal = separator === '.' || (separator === ',' && delimiter === ';');
  if (mayBeDecimal && more === undefined && whole === text) {
    throw new KiremeError(`the count ${quote(cell)} may have decimals or thousands; write it in digits alone`, place);
  }
  const digits = separator === undefined ? whole : whole.replaceAll(separator, '');
  if (/^\d{1,15}$/.test(digits)) return Number(digits);
  throw new KiremeError(`the count ${quote(cell)} is not a whole number of 0 or more`, place);
}

/** The pieces of a cut, if they spell the entry. They lie between bars, or between spaces as in kuromoji's files. */
function piecesOf(entry: string, cut = ''): string[] | undefined {
  if (cut.normalize('NFKD')[0] !== entry.normalize('NFKD')[0] && !/^[|\\]/.test(cut)) return undefined;
  const ways = [cut.split('|'), cut.split('|').map((piece) => piece.trim()), splitAtSpaces(cut)];
  const pieces = ways.map((way) => way.map(unescape).filter((piece) => piece !== ''));
  const spelled = pieces.find((way) => way.join('').normalize('NFC') === entry.normalize('NFC'));
  if (spelled) return spelled;
  // Lucene compares the two without their spaces, so `New York` may be cut as `New|York`, or be whole as `NewYork`.
  const words = cut.split(/[\s|]+/);
  if (words.join('') !== entry.replace(/\s/g, '')) return undefined;
  let rest = entry;
  const take = (start: RegExp): string => {
    const [taken] = start.exec(rest) ?? [''];
    rest = rest.slice(taken.length);
    return taken;
  };
  return words.flatMap(({ length }) => [take(/^\s*/), take(new RegExp(`^(\\s*\\S){${length}}`))]).filter(Boolean);
}

/** Whether a line's commas part a word from its cut, count, tag or reading. `Tom, Inc.` and `約1,000` are entries. */
export function isEntryRow(cells: readonly string[]): boolean {
  const [word, second, ...rest] = cells;
  if (second === undefined || isCutNumber(cells) || isNumberLike(cells.join(','))) return false;
  const describes = (cell: string): boolean => PLAIN_TAG.test(cell) || (isKana(cell) && !isKana(word));
  const hasTag = [second, ...rest].some((cell) => isTag(cell, word)) && NOT_LATIN.test(cells.join(''));
  return isNumberLike(second) || piecesOf(word, second) !== undefined || hasTag || cells.slice(1).some(describes);
}

/** Finds, from what the cells hold, the columns of words and of counts that no heading names. */
function findColumns(rows: readonly TableRow[], named: Columns | undefined, source: string, use: ListUse): Columns {
  const sample = rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells);
  const width = Math.min(MOST_COLUMNS, Math.max(0, ...sample.map((cells) => cells.length)));
  const valuesOf = (column: number): string[] => sample.map((cells) => cells[column]).filter(Boolean);
  const numeric: number[] = [];
  const textual: number[] = [];
  for (let column = 0; column < width; column++) {
    const values = valuesOf(column);
    if (values.length === 0 || column === named?.word) continue;
    if (shareOf(values, isNumberLike) < 0.5) textual.push(column);
    else if (shareOf(values, FRACTION) > 0.5) continue;
    else if (width < 3 || !isNumbering(values.filter(isNumberLike))) numeric.push(column);
  }
  // The tag may come before the word, and so may the reading, as in the dictionary of an input method.
  const tagged = textual.filter((column) => shareOf(valuesOf(column), PLAIN_TAG) > 0.7);
  // With only one other column of text, tags are told from a list of grammatical terms by their repeats.
  const hasRepeats = (column: number): boolean => new Set(valuesOf(column)).size < valuesOf(column).length;
  const hasTags = tagged.length === 1 && (textual.length > 2 || (textual.length === 2 && hasRepeats(tagged[0])));
  const [first, ...others] = textual.filter((at) => !hasTags || at !== tagged[0]);
  const isReadingOf = (column: number, cells: readonly string[]): boolean =>
    isSpellingOf(cells[column], cells[first]) ||
    (tagged[0] === 2 && column === 1 && KEYSTROKES.test(cells[0]) && !piecesOf(cells[0], cells[1]));
  const spelled = others.find((column) => shareOf(sample, (cells) => isReadingOf(column, cells)) > 0.6);
  const isCutOf = (column: number, cells: readonly string[]): boolean =>
    cells[column] !== undefined && cells[first]?.replaceAll('|', '') === cells[column];
  const uncut = others.find((column) => shareOf(sample, (cells) => isCutOf(column, cells)) > 0.6);
  const hasBars = valuesOf(first).some((value) => value.includes('|'));
  const word = named?.word ?? (hasBars ? uncut : undefined) ?? spelled ?? first ?? numeric.shift() ?? 0;
  if (named?.count === undefined && numeric.length > 1 && use !== 'user words') {
    const cause = `columns ${numeric[0] + 1} and ${numeric[1] + 1} both hold numbers`;
    throw new KiremeError(`${cause}; add a heading row that names "word" and "count"`, { source, line: rows[0].line });
  }
  return { word, count: numeric[0], ...named };
}

/** The columns of one row's cut, tag and reading. Without a heading, each row may have its own. */
function describingColumns(cells: readonly string[], { word = 0, count }: Columns, hasCuts: boolean): Columns {
  const [form, next = ''] = [unescape(cells[word]), cells[word + 1]];
  const isTagAt = (column: number): boolean => isTag(cells[column], form) || PLAIN_TAG.test(cells[column] ?? '');
  const free = [...cells.keys()].filter((at) => at !== word && at !== count && cells[at] && !isNumberLike(cells[at]));
  // A cut that is misspelt is an error, so it must be told from a note.
  const isMeantAsCut =
    next.includes('|') ||
    ((hasCuts || isKana(cells[word + 2])) && !isTagAt(word + 1) && /\s/.test(next) && next[0] === form[0]) ||
    (hasCuts && free.includes(word + 1) && !isTagAt(word + 1) && !isKana(next));
  const cutAt = (column: number): boolean => (piecesOf(form, cells[column])?.length ?? 0) > 1;
  const cut = piecesOf(form, next) || isMeantAsCut ? word + 1 : free.find(cutAt);
  const rest = free.filter((column) => column !== cut);
  // kuromoji has `word, cut, reading, tag`, and Lindera has `word, tag, reading`. Their tags may be any text.
  const [usualTag, usualReading] = word > 0 ? [] : cut === 1 || !next ? [3, 2] : isKana(cells[2]) ? [1, 2] : [];
  const tag =
    rest.find((column) => column === usualTag && (isTagAt(column) || !rest.some(isTagAt))) ??
    rest.find(isTagAt) ??
    rest.find((column) => column !== usualReading && LABEL.test(cells[column]) && !isKana(cells[column]));
  const isReadingAt = (column: number): boolean =>
    column === usualReading ||
    isKana(cells[column].replaceAll('|', ' ')) ||
    (tag === 1 && cells.length === 3 && NOT_LATIN.test(form) && !NOT_LATIN.test(cells[column]));
  return { cut, tag, reading: rest.find((column) => column !== tag && isReadingAt(column)) };
}

/** The pieces of a cut share its tag, and have readings if those are cut in the same way. */
function cutEntry(entry: DictionaryEntry, cut: string, place: Place): ListedEntry {
  const forms = piecesOf(entry.form, cut);
  if (!forms) {
    const rule = 'the column after an entry is for that entry, with bars where it is cut';
    throw new KiremeError(`${quote(cut)} does not spell ${quote(entry.form)}; ${rule}`, place);
  }
  if (forms.length === 1) return entry;
  const readings = entry.reading?.split(/[\s|]+/) ?? [];
  const hasReadings = readings.length === forms.filter((form) => !isBlank(form)).length;
  const pieces = forms.map((form) => ({
    form,
    tags: entry.tags,
    reading: hasReadings && !isBlank(form) ? readings.shift() : undefined,
  }));
  return { ...entry, pieces };
}

/** The rows between a table's title or heading and its total, and what the heading says. */
function findBody(table: readonly TableRow[], source: Source, use: ListUse, known?: Columns): Body {
  // In `単語,単語,タンゴ,名詞`, the name of a column is just a word.
  const headingIn = (cells: readonly string[]): Columns | undefined => headingOf(cells, source.field, use !== 'counts');
  const isHeading = ({ cells }: TableRow, index: number): boolean =>
    headingIn(cells) !== undefined &&
    (cells.length === 1 ? index === 0 && use !== 'user words' : !piecesOf(cells[0], cells[1])) &&
    !cells.some((cell) => (PLAIN_TAG.test(cell) || /^[ぁ-ゖ]+$/.test(cell)) && !/^(品詞|よみ|ふりがな)/.test(cell));
  const headingAt = table.slice(0, MOST_LEADING_ROWS).findIndex(isHeading);
  const heading = table[headingAt]?.cells ?? [];
  const named = headingIn(heading);
  if (source.field && use !== 'counts' && !heading.includes(source.field)) {
    throw new KiremeError(`it has no heading ${quote(source.field)}`, { source: source.name });
  }
  let rows: readonly TableRow[] = skipLeading(table, headingAt + 1, source).filter(
    ({ cells }) => cells.length < 2 || cells[0] !== heading[0] || cells.join() !== heading.join(),
  );
  const columns = findColumns(rows, named ?? known, source.name, use);
  const { word = 0, count = -1 } = columns;
  const last = rows.at(-1);
  if (last && rows.length > 2 && TOTAL.test(last.cells[word] || last.cells[0])) {
    const counts = rows.map(({ cells }) => Number(cells[count]?.replace(/[.,]00?$|\D/g, '') ?? 0));
    const others = counts.slice(0, -1).reduce((sum, each) => sum + each);
    if (counts.at(-1) === others && (others > 0 || last.cells.length === 1) && rows.at(-2)?.cells.length !== 1) {
      source.warn(`${source.name}:${last.line}: skipped the total`);
      rows = rows.slice(0, -1);
    }
  }
  if (named) return [rows, columns, true];
  // A heading in unknown words has no count. A title fills one cell, where all later rows fill more.
  const hasCounts = shareOf(rows.slice(0, SAMPLE_ROWS), ({ cells }) => isNumberLike(cells[count])) >= 0.5;
  const isData = ({ cells }: TableRow): boolean => (hasCounts ? isMeantAsCount(cells[count]) : cells.length > 1);
  const dataAt = Math.max(0, rows.findIndex(isData));
  const isComplete = rows.slice(dataAt).every(({ cells }) => (hasCounts ? cells[count] : cells.length > 2));
  const label = hasCounts ? rows[dataAt - 1]?.cells[count] : undefined;
  const isTitled = label ? !isTag(label, rows[dataAt - 1].cells[word]) : isComplete && dataAt > 0;
  if (!isTitled || dataAt > MOST_LEADING_ROWS) return [rows, columns, false];
  // A short list may well start with a word alone, and it would be worse to lose that than to keep a title.
  const isSetApart = rows[dataAt].line > rows[dataAt - 1].line + 1 || rows.length > 3;
  if (label || isSetApart || use === 'counts') return [skipLeading(rows, dataAt, source), columns, false];
  source.warn(`${source.name}:${rows[0].line}: ${quote(rows[0].cells[0])} is an entry; remove it if it is a title`);
  return [rows, columns, false];
}

export function readWordTable(
  table: readonly TableRow[],
  source: Source,
  delimiter: string,
  use: ListUse = 'dictionary',
): ListedEntry[] {
  // With tabs, as in a plain list, `#tag` is an entry.
  const isComment = ({ cells }: TableRow): boolean =>
    (delimiter === '\t' || use === 'counts' ? /^# / : /^#/).test(cells[0]) &&
    !isNumberLike(cells[1]) &&
    !piecesOf(cells[0], cells[1]) &&
    (/^#[#\s]/.test(cells[0]) || !isEntryRow(cells));
  // An input method's notes start with `!`, and it also lists words that it must never offer.
  const isInputMethod = /^!(Microsoft IME|!ATOK)/.test(table[0]?.cells[0] ?? '');
  const isSkipped = ({ cells }: TableRow): boolean => (isInputMethod && /^!/.test(cells[0])) || cells[2] === '抑制単語';
  const data = table.filter((row) => !isComment(row) && !isSkipped(row));
  const [rows, columns, hasHeading] = findBody(data, source, use, isInputMethod ? { word: 1 } : undefined);
  const { word = 0, count } = columns;
  const seconds = rows.slice(0, SAMPLE_ROWS).filter(({ cells }) => cells[word] && cells[word + 1]);
  const isCut = ({ cells }: TableRow): boolean =>
    /[\s|]/.test(cells[word + 1]) && !!piecesOf(cells[word], cells[word + 1]);
  const hasCuts = shareOf(seconds, isCut) >= 0.5;
  return rows.map(({ cells, line }) => {
    const place = { source: source.name, line };
    if (!cells[word]) throw new KiremeError(`the row ${quote(cells.join(', '))} has no word`, place);
    if (SPREADSHEET_ERROR.test(cells[word])) {
      const cause = `${cells[word]} is a spreadsheet's error; format the column as text and export it again`;
      throw new KiremeError(cause, place);
    }
    const countText = use === 'user words' ? undefined : cells[count ?? -1] || undefined;
    if (countText && delimiter === ',' && count === 1 && /^\d{3}$/.test(cells[2] ?? '')) {
      throw new KiremeError('a count seems to hold a comma; write it in digits alone', place);
    }
    const isTagged = use !== 'counts' && isTag(countText, cells[word]) && !isMeantAsCount(countText);
    const number = countText === undefined || isTagged ? undefined : parseCount(countText, place, delimiter);
    const counted = { form: unescape(cells[word]), line, count: number };
    if (use === 'counts') return counted;
    const found = describingColumns(cells, columns, hasCuts);
    const isFree = !Object.values(columns).includes(found.cut ?? -1);
    const at = hasHeading ? { cut: isFree ? found.cut : undefined, ...columns } : found;
    const [cut, tag, lemma, reading] = [at.cut, at.tag, at.lemma, at.reading].map((column) => cells[column ?? -1]);
    // These are typed by a shortcut, which is not their reading.
    if (tag === '短縮よみ' || tag === '顔文字') return counted;
    // A user word's tag is shown on its token, so a lone note or translation must not pass for one.
    const isNote = use === 'user words' && !hasHeading && cells.length === 2 && !isEntryRow(cells) && !isTag(tag, '');
    const tags = featureValue(tag) === undefined || isNote ? undefined : [tag.replace(/\s+#.*/, '')];
    const entry = { ...counted, tags, lemma: featureValue(lemma), reading: featureValue(reading) };
    return cut ? cutEntry(entry, cut, place) : entry;
  });
}
