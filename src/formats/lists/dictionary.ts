/** The one reader of word lists and dictionaries. It tells which kind a file is, and hands it to that kind's parser. */
import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import type { DictionaryEntry, TaggedWord, UserEntry } from '../../text/resources.js';
import { forEachWord, isBlank, splitAtSpaces, type Sentence } from '../../text/sentence.js';
import { isMarkup, sampleOf, shareOf } from '../sample.js';
import { extensionOf, formatByName, type Source } from '../input.js';
import { parseCorpus } from '../labelled/corpus.js';
import { isLabelledFormat, recognise, UNMISTAKABLE, type LabelledFormat } from '../labelled/detect.js';
import { sourceLines } from '../lines.js';
import { isKana, isReading, isTag, NOT_LATIN } from '../tags.js';
import { COUNT_FIRST, parseCounts, WORD_FIRST } from './counts.js';
import { detectJieba, hanlpRow, readJieba } from './jieba.js';
import { ANALYSIS, readAnalyses, readJsonList, readPlainList } from './word-list.js';
import { isMecabRow, lexiconMaker, readLexicon } from './mecab.js';
import { cellsOf, DELIMITERS, findDelimiter, headingOf, MOST_LEADING_ROWS, readTable, splitRow } from './table.js';
import { isEntryRow, readWordTable, type ListedEntry, type ListUse } from './word-table.js';

/** What a file was taken for, in words for the user, and its entries. */
type WordList = readonly [kind: string, entries: ListedEntry[]];

/** Published MeCab dictionaries have a few rows that are cut in the middle of a character. */
const MOST_BROKEN_SHARE = 0.02;
const WHOLE_LINES = 'to keep whole lines, use raw:FILE';

function wordsOf(sentence: Sentence): DictionaryEntry[] {
  const entries: DictionaryEntry[] = [];
  const annotations = new Map(sentence.annotations?.map((annotation) => [annotation.start, annotation]));
  forEachWord(sentence, (form, start) => {
    const { lemma, tag, fineTag, reading, inflectionType, inflectionForm } = annotations.get(start) ?? {};
    const tags = tag === undefined ? undefined : [tag];
    entries.push({ form, lemma, tags, fineTag, reading, inflectionType, inflectionForm });
  });
  return entries;
}

/** Each distinct word, lemma and tag of a corpus, with its count. The other fields are those of its first use. */
function readCorpusWords(lines: readonly string[], format: LabelledFormat, source: Source): DictionaryEntry[] {
  const entries = new Map<string, DictionaryEntry & { count: number }>();
  for (const word of parseCorpus(lines, format, source).flatMap(wordsOf)) {
    const key = JSON.stringify([word.form, word.lemma, word.tags]);
    const entry = entries.get(key) ?? Object.assign(word, { count: 0 });
    entries.set(key, entry);
    entry.count++;
  }
  return [...entries.values()];
}

/** KyTea has `word/tag/reading`. `AC/DC` and `東京/大阪` are words, but a part of speech or a reading is none. */
function isKyteaRow(line: string): boolean {
  const [word, ...tags] = line.trim().split(/(?<!\\)\//);
  const describes = (tag: string): boolean => isTag(tag, word) || (isReading(tag) && !isKana(word));
  return NOT_LATIN.test(line) && !/(?<!\\)\s/.test(line.trim()) && tags.some(describes);
}

function readKytea(lines: readonly string[], source: Source): DictionaryEntry[] {
  const words = parseCorpus(lines, 'tagged', source).flatMap(wordsOf);
  return words.map((word) =>
    !word.reading && isReading(word.tags?.[0]) ? { form: word.form, reading: word.tags?.[0] } : word,
  );
}

/** Tables for people to read have their cells between bars, as in Markdown, or are lined up with spaces. */
function withTabs(lines: readonly string[]): readonly string[] {
  const start = lines.slice(0, 2 * MOST_LEADING_ROWS).filter((line) => !isBlank(line));
  const heading = start[0]?.trim().split(/ {2,}/) ?? [];
  if (heading.length > 1 && headingOf(heading)) return lines.map((line) => line.trim().replace(/ {2,}/g, '\t'));
  if (!start.some((line) => /^\|( *:?-{3,}:? *\|)+\s*$/.test(line))) return lines;
  return lines.map((line) => line.replace(/^[-:| ]*$|^\|/, '').replace(/\\?\|/g, (bar) => bar[1] ?? '\t'));
}

/** Commas belong to the entries, unless the file is named as a table or its rows are those of one. */
function delimiterOf(lines: readonly string[], sample: readonly string[], source: Source): string | undefined {
  const delimiter = findDelimiter(sample);
  const fallback = lines.some((line) => line.trim().includes('\t')) ? '\t' : undefined;
  if (delimiter === undefined) return fallback;
  if (delimiter === '\t' || source.format === 'csv' || extensionOf(source.path) === 'csv') return delimiter;
  const rows = sample.map((line) => cellsOf(line, delimiter));
  const hasHeading = rows
    .slice(0, MOST_LEADING_ROWS)
    .some((cells) => cells.length > 1 && headingOf(cells, source.field, true));
  if (hasHeading || shareOf(rows, (cells) => cells.length < 2 || isEntryRow(cells)) > 0.5) return delimiter;
  if (sample.length < 2 || shareOf(sample, /[,;] |\d,\d{3}/) >= 0.5) return fallback;
  source.warn(`${source.name}: reading ${quote(delimiter)} as the end of each word; ${WHOLE_LINES}`);
  return delimiter;
}

/** Nearly every line has a word and a number. Names such as `Windows 11` have capitals, and are seldom so many. */
function isCounted(sample: readonly string[]): boolean {
  if (Math.max(shareOf(sample, COUNT_FIRST), shareOf(sample, WORD_FIRST)) < 0.8) return false;
  const words = new Set(sample.map((line) => line.replace(/^\s*\d+\s+|\s+\d+\s*$/, '')));
  if (words.size < 0.9 * sample.length || sample.length < 2) return false;
  return sample.length >= 50 || (shareOf(sample, /\p{Lu}/u) < 0.5 && shareOf(sample, /\b(19|20)\d\d\b/) <= 0.5);
}

/** A title may be long, and may even end in a full stop, but most of a list is not like that. */
function isSentence(line: string, lines: number): boolean {
  const [cell] = line.split(/\t|[,;](?! )/);
  if (splitAtSpaces(cell).length > 4) return lines >= 50 || !/[a-z]/i.test(cell) || /[.?!]$/.test(cell);
  return lines > 1 && /.{8}。/.test(cell);
}

/** What a file is, if it was given as a dictionary by mistake and would otherwise pass for one. */
function misfitOf(sample: readonly string[]): string | undefined {
  if (shareOf(sample, /^\d+\t\d+\t[^\t]+\t/) > 0.5) return 'is a transducer; give it as `transducer`';
  if (shareOf(sample, /^\s*\[?'.*'[,\]]\s*$/) > 0.5) return `is a list in code; save it as JSON, or ${WHOLE_LINES}`;
  if (isMarkup(sample)) return `is HTML or XML, but a dictionary has a word on each line; ${WHOLE_LINES}`;
  if (shareOf(sample, (line) => isSentence(line, sample.length)) <= 0.5) return undefined;
  return `holds sentences, not words; for its words use spaced:FILE, and ${WHOLE_LINES}`;
}

function readCounted(lines: readonly string[], source: Source): WordList {
  const counts = parseCounts(lines, { ...source, format: 'counts' });
  return ['words with counts', Array.from(counts, ([form, count]) => ({ form, count }))];
}

function parseWordList(lines: readonly string[], source: Source, use: ListUse): WordList {
  const named = source.format === 'csv' ? undefined : (source.format ?? formatByName(source.path));
  if (named === 'counts') return readCounted(lines, source);
  const everything = sampleOf(lines);
  const uncommented = everything.filter((line) => !/^[#!]/.test(line));
  const sample = uncommented.length > 0 ? uncommented : everything;
  const isMostly = (test: RegExp | ((line: string) => unknown)): boolean => shareOf(sample, test) > 0.5;
  for (const delimiter of (named ?? 'mecab') === 'mecab' ? DELIMITERS : []) {
    const maker = lexiconMaker(sample.map((line) => splitRow(line, delimiter)));
    if (maker) return [`a ${maker} lexicon`, readLexicon(lines, source, delimiter)];
  }
  const listed = (named ?? 'json').startsWith('json') && readJsonList(lines, everything, source);
  if (listed) return ['a JSON list', listed];
  const format = named ?? recognise(UNMISTAKABLE, everything, lines);
  if (isLabelledFormat(format)) return [`a corpus (${format})`, readCorpusWords(lines, format, source)];
  if (isMostly(ANALYSIS)) return ["lttoolbox's analyses", readAnalyses(lines, source.name)];
  if (isMostly(hanlpRow)) return ['a HanLP dictionary', readJieba(lines, source)];
  const misfit = misfitOf(sample);
  if (misfit) throw new KiremeError(`this ${misfit}`, { source: source.name });
  const delimiter = delimiterOf(lines, sample, source);
  if (delimiter) return ['a table', readWordTable(readTable(lines, delimiter, source.name), source, delimiter, use)];
  if (isMostly(isKyteaRow)) return ['a KyTea dictionary', readKytea(lines, source)];
  const jieba = detectJieba(sample);
  if (!jieba && !isCounted(sample)) return ['a list of words', readPlainList(lines, everything, source)];
  if (jieba !== 'sure' && (use === 'user words' || sample.length < 50)) {
    source.warn(`${source.name}: reading what stands beside each word as its count or tag; ${WHOLE_LINES}`);
  }
  if (!jieba && isMostly(COUNT_FIRST)) return readCounted(lines, source);
  return ['a jieba dictionary', readJieba(lines, source)];
}

export async function readWordList(source: Source, use: ListUse): Promise<WordList> {
  const faults: KiremeError[] = [];
  const lines = await sourceLines(source, {
    mayDrop: (text, fault) => isMecabRow(splitRow(text, ',')) && faults.push(fault) > 0,
  });
  if (faults.length > MOST_BROKEN_SHARE * lines.length) throw faults[0];
  const others = faults.length > 1 ? ` and ${faults.length - 1} more` : '';
  if (faults.length > 0) source.warn(`${source.name}:${faults[0].line}: skipped this row${others} for broken bytes`);
  if (source.format !== 'raw') return parseWordList(withTabs(lines), source, use);
  return ['whole lines', lines.filter((line) => !isBlank(line)).map((line) => ({ form: line.trim() }))];
}

/** For a dictionary, each piece of a cut is a word. */
export function asDictionary(entries: readonly ListedEntry[]): DictionaryEntry[] {
  return entries.flatMap((listed): DictionaryEntry | DictionaryEntry[] => {
    if (!('line' in listed) && !listed.pieces) return listed;
    const { form, lemma, tags, reading, count, pieces } = listed;
    return pieces?.filter((piece) => !isBlank(piece.form)) ?? { form, lemma, tags, reading, count };
  });
}

/** An entry that two rows cut differently is an error, since the user's words are obeyed and not weighed. */
export function asUserWords(entries: readonly ListedEntry[], source: string, keepsTags = false): UserEntry[] {
  const toWord = ({ form, tags, fineTag, lemma, reading, inflectionType }: DictionaryEntry): string | TaggedWord =>
    keepsTags && (tags?.[0] ?? fineTag ?? lemma ?? reading)
      ? { form, tag: tags?.[0], fineTag, lemma, reading, conjugationType: inflectionType }
      : form;
  const cutOf = ({ form, pieces }: ListedEntry): string => pieces?.map((piece) => piece.form).join('\n') ?? form;
  const firsts = new Map<string, ListedEntry>();
  const words = entries.filter(({ form }) => !isBlank(form));
  return words.map((entry) => {
    const { form, line } = entry;
    const first = line === undefined ? entry : (firsts.get(form) ?? entry);
    if (line !== undefined) firsts.set(form, first);
    if (cutOf(first) !== cutOf(entry)) {
      throw new KiremeError(`${quote(form)} is cut in another way on line ${first.line}; keep one`, { source, line });
    }
    return entry.pieces?.map(toWord) ?? toWord(entry);
  });
}
