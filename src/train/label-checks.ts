import { KiremeError } from '../support/errors.js';
import { quote } from '../support/terminal.js';
import { BOUNDARY, isFullyLabelled, UNKNOWN, type Sentence } from '../text/sentence.js';

function hasInnerMark(sentences: readonly Sentence[], test: (mark: number) => boolean): boolean {
  return sentences.some(({ marks }) => marks.subarray(1, -1).some(test));
}

/** Whether anything is known but the ends of the lines. */
export function hasLabels(sentences: readonly Sentence[]): boolean {
  return hasInnerMark(sentences, (mark) => mark !== UNKNOWN);
}

export function checkShape(sentence: Sentence): void {
  const { text, marks } = sentence;
  if (
    typeof text !== 'string' ||
    !(marks instanceof Uint8Array) ||
    marks.length !== text.length + 1 ||
    marks.some((mark) => mark > 2)
  ) {
    throw new KiremeError("a sentence's marks must be a Uint8Array of 0, 1 and 2, one longer than its text", sentence);
  }
}

function isAnswer(sentence: Sentence): boolean {
  return !isFullyLabelled(sentence) || /\.partial(\.gz)?$/.test(sentence.source ?? '');
}

/** Partial labels must agree with all others on the same text. Whole corpora do repeat sentences with other cuts. */
function checkAgreement(sentences: readonly Sentence[]): void {
  // For each text, the first answer to each of its gaps.
  const answers = new Map<string, Map<number, Sentence>>();
  for (const sentence of sentences.filter(isAnswer)) {
    const byGap = answers.get(sentence.text) ?? new Map<number, Sentence>();
    sentence.marks.forEach((mark, gap) => mark !== UNKNOWN && !byGap.has(gap) && byGap.set(gap, sentence));
    answers.set(sentence.text, byGap);
  }
  for (const sentence of sentences) {
    for (const [gap, other] of answers.get(sentence.text) ?? []) {
      if (sentence.marks[gap] === UNKNOWN || sentence.marks[gap] === other.marks[gap]) continue;
      const where = other.line === undefined ? 'another sentence with the same text' : `${other.source}:${other.line}`;
      const before = quote(sentence.text.slice(Math.max(0, gap - 8), gap));
      throw new KiremeError(`the mark after ${before} contradicts ${where}; correct or remove one`, sentence);
    }
  }
}

interface Given {
  readonly from?: unknown;
  readonly raw?: unknown;
  readonly dictionary?: unknown;
  readonly transducer?: unknown;
}

/** Refuses, before the long work, labels from which nothing can be learnt. */
export function checkLabels(sentences: readonly Sentence[], { from, raw, dictionary, transducer }: Given): void {
  sentences.forEach(checkShape);
  checkAgreement(sentences);
  const place = { source: sentences[0]?.source };
  if (!hasLabels(sentences) && !sentences.every(isFullyLabelled)) {
    throw new KiremeError('no gap is answered yet; replace each ? with | for a boundary or - for none', place);
  }
  if (from) {
    if (hasLabels(sentences) || (raw ?? dictionary ?? transducer) !== undefined) return;
    throw new KiremeError('there is nothing to continue with; give labels, raw text or a dictionary', place);
  }
  if (sentences.length === 0) throw new KiremeError('there are no labelled sentences to train on');
  if (!hasInnerMark(sentences, (mark) => mark === BOUNDARY)) {
    throw new KiremeError('the labelled text has no boundary inside any line; is it raw text?', place);
  }
}
