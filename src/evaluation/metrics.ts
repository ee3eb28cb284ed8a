import { Segmenter } from '../segment/segmenter.js';
import { UsageError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import type { Labelled, Sentence } from '../text/sentence.js';
import { scoreMorphemes, type MorphemeOptions, type MorphemeScore } from './morphemes.js';
import { cutOf, forEachSharedSpan, predictionsFor, scorableSentences, wordsIn, type Cut } from './pairing.js';
import { knownWords, scoresOf, tally, type FieldScore, type Scores, type TagScores } from './scores.js';
import type { TagScoreName } from './tags.js';

export interface EvaluateOptions {
  /** Labelled text whose words count as known, besides those that the model was trained on. */
  readonly known?: readonly Labelled[];
  /** How many of the commonest mistakes to list. */
  readonly errors?: number;
  /** Asks for Creutz's share of morphemes recognised. */
  readonly morphemes?: MorphemeOptions;
}

export interface TagScore extends FieldScore {
  /** The model's accuracy when it is given the gold words. `null` without a model. */
  givenWords: number | null;
}

export interface Evaluation extends Omit<Scores, TagScoreName>, TagScores<TagScore> {
  morphemes?: MorphemeScore;
  errors?: Mistake[];
}

/** A stretch between two right boundaries that was cut wrongly, wherever it was cut that way. */
export interface Mistake {
  gold: string[];
  predicted: string[];
  count: number;
  /** Of the gold text, where it first occurs. */
  line: number;
}

/** Commonest first, and then in the order of the text. */
function commonMistakes(sentences: readonly Sentence[], gold: readonly Cut[], predicted: readonly Cut[]): Mistake[] {
  const mistakes = new Map<string, Mistake>();
  sentences.forEach(({ line = 0 }, index) => {
    forEachSharedSpan(gold[index], predicted[index], (goldFrom, goldTo, predictedFrom, predictedTo) => {
      if (goldTo - goldFrom === 1 && predictedTo - predictedFrom === 1) return;
      const cuts = {
        gold: wordsIn(gold[index], goldFrom, goldTo),
        predicted: wordsIn(predicted[index], predictedFrom, predictedTo),
      };
      const key = JSON.stringify(cuts);
      const mistake = mistakes.get(key) ?? { ...cuts, count: 0, line };
      mistake.count++;
      mistakes.set(key, mistake);
    });
  });
  return [...mistakes.values()].sort((first, second) => second.count - first.count);
}

/** Scores a model, or text that is already cut, against gold text. Whitespace and blank lines do not count. */
export function evaluate(
  gold: readonly Labelled[],
  predicted: Segmenter | readonly Labelled[],
  options: EvaluateOptions = {},
): Evaluation {
  checkOptions('evaluate', options, ['known', 'errors', 'morphemes']);
  const { known = [], errors, morphemes } = options;
  if (morphemes) checkOptions('evaluate', morphemes, ['labels', 'alignOn']);
  if (errors !== undefined && !(errors >= 0)) throw new UsageError(`errors must be 0 or more, not ${errors}`);
  const model = predicted instanceof Segmenter ? predicted : undefined;
  const sentences = scorableSentences(gold);
  const predictions = predictionsFor(sentences, predicted);
  const goldCuts = sentences.map(cutOf);
  const predictedCuts = predictions.map(cutOf);
  const counts = tally(goldCuts, predictedCuts, knownWords(known, model));
  const scores = scoresOf(counts);
  const onGoldWords =
    model && counts.fields.length > 0
      ? scoresOf(
          tally(
            goldCuts,
            sentences.map((sentence) => cutOf(model.annotate(sentence))),
            new Set(),
          ),
        )
      : undefined;
  const tagScores = counts.fields.map((name) => [
    name,
    { ...scores[name], givenWords: onGoldWords?.[name]?.recall ?? null },
  ]);
  return {
    ...(scores as Omit<Scores, TagScoreName>),
    ...(Object.fromEntries(tagScores) as TagScores<TagScore>),
    ...(morphemes && { morphemes: scoreMorphemes(predictions, morphemes, model) }),
    ...(errors !== undefined && { errors: commonMistakes(sentences, goldCuts, predictedCuts).slice(0, errors) }),
  };
}
