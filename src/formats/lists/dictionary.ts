/** The one reader of word lists and dictionaries. It tells which kind a file is, and hands it to that kind's parser. */
import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import type { DictionaryEntry, TaggedWord, UserEntry } from '../../text/resources.js';
import { forEachWord, isBlank, splitAtSpaces, type Sentence } from '../../text/sentence.js';
import { isMarkup } from '../containers/html.js';
import { extensionOf, formatByName, type Source } from '../input.js';
import { parseCorpus } from '../labelled/corpus.js';
import { recognise, UNMISTAKABLE, type LabelledFormat } from '../labelled/detect.js';
import { sourceLines } from '../lines.js';
import { sampleOf, shareOf } from '../sample.js';
import { isKana, isReading, isTag, NOT_LATIN } from '../tags.js';
import { COUNT_FIRST, parseCounts, WORD_FIRST } from './counts.js';
import { detectJieba, hanlpRow, readJieba } from './jieba.js';
import { ANALYSIS, readAnalyses } from './lttoolbox.js';
import { isMecabRow, lexiconMaker, readLexicon } from './mecab.js';
import { cellsOf, DELIMITERS, findDelimiter, headingOf, MOST_LEADING_ROWS, readTable, splitRow } from './table.js';
import { readJsonList, readPlainList } from './word-list.js';
import { isEntryRow, isInputMethod, readWordTable, type ListedEntry, type ListUse } from './word-table.js';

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
  return parseCorpus(lines, 'tagged', source)
    .flatMap(wordsOf)
    .map(({ form, tags, reading }) =>
      reading === undefined && isReading(tags?.[0]) ? { form, reading: tags?.[0] } : { form, tags, reading },
    );
}

/** An input method's export has `reading, word, part of speech, comment`, and its own notes start with `!` or `#`. */
function readInputMethod(lines: readonly string[], source: Source): DictionaryEntry[] {
  const rows = readTable(lines, '\t', source.name).filter(({ cells }) => !/^[!#]/.test(cells[0]) || cells.length > 2);
  return rows.flatMap(({ cells: [reading, form, tag], line }) => {
    if (!form) throw new KiremeError(`${quote(reading)} has no word after it`, { source: source.name, line });
    // The first kind is a word never to offer, and the others are typed by a shortcut that is not their reading.
    if (tag === '抑制単語') return [];
    return /^(短縮よみ|顔文字)$/.test(tag) ? { form } : { form, reading, tags: tag ? [tag] : undefined };
  });
}

/** Tables for people to read have their cells between bars, as in Markdown, or are lined up with spaces. */
function withTabs(lines: readonly string[], sample: readonly string[]): readonly string[] {
  if (sample.slice(0, MOST_LEADING_ROWS).some((line) => /^\|( *:?-{3,}:? *\|)+\s*$/.test(line))) {
    const cellsOfLine = (line: string): string[] =>
      line
        .trim()
        .split(/(?<!\\)\|/)
        .slice(1, -1);
    return lines.map((line) => (/^[-:| ]*$/.test(line) ? '' : cellsOfLine(line).join('\t').replaceAll('\\|', '|')));
  }
  const heading = sample[0]?.trim().split(/ {2,}/) ?? [];
  return heading.length > 1 && headingOf(heading) ? lines.map((line) => line.trim().replace(/ {2,}/g, '\t')) : lines;
}

/** Commas belong to the entries, unless the file is named as a table or its rows are those of one. */
function delimiterOf(lines: readonly string[], sample: readonly string[], source: Source): string | undefined {
  const delimiter = findDelimiter(sample);
  const fallback = lines.some((line) => line.includes('\t') && /\S\s*\t\s*\S/.test(line)) ? '\t' : undefined;
  if (delimiter === undefined) return fallback;
  if (delimiter === '\t' || source.format === 'csv' || extensionOf(source.path) === 'csv') return delimiter;
  const rows = sample.map((line) => cellsOf(line, delimiter));
  const hasHeading = rows.slice(0, MOST_LEADING_ROWS).some((cells) => cells.length > 1 && headingOf(cells));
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

/** Refuses the files that are given as a dictionary by mistake, and would otherwise pass for one. */
function refuseMisfit(sample: readonly string[], source: string): void {
  const refuse = (cause: string): never => {
    throw new KiremeError(cause, { source });
  };
  if (shareOf(sample, /^\d+\t\d+\t[^\t]+\t/) > 0.5)
    refuse('this is a transducer, not a dictionary; give it as `transducer`');
  if (shareOf(sample, /^\s*\[?'.*'[,\]]\s*$/) > 0.5)
    refuse(`this is a list in code; save it as JSON, or ${WHOLE_LINES}`);
  if (isMarkup(sample)) refuse(`this is HTML or XML, but a dictionary has a word on each line; ${WHOLE_LINES}`);
  // A title may be long, and may even end in a full stop, but most of a list is not like that.
  const isSentence = (cell: string): boolean =>
    (splitAtSpaces(cell).length > 4 && (!/[a-z]/i.test(cell) || /[.?!]$/.test(cell) || sample.length >= 50)) ||
    (sample.length > 1 && /.{8}。/.test(cell));
  if (shareOf(sample, (line) => isSentence(line.split(/\t|[,;](?! )/)[0])) > 0.5) {
    refuse(
      `this holds sentences, but a dictionary has a word on each line; for its words use spaced:FILE, and ${WHOLE_LINES}`,
    );
  }
}

function parseWordList(given: readonly string[], source: Source, use: ListUse): WordList {
  const named = source.format === 'csv' ? undefined : (source.format ?? formatByName(source.path));
  if (named === 'raw')
    return ['whole lines', given.filter((line) => !isBlank(line)).map((line) => ({ form: line.trim() }))];
  const lines = withTabs(
    given,
    given.slice(0, 50).filter((line) => !isBlank(line)),
  );
  const everything = sampleOf(lines);
  const uncommented = everything.filter((line) => !line.startsWith('#'));
  const sample = uncommented.length > 0 ? uncommented : everything;
  const counted = (): WordList => {
    const counts = parseCounts(lines, { ...source, format: 'counts' });
    return ['words with counts', Array.from(counts, ([form, count]) => ({ form, count }))];
  };
  if (named === 'counts') return counted();
  for (const delimiter of (named ?? 'mecab') === 'mecab' ? DELIMITERS : []) {
    const maker = lexiconMaker(sample.map((line) => splitRow(line, delimiter)));
    if (maker) return [`a ${maker} lexicon`, readLexicon(lines, source, delimiter)];
  }
  const listed = !named || named === 'json' || named === 'jsonl' ? readJsonList(lines, everything, source) : undefined;
  if (listed) return ['a JSON list', listed];
  const format = named ?? recognise(UNMISTAKABLE, everything, lines);
  if (format && format !== 'csv' && format !== 'html' && format !== 'xml' && format !== 'markdown')
    return [`a corpus (${format})`, readCorpusWords(lines, format, source)];
  if (shareOf(sample, (line) => ANALYSIS.test(line.trim())) > 0.5)
    return ["lttoolbox's analyses", readAnalyses(lines, source.name)];
  if (shareOf(sample, hanlpRow) > 0.5) return ['a HanLP dictionary', readJieba(lines, source)];
  if (/^!(Microsoft IME|!ATOK)/.test(sample[0] ?? '') || isInputMethod(sample.map((line) => cellsOf(line, '\t')))) {
    return ["an input method's dictionary", readInputMethod(lines, source)];
  }
  refuseMisfit(sample, source.name);
  const delimiter = delimiterOf(lines, sample, source);
  if (delimiter) return ['a table', readWordTable(readTable(lines, delimiter, source.name), source, delimiter, use)];
  if (shareOf(sample, isKyteaRow) > 0.5) return ['a KyTea dictionary', readKytea(lines, source)];
  const jieba = detectJieba(sample);
  if (!jieba && !isCounted(sample)) return ['a list of words', readPlainList(lines, everything, source)];
  if (jieba !== 'sure' && (use === 'user words' || sample.length < 50)) {
    source.warn(`${source.name}: reading what stands beside each word as its count or tag; ${WHOLE_LINES}`);
  }
  return !jieba && shareOf(sample, COUNT_FIRST) > 0.5 ? counted() : ['a jieba dictionary', readJieba(lines, source)];
}

export async function readWordList(source: Source, use: ListUse): Promise<WordList> {
  const faults: KiremeError[] = [];
  const lines = await sourceLines(source, {
    mayDrop: (text, fault) => isMecabRow(splitRow(text, ',')) && faults.push(fault) > 0,
  });
  if (faults.length > MOST_BROKEN_SHARE * lines.length) throw faults[0];
  if (faults.length > 0) {
    const others = faults.length > 1 ? ` and ${faults.length - 1} more` : '';
    source.warn(`${source.name}:${faults[0].line}: skipped this row${others} for broken bytes`);
  }
  return parseWordList(lines, source, use);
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
  const words = entries.filter(({ form }) => !isBlank(form));
  const withCuts = new Map(
    words
      .filter(({ pieces }) => pieces)
      .map((entry) => [entry.form, entry] as const)
      .reverse(),
  );
  return words.map((entry) => {
    const twin = withCuts.get(entry.form) ?? entry;
    if (entry.line && twin.line && cutOf(twin) !== cutOf(entry)) {
      const [first, line] = [Math.min(entry.line, twin.line), Math.max(entry.line, twin.line)];
      throw new KiremeError(`${quote(entry.form)} is cut in another way on line ${first}; keep one`, { source, line });
    }
    return entry.pieces?.map(toWord) ?? toWord(entry);
  });
}
