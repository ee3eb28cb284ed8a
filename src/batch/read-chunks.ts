/** Files and streams as chunks to cut. */
import { dirname, relative, resolve, sep } from 'node:path';
import type { DocumentInfo } from '../documents/passage.js';
import {
  documentsOf,
  extensionOf,
  formatAdvice,
  formatByName,
  markupByName,
  resolveInput,
  sourcesOf,
  statusOf,
  STDIN,
  toFormat,
  type Format,
  type Input,
  type ReadOptions,
  type Source,
} from '../formats/input.js';
import { sourceChunks, utf8Chunks } from '../formats/lines.js';
import { recordChunks, sourcePassages } from '../formats/read.js';
import { formatPartial } from '../formats/write.js';
import { UsageError } from '../support/errors.js';
import { isBlank, rawSentence } from '../text/sentence.js';
import { toChunks, type Chunk, type Origin } from './chunks.js';
import { extendsRecords, type OutputOptions } from './options.js';

/** Text or its bytes, whole or in pieces that may end anywhere. */
export type Pieces = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const STREAMED_FORMATS: readonly Format[] = ['raw', 'partial', 'jsonl'];
const HIGH_SURROGATE = /[\ud800-\udbff]/;

/** Refuses a format that does not go with the presence or the absence of a field. */
function checkFormat(format: Format, field: string | undefined, source?: string): Format {
  if (format === 'jsonl' && field === undefined) {
    throw new UsageError(
      'name the field that holds the text: `field` adds the cut to each record, and field=text:FILE gives the cut ' +
        `alone; or cut whole lines with ${formatAdvice('raw')}`,
      { source },
    );
  }
  if (field !== undefined && !['raw', 'jsonl', 'json', 'csv'].includes(format)) {
    throw new UsageError(`\`field\` needs JSON or a table, and this is ${format}`, { source });
  }
  return format;
}

export interface SourceToCut extends Source {
  /** Its path below the deepest folder that holds all the files and folders that were named. */
  readonly shortName: string;
  /** Starts each of its `sent_id`s, unless it is the only input and has a sentence on each line. */
  readonly idPrefix?: string;
}

/** The deepest folder that is, or holds, each of these. */
export function commonFolder(folders: readonly string[]): string {
  let common = resolve(folders[0] ?? '.');
  for (const folder of folders) while (relative(common, folder).split(sep)[0] === '..') common = dirname(common);
  return common;
}

export function sourcesToCut(inputs: readonly Input[], options: ReadOptions & OutputOptions): SourceToCut[] {
  const list = options.sentences || options.documents ? documentsOf : sourcesOf;
  const sources = inputs.flatMap((input) => list(input, options));
  // A name must not depend on what else a folder holds, or adding a file would rename the others.
  const named = inputs.map((input) => resolveInput(input).path).filter((path) => path !== STDIN);
  const folder = commonFolder(named.map((path) => (statusOf(path)?.isDirectory() ? path : dirname(path))));
  const uses = new Map<string, number>();
  return sources.map((source) => {
    const shortName = source.path === STDIN ? source.name : relative(folder, resolve(source.path));
    if (sources.length === 1 && formatOf(source, options) !== 'document') return { ...source, shortName };
    // Universal Dependencies allows no whitespace in a `sent_id`, and keeps the slash for parallel treebanks.
    const name = shortName.replace(/[\s\p{Cc}\\/]/gu, '_');
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return { ...source, shortName, idPrefix: use === 1 ? `${name}-` : `${name}~${use}-` };
  });
}

/** How a file is read. `document` is whatever `readPassages` finds it to be. */
export function formatOf(source: Source, options: OutputOptions): Format | 'document' {
  const { format, path, name, field: own } = source;
  const { field, sentences, documents } = options;
  const named = format ?? formatByName(path);
  const isDocument = documents || (sentences && (own !== undefined || (!named && markupByName(path))));
  if (isDocument && named !== 'partial') return 'document';
  const extension = extensionOf(path);
  const isJson = extension === 'json' || named === 'jsonl' || named === 'json';
  // A file's own field asks for its text alone, and the option for whole records.
  if (field === undefined && own !== undefined) return isJson ? 'json' : 'csv';
  const container = field === undefined ? undefined : isJson ? 'json' : /^[ct]sv$/.test(extension) ? 'csv' : undefined;
  return checkFormat(named ?? container ?? 'raw', field, name);
}

/** A file's passages as partial lines with no marks, since only those can hold a line end. */
async function* passageLines(
  source: Source,
  { isTraced, keepsBlanks }: { isTraced: boolean; keepsBlanks: boolean },
  onBytes?: (count: number) => void,
): AsyncIterable<Pick<Chunk, 'bytes' | 'origins'>> {
  let document: DocumentInfo | undefined;
  for await (const batch of sourcePassages(source, { isTraced }, { onBytes })) {
    const passages = keepsBlanks ? batch : batch.filter(({ text }) => !isBlank(text));
    const bytes = Buffer.from(passages.map(({ text }) => `${formatPartial(rawSentence(text))}\n`).join(''));
    const origins = passages.map(({ text, ...origin }): Origin => {
      if (isBlank(text) || origin.document === document) return origin;
      document = origin.document;
      return { ...origin, opens: true };
    });
    yield isTraced ? { bytes, origins } : { bytes };
  }
}

export function readChunks(
  source: SourceToCut,
  size: number,
  options: OutputOptions,
  onBytes?: (count: number) => void,
): AsyncIterable<Chunk> {
  const format = formatOf(source, options);
  const file = { source: source.name, isPartial: false, idPrefix: source.idPrefix };
  if (format === 'document')
    return toChunks(passageLines(source, { isTraced: true, keepsBlanks: false }, onBytes), size, {
      ...file,
      isPartial: true,
    });
  if (extendsRecords(options) && (format === 'csv' || format === 'json'))
    return toChunks(recordChunks(source, format, { onBytes }), size, file);
  if (STREAMED_FORMATS.includes(format))
    return toChunks(sourceChunks(source, { onBytes }), size, { ...file, isPartial: format === 'partial' });
  const hasIds = (format === 'conllu' || format === 'knp') && (options.to === 'conllu' || options.to === 'jsonl');
  const named = { ...source, format: source.field === undefined ? format : source.format };
  return toChunks(
    passageLines(named, { isTraced: hasIds || options.sentences === true, keepsBlanks: true }, onBytes),
    size,
    {
      ...file,
      isPartial: true,
    },
  );
}

async function* bytesOf(input: Pieces): AsyncGenerator<Uint8Array, void, undefined> {
  let heldBack = '';
  for await (const piece of typeof input === 'string' || input instanceof Uint8Array ? [input] : input) {
    if (typeof piece === 'string') {
      const text = heldBack + piece;
      heldBack = HIGH_SURROGATE.test(text.slice(-1)) ? text.slice(-1) : '';
      yield Buffer.from(text.slice(0, text.length - heldBack.length));
    } else {
      yield piece;
    }
  }
  if (heldBack !== '') yield Buffer.from(heldBack);
}

export function streamChunks(input: Pieces, size: number, options: ReadOptions & OutputOptions): AsyncIterable<Chunk> {
  if (options.documents || (options.sentences && options.field !== undefined))
    throw new UsageError(
      'a stream is read line by line; for `documents`, or `sentences` of a `field`, use segmentFiles',
    );
  const format = checkFormat(toFormat(options.format ?? 'raw'), options.field);
  if (!STREAMED_FORMATS.includes(format))
    throw new UsageError(`a stream must be raw, partial or jsonl; for ${format}, use segmentFiles`);
  return toChunks(utf8Chunks(bytesOf(input), options), size, { isPartial: format === 'partial' });
}
