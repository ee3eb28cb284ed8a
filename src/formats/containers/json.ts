/** Text in a field of JSON or JSONL. */
import { TracedText, type Escapes, type LineReader, type Passage } from '../../documents/passage.js';
import { KiremeError, type Place } from '../../support/errors.js';
import { isRecord } from '../../support/options.js';
import { quote } from '../../support/terminal.js';
import { isBlank } from '../../text/sentence.js';
import { statusOf, type Source } from '../input.js';
import { checkTextSize } from '../lines.js';
import { shareOf } from '../sample.js';
import { chooseField, passageLines, recordDocument, textLines } from './fields.js';

export const TOKEN_FIELDS = ['tokens', 'words', 'tok', 'tok/fine'];
const SAMPLE_RECORDS = 200;
const DEEPEST = 10;
const STRING_LIST = /^\s*\[\s*"(?:\\.|[^\\"])*"\s*(,\s*("|$)|\]\s*$)/;

export function isJsonl(sample: readonly string[]): boolean {
  return shareOf(sample, (line) => /^\s*\{\s*"[^"]*"\s*:/.test(line) || STRING_LIST.test(line)) > 0.5;
}

/** One value that runs over the whole file. */
export function isJson(lines: readonly string[]): boolean {
  const start = lines.slice(0, 50).filter((line) => !isBlank(line) && !line.startsWith('//'));
  const [first = ''] = start;
  const opening = start
    .slice(0, 3)
    .map((line) => line.slice(0, 2000))
    .join(' ');
  const opens =
    /^\s*(\[\s*){0,3}\{\s*"[^"]*"\s*:/.test(opening) ||
    /^\s*(\[\s*){1,3}"(?:\\.|[^\\"])*"\s*(,\s*"|\]\s*(,|\]|$))/.test(opening);
  if (!opens || (first.trimStart().startsWith('[') && !/[,"[\]{}]$/.test(first.trimEnd()))) return false;
  if (/[[{]$/.test(first.trimEnd())) return true;
  // A record that is whole on its line starts JSONL, and so does a broken one among whole ones.
  if (first.trimStart().startsWith('{')) return !first.trimEnd().endsWith('}') && !start[1]?.startsWith('{');
  return start.length === 1 || !first.trimEnd().endsWith(']');
}

/** JSON is parsed whole, so a file that is too large is refused by its size, before it is read. */
export function checkDocumentSize(source: string, length = statusOf(source)?.size ?? 0): void {
  checkTextSize(length, source, '; JSONL, with a record on each line, has no such limit');
}

export function parseJson(text: string, source: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    throw new KiremeError(`not JSON: ${message.replace(/\s+/g, ' ')}`, { source, line });
  }
}

/** Parses a file that is one JSON value. */
export function parseDocument(lines: readonly string[], source: string): unknown {
  checkDocumentSize(
    source,
    lines.reduce((length, line) => length + line.length + 1, 0),
  );
  return parseJson(lines.join('\n'), source);
}

export function parseRecord(text: string, place: Place): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new KiremeError(`not valid JSON: ${quote(text)}; JSONL has one whole record on each line`, place);
  }
}

/** The records of a document, which may lie under a key, as in `{ "data": [...] }`. */
export function recordsOf(document: unknown, field = 'text'): unknown[] {
  if (Array.isArray(document)) return document;
  if (!isRecord(document) || typeof document[field] === 'string') return [document];
  const lists = Object.values(document).filter(
    (value): value is unknown[] => Array.isArray(value) && typeof value[0] === 'object',
  );
  return lists.length === 0
    ? [document]
    : lists.reduce((longest, list) => (list.length > longest.length ? list : longest));
}

type Owners = readonly (readonly [record: Record<string, unknown>, key: string])[];

/** Each string of a value, with the objects that hold it and its key in each. A list of tokens is one text. */
function visitStrings(
  value: unknown,
  visit: (path: string, text: string, owners: Owners) => void,
  owners: Owners = [],
  depth = 0,
): void {
  const found = (text: string): void => visit(owners.map(([, key]) => key).join('.'), text, owners);
  if (typeof value === 'string' || value === null) return found(value ?? '');
  if (typeof value !== 'object' || depth > DEEPEST) return;
  if (Array.isArray(value) && TOKEN_FIELDS.includes(owners.at(-1)?.[1] ?? '') && !Array.isArray(value[0])) {
    const tokens = value.map((token: unknown) => (isRecord(token) ? token.text : token));
    return found(tokens.filter((token) => typeof token === 'string').join(''));
  }
  for (const [key, item] of Object.entries(value))
    visitStrings(item, visit, isRecord(value) && !/^\d+$/.test(key) ? [...owners, [value, key]] : owners, depth + 1);
}

function findField(records: readonly unknown[], source: Source): string {
  const samples = new Map<string, string[]>();
  for (const record of records) {
    visitStrings(record, (path, text) => {
      const texts = samples.get(path) ?? [];
      samples.set(path, texts);
      texts.push(text);
    });
  }
  return chooseField(samples, source, 'text', 'field');
}

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g;
const STRING_OR_LONG_INTEGER = new RegExp(`${STRING.source}|(?<![\\d.eE+-])-?[1-9]\\d{15,}(?![\\d.eE])`, 'g');
const ESCAPES: Escapes = { pattern: /\\(u[\da-f]{4}|.)/iy, decode: (escape) => JSON.parse(`"${escape}"`) as string };

/** Puts quotation marks round integers that a number would round, such as the ids of posts. */
function quoteLongIntegers(json: string): string {
  if (!/\d{16}/.test(json)) return json;
  return json.replace(STRING_OR_LONG_INTEGER, (found) =>
    found[0] === '"' || Number.isSafeInteger(+found) ? found : `"${found}"`,
  );
}

/** Finds the strings of some JSON where they are written. It must be asked for them in their order. */
class StringFinder {
  private at = 0;
  private key?: string;

  constructor(private readonly written: TracedText) {}

  /** The map of a string that stands under a key, which is empty for a text that was put together from tokens. */
  runsOf(text: string, key: string | undefined): number[] {
    const json = this.written.text;
    if (text === '' || TOKEN_FIELDS.includes(key ?? '')) return [];
    STRING.lastIndex = this.at;
    for (let found = STRING.exec(json); found; found = STRING.exec(json)) {
      const value = JSON.parse(found[0]) as string;
      const end = STRING.lastIndex;
      if (/^\s*:/.test(json.slice(end, end + 20))) this.key = /^\d+$/.test(value) ? this.key : value;
      else if (value === text && this.key === key)
        return new TracedText().align(text, this.written, found.index + 1, (this.at = end) - 1, ESCAPES).runs;
    }
    return [];
  }
}

/** The lines of a record's field. With a `finder`, each string is a document with the fields that stand around it. */
function passagesIn(record: unknown, field: string, place: Required<Place>, finder?: StringFinder): Passage[] {
  const { source, line } = place;
  const texts: [string, Owners][] = [];
  if (isRecord(record) && typeof record[field] === 'string') texts.push([record[field], [[record, field]]]);
  else visitStrings(record, (path, text, owners) => void (path === field && texts.push([text, owners])));
  return texts.flatMap(([text, owners]) => {
    if (!finder) return textLines(text).map((part) => ({ text: part, document: { source }, line }));
    const fields = owners.flatMap(([owner, key]) => Object.entries(owner).filter(([name]) => name !== key));
    const runs = finder.runsOf(text, owners.at(-1)?.[1]);
    const document = recordDocument(source, Object.fromEntries(fields));
    return passageLines({ text, document, line: runs[1] ?? line, runs });
  });
}

export function jsonPassages(lines: readonly string[], source: Source, isTraced: boolean): Passage[] {
  const parsed = parseDocument(lines, source.name);
  const document: unknown = isTraced ? JSON.parse(quoteLongIntegers(lines.join('\n'))) : parsed;
  const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);
  if (listOf(parsed).length === 0) return [];
  const field = findField(listOf(parsed).slice(0, SAMPLE_RECORDS), source);
  const finder = isTraced ? new StringFinder(TracedText.ofLines(lines)) : undefined;
  return listOf(document).flatMap((record, index) => {
    const passages = passagesIn(record, field, { source: source.name, line: 1 }, finder);
    if (passages.length > 0) return passages;
    throw new KiremeError(`record ${index + 1} has no ${quote(field)}`, { source: source.name });
  });
}

export function jsonlReader(source: Source, isTraced: boolean): LineReader {
  let field: string | undefined;
  let count = 0;
  return {
    read(lines) {
      const placeOf = (index: number): Required<Place> => ({ source: source.name, line: count + index + 1 });
      const records = lines.map((line, index) => (isBlank(line) ? undefined : parseRecord(line, placeOf(index))));
      const passages = records.flatMap((record, index) => {
        const place = placeOf(index);
        if (record === undefined) return { text: '', document: { source: source.name }, line: place.line };
        field ??= findField(records.slice(index, index + SAMPLE_RECORDS), source);
        const exact = isTraced ? quoteLongIntegers(lines[index]) : lines[index];
        const finder = isTraced ? new StringFinder(TracedText.ofLines([lines[index]], place.line)) : undefined;
        const found = passagesIn(exact === lines[index] ? record : JSON.parse(exact), field, place, finder);
        if (found.length === 0) throw new KiremeError(`the record has no ${quote(field)}`, place);
        return found;
      });
      count += lines.length;
      return passages;
    },
    end: () => [],
  };
}
