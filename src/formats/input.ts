import { accessSync, constants, existsSync, fstatSync, readdirSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { toChoice } from '../support/options.js';
import { KiremeError, UsageError } from '../support/errors.js';
import { closestName, listAlternatives } from '../support/suggestions.js';
import { ENCODINGS, findEncoding, toEncoding, type Encoding } from './encodings/names.js';
import { fileError } from './file-errors.js';

export const FORMATS = [
  'raw',
  'spaced',
  'pipe',
  'tagged',
  'partial',
  'conllu',
  'knp',
  'mecab',
  'bmes',
  'counts',
  'jsonl',
  'morfessor',
  'columns',
  'orchid',
  'sheet',
  'brat',
  'kana',
  'ruby',
  'csv',
  'json',
  'html',
  'xml',
  'markdown',
] as const;
export type Format = (typeof FORMATS)[number];
/** The formats that hold text among other things, in layouts of every kind. */
export const CONTAINERS: readonly Format[] = ['csv', 'json', 'html', 'xml', 'markdown'];

export const STDIN = '-';

/**
 * A file, a folder, or `-` for stdin. A string may start with a format, an encoding and a field, each before a colon:
 * `tagged:gbk:news.txt`, `field=review:hotels.csv`.
 */
export type Input =
  string | { readonly path: string; readonly format?: Format; readonly encoding?: string; readonly field?: string };

export interface ReadOptions {
  /** For inputs that do not name their own. It is detected by default. */
  readonly format?: Format;
  /** For inputs that do not name their own. It is detected by default. */
  readonly encoding?: string;
  /** The field of JSON, or the name or number of the column of a table, that holds the text. */
  readonly field?: string;
  /** Told of each guessed encoding, and of each row that is left out. */
  readonly onWarning?: (message: string) => void;
}

/** An input with its overrides checked. */
export interface Source {
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
  readonly format?: Format;
  readonly encoding?: Encoding;
  readonly field?: string;
  readonly warn: (message: string) => void;
  /** Shared by the files of one folder, so that what holds for many of them is said once. */
  readonly siblings?: { guessed?: Encoding; isWrapped?: boolean };
}

export function toFormat(name: string): Format {
  return toChoice('format', name, FORMATS);
}

/** The last part of a name, in lower case and before any `.gz`. */
export function extensionOf(path: string): string {
  return /\.(\w+)$/.exec(path.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
}

/** The format that a file's name promises. `.txt` promises none, and nor do names that many layouts share. */
export function formatByName(path: string): Format | undefined {
  const extension = extensionOf(path);
  return FORMATS.find((format) => format === extension && format !== 'raw' && !CONTAINERS.includes(format));
}

/** Whether a file's name says that it is Markdown, or markup of which its start tells the kind. */
export function markupByName(path: string): 'markdown' | 'html' | undefined {
  const extension = extensionOf(path);
  if (/^(md|markdown|mdown|mkd|[qr]md)$/.test(extension)) return 'markdown';
  return /^([sx]?html?|xml|rss|atom|tei)$/.test(extension) ? 'html' : undefined;
}

/** How to tell the format, for the end of a message. */
export function formatAdvice(...formats: readonly Format[]): string {
  const flags = listAlternatives(formats.map((format) => `\`format: '${format}'\``));
  return `${flags} (for one file, ${formats[0]}:FILE)`;
}

/** A file that exists under the whole name wins, even if its start looks like a prefix. */
function splitPrefixes(text: string): Exclude<Input, string> {
  const [, prefix, rest] = /^([\w-]{2,}|field=[^:]+):(.+)$/s.exec(text) ?? [];
  if (prefix === undefined || existsSync(text)) return { path: text };
  const inner = splitPrefixes(rest);
  const format = FORMATS.find((known) => known === prefix);
  if (format) return { ...inner, format };
  if (prefix.startsWith('field=')) return { ...inner, field: prefix.slice('field='.length) };
  if (findEncoding(prefix)) return { ...inner, encoding: prefix };
  if (inner.path !== STDIN && !existsSync(inner.path)) return { path: text };
  const similar = closestName(prefix, [...FORMATS, ...ENCODINGS]);
  const advice = similar === undefined ? '' : `; did you mean ${similar}?`;
  throw new UsageError(`"${prefix}" is neither a format nor an encoding${advice}`, { source: text });
}

export function resolveInput(input: Input, options: ReadOptions = {}): Source {
  const own = typeof input === 'string' ? splitPrefixes(input) : input;
  if (typeof own?.path !== 'string') throw new UsageError('an input is a path, or an object with a `path`');
  // Other fields may be the caller's own, so only a likely misspelling is an error.
  for (const key of Object.keys(own)) {
    const meant = closestName(key, ['format', 'encoding', 'field']) ?? key;
    if (!(meant in own) && !key.startsWith('file'))
      throw new UsageError(`an input has no option "${key}"; did you mean ${meant}?`);
  }
  const { path, format = options.format, encoding = options.encoding, field = options.field } = own;
  return {
    path,
    name: path === STDIN ? 'stdin' : path,
    format: format === undefined ? undefined : toFormat(format),
    encoding: encoding === undefined ? undefined : toEncoding(encoding),
    field,
    warn: (message) => options.onWarning?.(message),
  };
}

/** Files that lie in a corpus's folder without being part of it. */
const BYSTANDER =
  /^(\.|~\$|__MACOSX$|node_modules$|.*\.kireme$|(readme|licen[cs]e|copying|contributing|changelog)(\.|$)|thumbs\.db$|desktop\.ini$)/i;

function filesUnder(path: string): string[] {
  try {
    accessSync(path, constants.R_OK);
    if (!statSync(path).isDirectory()) return [path];
    const names = readdirSync(path).filter((name) => !BYSTANDER.test(name));
    return names.sort().flatMap((name) => filesUnder(join(path, name)));
  } catch (error) {
    throw fileError(error, path, 'read');
  }
}

/** The input itself, or every file under a folder in the order of their names. */
export function sourcesOf(input: Input, options: ReadOptions = {}): Source[] {
  const source = resolveInput(input, options);
  if (source.path === STDIN) return [source];
  if (source.path === '') throw new UsageError('a file name is empty');
  const paths = filesUnder(source.path);
  if (paths.length === 0) throw new KiremeError('the folder has no files to read', { source: source.name });
  const siblings = {};
  return paths.map((path) => ({ ...source, path, name: path, siblings }));
}

/** What a site or a book keeps beside its text: pictures, media, fonts, styles, scripts and settings. */
const ASSET =
  /^(png|jpe?g|gif|svg|webp|avif|ico|bmp|tiff?|eps|psd|mp[34]|m4a|wav|ogg|webm|mov|woff2?|[ot]tf|eot|s?css|less|[cm]?[jt]sx?|map|wasm|py|rs|go|rb|php|java|c|h|cpp|sh|bat|toml|ya?ml|ini|lock|xsd|xslt?|dtd)$/;
/** These may hold text that the user wants, so they are not passed over in silence. */
const UNREADABLE = /^(pdf|docx?|xlsx?|pptx?|od[tsp]|rtf|epub|zip)$/;

/** As `sourcesOf`, without the files of a folder that are not documents. */
export function documentsOf(input: Input, options: ReadOptions = {}): Source[] {
  const whole = resolveInput(input, options);
  const sources = sourcesOf(input, options);
  if (sources[0].path === whole.path) return sources;
  const unreadable = sources.filter(({ path }) => UNREADABLE.test(extensionOf(path)));
  if (unreadable.length > 0) {
    const others = unreadable.length > 1 ? `, with ${unreadable.length - 1} more like it` : '';
    whole.warn(`${unreadable[0].name}: left out${others}; save such files as text or HTML`);
  }
  const documents = sources.filter(({ path }) => ![ASSET, UNREADABLE].some((kind) => kind.test(extensionOf(path))));
  if (documents.length === 0) throw new KiremeError('the folder has no documents to read', { source: whole.name });
  return documents;
}

/** @internal */
export function isSameFile(one: Stats | undefined, other: Stats | undefined): boolean {
  return one !== undefined && other !== undefined && one.isFile() && one.dev === other.dev && one.ino === other.ino;
}

/** The status of a path, or of an open descriptor for `-`. @internal */
export function statusOf(path: string, descriptor = 0): Stats | undefined {
  try {
    return path === STDIN ? fstatSync(descriptor) : statSync(path);
  } catch {
    return undefined;
  }
}

/** Refuses inputs that cannot be read, or that the command would write to as it reads them. */
export function checkInputs(inputs: readonly (Input | undefined)[]): void {
  const sources = inputs.flatMap((input) => (input === undefined ? [] : sourcesOf(input)));
  const stdout = statusOf(STDIN, 1);
  const overwritten = sources.find(({ path }) => isSameFile(statusOf(path), stdout));
  if (overwritten) {
    throw new UsageError('this input is also where stdout goes; write to another file', { source: overwritten.name });
  }
  if (sources.filter(({ path }) => path === STDIN).length > 1) {
    throw new UsageError('stdin is named twice, and can be read only once');
  }
}
