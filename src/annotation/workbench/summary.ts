// What the workbench works out from its corpus, once for each change.
import { isFullyLabelled, wordsOf, type Sentence } from '../../text/sentence.js';
import type { Entry } from './corpus-file.js';

/** The corrections for each 100 words, over a run of accepted sentences that ends after `words` words. */
export interface CurvePoint {
  readonly words: number;
  readonly rate: number;
}

export interface Summary {
  readonly entries: readonly Entry[];
  readonly sentences: readonly Sentence[];
  /** The keys of the sentences that are labelled whole. */
  readonly done: ReadonlySet<string>;
  readonly words: number;
  readonly curve: readonly CurvePoint[];
}

const CURVE_POINTS = 20;
const FEWEST_WORDS_FOR_POINT = 50;

/** The spaced format drops whitespace, so sentences that differ only in whitespace count as one. */
export function keyOf(text: string): string {
  return text.replace(/\s+/g, '');
}

function curveOf(entries: readonly Entry[]): CurvePoint[] {
  const counted = entries.flatMap(({ sentence, corrections }) =>
    corrections === undefined ? [] : { words: wordsOf(sentence).length, corrections },
  );
  const total = counted.reduce((sum, { words }) => sum + words, 0);
  const step = total / Math.min(CURVE_POINTS, Math.max(1, Math.floor(total / FEWEST_WORDS_FOR_POINT)));
  const points: CurvePoint[] = [];
  let [words, corrections] = [0, 0];
  for (const sentence of counted) {
    words += sentence.words;
    corrections += sentence.corrections;
    if (words < Math.min(total, step * (points.length + 1))) continue;
    points.push({ words, rate: (100 * corrections) / (words - (points.at(-1)?.words ?? 0) || 1) });
    corrections = 0;
  }
  return points;
}

export function summarise(entries: readonly Entry[]): Summary {
  const sentences = entries.map(({ sentence }) => sentence);
  const done = new Set(sentences.filter(isFullyLabelled).map(({ text }) => keyOf(text)));
  const words = sentences.reduce((sum, sentence) => sum + wordsOf(sentence).length, 0);
  return { entries, sentences, done, words, curve: curveOf(entries) };
}
