// What a whole text says of each string that might be a word. A name that is clear in three places is then right in
// thirty. No feature names a character or a word, so what the teacher learns in one domain holds in another.
import { CLASS, CLASS_NAMES, classOf, type ClassName } from '../../text/characters.js';
import { ABSENT, addString, childOf, findSpan, ROOT, spell } from '../../text/trie.js';
import { mutualInformation, type NgramStatistics } from '../../statistics/statistics.js';
import type { Candidates } from './candidates.js';
import { SELF_TRAINING } from './settings.js';

/** Scales keep every feature near the range from -1 to 1. */
const FEATURES = [
  'bias',
  'unigramScore',
  'textSize',
  'isKnown',
  'commonness',
  'crfCount',
  'crfShare',
  'recurs',
  'count',
  'leftEntropy',
  'rightEntropy',
  'leastEntropy',
  'leftVariety',
  'rightVariety',
  'leftBreaks',
  'rightBreaks',
  'weakestInformation',
  'shareOfLeftPart',
  'shareOfRightPart',
  'innerEntropy',
  'partsCount',
  'partsAreKnown',
  'partsCommonness',
  'isKnownAndSuffix',
  'isPrefixAndKnown',
  'mixesClasses',
] as const;
export const AT = Object.fromEntries(FEATURES.map((name, index) => [name, index])) as Record<
  (typeof FEATURES)[number],
  number
>;
const LENGTHS = 6;
const LENGTH = FEATURES.length;
const FIRST_CLASS = LENGTH + LENGTHS;
const LAST_CLASS = FIRST_CLASS + CLASS_NAMES.length;
export const FEATURE_COUNT = LAST_CLASS + CLASS_NAMES.length;

/** A longer word is taken to have no parts. */
const LONGEST_WITH_PARTS = 12;
const UNIGRAMS = SELF_TRAINING.unigrams;

/** Whether the first or the last character of the word that has these features is of a class. */
export function hasEdgeIn(features: Float32Array, name: ClassName): boolean {
  return features[FIRST_CLASS + CLASS[name]] + features[LAST_CLASS + CLASS[name]] > 0;
}

function logCount(count: number): number {
  return Math.log1p(count) / 3;
}

export class WordTypes {
  // By word type.
  readonly spanCounts: Int32Array;
  /** How often the CRF takes it for a word. */
  private readonly crfCounts: Float32Array;
  private readonly unigramScores: Float32Array;
  /** Above 0 for a word of the labels, and the higher the commoner it was there. */
  private readonly commonness: Float32Array;
  private readonly tokens: number;
  private readonly spelling: number[] = [];

  /** `vocabulary` has the CRF's labelled words, commonest first. `statistics` are of the candidates' text. */
  constructor(
    private readonly candidates: Candidates,
    vocabulary: readonly string[],
    private readonly statistics: NgramStatistics,
  ) {
    const known = vocabulary.map((word) => addString(candidates.words, word));
    this.commonness = new Float32Array(candidates.words.size);
    known.forEach((word, rank) => (this.commonness[word] = Math.log((known.length + 1) / (rank + 1)) / 4));
    this.spanCounts = candidates.spanCounts();
    this.crfCounts = candidates.expectedCounts(UNIGRAMS.crfWeight);
    this.tokens = this.crfCounts.reduce((sum, count) => sum + count);
    this.unigramScores = this.logProbabilities(this.spellingProbabilities());
  }

  /** The chance of each word type as a string of independent characters. */
  private spellingProbabilities(): Float64Array {
    const { size, parents, symbols } = this.candidates.words;
    const { trie, count, characters } = this.statistics;
    const probabilities = new Float64Array(size).fill(1);
    for (let word = 1; word < size; word++) {
      const chance = (1 + (count[childOf(trie, ROOT, symbols[word])] ?? 0)) / characters;
      probabilities[word] = Math.max(1e-200, probabilities[parents[word]] * chance * UNIGRAMS.chanceOfEnd);
    }
    return probabilities;
  }

  /** One span's part of the count is left out, or a string that occurs once would vouch for itself. */
  private logProbabilities(spellings: Float64Array): Float32Array {
    return this.crfCounts.map((count, word) => {
      const others = count * (1 - 1 / Math.max(1, this.spanCounts[word]));
      return Math.log(others / this.tokens + UNIGRAMS.shareOfNewWords * spellings[word]) / 6;
    });
  }

  /** Writes a word type's `FEATURE_COUNT` features, and returns its length. */
  describe(word: number, features: Float32Array): number {
    const { spelling } = this;
    const length = spell(this.candidates.words, word, spelling);
    const ngram = findSpan(this.statistics.trie, spelling, 0, length);
    const occurrences = Math.max(this.spanCounts[word], this.statistics.count[ngram] ?? 0);
    features.fill(0);
    features[AT.bias] = 1;
    features[AT.unigramScore] = this.unigramScores[word];
    features[AT.textSize] = (Math.log(this.tokens) - 11) / 2;
    features[AT.isKnown] = Number(this.commonness[word] > 0);
    features[AT.commonness] = this.commonness[word];
    features[AT.crfCount] = logCount(this.crfCounts[word]);
    features[AT.crfShare] = this.crfCounts[word] / occurrences;
    features[AT.recurs] = Number(occurrences > 1);
    features[AT.count] = logCount(occurrences - 1);
    features[LENGTH + Math.min(length, LENGTHS) - 1] = 1;
    const firstClass = classOf(spelling[0]);
    features[FIRST_CLASS + firstClass] = 1;
    features[LAST_CLASS + classOf(spelling[length - 1])] = 1;
    for (let at = 1; at < length; at++) if (classOf(spelling[at]) !== firstClass) features[AT.mixesClasses] = 1;
    if (length <= LONGEST_WITH_PARTS) this.describeParts(word, length, features);
    if (ngram !== ABSENT) this.describeNgram(ngram, length, features);
    return length;
  }

  /** Whether it can be cut into two good words. */
  private describeParts(word: number, length: number, features: Float32Array): void {
    const { words } = this.candidates;
    for (let split = length - 1, left = words.parents[word]; split > 0; split--, left = words.parents[left]) {
      if (split === length - 1) features[AT.isKnownAndSuffix] = Number(this.commonness[left] > 0);
      const right = findSpan(words, this.spelling, split, length);
      if (right === ABSENT) continue;
      if (split === 1) features[AT.isPrefixAndKnown] = Number(this.commonness[right] > 0);
      const count = logCount(Math.min(this.crfCounts[left], this.crfCounts[right]));
      const commonness = Math.min(this.commonness[left], this.commonness[right]);
      features[AT.partsCount] = Math.max(features[AT.partsCount], count);
      features[AT.partsCommonness] = Math.max(features[AT.partsCommonness], commonness);
    }
    features[AT.partsAreKnown] = Number(features[AT.partsCommonness] > 0);
  }

  /** How freely it combines at its edges, and how firmly it holds together at its weakest gap. */
  private describeNgram(ngram: number, length: number, features: Float32Array): void {
    const { statistics } = this;
    const { trie, suffix, count, leftEntropy, rightEntropy } = statistics;
    features[AT.leftEntropy] = leftEntropy[ngram] / 4;
    features[AT.rightEntropy] = rightEntropy[ngram] / 4;
    features[AT.leastEntropy] = Math.min(leftEntropy[ngram], rightEntropy[ngram]) / 4;
    features[AT.leftVariety] = logCount(statistics.leftVariety[ngram]);
    features[AT.rightVariety] = logCount(statistics.rightVariety[ngram]);
    features[AT.leftBreaks] = statistics.leftBreaks[ngram] / count[ngram];
    features[AT.rightBreaks] = statistics.rightBreaks[ngram] / count[ngram];
    let weakest = Infinity;
    for (let split = 1, left = ROOT, right = ngram; split < length; split++) {
      left = childOf(trie, left, this.spelling[split - 1]);
      right = suffix[right];
      const entropy = Math.min(rightEntropy[left], leftEntropy[right]) / 4;
      features[AT.innerEntropy] = Math.max(features[AT.innerEntropy], entropy);
      const information = mutualInformation(statistics, ngram, left, right);
      if (information >= weakest) continue;
      weakest = information;
      features[AT.weakestInformation] = information / 6;
      features[AT.shareOfLeftPart] = count[ngram] / count[left];
      features[AT.shareOfRightPart] = count[ngram] / count[right];
    }
  }
}
