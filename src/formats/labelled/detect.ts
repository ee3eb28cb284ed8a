/** The formats of labelled text, and how a file's content chooses among them. */
import { KiremeError } from '../../support/errors.js';
import { isMarkup, shareOf } from '../sample.js';
import { formatAdvice, type Format } from '../input.js';
import { bmes } from './bmes.js';
import type { CorpusFormat } from './builder.js';
import { columns } from './columns.js';
import { conllu } from './conllu.js';
import { json, jsonl } from './jsonl.js';
import { knp } from './knp.js';
import { mecab } from './mecab.js';
import { morfessor, spaced } from './spaced.js';
import { orchid } from './orchid.js';
import { partial } from './partial.js';
import { hasManyBars, pipe, withoutBestMarkup } from './pipe.js';
import { kana, ruby } from './readings.js';
import { sheet } from './sheet.js';
import { brat } from './spans.js';
import { tagged, taggedShare } from './tagged.js';

export type LabelledFormat = Exclude<Format, 'raw' | 'counts' | 'csv' | 'html' | 'xml' | 'markdown'>;

export const CORPUS_FORMATS: Readonly<Record<LabelledFormat, CorpusFormat>> = {
  spaced,
  pipe,
  tagged,
  partial,
  conllu,
  knp,
  mecab,
  bmes,
  columns,
  orchid,
  sheet,
  brat,
  kana,
  ruby,
  json,
  jsonl,
  morfessor,
};

export function isLabelledFormat(format: Format | undefined): format is LabelledFormat {
  return format !== undefined && format in CORPUS_FORMATS;
}

/**
 * The formats that ordinary text never resembles. Most lines are enough to recognise one, so that a broken line gets
 * an error of its own and does not turn the file into another format.
 */
export const UNMISTAKABLE: readonly LabelledFormat[] = [
  'sheet',
  'brat',
  'conllu',
  'json',
  'jsonl',
  'orchid',
  'knp',
  'mecab',
  'bmes',
];

/** The formats with a sentence on each line, which raw text may resemble. Spaced text is what is left. */
export const MARKED: readonly LabelledFormat[] = ['partial', 'morfessor', 'pipe', 'tagged'];

/** The first of some formats that recognises a file. */
export function recognise(
  formats: readonly LabelledFormat[],
  sample: readonly string[],
  lines: readonly string[],
): LabelledFormat | undefined {
  return formats.find((format) => CORPUS_FORMATS[format].recognises(sample, lines));
}

/** Lines whose words would hold something that is no word, each with the format that reads such things, if any does. */
const MISFITS: readonly (readonly [RegExp, string, Format?])[] = [
  [/^[^\t]+\t[^\t]*(_[A-Z]\b|\+[A-Z])/, "morphemes' labels after a tab", 'morfessor'],
  [
    /^(\S{1,3}[\t ,;]+)?"?[BMES]"?([\t ,;]|$)|(^|\t)[BMESI](\t|$)/,
    'BMES tags, but not as a character, a tab and its tag',
  ],
  [/^[a-z_.:-]*\d[\w.:-]*[\t,;]/i, 'a first column of numbers or identifiers', 'csv'],
  [/^[^\t ]* [^\t]*\t\S+$|\S \S+ -?\d+$|[^\0-\x7f][,;][\w-]+$/, 'a last column of labels', 'csv'],
  [/^"[^\s"].*\S"$/, 'a quotation mark at each end of its lines', 'csv'],
  [/^\S+(\t[A-Z][\w$-]*){2}/, 'columns of tags, but not after a word on each line', 'columns'],
  [/\t_\t/, "CoNLL-U's columns, but not its numbers", 'conllu'],
  [/^\S+ ([/+·・]) \S+ \1 \S+( \1 \S+)*$/u, 'a separator between its words, besides the spaces'],
  [/^__label__/, "fastText's labels at the start of its lines"],
  [/^\S+\s+-?\d+\.\d+\s*$/, 'a word and a number on each line'],
  [/^\S+\t[A-Z][A-Z$_-]+(\t|$)/, 'a word and its tags on each line', 'columns'],
  [/^[^\t ]+ [^\t]*\t[^\t ]+ |^[^\t ]+\t[^\t]* /, 'several columns between tabs', 'csv'],
  [/^\s*\[\s*['"].*['"]\s*\],?\s*$/, 'lists in brackets and quotes', 'csv'],
  [/^\s*\(+[A-Z]* ?\(?[A-Z-]+ .*\)\s*$/, "the brackets of a treebank's trees"],
];

/** Refuses a file that would be read as spaced or pipe only for want of anything better. */
export function checkPlainWords(format: 'spaced' | 'pipe', sample: readonly string[], source: string): void {
  const refuse = (cause: string): never => {
    throw new KiremeError(cause, { source });
  };
  const insist = `if all of it is words, use ${formatAdvice(format)}`;
  const marked = shareOf(format === 'pipe' ? sample.map(withoutBestMarkup) : sample, /<(\w+)>[^<\s][^<]*<\/\1>/);
  if (marked > 0.1 || isMarkup(sample)) refuse(`this seems to have HTML or XML markup; remove it, or ${insist}`);
  if (format === 'pipe') return;
  const rival = hasManyBars(sample) ? 'pipe' : taggedShare(sample) > 0.4 ? 'tagged' : undefined;
  if (rival) refuse(`this could be spaced or ${rival}; choose with ${formatAdvice('spaced', rival)}`);
  const [, misfit, likely] = MISFITS.find(([lines]) => sample.length > 1 && shareOf(sample, lines) > 0.7) ?? [];
  if (misfit) refuse(`this seems to have ${misfit}; ${likely ? `try \`format: '${likely}'\`, or ` : ''}${insist}`);
}
