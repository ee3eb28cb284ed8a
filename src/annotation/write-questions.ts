import { formatSheet } from '../formats/write-sheet.js';
import { formatPartial } from '../formats/write.js';
import { toChoice } from '../support/choices.js';
import { fitEnd, fitStart } from '../support/fitting.js';
import { rawSentence } from '../text/sentence.js';
import { wordingOf, type Question } from './question.js';

export const QUESTION_FORMATS = ['partial', 'csv'] as const;
export type QuestionFormat = (typeof QUESTION_FORMATS)[number];

const HEADINGS = ['y: cut', 'n: join', 'context', 'the model cuts', 'the model keeps'];
const CONTEXT_WIDTH = 20;

/** A line for each sentence, with all its questions. */
function asPartial(questions: readonly Question[]): string {
  const gapsByText = new Map<string, number[]>();
  for (const { text, gap } of questions) gapsByText.set(text, [...(gapsByText.get(text) ?? []), gap]);
  return Array.from(gapsByText, ([text, gaps]) => `${formatPartial(rawSentence(text), gaps)}\n`).join('');
}

function asSheet(questions: readonly Question[]): string {
  const rows = questions.map((question) => {
    const { before, stretch, after, cut, join, similarCut, similarWhole } = wordingOf(question);
    const context = fitEnd(before, CONTEXT_WIDTH) + stretch.join('') + fitStart(after, CONTEXT_WIDTH);
    return { ...question, shown: [cut, join, context, similarCut, similarWhole] };
  });
  return formatSheet(HEADINGS, rows);
}

/** Questions as a file for an editor or a spreadsheet, which `readLabelled` reads once it has answers. */
export function formatQuestions(questions: readonly Question[], to: QuestionFormat = 'partial'): string {
  return toChoice('format', to, QUESTION_FORMATS) === 'csv' ? asSheet(questions) : asPartial(questions);
}
