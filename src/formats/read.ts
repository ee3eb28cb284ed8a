/**
 * The one way in for every file. Parsers load on demand, so that a command which only streams lines starts quickly.
 */
import { maskCode, type LineReader, type Passage } from '../documents/passage.js';
import { KiremeError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import { quote } from '../support/terminal.js';
import {
  isCounts,
  rawLines,
  type DictionaryEntry,
  type RawText,
  type UserEntry,
  type UserWord,
} from '../text/resources.js';
import { isBlank, type Sentence } from '../text/sentence.js';
import {
  CONTAINERS,
  documentsOf,
  extensionOf,
  formatAdvice,
  markupByName,
  resolveInput,
  sourcesOf,
  type Input,
  type ReadOptions,
  type Source,
} from './input.js';
import {
  checkRoom,
  checkTextSize,
  linesOfChunk,
  removeFences,
  sourceBatches,
  sourceChunks,
  type SourceOptions,
} from './lines.js';
import type { ListedEntry, ListUse } from './lists/word-table.js';
import type { Counts, Reading } from './raw.js';
import { thinned } from './sample.js';

export { checkInputs, type Format, type Input, type ReadOptions } from './input.js';

export interface LabelledOptions extends ReadOptions {
  /** Takes a file that is empty or has no boundaries, which is refused otherwise. */
  readonly allowUnsegmented?: boolean;
}

export interface RawOptions extends ReadOptions {
  /** Gives each line of plain text, even one that was only wrapped, and keeps repeated headers and footers. */
  readonly keepLines?: boolean;
}

export interface PassageOptions extends ReadOptions {
  /** Gives a header, footer or menu only for the first document that has it. */
  readonly skipRepeated?: boolean;
}

export interface DictionaryOptions extends ReadOptions {
  /** Told what kind of list the input was taken for, how many entries it has, and a few of them. */
  readonly onSummary?: (message: string) => void;
}

export interface UserDictionaryOptions extends DictionaryOptions {
  /** Gives an entry as an object if the file has its tag, lemma or reading. */
  readonly tags?: boolean;
}

const READ_OPTIONS = ['format', 'encoding', 'field'] as const;
const LINES_TO_DETECT = 2000;
const CHARACTERS_TO_DETECT = 2 ** 22;

/** One file's text, with a line feed after each line. */
export async function readText(input: Input, options: ReadOptions = {}): Promise<string> {
  checkOptions('readText', options, READ_OPTIONS);
  const source = resolveInput(input, options);
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of sourceChunks(source)) {
    length += chunk.length;
    checkTextSize(length, source.name);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** Lines, as soon as they arrive. They are taken as they are, unless the user says that they lie in a container. */
export async function* readLineBatches(input: Input, options: ReadOptions = {}): AsyncIterable<readonly string[]> {
  for (const source of sourcesOf(input, options)) {
    if (source.field !== undefined || CONTAINERS.includes(source.format ?? 'raw')) {
      for await (const passages of sourcePassages(source, { isTraced: false })) yield passages.map(({ text }) => text);
    } else {
      for await (const chunk of sourceChunks(source)) yield linesOfChunk(chunk);
    }
  }
}

/** In a folder of brat's, each text is read through its NAME.ann, and the settings are no text. */
function corpusFiles(sources: readonly Source[]): readonly Source[] {
  const spans = new Set(sources.map(({ path }) => path).filter((path) => path.endsWith('.ann')));
  return sources
    .filter(({ path }) => !spans.has(path.replace(/\.txt$/, '.ann')) || spans.has(path))
    .filter(({ path }) => spans.size === 0 || !path.endsWith('.conf'));
}

/** Reads fully or partly labelled sentences, in any format. Blank ones are left out. */
export async function readLabelled(input: Input, options: LabelledOptions = {}): Promise<Sentence[]> {
  checkOptions('readLabelled', options, [...READ_OPTIONS, 'allowUnsegmented']);
  const { hasNoCuts, isMostlyPhrases, readCorpus } = await import('./labelled/corpus.js');
  const { name, format } = resolveInput(input, options);
  const unsegmented = (source: string): KiremeError =>
    new KiremeError(
      `the text is not cut into words; put spaces between them, or insist with ${formatAdvice('spaced')}`,
      { source },
    );
  const files: Sentence[][] = [];
  for (const source of corpusFiles(sourcesOf(input, options))) {
    const sentences = await readCorpus(source);
    files.push(sentences);
    if ((format ?? 'csv') !== 'csv' || !isMostlyPhrases(sentences)) continue;
    if (!options.allowUnsegmented) throw unsegmented(source.name);
    source.warn(`${source.name}: the text does not seem to be cut into words`);
  }
  const sentences = files.flat();
  if (options.allowUnsegmented) return sentences;
  if (sentences.length === 0) throw new KiremeError('it is empty; labelled sentences are needed', { source: name });
  if (format === undefined && hasNoCuts(sentences)) throw unsegmented(name);
  return sentences;
}

/** Passes a file through the reader that `open` chooses by its first lines. Text comes as it is read, if it can. */
async function* throughReader<Item>(
  source: Source,
  open: (lines: readonly string[]) => LineReader<Item> | Promise<LineReader<Item>>,
  options?: SourceOptions,
): AsyncIterable<readonly Item[]> {
  let reader: LineReader<Item> | undefined;
  const held: string[] = [];
  let heldLength = 0;
  for await (const lines of sourceBatches(source, options)) {
    if (reader) {
      yield reader.read(lines);
      continue;
    }
    for (const line of lines) {
      held.push(line);
      heldLength += line.length;
    }
    if (held.length < LINES_TO_DETECT && heldLength <= CHARACTERS_TO_DETECT) continue;
    reader = await open(held.slice(0, LINES_TO_DETECT));
    yield reader.read(held.splice(0));
  }
  const keepsFences = ['raw', 'markdown'].includes(source.format ?? markupByName(source.path) ?? '');
  reader ??= await open(keepsFences ? held : removeFences(held));
  yield [...reader.read(held), ...reader.end()];
}

async function* sourceContents(
  source: Source,
  reading: Reading,
  options?: SourceOptions,
): AsyncIterable<readonly Passage[] | Counts> {
  const { openRaw } = await import('./raw.js');
  for await (const items of throughReader(source, (lines) => openRaw(lines, source, reading), options)) {
    if (items.length > 0) yield 'text' in items[0] ? (items as Passage[]) : items[0];
  }
}

/** The passages of one file, blank ones too. Of counts, each word is one. */
export async function* sourcePassages(
  source: Source,
  reading: Reading,
  options?: SourceOptions,
): AsyncIterable<readonly Passage[]> {
  const document = { source: source.name };
  for await (const batch of sourceContents(source, reading, options))
    yield 'size' in batch
      ? Array.from(batch, ([text, count]) => ({ text, count, document, line: 1, runs: [] }))
      : batch;
}

/**
 * Reads the prose of files and folders in batches, with the document and the place that each passage came from.
 * Blank lines are left out.
 */
export async function* readPassages(
  input: Input | readonly Input[],
  options: PassageOptions = {},
): AsyncIterable<readonly Passage[]> {
  checkOptions('readPassages', options, [...READ_OPTIONS, 'skipRepeated']);
  const sources = [input].flat().flatMap((one) => documentsOf(one, options));
  const repeats = options.skipRepeated ? await repeatsAmong(sources) : undefined;
  for (const source of sources) {
    for await (const passages of sourcePassages(source, { isTraced: true, repeats })) {
      const filled = passages.filter(({ text }) => !isBlank(text));
      if (filled.length > 0) yield filled;
    }
  }
}

async function repeatsAmong(sources: readonly Source[]): Promise<Reading['repeats']> {
  const { Repeats } = await import('../documents/repeats.js');
  return new Repeats(sources.length > 1);
}

/** A space stands for inline code, so that nothing is learned from it and the words beside it stay apart. */
function proseOf(passage: Passage): string {
  return passage.code
    ? maskCode(passage, () => ' ')
        .replace(/ +/g, ' ')
        .trim()
    : passage.text;
}

async function* rawBatches(input: Input, options: RawOptions): AsyncIterable<readonly [RawText, Source]> {
  const sources = documentsOf(input, options);
  const { keepLines: keepsLines } = options;
  const reading = { isTraced: false, keepsLines, repeats: keepsLines ? undefined : await repeatsAmong(sources) };
  for (const source of sources) {
    for await (const batch of sourceContents(source, reading)) {
      if ('size' in batch) yield [batch, source];
      else yield [batch.map(proseOf).filter((text, index) => text !== '' || !batch[index].code), source];
    }
  }
}

/** The rows of a table or the records of JSON, as whole lines of JSONL. */
export async function* recordChunks(
  source: Source,
  format: 'csv' | 'json',
  options: SourceOptions,
): AsyncIterable<Uint8Array> {
  const { openRecords } = await import('./raw.js');
  for await (const lines of throughReader(source, (start) => openRecords(start, source, format), options)) {
    for (let at = 0; at < lines.length; at += LINES_TO_DETECT)
      yield Buffer.from(`${lines.slice(at, at + LINES_TO_DETECT).join('\n')}\n`);
  }
}

/**
 * Reads unlabelled text as its lines, or counts as a map. Of Markdown, HTML, XML, a corpus, a table or JSON, it reads
 * the prose alone, with a line for each paragraph.
 */
export async function readRaw(input: Input, options: RawOptions = {}): Promise<RawText> {
  checkOptions('readRaw', options, [...READ_OPTIONS, 'keepLines']);
  const lines: string[] = [];
  const counts = new Map<string, number>();
  for await (const [raw, { name: source }] of rawBatches(input, options)) {
    if (isCounts(raw)) raw.forEach((count, word) => counts.set(word, (counts.get(word) ?? 0) + count));
    else for (const line of rawLines(raw)) lines.push(line);
    checkRoom({ source, line: lines.length });
    if (counts.size > 0 && lines.length > 0)
      throw new KiremeError('its folder holds both counts and running text; name them apart', { source });
  }
  return counts.size > 0 ? counts : lines;
}

/** As `readRaw`, in batches that `train` takes as `raw`, so that the text need not fit in memory. */
export async function* readRawBatches(input: Input, options: RawOptions = {}): AsyncIterable<RawText> {
  checkOptions('readRawBatches', options, [...READ_OPTIONS, 'keepLines']);
  for await (const [raw] of rawBatches(input, options)) if (isCounts(raw) || raw.length > 0) yield raw;
}

/** MeCab keeps its tables and settings beside the CSV files. */
function dictionaryFiles(sources: readonly Source[]): readonly Source[] {
  const tables = sources.filter(({ path }) => extensionOf(path) === 'csv');
  const isMecabFolder = sources.length > 1 && sources.some(({ path }) => /(\.def|\.dic|\bdicrc)$/.test(path));
  if (!isMecabFolder) return sources;
  if (tables.length > 0) return tables;
  const source = sources.find(({ path }) => path.endsWith('sys.dic'))?.name;
  if (source === undefined) return sources;
  throw new KiremeError('this MeCab dictionary is compiled; name the folder of its CSV files', { source });
}

/** The entries of a file or a folder, as `convert` gives them. */
async function readEntries<Entry>(
  input: Input,
  options: DictionaryOptions,
  use: ListUse,
  convert: (entries: readonly ListedEntry[], source: string) => Entry[],
): Promise<Entry[]> {
  const { readWordList } = await import('./lists/dictionary.js');
  const kinds = new Set<string>();
  const files: Entry[][] = [];
  const examples: string[] = [];
  let count = 0;
  for (const source of dictionaryFiles(sourcesOf(input, options))) {
    const [kind, entries] = await readWordList(source, use);
    files.push(convert(entries, source.name));
    kinds.add(kind);
    count += entries.length;
    for (const { form, pieces } of thinned(entries, 3))
      examples.push(pieces?.map((piece) => piece.form).join('|') ?? form);
  }
  const size = `${count.toLocaleString('en')} ${count === 1 ? 'entry' : 'entries'}`;
  const shown = count === 0 ? '' : `${count > 3 ? ', such as' : ':'} ${thinned(examples, 3).map(quote).join(', ')}`;
  options.onSummary?.(`${resolveInput(input).name}: read as ${[...kinds].join(' and ')}, with ${size}${shown}`);
  return files.flat();
}

/** Reads a word list, a table, or a dictionary of MeCab, Sudachi, kuromoji, KyTea, jieba, HanLP or lttoolbox. */
export async function readDictionary(input: Input, options: DictionaryOptions = {}): Promise<DictionaryEntry[]> {
  checkOptions('readDictionary', options, [...READ_OPTIONS, 'onSummary']);
  const { asDictionary } = await import('./lists/dictionary.js');
  const entries = await readEntries(input, options, 'dictionary', asDictionary);
  if (entries.length === 0) throw new KiremeError('the dictionary is empty', { source: resolveInput(input).name });
  return entries;
}

/** Reads the same files as `readDictionary`, and gives their entries as `userWords`. */
export async function readUserDictionary(input: Input, options?: DictionaryOptions): Promise<UserWord[]>;
export async function readUserDictionary(input: Input, options: UserDictionaryOptions): Promise<UserEntry[]>;
export async function readUserDictionary(input: Input, options: UserDictionaryOptions = {}): Promise<UserEntry[]> {
  checkOptions('readUserDictionary', options, [...READ_OPTIONS, 'onSummary', 'tags']);
  const { asUserWords } = await import('./lists/dictionary.js');
  return readEntries(input, options, 'user words', (entries, source) => asUserWords(entries, source, options.tags));
}
