// A question about one gap, how it is worded, and the files in which questions are handed out.
import type { Passage } from '../../documents/passage.js';
import { formatSheet } from '../../formats/write-sheet.js';
import { formatPartial } from '../../formats/write.js';
import { toChoice } from '../../support/options.js';
import { fitEnd, fitStart } from '../../support/terminal.js';
import { rawSentence } from '../../text/sentence.js';

/** Is there a boundary at this gap? */
export interface Question {
  /** A line of the raw text, or an excerpt of a long one. */
  text: string;
  /** The gap before this UTF-16 unit. */
  gap: number;
  /** The model's probability of a boundary there. */
  probability: number;
  /** The words that each answer would make. The option `guidance` gives them, and `similar` too. */
  choices?: Choices;
  similar?: SimilarStrings;
  /** Where the text came from, if `suggest` was given passages. */
  origin?: Origin;
}

/** A question's document, and the place of its gap in the file: the line and column of the character after it. */
export interface Origin extends Pick<Passage, 'document' | 'line' | 'id' | 'comments'> {
  readonly column: number;
}

/** Two cuts of the same stretch of the text. */
export interface Choices {
  /** If there is a boundary: the words before it, and those after. */
  cut: [before: string[], after: string[]];
  join: string[];
}

/** How the model's standard treats strings that share a word with the question, the most alike first. */
export interface SimilarStrings {
  /** Pairs of words of the model's labels that it is sure to cut apart in the raw text. */
  cut: [string, string][];
  /** Words of the model's labels. */
  whole: string[];
}

/** The question as people read it: its stretch unbroken among the text around it, and what each answer means. */
export interface Wording {
  readonly before: string;
  readonly stretch: readonly [left: string, right: string];
  readonly after: string;
  readonly cut: string;
  readonly join: string;
  readonly similarCut: string;
  readonly similarWhole: string;
}

export function wordingOf({ text, gap, choices, similar }: Question): Wording {
  const [left, right] = choices?.cut ?? [[text.slice(0, gap)], [text.slice(gap)]];
  const stretch = [left.join(''), right.join('')] as const;
  return {
    before: text.slice(0, gap - stretch[0].length),
    stretch,
    after: text.slice(gap + stretch[1].length),
    cut: `${left.join(' ')} | ${right.join(' ')}`,
    join: choices?.join.join(' ') ?? text,
    similarCut: similar?.cut.map((pair) => pair.join('|')).join('  ') ?? '',
    similarWhole: similar?.whole.join('  ') ?? '',
  };
}

export const QUESTION_FORMATS = ['partial', 'csv', 'jsonl'] as const;
export type QuestionFormat = (typeof QUESTION_FORMATS)[number];

const HEADINGS = ['y: cut', 'n: join', 'context', 'the model cuts', 'the model keeps'];
const ORIGIN_HEADINGS = ['file', 'line', 'document', 'sentence id', 'fields'];
const CONTEXT_WIDTH = 20;

/** A line for each sentence, with all its questions. */
function asPartial(questions: readonly Question[]): string {
  const gapsByText = new Map<string, number[]>();
  for (const { text, gap } of questions) gapsByText.set(text, [...(gapsByText.get(text) ?? []), gap]);
  return Array.from(gapsByText, ([text, gaps]) => `${formatPartial(rawSentence(text), gaps)}\n`).join('');
}

function originCells({ document, line, id = '' }: Origin): string[] {
  return [document.source, String(line), document.id ?? '', id, document.fields ? JSON.stringify(document.fields) : ''];
}

function asSheet(questions: readonly Question[]): string {
  const hasOrigins = questions.some(({ origin }) => origin);
  const rows = questions.map((question) => {
    const { before, stretch, after, cut, join, similarCut, similarWhole } = wordingOf(question);
    const context = fitEnd(before, CONTEXT_WIDTH) + stretch.join('') + fitStart(after, CONTEXT_WIDTH);
    return {
      ...question,
      shown: [cut, join, context, similarCut, similarWhole],
      notes: question.origin && originCells(question.origin),
    };
  });
  return formatSheet(HEADINGS, rows, hasOrigins ? ORIGIN_HEADINGS : []);
}

function asJsonl(questions: readonly Question[]): string {
  return questions.map(({ origin, ...question }) => `${JSON.stringify({ ...question, ...origin })}\n`).join('');
}

/**
 * Writes the questions from `suggest` as the text of a partial, CSV or JSONL file. `readLabelled` reads `partial` and
 * `csv` once they have answers. `jsonl` is for programs. The partial format has no room for a question's origin.
 */
export function formatQuestions(questions: readonly Question[], to: QuestionFormat = 'partial'): string {
  return { partial: asPartial, csv: asSheet, jsonl: asJsonl }[toChoice('format', to, QUESTION_FORMATS)](questions);
}
