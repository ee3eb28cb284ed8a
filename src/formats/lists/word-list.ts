/** Word lists without columns: an entry on each line, a list in JSON, or lttoolbox's analyses. */
import { KiremeError } from '../../support/errors.js';
import { isRecord } from '../../support/options.js';
import { quote } from '../../support/terminal.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { isBlank } from '../../text/sentence.js';
import { isJson, isJsonl, parseDocument, parseRecord } from '../containers/json.js';
import { unescape } from '../escapes.js';
import { extensionOf, type Source } from '../input.js';
import { shareOf } from '../sample.js';
import { NOT_LATIN } from '../tags.js';
import { isSurelyJieba } from './jieba.js';
import { isMecabRow } from './mecab.js';
import { headingOf, MOST_LEADING_ROWS, NO_DELIMITER, skipLeading, splitRow, type TableRow } from './table.js';
import { isEntryRow, type ListedEntry } from './word-table.js';

const BULLET = /^\s*([-*•]|\d+\.) +(?=\S)/;
/** What is left in the entries when an unknown layout is taken for a plain list. A few entries may look so by chance. */
const LEFTOVERS = /\S\s+(\[.*\]|\{.*\}|\/.+\/)$|\S<\w+>$|^[[{]['"]|[^\0-\x7f][/_|:][^/_|:]*([a-zA-Z]|詞)$/;
/** A number, a reading or a note beside a word. It is suspect only if most lines have one. */
const NOTED = /\s\d+$|^\d+\s|[^\0-\x7f]([：，（]|: | [\u3041-\u30ff]+$)/;
/** Lines that may be entries, but more often are not. */
const DOUBTFUL = /^[^\0-\x7f]+( [\d.]+| [a-z]{1,2}| [A-Z]{2,}|([,、][^\0-\x7f、]+){2,})$|^[[{<].*[\]}>],?$/;

/** `word` is also a word, so a heading must top a spreadsheet's export, or stand out from the entries by its script. */
function withoutHeading(rows: readonly TableRow[], isExport: boolean, source: Source): readonly TableRow[] {
  const start = rows.slice(0, 1000).map(({ cells }) => cells[0]);
  const at = start.findIndex(
    (text, row) => row < MOST_LEADING_ROWS && headingOf([text]) && (isExport || /^[a-z]/.test(text)),
  );
  const standsOut = !start.slice(0, at + 1).some((text) => NOT_LATIN.test(text)) && shareOf(start, NOT_LATIN) >= 0.5;
  return standsOut || (isExport && at === 0) ? skipLeading(rows, at + 1, source) : rows;
}

function isTableRow(text: string): boolean {
  if (!/[\s,]/.test(text)) return false;
  const cells = splitRow(text, ',');
  const isDescribed = (cells.length > 2 || /詞$/.test(text)) && !text.includes(', ') && isEntryRow(cells);
  return isMecabRow(cells) || (isDescribed && NOT_LATIN.test(text)) || (/ \d/.test(text) && isSurelyJieba(text));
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
    const cause = hasLeftovers ? 'holds brackets or a tag, as most lines do' : 'looks like a row of a table';
    const advice = 'keep only the words, or take whole lines with raw:FILE';
    throw new KiremeError(`${quote(stray.cells[0])} ${cause}; ${advice}`, { source: source.name, line: stray.line });
  }
  const hasNotes = shareOf(sample, NOTED) > 0.5;
  const odd = rows.find(({ cells: [text] }) => DOUBTFUL.test(text) || (hasNotes && NOTED.test(text)));
  if (odd) {
    const advice = 'remove any note or markup from it, or for a list of counts use counts:FILE';
    source.warn(`${source.name}:${odd.line}: the whole line ${quote(odd.cells[0])} is one entry; ${advice}`);
  }
  return rows.map(({ cells }) => ({ form: unescape(cells[0]) }));
}

/** An item of a JSON list: a word, the pieces of one, a word and its count, or a record with fields such as `word`. */
function jsonEntry(item: unknown, field?: string): ListedEntry | undefined {
  const keys = isRecord(item) ? Object.keys(item) : ['word', 'count'];
  const values: unknown[] = isRecord(item) ? Object.values(item) : [item].flat();
  const isText = (value: unknown): value is string => typeof value === 'string';
  if (!isRecord(item) && values.every(isText)) {
    return { form: values.join(''), pieces: Array.isArray(item) ? values.map((form) => ({ form })) : undefined };
  }
  const { word = -1, tag = -1, lemma = -1, reading = -1, count = -1 } = headingOf([...keys, ''], field, true) ?? {};
  const text = (at: number): string | undefined => values.slice(at, at + 1).find(isText) || undefined;
  const [form, tags] = [text(word), text(tag) ? [String(text(tag))] : undefined];
  // A record with a list is a labelled sentence, unless the list is the parts of a word.
  if (!form || (/^(text|tokens|words)$/.test(keys[word]) && values.some(Array.isArray))) return undefined;
  const number = Number.isInteger(values[count]) ? Number(values[count]) : undefined;
  return { form, tags, lemma: text(lemma), reading: text(reading), count: number };
}

/** The entries of JSON or JSONL. A labelled corpus in JSON gives `undefined`, as does any other file. */
export function readJsonList(lines: readonly string[], sample: string[], file: Source): ListedEntry[] | undefined {
  const { name: source, field } = file;
  const isShort = /^\s*(\[[\s[]*"|\[\]$|\{\s*")/.test(sample.length === 1 ? sample[0] : '');
  const isOneValue = isJson(lines) || isShort || /^\[\s*\n\s*\[?\s*"/.test(sample.slice(0, 3).join('\n'));
  if (!isOneValue && !isJsonl(sample)) return undefined;
  const parse = (text: string, at: number): unknown[] =>
    isBlank(text) ? [] : [parseRecord(text, { source, line: at + 1 })];
  const document = isOneValue ? parseDocument(lines, source) : lines.flatMap(parse);
  // An object is one record, or holds the list, or has the words as its keys.
  const fields = isRecord(document) && !jsonEntry(document) ? Object.entries(document) : undefined;
  const lists = fields?.map(([, value]) => value).filter(Array.isArray);
  const asPair = ([key, value]: [string, unknown]): unknown =>
    NOT_LATIN.test(key) ? [key, Number(value)] : [key, value];
  const items: unknown[] = lists?.length === 1 ? lists[0] : (fields?.map(asPair) ?? [document].flat());
  if (fields?.some(([key, value]) => key === 'text' || (key === 'tokens' && Array.isArray(value)))) return undefined;
  const entries = items.map((item) => jsonEntry(item, field));
  if (!entries[0] || entries.every((entry) => entry?.pieces)) return items.length === 0 ? [] : undefined;
  const odd = entries.indexOf(undefined);
  if (odd >= 0) throw new KiremeError(`item ${odd + 1} of its list is not a word, or a record of one`, { source });
  return (entries as ListedEntry[]).filter(({ form }) => !isBlank(form));
}

/** As lt-expand writes it. `:>:` marks an entry for analysis only, and `:<:` one for generation only. */
export const ANALYSIS = /^((?:\\.|[^\\:])+|:):([<>]:)?((?:\\.|[^\\<])*)(<[^<>]+>.*)$/;

export function readAnalyses(lines: readonly string[], source: string): DictionaryEntry[] {
  const plain = (text: string): string => text.replace(/\\(.)/g, '$1');
  return lines.flatMap((line, index) => {
    const text = line.trim();
    if (text === '' || text.startsWith('# ') || text.includes('__REGEXP__')) return [];
    const match = ANALYSIS.exec(text);
    if (!match && !/[:<]/.test(text)) return { form: text };
    if (!match) throw new KiremeError(`${quote(text)} is not form:lemma<tags>`, { source, line: index + 1 });
    const [, form, direction, lemma, rest] = match;
    if (direction === '<:') return [];
    const tags = Array.from(rest.matchAll(/<([^<>]+)>/g), ([, tag]) => tag);
    // The fixed part of a phrase comes after the tags: `take<vblex># out`.
    const tail = /#([^<+]*)/.exec(rest)?.[1] ?? '';
    return { form: plain(form), lemma: plain(lemma + tail), tags };
  });
}
