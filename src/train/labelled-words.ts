import type { TrainingSentence } from '../features/source.js';
import { normalizeString, stringFromCodePoints } from '../text/normalize.js';
import { forEachKnownSpan, forEachWord, type Sentence } from '../text/sentence.js';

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
