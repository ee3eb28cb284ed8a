import type { Segmenter } from '../segment/segmenter.js';
import { KiremeError, UsageError } from '../support/errors.js';
import { quote } from '../support/terminal.js';
import { rawLines } from '../text/resources.js';
import { isBlank, splitAtSpaces, type Labelled, type Sentence } from '../text/sentence.js';
import { align, learnAlignment, type AnalysedWord } from './alignment.js';
import { cutOf, scorableSentences, withoutWhitespace, wordsIn } from './pairing.js';
import { ratio } from './scores.js';

/** For each word, the sequences of morpheme labels that it may stand for: `[['win', '-ER', 'PL']]`. */
export type MorphemeLabels = ReadonlyMap<string, readonly (readonly string[])[]>;

export interface MorphemeOptions {
  readonly labels: MorphemeLabels;
  /**
   * The words on which to learn what each morph stands for. A model cuts them itself, and by default takes every
   * labelled word that is not being scored. Without a model, they must be cut as the predictions were.
   */
  readonly alignOn?: readonly Labelled[];
}

export interface MorphemeScore {
  /** The mean of p(labels | morph) over the scored morphs (Creutz 2003, section 3). */
  recognized: number | null;
  morphs: number;
}

/**
 * Reads the gold morphemes of words, for `evaluate`: each line has a word, a tab and its labels, with commas between
 * alternative analyses.
 */
export function parseMorphemeLabels(text: string, source?: string): MorphemeLabels {
  const labels = new Map<string, string[][]>();
  rawLines(text).forEach((line, index) => {
    if (isBlank(line)) return;
    const [word, ...rest] = line.split('\t');
    const analyses = rest.join(' ').split(/,\s/).map(splitAtSpaces);
    if (isBlank(word) || analyses.some((analysis) => analysis.length === 0)) {
      throw new KiremeError('expected a word, a tab and its morpheme labels', { source, line: index + 1 });
    }
    const key = withoutWhitespace(word);
    labels.set(key, [...(labels.get(key) ?? []), ...analyses]);
  });
  return labels;
}

function analyse(word: Sentence, labels: MorphemeLabels): AnalysedWord {
  const cut = cutOf(word);
  const analyses = labels.get(cut.text)?.filter((analysis) => analysis.length > 0);
  if (!analyses?.length) throw new KiremeError(`the morpheme labels lack the word ${quote(cut.text)}`, word);
  return { morphs: wordsIn(cut), analyses };
}

export function scoreMorphemes(
  predicted: readonly Sentence[],
  { labels, alignOn }: MorphemeOptions,
  model?: Segmenter,
): MorphemeScore {
  if (!model && !alignOn) {
    throw new UsageError('without a model, morphemes need words to align on, cut by the same system (`alignOn`)');
  }
  const scored = predicted.map((word) => analyse(word, labels));
  const scoredTexts = new Set(scored.map(({ morphs }) => morphs.join('')));
  const training = scorableSentences(alignOn ?? [...labels.keys()].filter((word) => !scoredTexts.has(word)));
  if (training.length === 0)
    throw new KiremeError('no labelled word is left to learn the alignment on; add more labels');
  const probability = learnAlignment(
    training.map((word) => analyse(model ? { ...word, marks: model.label(word.text).marks } : word, labels)),
  );
  const pairs = scored.flatMap((word) => align(word, probability));
  const sum = pairs.reduce((total, pair) => total + probability(pair), 0);
  return { recognized: ratio(sum, pairs.length), morphs: pairs.length };
}
