/** A word on each line with columns of tags, and an empty line after each sentence, as in LST20 and CoNLL-2003. */
import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import { splitAtSpaces } from '../../text/sentence.js';
import { isNumberLike, headingOf } from '../lists/table.js';
import { sampleOf, shareOf, thinned } from '../sample.js';
import { isTag } from '../tags.js';
import { BLANK_LINE, buildSentence, paragraphs, type CorpusFormat, type Row, type Word } from './builder.js';

const COMMENT = /^(-DOCSTART-|# [^\t]*=[^\t]*$)/;
/** The labels of names and clauses, which are no parts of speech. */
const SPAN_LABEL = /^(O|[BIES][-_].+)$/;
/** A file with more words than this and no empty line is a dictionary. */
const LONGEST_SENTENCE = 1000;
const SAMPLE_ROWS = 300;

interface Layout {
  readonly cellsOf: (line: string) => string[];
  readonly width: number;
  /** The share of the rows that have the usual number of cells, with a tag among them. */
  readonly fit: number;
}

function findLayout(sample: readonly string[]): Layout {
  const lines = thinned(sample, SAMPLE_ROWS).filter((line) => !COMMENT.test(line));
  const split = shareOf(lines, /\t/) > 0.5 ? (line: string) => line.trimEnd().split('\t') : splitAtSpaces;
  const isNumbered = shareOf(lines.map(split), (cells) => cells.length > 2 && /^\d+$/.test(cells[0])) > 0.9;
  const cellsOf = (line: string): string[] => split(line).slice(isNumbered ? 1 : 0);
  const rows = lines.map(cellsOf);
  const width = rows.map((cells) => cells.length).sort((one, other) => one - other)[rows.length >> 1];
  // Between spaces, a column of words would be a sentence.
  const fits = ([word, ...tags]: readonly string[]): boolean =>
    tags.length === width - 1 &&
    tags.some((tag) => isTag(tag, word)) &&
    (split === splitAtSpaces
      ? tags.every((tag) => isTag(tag, word))
      : !/\S \S+ \S|.{30}|.[。！？]/.test(word) && !tags.some((tag) => / |.{60}/.test(tag)));
  const hasWords =
    shareOf(rows, ([word = '']) => (/^[!-~]+$/.test(word) && isTag(word, '')) || isNumberLike(word)) < 0.9;
  const isBmes =
    shareOf(rows, ([word = '', ...tags]) => /^.\p{M}*$/u.test(word) && tags.some((tag) => /^[BMESI]$/.test(tag))) > 0.9;
  return { cellsOf, width, fit: rows.length > 1 && hasWords && !isBmes ? shareOf(rows, fits) : 0 };
}

function toWord({ text, place }: Row, { cellsOf, width }: Layout, hasSpaces: boolean): Word {
  const [form, ...cells] = cellsOf(text);
  if (!form || (cells.length === 0 && width > 1))
    throw new KiremeError(`${quote(text)} is not a word and its columns of tags`, place);
  const tags = cells.filter((cell) => !SPAN_LABEL.test(cell));
  return {
    form: hasSpaces && form === '_' ? ' ' : form.trim() || form,
    tag: tags.find((cell) => isTag(cell, form)) ?? tags[0],
  };
}

/** Whether an empty line parts two rows. Without one, the file may as well be a list of words. */
export function hasSentenceBreak(lines: readonly string[]): boolean {
  const first = lines.findIndex((line) => !BLANK_LINE.test(line));
  return lines.some((line, index) => index > first && BLANK_LINE.test(line));
}

export const columns: CorpusFormat = {
  recognises: (sample) => findLayout(sample).fit > 0.7,

  *read(lines, file) {
    if (lines.length > LONGEST_SENTENCE && !hasSentenceBreak(lines)) {
      const cause = 'this has a word on each line, but no empty line after each sentence; is it a dictionary?';
      throw new KiremeError(cause, { source: file.name });
    }
    const sample = sampleOf(lines);
    const layout = findLayout(sample);
    // LST20 writes a space as `_`.
    const hasSpaces = sample.some((line) => /[\u0e01-\u0e5b]/.test(line));
    const hasHeading = Object.keys(headingOf(layout.cellsOf(sample[0] ?? '')) ?? {}).length > 1;
    for (const block of paragraphs(lines, file)) {
      const rows = block.filter(({ text }) => !COMMENT.test(text) && !(hasHeading && text === sample[0]));
      const words = rows.map((row) => toWord(row, layout, hasSpaces));
      yield buildSentence(words, block[0].place);
    }
  },
};
