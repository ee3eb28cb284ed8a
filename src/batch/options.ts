import type { Segmenter } from '../segment/segmenter.js';
import type { OffsetUnit } from '../segment/tokens.js';
import { checkChoice } from '../support/options.js';
import { UsageError } from '../support/errors.js';

export const OUTPUT_FORMATS = [
  'spaced',
  'pipe',
  'jsonl',
  'conllu',
  'partial',
  'mecab',
  'ruby',
  'index-terms',
  'query-terms',
] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/** What is written for each line. */
export interface OutputOptions {
  /** The default is `spaced`, or `jsonl` with `field`. */
  readonly to?: OutputFormat;
  /** The unit of offsets in JSONL. The default is `utf16`. */
  readonly offsets?: OffsetUnit;
  /** Gives each token in JSONL its probability. */
  readonly confidence?: boolean;
  /** Adds this many of the best cuts to JSONL, as `alternatives`. */
  readonly nbest?: number;
  /** Adds the shorter words inside long ones: as `parts` in JSONL, and before their word in spaced text. */
  readonly search?: boolean;
  /** Joins a word's morphs in spaced text. The default is `+`, or a space on a line of one word. */
  readonly morphSeparator?: string;
  /** Reads JSONL, JSON or a table, takes the text from this field, and adds the result to the record. */
  readonly field?: string;
  /** The name of the added field. The default is `tokens`. */
  readonly into?: string;
  /** Writes the readings of `mecab` and `ruby` in katakana, as MeCab does. */
  readonly katakana?: boolean;
  /** Writes each sentence apart. Of Markdown, HTML and XML, it reads the prose alone. */
  readonly sentences?: boolean;
  /** Reads any file for its prose, as `readPassages` does, and gives each token its place in the file. */
  readonly documents?: boolean;
}

export const OUTPUT_OPTIONS = [
  'to',
  'offsets',
  'confidence',
  'nbest',
  'search',
  'morphSeparator',
  'field',
  'into',
  'katakana',
  'sentences',
  'documents',
] as const;

/** Only the options that shape the output, always in one order. */
export function outputOptionsOf(options: OutputOptions): OutputOptions {
  const { to, offsets, confidence, nbest, search, morphSeparator, field, into } = options;
  return {
    to: to ?? (field === undefined ? 'spaced' : 'jsonl'),
    offsets,
    confidence,
    nbest,
    search,
    morphSeparator,
    field,
    into,
    katakana: options.katakana || undefined,
    sentences: options.sentences || undefined,
    documents: options.documents || undefined,
  };
}

/** Whether the result goes into each record of the input. Otherwise `field` only says where the text is. */
export function extendsRecords({ field, sentences, documents }: OutputOptions): boolean {
  return field !== undefined && !sentences && !documents;
}

/** Refuses options that do not go together, or with the model, before any input is read. */
export function checkOutputOptions(segmenter: Segmenter, options: OutputOptions): void {
  const { to = 'spaced', offsets, confidence, nbest, search, morphSeparator, field, into } = outputOptionsOf(options);
  checkChoice('output format', to, OUTPUT_FORMATS);
  for (const [name, value] of Object.entries({ offsets, confidence, nbest })) {
    if (value && to !== 'jsonl')
      throw new UsageError(`\`${name}\` needs \`to: 'jsonl'\`, since ${to} output has no place for it`);
  }
  const writesTerms = to === 'index-terms' || to === 'query-terms';
  if (search && to !== 'jsonl' && to !== 'spaced' && !writesTerms)
    throw new UsageError("`search` needs `to: 'jsonl'` or `to: 'spaced'`");
  if (writesTerms && segmenter.additions.some(({ mapTerm }) => mapTerm))
    throw new UsageError('`mapTerm` cannot be sent to other threads; call `indexTerms` or `queryTerms` on each line');
  if (options.katakana && to !== 'mecab' && to !== 'ruby')
    throw new UsageError("`katakana` needs `to: 'mecab'` or `to: 'ruby'`");
  if (to === 'ruby') segmenter.furigana('');
  if (into !== undefined && field === undefined) throw new UsageError('`into` needs `field`');
  if (into !== undefined && !extendsRecords(options))
    throw new UsageError('`into` adds to whole records, so it does not go with `sentences` or `documents`');
  if (morphSeparator !== undefined) {
    if (segmenter.unit !== 'morph')
      throw new UsageError('`morphSeparator` needs a model of morphs; this one cuts words');
    if (to !== 'spaced' || search) throw new UsageError("`morphSeparator` needs `to: 'spaced'`, without `search`");
    if (!/^[^\r\n]+$/.test(morphSeparator)) throw new UsageError('`morphSeparator` cannot be empty or hold a line end');
  }
  // The segmenter knows what its model can give.
  segmenter.tokens('', { offsets, confidence, search: search && !writesTerms });
  if (nbest !== undefined) segmenter.alternatives('', nbest);
}
