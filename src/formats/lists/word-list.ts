/** Word lists without columns: an entry on each line, or a list in JSON. */
import { KiremeError } from '../../support/errors.js';
import { isRecord } from '../../support/options.js';
import { quote } from '../../support/terminal.js';
import { isBlank } from '../../text/sentence.js';
import { isJson, isJsonl, parseDocument, parseRecord } from '../containers/json.js';
import { unescape } from '../escapes.js';
import { extensionOf, type Source } from '../input.js';
import { shareOf } from '../sample.js';
import { NOT_LATIN } from '../tags.js';
import { isSurelyJieba } from './jieba.js';
import { isLexiconRow } from './mecab.js';
import { headingOf, MOST_LEADING_ROWS, NO_DELIMITER, skipLeading, splitRow, type TableRow } from './table.js';
import { isEntryRow, type ListedEntry } from './word-table.js';

const BULLET = /^\s*([-*•]|\d+\.) +(?=\S)/;
/** What is left in the entries when an unknown layout is taken for a plain list. A few entries may look so by chance. */
const LEFTOVERS = /\S\s+(\[.*\]|\{.*\}|\/.+\/)$|\S<\w+>$|^[[{]['"]|[^\0-\x7f][/_|:][^/_|:]*([a-zA-Z]|詞)$/;
/** Lines that may be entries, but more often are not. */
const DOUBTFUL = /^[^\0-\x7f]+( [\d.]+| [a-z]{1,2}| [A-Z]{2,}|([,、][^\0-\x7f、]+){2,})$|^[[{<].*[\]}>],?$/;

/** `word` is also a word, so a heading must top a spreadsheet's export, or stand out from the entries by its script. */
function withoutHeading(rows: readonly TableRow[], isExport: boolean, source: Source): readonly TableRow[] {
  const start = rows.slice(0, 1000).map(({ cells }) => cells[0]);
  const at = start
    .slice(0, MOST_LEADING_ROWS)
    .findIndex((text) => headingOf([text]) && (isExport || /^[a-z]/.test(text)));
  const standsOut = !start.slice(0, at + 1).some((text) => NOT_LATIN.test(text)) && shareOf(start, NOT_LATIN) >= 0.5;
  return standsOut || (isExport && at === 0) ? skipLeading(rows, at + 1, source) : rows;
}

function isTableRow(text: string): boolean {
  if (!/[\s,]/.test(text)) return false;
  const cells = splitRow(text, ',');
  const isDescribed = (cells.length > 2 || /詞$/.test(text)) && !text.includes(', ') && isEntryRow(cells);
  return isLexiconRow(cells) || (isDescribed && NOT_LATIN.test(text)) || (/ \d/.test(text) && isSurelyJieba(text));
}

export function readPlainList(lines: readonly string[], sample: readonly string[], source: Source): ListedEntry[] {
  const isExport = ['csv', 'tsv'].includes(extensionOf(source.path)) || shareOf(sample, /^".*"$/) > 0.5;
  const hasBullets = sample.length > 1 && shareOf(sample, BULLET) > 0.7;
  const filled = lines.flatMap((line, index) => {
    const mayBeQuoted = isExport || /[",;]/.test(line.slice(1, -1));
    const text = (mayBeQuoted ? splitRow(line, NO_DELIMITER)[0] : line).trim();
    if (isBlank(text) || /^# \D/.test(text) || (isExport && /^([,;]*|sep=.)$/.test(line.trim()))) return [];
    return { cells: [hasBullets ? text.replace(BULLET, '') : text], line: index + 1 };
  });
  const rows = withoutHeading(filled, isExport, source);
  const hasLeftovers = sample.length > 1 && shareOf(sample, LEFTOVERS) > 0.7;
  const stray = rows.find(({ cells: [text] }) => (hasLeftovers ? LEFTOVERS.test(text) : isTableRow(text)));
  if (stray) {
    const cause = hasLeftovers
      ? 'holds brackets or a tag, as most lines do'
      : 'looks like a row of a table, in a list of words';
    const advice = 'keep only the words, or take whole lines with raw:FILE';
    throw new KiremeError(`${quote(stray.cells[0])} ${cause}; ${advice}`, { source: source.name, line: stray.line });
  }
  const isNumbered = shareOf(sample, /\s\d+\s*$|^\s*\d+\s/) > 0.5;
  const odd = rows.find(({ cells: [text] }) => DOUBTFUL.test(text) || (isNumbered && /\s\d+$|^\d+\s/.test(text)));
  if (odd) {
    const advice = isNumbered
      ? 'if the numbers are counts, use counts:FILE'
      : 'remove any count, tag or markup from it';
    source.warn(`${source.name}:${odd.line}: the whole line ${quote(odd.cells[0])} is one entry; ${advice}`);
  }
  return rows.map(({ cells }) => ({ form: unescape(cells[0]) }));
}

/** An item of a JSON list: a word, the pieces of one, a word and its count, or a record with fields such as `word`. */
function jsonEntry(item: unknown): ListedEntry | undefined {
  if (typeof item === 'string') return { form: item };
  if (Array.isArray(item)) {
    const [form, count] = item as unknown[];
    if (typeof form === 'string' && typeof count === 'number')
      return { form, count: Number.isInteger(count) ? count : undefined };
    const isCut = item.every((piece) => typeof piece === 'string');
    return isCut ? { form: item.join(''), pieces: item.map((piece) => ({ form: piece })) } : undefined;
  }
  const columns = isRecord(item) && headingOf(Object.keys(item));
  if (!columns) return undefined;
  const values = Object.values(item);
  const [form, tag, lemma, reading] = [columns.word, columns.tag, columns.lemma, columns.reading]
    .map((column) => values[column ?? -1])
    .map((value) => (typeof value === 'string' && value !== '' ? value : undefined));
  const count = values[columns.count ?? -1];
  const isCorpus = /^text$/i.test(Object.keys(item)[columns.word ?? 0]) && values.some(Array.isArray);
  if (form === undefined || isCorpus) return undefined;
  return { form, tags: tag ? [tag] : undefined, lemma, reading, count: typeof count === 'number' ? count : undefined };
}

/** The entries of JSON or JSONL. A labelled corpus in JSON gives `undefined`, as does any other file. */
export function readJsonList(
  lines: readonly string[],
  sample: readonly string[],
  { name }: Source,
): ListedEntry[] | undefined {
  const isOneValue =
    isJson(lines) ||
    (sample.length === 1 && /^\s*(\[+\s*"|\[\]\s*$|\{\s*")/.test(sample[0])) ||
    /^\s*\[\s*\n\s*\[?\s*"/.test(lines.slice(0, 3).join('\n'));
  if (!isOneValue && !isJsonl(sample)) return undefined;
  const parse = (text: string, index: number): unknown[] =>
    isBlank(text) ? [] : [parseRecord(text, { source: name, line: index + 1 })];
  const document = isOneValue ? parseDocument(lines, name) : lines.flatMap(parse);
  const fields = isRecord(document) ? Object.entries(document) : [];
  const lists = fields.map(([, value]) => value).filter(Array.isArray);
  const items: unknown[] = Array.isArray(document)
    ? document
    : jsonEntry(document)
      ? [document]
      : lists.length === 1
        ? lists[0]
        : fields;
  const entries = items.map(jsonEntry);
  if (!entries[0] || entries.every((entry) => entry?.pieces)) return items.length === 0 ? [] : undefined;
  const odd = entries.indexOf(undefined);
  if (odd >= 0)
    throw new KiremeError(`item ${odd + 1} of its list is not a word, or a record of one`, { source: name });
  return (entries as ListedEntry[]).filter(({ form }) => !isBlank(form));
}
