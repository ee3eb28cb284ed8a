import { UsageError } from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import { BOUNDARY, NO_BOUNDARY, rawSentence, UNKNOWN, type Sentence } from '../../text/sentence.js';
import type { Question } from './question.js';

export type Reply = 'cut' | 'join' | 'skip' | 'undo' | 'stop';

export interface AnnotateOptions {
  /** Puts the question at an index to whoever knows the answer. */
  readonly ask: (question: Question, index: number) => Reply | Promise<Reply>;
  /** Told of each answer before the next question. The sentence of a skipped question has no mark. */
  readonly onAnswer?: (sentence: Sentence, question: Question) => void;
  /** Told when the last answer is taken back. */
  readonly onUndo?: () => void;
  readonly signal?: AbortSignal;
}

const MARKS = new Map([
  ['cut', BOUNDARY],
  ['join', NO_BOUNDARY],
  ['skip', UNKNOWN],
]);

/** Asks the questions in turn, and returns a partly labelled sentence for each answer, ready for `train`. */
export async function annotate(questions: readonly Question[], options: AnnotateOptions): Promise<Sentence[]> {
  checkOptions('annotate', options, ['ask', 'onAnswer', 'onUndo']);
  const answers: Sentence[] = [];
  while (answers.length < questions.length) {
    options.signal?.throwIfAborted();
    const question = questions[answers.length];
    const reply = await options.ask(question, answers.length);
    if (reply === 'stop') break;
    if (reply === 'undo') {
      if (answers.pop()) options.onUndo?.();
      continue;
    }
    const mark = MARKS.get(reply);
    if (mark === undefined) throw new UsageError(`ask must return cut, join, skip, undo or stop, not ${String(reply)}`);
    const sentence = rawSentence(question.text);
    sentence.marks[question.gap] = mark;
    options.onAnswer?.(sentence, question);
    answers.push(sentence);
  }
  return answers.filter(({ marks }, index) => marks[questions[index].gap] !== UNKNOWN);
}
