import { KiremeError } from '../../support/errors.js';
import { BOUNDARY, forEachWord, isBlank, UNKNOWN, type Sentence } from '../../text/sentence.js';
import { columnOf, tableReader } from '../containers/csv.js';
import { checkDocumentSize, isJson } from '../containers/json.js';
import { findTextTable, type TextTable } from '../containers/table-layout.js';
import { formatAdvice, formatByName, type Source } from '../input.js';
import { checkRoom, sourceLines } from '../lines.js';
import { detectCounts } from '../lists/counts.js';
import { cellsOf, findDelimiter } from '../lists/table.js';
import { sampleOf, shareOf } from '../sample.js';
import type { CorpusFile } from './builder.js';
import { parsePythonList } from './jsonl.js';
import { checkPlainWords, CORPUS_FORMATS, MARKED, recognise, UNMISTAKABLE, type LabelledFormat } from './detect.js';

/** Longer than nearly any word of its script: Chinese and Japanese but for katakana, then Thai, Lao, Burmese, Khmer. */
const PHRASE =
  /(?:[\u3041-\u3096\u4e00-\u9fff][^\u3041-\u3096\u4e00-\u9fff]*){9}|[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]{20}/;
const PYTHON_LIST = /^\s*\[\s*['"]/;
const PHRASE_SAMPLE = 2000;
const SENTENCES_BETWEEN_CHECKS = 2 ** 14;

/** The sentences of a file in a known format, without the blank ones. */
export function parseCorpus(lines: readonly string[], format: LabelledFormat, file: CorpusFile): Sentence[] {
  const sentences: Sentence[] = [];
  for (const sentence of CORPUS_FORMATS[format].read(lines, file)) {
    if (isBlank(sentence.text)) continue;
    if (sentences.push(sentence) % SENTENCES_BETWEEN_CHECKS === 0)
      checkRoom({ source: file.name, line: sentence.line });
  }
  return sentences;
}

/** Reads lines that hold a sentence each, in whichever format they are. */
function readSentenceLines(lines: readonly string[], sample: readonly string[], source: Source): Sentence[] {
  const format = recognise(['jsonl', ...MARKED], sample, lines) ?? 'spaced';
  if (format === 'spaced' || format === 'pipe') checkPlainWords(format, sample, source.name);
  return parseCorpus(lines, format, source);
}

/** A column of Python's lists as JSONL, with any list of labels that stands beside it. */
function listsAsJsonl(lines: readonly string[], table: TextTable, source: Source): string[] {
  const records = lines.map(() => '');
  const reader = tableReader(table, source, (cells, { line }) => {
    const lists = cells.map((cell) => parsePythonList(cell, { source: source.name, line }));
    const others = table.names.map((name, column) => [name, lists[column]] as const);
    const labels = others.filter(([name], column) => column !== table.column && !/pos|lemma|reading/.test(name));
    const tokens = lists[table.column];
    records[line - 1] = tokens ? JSON.stringify({ ...Object.fromEntries(labels), tokens }) : cells[table.column];
    return [];
  });
  reader.read(lines);
  reader.end();
  return records;
}

/** A file with a character or a word on each row, as it was before a spreadsheet gave it quotes or commas. */
function withPlainTabs(lines: readonly string[]): readonly string[] {
  const sample = sampleOf(lines.slice(0, 1000));
  // A further column, such as one of named entities, would be taken for the character's label.
  if (shareOf(sample, /^.\t[BMESI]\t/u) === 1 && shareOf(sample, /\t[BMESI]([-_]\S+)?\s*$/) < 1) {
    return lines.map((line) => line.split('\t', 2).join('\t'));
  }
  const delimiter = findDelimiter(sample);
  if (!delimiter || (delimiter === '\t' && shareOf(sample, /^"[^\t]*"\t"/) < 0.7)) return lines;
  const convert = (line: string): string => cellsOf(line, delimiter).join('\t');
  const start = lines.slice(0, 1000).map(convert);
  const formats = delimiter === '\t' ? (['conllu', 'bmes', 'columns'] as const) : (['bmes'] as const);
  return recognise(formats, sampleOf(start), start) ? lines.map(convert) : lines;
}

export async function readCorpus(source: Source): Promise<Sentence[]> {
  const stored = await sourceLines(source, { checkStart: (start) => isJson(start) && checkDocumentSize(source.name) });
  const lines = source.field === undefined && source.format !== 'csv' ? withPlainTabs(stored) : stored;
  const place = { source: source.name };
  const sample = sampleOf(lines);
  const named = source.format ?? formatByName(source.path);
  const given = named === 'csv' ? (recognise(['sheet'], sample, lines) ?? named) : named;
  const format =
    given ??
    recognise(
      source.field === undefined ? [...UNMISTAKABLE, 'kana', 'ruby', 'columns'] : ['json', 'jsonl'],
      sample,
      lines,
    );
  const counts = 'this holds words with counts, but labelled text is needed here';
  if (format === 'counts') throw new KiremeError(counts, place);
  if (format === 'raw' || format === 'html' || format === 'xml' || format === 'markdown')
    throw new KiremeError('raw text has no boundaries; labelled text is needed here', place);
  if (format !== undefined && format !== 'csv') return parseCorpus(lines, format, source);
  const mayBeTable =
    format === 'csv' || source.field !== undefined || !recognise(['partial', 'morfessor'], sample, lines);
  // A list of labels has as many items as the list of words, so only the heading tells them apart.
  const listed = /\[['"]/.test(sample[1] ?? '')
    ? /(?:^|[\t,;]) *(tokens|words) *(?:$|[\t,;])/.exec(sample[0])?.[1]
    : undefined;
  const table = mayBeTable ? findTextTable(lines, { ...source, field: source.field ?? listed }, 'words') : undefined;
  if (table) {
    const cells = columnOf(lines, table, source);
    const cellSample = sampleOf(cells);
    // NumPy wraps a long list, and its later lines start with a space and a quotation mark.
    const starts = cellSample.filter((cell) => !/^ ['"]/.test(cell));
    if (shareOf(starts, PYTHON_LIST) > 0.5) {
      return parseCorpus(listsAsJsonl(lines, table, source), 'jsonl', { ...source, field: undefined });
    }
    if (cellSample.some((cell) => /[\s|,/_]/.test(cell.trim())))
      return readSentenceLines(cells, cellSample, { ...source, field: undefined });
    throw new KiremeError(
      `its column of text is not cut into words; name another with \`field\`, or field=NAME:FILE`,
      place,
    );
  }
  if (!detectCounts(sample)) return readSentenceLines(lines, sample, source);
  throw new KiremeError(`${counts}; if the numbers are words, use ${formatAdvice('spaced')}`, place);
}

/** Whether no line has a known gap. One word on each line teaches as little as none. */
export function hasNoCuts(sentences: readonly Sentence[]): boolean {
  return sentences.every(({ marks }) => !marks.includes(UNKNOWN) && marks.indexOf(BOUNDARY, 1) === marks.length - 1);
}

/** Whether most of the text lies in tokens too long to be words, as in raw text that has a space here and there. */
export function isMostlyPhrases(sentences: readonly Sentence[]): boolean {
  let inPhrases = 0;
  let inWords = 0;
  for (const sentence of sentences.slice(0, PHRASE_SAMPLE)) {
    forEachWord(sentence, (word) => {
      if (PHRASE.test(word.slice(0, 40))) inPhrases += word.length;
      else inWords += word.length;
    });
  }
  return inPhrases > inWords;
}
