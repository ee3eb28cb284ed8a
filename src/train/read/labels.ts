// The labels: whether they can be learned from, how a model will see them, and their words.
import type { TrainingSentence } from '../../features/source.js';
import type { ModelFile } from '../../model/model-file.js';
import { newTextSettings, willRespell } from '../../model/text-settings.js';
import { defaultProtections } from '../../segment/rules/protected-spans.js';
import { rulesForLabels } from '../../text/choose-rules.js';
import { normalizeString, stringFromCodePoints } from '../../text/normalize.js';
import { respellSentence } from '../../text/respelling.js';
import type { ViewSettings } from './sentences.js';
import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import {
  BOUNDARY,
  forEachKnownSpan,
  forEachWord,
  isFullyLabelled,
  UNKNOWN,
  type Sentence,
} from '../../text/sentence.js';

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

/** Refuses, before the long work, labels from which nothing can be learned. */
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

/** The sentences as a new model will read them, or as one that continues `base` will. */
export function spelledFor(base: ModelFile | undefined, sentences: readonly Sentence[]): readonly Sentence[] {
  return willRespell(base) ? sentences.map(respellSentence) : sentences;
}

/** How a model will see text: by the writing rules that its respelled labels do not contradict. */
export function viewSettingsFor(
  spelled: readonly Sentence[],
  unit: 'word' | 'morph',
  protectNumbers: boolean | undefined,
  base?: ModelFile,
): ViewSettings {
  const keepsNumbers = protectNumbers ?? (base && defaultProtections(base.settings).includes('numbers'));
  return {
    unit,
    ...newTextSettings((candidates) => (unit === 'morph' ? [] : rulesForLabels(spelled, candidates, true)), base),
    protect: keepsNumbers ? ['numbers'] : [],
  };
}

export function charactersOf(sentences: readonly Pick<TrainingSentence, 'labels'>[]): number {
  return sentences.reduce((sum, { labels }) => sum + labels.length - 1, 0);
}

function commonestFirst(forEach: (count: (word: string) => void) => void): string[] {
  const counts = new Map<string, number>();
  forEach((word) => counts.set(word, (counts.get(word) ?? 0) + 1));
  return [...counts]
    .sort(([word, count], [other, otherCount]) => otherCount - count || (word < other ? -1 : 1))
    .map(([word]) => word);
}

/** The normalised words of the labels, commonest first, after those of the model being continued. */
export function vocabularyOf(labelled: readonly Sentence[], inherited: readonly string[] = []): string[] {
  const words = commonestFirst((count) => labelled.forEach((sentence) => forEachWord(sentence, count)));
  return [...new Set([...inherited, ...words.map(normalizeString)])];
}

/** The same for sentences that are prepared for training. */
export function rankedWords(sentences: readonly TrainingSentence[]): string[] {
  return commonestFirst((count) => {
    for (const { view, labels } of sentences) {
      forEachKnownSpan(labels, (start, end) => count(stringFromCodePoints(view.codePoints, start, end)));
    }
  });
}
