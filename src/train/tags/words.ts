import type { Chain } from '../../crf/chain.js';
import type { TrainingSentence } from '../../features/source.js';
import { isKana, toHiragana } from '../../text/kana.js';
import { normalizeString, stringFromCodePoints } from '../../text/normalize.js';
import { forEachKnownSpan, type WordAnnotation } from '../../text/sentence.js';

/** A word of the labels, normalised. Its offsets are into the sentence's view. */
export interface GoldWord extends Omit<WordAnnotation, 'reading' | 'otherReadings'> {
  readonly form: string;
  /** Any of these is right. */
  readonly readings: readonly string[];
}

/** A sentence as the word model is trained on it. */
export interface WordExample extends TrainingSentence {
  readonly words: readonly GoldWord[];
  /** The scores of a character CRF that was not trained on it. */
  readonly chain: Chain;
}

const SOME_KANA = /[ぁ-ゖ]/;

/** A reading as a model keeps it, in hiragana. One that only repeats the form, or part of it, says that none is known. */
export function usableReading(reading: string | undefined, form: string): string | undefined {
  if (reading === undefined) return undefined;
  const spelt = toHiragana(normalizeString(reading));
  return isKana(spelt) || (spelt !== form && !SOME_KANA.test(spelt)) ? spelt : undefined;
}

export function isTagged({ tag, fineTag }: Pick<GoldWord, 'tag' | 'fineTag'>): boolean {
  return tag !== undefined || fineTag !== undefined;
}

/** The words that have no unknown gap, each with the annotation that starts where it does, if that is as long. */
export function goldWords({ view, labels }: TrainingSentence, annotations: readonly WordAnnotation[] = []): GoldWord[] {
  const { codePoints, offsets } = view;
  const byStart = new Map(annotations.map((word) => [word.start, word]));
  const words: GoldWord[] = [];
  forEachKnownSpan(labels, (start, end) => {
    const form = stringFromCodePoints(codePoints, start, end);
    const found = byStart.get(offsets[start]);
    const given = found && found.end > offsets[end - 1] && found.end <= offsets[end] ? found : undefined;
    const { tag, fineTag, lemma, inflectionType, inflectionForm, reading, otherReadings = [] } = given ?? {};
    const readings = [reading, ...otherReadings].flatMap((each) => usableReading(each, form) ?? []);
    const normalized = lemma && normalizeString(lemma);
    words.push({ start, end, form, tag, fineTag, inflectionType, inflectionForm, lemma: normalized, readings });
  });
  return words;
}
