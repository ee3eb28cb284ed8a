import type { Segmenter } from '../segment/segmenter.js';
import { knownForm } from '../text/respelling.js';
import { forEachWord, toSentence, type Labelled } from '../text/sentence.js';
import { forEachSharedSpan, withoutWhitespace, wordsIn, type Cut } from './pairing.js';
import { agreesOn, countsFor, TAG_SCORE_NAMES, TAG_SCORES, type TagScoreName } from './tags.js';

/** From 0 to 1. A score over nothing is `null`. */
export interface FScore {
  precision: number | null;
  recall: number | null;
  f: number | null;
}

export interface Recall {
  recall: number | null;
  /** How many gold tokens it is over. */
  tokens: number;
}

/** A token is right when its span and the field both are. */
export interface FieldScore extends FScore {
  known: Recall;
  unknown: Recall;
}

/** A field is scored when both the gold text and the prediction have it. */
export interface TagScores<Score = FieldScore> {
  tags?: Score;
  fineTags?: Score;
  /** A token that is given no lemma stands for itself. */
  lemmas?: Score;
  /** Over the tokens that hold a kanji. */
  readings?: Score;
}

export interface Scores extends TagScores {
  /** A token is right when both its ends are. */
  token: FScore;
  /** The starts and ends of lines do not count. */
  boundary: FScore;
  /** Over distinct words. */
  lexicon: FScore;
  known: Recall;
  unknown: Recall;
  /**
   * Crossing errors for each 1,000 gold tokens: predicted tokens that hold a gold boundary, and that start or end
   * where the gold has none. A cut that is only finer or coarser than the gold has none.
   */
  crossings: number | null;
}

/** A sentence's row of counts starts with these. */
const COUNT = { sentences: 0, boundariesRight: 1, crossings: 2 } as const;
/** Then come these for its tokens, and again for each field that is scored. */
const MATCH = { known: 0, unknown: 1, knownRight: 2, unknownRight: 3, predicted: 4 } as const;
const FIRST_MATCH = 3;
const MATCH_WIDTH = 5;

export interface Tally {
  /** For each sentence, the counts behind every score but the lexicon's, which does not add up over sentences. */
  readonly rows: readonly Uint32Array[];
  readonly fields: readonly TagScoreName[];
  readonly lexicon: FScore;
}

export function ratio(part: number, whole: number): number | null {
  return whole === 0 ? null : part / whole;
}

export function fScore(right: number, predicted: number, gold: number): FScore {
  return { precision: ratio(right, predicted), recall: ratio(right, gold), f: ratio(2 * right, predicted + gold) };
}

/** The share of the first system's error that the second removes. */
export function errorReduction(first: number | null, second: number | null): number | null {
  return first === null || second === null ? null : ratio(second - first, 1 - first);
}

/** The words of labelled text and of a model's training data, each as its `knownForm`. */
export function knownWords(labelled: readonly Labelled[], model?: Segmenter): Set<string> {
  const words = new Set<string>();
  for (const item of labelled) forEachWord(toSentence(item), (word) => words.add(word));
  return new Set(
    [...words, ...(model?.decoder.vocabulary?.() ?? [])].map((word) => knownForm(withoutWhitespace(word))),
  );
}

/** A span's inner boundaries belong to one cut alone, so a predicted word crosses if it holds one of the gold's. */
function countCrossings(goldEnds: readonly number[], predictedEnds: readonly number[]): number {
  if (predictedEnds.length === 1) return 0;
  let crossings = 0;
  let next = 0;
  for (const end of predictedEnds) {
    if (goldEnds[next] < end) crossings++;
    while (goldEnds[next] < end) next++;
  }
  return crossings;
}

/** Where the counts of the tokens start in a row, at 0, or those of a field, from 1. */
function matchAt(index: number): number {
  return FIRST_MATCH + index * MATCH_WIDTH;
}

function countSentence(
  gold: Cut,
  predicted: Cut,
  fields: readonly TagScoreName[],
  known: ReadonlySet<string>,
): Uint32Array {
  const row = new Uint32Array(matchAt(fields.length + 1));
  const goldWords = wordsIn(gold);
  const predictedWords = wordsIn(predicted);
  const countGold = (match: number, word: number, isRight: boolean): void => {
    const isKnown = known.has(knownForm(goldWords[word]));
    row[match + (isKnown ? MATCH.known : MATCH.unknown)]++;
    if (isRight) row[match + (isKnown ? MATCH.knownRight : MATCH.unknownRight)]++;
  };
  row[COUNT.sentences] = 1;
  forEachSharedSpan(gold, predicted, (goldFrom, goldTo, from, to) => {
    const isRight = goldTo - goldFrom === 1 && to - from === 1;
    if (goldFrom > 0) row[COUNT.boundariesRight]++;
    if (!isRight)
      row[COUNT.crossings] += countCrossings(gold.ends.slice(goldFrom, goldTo), predicted.ends.slice(from, to));
    for (let word = goldFrom; word < goldTo; word++) countGold(matchAt(0), word, isRight);
    row[matchAt(0) + MATCH.predicted] += to - from;

    fields.forEach((name, index) => {
      const match = matchAt(index + 1);
      let isUnlabelled = true;
      for (let word = goldFrom; word < goldTo; word++) {
        const tags = gold.tags?.[word];
        if (tags?.[name === 'fineTags' ? 'tag' : TAG_SCORES[name]] !== undefined) isUnlabelled = false;
        if (tags?.[TAG_SCORES[name]] === undefined || !countsFor(name, goldWords[word], tags)) continue;
        isUnlabelled = false;
        countGold(match, word, isRight && agreesOn(name, goldWords[word], tags, predicted.tags?.[from]));
      }
      // Where the gold is silent, a prediction is neither right nor wrong.
      if (isUnlabelled) return;
      for (let word = from; word < to; word++) {
        if (countsFor(name, predictedWords[word], predicted.tags?.[word])) row[match + MATCH.predicted]++;
      }
    });
  });
  return row;
}

function hasField(cuts: readonly Cut[], name: TagScoreName): boolean {
  return cuts.some(({ tags }) => tags?.some((word) => word?.[TAG_SCORES[name]] !== undefined));
}

export function tally(gold: readonly Cut[], predicted: readonly Cut[], known: ReadonlySet<string>): Tally {
  const fields = TAG_SCORE_NAMES.filter((name) => hasField(gold, name) && hasField(predicted, name));
  const [goldTypes, predictedTypes] = [gold, predicted].map((cuts) => {
    const types = new Set<string>();
    for (const cut of cuts) for (const word of wordsIn(cut)) types.add(word);
    return types;
  });
  const sharedTypes = [...predictedTypes].filter((word) => goldTypes.has(word)).length;
  return {
    rows: gold.map((cut, index) => countSentence(cut, predicted[index], fields, known)),
    fields,
    lexicon: fScore(sharedTypes, predictedTypes.size, goldTypes.size),
  };
}

function matchScore([known, unknown, knownRight, unknownRight, predicted]: Float64Array): FieldScore {
  return {
    ...fScore(knownRight + unknownRight, predicted, known + unknown),
    known: { recall: ratio(knownRight, known), tokens: known },
    unknown: { recall: ratio(unknownRight, unknown), tokens: unknown },
  };
}

/** With weights, each sentence counts as often as its weight says. */
export function scoresOf({ rows, fields, lexicon }: Tally, weights?: Uint32Array): Scores {
  const totals = new Float64Array(matchAt(fields.length + 1));
  for (let sentence = 0; sentence < rows.length; sentence++) {
    const weight = weights ? weights[sentence] : 1;
    if (weight === 0) continue;
    const row = rows[sentence];
    for (let column = 0; column < totals.length; column++) totals[column] += weight * row[column];
  }
  const [sentences, boundariesRight, crossings] = totals;
  const { known, unknown, ...token } = matchScore(totals.subarray(matchAt(0)));
  const goldTokens = known.tokens + unknown.tokens;
  return {
    token,
    boundary: fScore(boundariesRight, totals[matchAt(0) + MATCH.predicted] - sentences, goldTokens - sentences),
    lexicon,
    known,
    unknown,
    crossings: ratio(1000 * crossings, goldTokens),
    ...Object.fromEntries(fields.map((name, index) => [name, matchScore(totals.subarray(matchAt(index + 1)))])),
  };
}
