/** A file that is read for its text: which reader it needs. */
import { wholeReader, type LineReader, type Passage } from '../documents/passage.js';
import { findMargin, wrappedReader } from '../documents/prose.js';
import { findBoilerplate, onlyOnce, type Repeats } from '../documents/repeats.js';
import { corpusPassages, type Layout } from '../documents/treebank.js';
import { KiremeError } from '../support/errors.js';
import { quote } from '../support/terminal.js';
import { isBlank } from '../text/sentence.js';
import { tablePassages, tableReader } from './containers/csv.js';
import { isMarkup, kindOfMarkup, sampleOf, shareOf } from './sample.js';
import { checkDocumentSize, isJson, jsonlReader, jsonPassages, parseDocument, recordsOf } from './containers/json.js';
import { findTextTable } from './containers/table-layout.js';
import { extensionOf, formatAdvice, formatByName, markupByName, type Format, type Source } from './input.js';
import { hasSentenceBreak } from './labelled/columns.js';
import { parseCorpus } from './labelled/corpus.js';
import { MARKED, recognise, UNMISTAKABLE, type LabelledFormat } from './labelled/detect.js';
import { checkRoom } from './lines.js';
import { detectCounts, parseCounts } from './lists/counts.js';

export type Counts = ReadonlyMap<string, number>;

/** What the caller wants of a file. */
export interface Reading {
  /** Whether passages need their fields and their map to the file, which take time to make. */
  readonly isTraced: boolean;
  /** Whether plain text keeps its lines, even if they were only wrapped. */
  readonly keepsLines?: boolean;
  /** Given if repeated headers and footers are to be left out. */
  readonly repeats?: Repeats;
}

const ROW_FORMATS: readonly Format[] = ['knp', 'mecab', 'bmes', 'columns'];

function plainReader({ name }: Source): LineReader {
  const document = { source: name };
  let line = 0;
  return { read: (lines) => lines.map((text) => ({ text, document, line: ++line })), end: () => [] };
}

function textReader(lines: readonly string[], source: Source, { keepsLines, repeats }: Reading): LineReader {
  const margin = keepsLines ? undefined : findMargin(lines);
  if (margin !== undefined && !source.siblings?.isWrapped) {
    const others = source.siblings ? ', here and in any file like it' : '';
    source.warn(`${source.name}: joining lines that were wrapped${others}; to keep them, use ${formatAdvice('raw')}`);
    if (source.siblings) source.siblings.isWrapped = true;
  }
  let reader = margin === undefined ? plainReader(source) : wrappedReader({ source: source.name }, margin);
  if (!repeats) return reader;
  const boilerplate = findBoilerplate(lines);
  if (boilerplate.length > 0) {
    const others = boilerplate.length > 1 ? ` and ${boilerplate.length - 1} more like it` : '';
    const cause = `counting the repeated line ${quote(boilerplate[0])}${others} once`;
    source.warn(`${source.name}: ${cause}; to count every line, use ${formatAdvice('raw')}`);
    reader = onlyOnce(reader, boilerplate);
  }
  const isPaged = lines.some((line) => line.startsWith('\f'));
  return isPaged || repeats.hasManyFiles ? repeats.inText(reader, isPaged) : reader;
}

/** A format with a sentence on each line keeps its blank lines. */
function readCorpusText(
  lines: readonly string[],
  format: LabelledFormat,
  source: Source,
  isTraced: boolean,
): Passage[] {
  const sentences = parseCorpus(lines, format, source);
  const isLines = format === 'spaced' || MARKED.includes(format);
  const layout: Layout = isLines
    ? 'line'
    : ROW_FORMATS.includes(format)
      ? 'rows'
      : format === 'conllu'
        ? format
        : 'other';
  const passages = corpusPassages(sentences, lines, isTraced ? layout : 'other', source.name);
  if (!isLines) return passages;
  const all = [...plainReader(source).read(lines.map(() => ''))];
  for (const passage of passages) all[passage.line - 1] = passage;
  return all;
}

async function markupReader(format: Format, sample: readonly string[], { name, path }: Source): Promise<LineReader> {
  if (format === 'markdown') return (await import('../documents/markdown.js')).markdownReader(name);
  const kind = format === 'xml' ? format : kindOfMarkup(sample, path);
  if (kind === 'xml') return (await import('../documents/xml.js')).xmlReader(name);
  const { htmlReader } = await import('../documents/html.js');
  return htmlReader(name, { isPage: kind !== 'fragment', isXhtml: kind === 'xhtml' });
}

/** A page that is all code or all script would otherwise be passed over in silence. */
function warnIfEmpty(reader: LineReader, { name, warn }: Source): LineReader {
  let count = 0;
  const counted = (passages: readonly Passage[]): readonly Passage[] => ((count += passages.length), passages);
  return {
    read: (lines) => counted(reader.read(lines)),
    end() {
      const last = counted(reader.end());
      if (count === 0) warn(`${name}: it has no prose, only markup, code or hidden text`);
      return last;
    },
  };
}

function detect(lines: readonly string[], sample: readonly string[], { path, field }: Source): Format | undefined {
  if (field !== undefined) return recognise(['json', 'jsonl'], sample, lines) ?? 'csv';
  if (markupByName(path) === 'markdown') return 'markdown';
  const mayBeColumns = shareOf(sample, /\t/) > 0.5 && hasSentenceBreak(lines);
  const format = recognise(mayBeColumns ? [...UNMISTAKABLE, 'columns'] : UNMISTAKABLE, sample, lines);
  if (format) return format;
  const extension = extensionOf(path);
  if (extension === 'json' && /^\s*[[{]/.test(sample[0] ?? '')) return 'json';
  const isTable = extension === 'csv' || extension === 'tsv';
  return markupByName(path) || (!isTable && isMarkup(sample)) ? 'html' : undefined;
}

/** Raw text may hold bars, slashes and numbers, so it is read as it is, with a word on what it resembles. */
function warnOfLikeness(lines: readonly string[], sample: readonly string[], { name, warn }: Source): void {
  if (sample.length < 2) return;
  const isWeighted = shareOf(sample, /^\S+ -?\d+\.\d+\s*$/) > 0.7;
  const likeliest = isWeighted ? 'counts' : recognise(MARKED, sample, lines);
  if (!likeliest) return;
  const cause = `read as raw text, marks and all, though it looks like the ${likeliest} format`;
  warn(`${name}: ${cause}; choose with ${formatAdvice(likeliest, 'raw')}`);
}

/** Chooses how to read a file, from its first lines or all of them. */
export async function openRaw(
  lines: readonly string[],
  source: Source,
  reading: Reading,
): Promise<LineReader<Passage | Counts>> {
  const { isTraced, repeats } = reading;
  const whole = <Item>(parse: (all: string[]) => readonly Item[]): LineReader<Item> =>
    wholeReader(parse, (line) => checkRoom({ source: source.name, line }));
  const sample = sampleOf(lines);
  const given = source.format ?? formatByName(source.path);
  const format = given ?? detect(lines, sample, source);
  if (format === 'raw' || sample.length === 0) return plainReader(source);
  if (format === 'jsonl' && !isJson(lines)) return jsonlReader(source, isTraced);
  if (format === 'json' || format === 'jsonl') {
    checkDocumentSize(source.name);
    return whole((all) => jsonPassages(all, source, isTraced));
  }
  if (format === 'html' || format === 'xml' || format === 'markdown') {
    if (!given && !markupByName(source.path)) {
      source.warn(`${source.name}: leaving out its HTML or XML markup; to keep it, use ${formatAdvice('raw')}`);
    }
    const reader = warnIfEmpty(await markupReader(format, sample, source), source);
    return repeats?.inMarkup(reader) ?? reader;
  }
  if (format !== undefined && format !== 'csv' && format !== 'counts')
    return whole((all) => readCorpusText(all, format, source, isTraced));
  const table = format === 'counts' ? undefined : findTextTable(lines, source, 'text');
  if (table) return tablePassages(table, source, isTraced);
  if (format === 'counts' || detectCounts(sample)) return whole((all) => [parseCounts(all, source)]);
  if (['csv', 'tsv'].includes(extensionOf(source.path))) {
    const advice = `name its column with \`field\`, or read whole rows with ${formatAdvice('raw')}`;
    throw new KiremeError(`this is a table, but it is not clear that it holds text or counts; ${advice}`, {
      source: source.name,
    });
  }
  warnOfLikeness(lines, sample, source);
  return textReader(lines, source, reading);
}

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
