import { classOf, EDGE } from '../../text/characters.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import { NO_ENTRY } from '../lattice/lattice.js';
import { Field, RARE_COUNT, type Candidates } from './candidates.js';
import { hashOfText, mix } from './hashes.js';
import { outerClassesOf } from './model.js';
import type { Spans } from './spans.js';

/** No call lists more features than this. */
export const MOST_FEATURES = 32;
const LONG_WORD = 6;

/** 0, 1, 2 for 2 and 3, 3 for 4 to 7, and so on up to `most`. */
function magnitude(count: number, most: number): number {
  return Math.min(32 - Math.clz32(count), most);
}

/** The hash of a template's number and up to three values. */
function of(template: number, first: number, second = 0, third = 0): number {
  return mix(mix(Math.imul(template, 0x632be5ab), first), Math.imul(second, 0x3c6ef372 + 1) + third);
}

/** Lists the features of a pair that depend only on tags and inflection, and returns how many there are. */
export function listClassPair(
  hashes: Int32Array,
  leftTag: number,
  conjugationForm: number,
  rightTag: number,
  conjugationType: number,
): number {
  let size = 0;
  hashes[size++] = Math.imul(leftTag, 0x01000193) + rightTag;
  if (conjugationForm !== 0) hashes[size++] = conjugationForm + rightTag;
  if (conjugationType !== 0) hashes[size++] = conjugationType + (conjugationForm !== 0 ? 3 * conjugationForm : leftTag);
  return size;
}

/**
 * The features of the candidates of a line's spans. Each method lists hashes in `hashes`, or `ofContext` in an array of
 * its own, and returns how many. A tag is added to a finished hash, so that the weights of one feature for all tags lie
 * side by side in memory.
 */
export class Features {
  readonly hashes = new Int32Array(MOST_FEATURES);
  readonly contextHashes = new Int32Array(MOST_FEATURES);

  constructor(
    private readonly candidates: Candidates,
    private readonly spans: Spans,
  ) {}

  /** Those that are the same wherever a candidate occurs. */
  ofWord(row: number, codePoints: Int32Array, start: number, end: number): number {
    const { hashes, candidates } = this;
    const { fields, vocabulary } = candidates;
    const entry = fields[row + Field.Entry];
    const tag = fields[row + Field.Tag];
    const main = candidates.mainTags[tag];
    const form = fields[row + Field.Form];
    const listing = fields[row + Field.Listing];
    const count = fields[row + Field.Count];
    const formCount = fields[row + Field.FormCount];
    const cost = entry === NO_ENTRY ? undefined : vocabulary.lexicon.cost(entry);
    const length = Math.min(end - start, LONG_WORD);
    const classPair = outerClassesOf(codePoints, start, end);
    // Whether the labels and a dictionary have the candidate, and whether they have its form.
    const standing =
      (count > 0 ? 1 : 0) | (cost === undefined ? 0 : 2) | (form === 0 ? 0 : 4) | (listing === 0 ? 0 : 8);
    let size = 0;

    hashes[size++] = of(1, 0) + tag;
    hashes[size++] = of(2, standing) + tag;
    hashes[size++] = of(3, standing, length);
    hashes[size++] = of(4, standing, length, classPair);
    hashes[size++] = of(5, magnitude(count, 7), magnitude(formCount, 7), standing);
    hashes[size++] = of(6, classPair, length, entry === NO_ENTRY ? 1 : 0) + tag;
    if (count > 0) hashes[size++] = of(7, magnitude(Math.floor((formCount * formCount) / (count * count)), 12));
    if (fields[row + Field.ConjugationForm] !== 0) hashes[size++] = of(8, fields[row + Field.ConjugationForm], main);
    if (cost !== undefined) {
      hashes[size++] = of(9, cost >> 1);
      hashes[size++] = of(10, (cost + 2) >> 2, classPair);
      hashes[size++] = of(11, cost >> 2) + tag;
      hashes[size++] = of(12, magnitude(cost - fields[row + Field.LeastCost], 5), count > 0 ? 1 : 0);
    }
    if (form !== 0) {
      hashes[size++] = of(13, form);
      hashes[size++] = of(14, form) + tag;
      if (fields[row + Field.Reading] !== 0) hashes[size++] = of(15, fields[row + Field.Reading]);
    }
    if (fields[row + Field.ConjugationForm] !== 0) {
      const lemma = hashOfText(vocabulary.lexicon.lemma(entry, stringFromCodePoints(codePoints, start, end)));
      if (form !== 0) hashes[size++] = of(16, form, lemma, fields[row + Field.ConjugationForm]);
      hashes[size++] = of(17, lemma) + tag;
    }
    if (formCount < RARE_COUNT) {
      const isGuess = entry === NO_ENTRY ? 1 : 0;
      hashes[size++] = of(18, listing, isGuess) + tag;
      hashes[size++] = of(19, codePoints[start], length === 1 ? 1 : 0) + tag;
      if (length > 1) {
        hashes[size++] = of(20, codePoints[end - 1]) + tag;
        hashes[size++] = of(21, codePoints[end - 1], codePoints[end - 2]) + tag;
        hashes[size++] = of(22, codePoints[start], codePoints[start + 1]) + tag;
      }
      if (length > 3) {
        hashes[size++] = of(23, codePoints[end - 1], codePoints[end - 2], codePoints[end - 3]) + tag;
        hashes[size++] = of(24, codePoints[start], codePoints[start + 1], codePoints[start + 2]) + tag;
      }
    }
    return size;
  }

  /** Those of the characters on either side of a span. They serve all its candidates, so the caller adds the tag. */
  ofContext(form: number, start: number, end: number): number {
    const { contextHashes: hashes, spans } = this;
    const { codePoints } = spans;
    const before = this.at(start - 1);
    const after = this.at(end);
    const classes = classOf(before) * 16 + classOf(after);
    const spacing = (spans.isSpaced(start) ? 1 : 0) | (spans.isSpaced(end) ? 2 : 0);
    let size = 0;

    hashes[size++] = of(30, before);
    hashes[size++] = of(31, after);
    hashes[size++] = of(32, before, this.at(start - 2));
    hashes[size++] = of(33, after, this.at(end + 1));
    hashes[size++] = of(34, classes, outerClassesOf(codePoints, start, end));
    if (spacing !== 0) hashes[size++] = of(50, spacing);
    if (form !== 0) {
      hashes[size++] = of(35, form, before);
      hashes[size++] = of(36, form, after);
      hashes[size++] = of(37, form, classes);
      if (spacing !== 0) hashes[size++] = of(51, form, spacing);
    }
    return size;
  }

  /** Those of a candidate's reading between the characters on either side. */
  ofReading(row: number, start: number, end: number): number {
    const { hashes } = this;
    const { fields } = this.candidates;
    const reading = fields[row + Field.Reading];
    const sound = fields[row + Field.Sound];
    if ((reading | sound) === 0) return 0;
    const before = classOf(this.at(start - 1));
    const after = classOf(this.at(end));
    let size = 0;

    if (reading !== 0) {
      hashes[size++] = of(38, reading, this.at(start - 1));
      hashes[size++] = of(39, reading, this.at(end));
      hashes[size++] = of(40, reading, before);
      hashes[size++] = of(41, reading, after);
    }
    if (sound !== 0) {
      const own = classOf(this.at(start));
      const compounding = (before === own ? 1 : 0) | (after === own ? 2 : 0);
      hashes[size++] = of(42, sound >>> 16, before * 16 + after);
      hashes[size++] = of(43, sound >>> 16, compounding);
      hashes[size++] = of(44, sound & 0xffff, before);
      hashes[size++] = of(45, sound >>> 16) + fields[row + Field.Tag];
      if (reading !== 0) hashes[size++] = of(46, reading, compounding);
    }
    return size;
  }

  private at(index: number): number {
    const { codePoints } = this.spans;
    return index >= 0 && index < codePoints.length ? codePoints[index] : EDGE;
  }

  /** Those of one candidate after another. */
  ofPair(left: number, right: number): number {
    const { hashes } = this;
    const { fields } = this.candidates;
    const leftTag = fields[left + Field.Tag];
    const rightTag = fields[right + Field.Tag];
    const conjugationForm = fields[left + Field.ConjugationForm];
    const leftWord = fields[left + Field.Common];
    const rightReading = fields[right + Field.Reading];
    const rightWord = fields[right + Field.Common];
    let size = listClassPair(hashes, leftTag, conjugationForm, rightTag, fields[right + Field.ConjugationType]);

    if (leftWord !== 0) hashes[size++] = leftWord + rightTag;
    if (rightReading !== 0) hashes[size++] = rightReading + leftTag;
    if (rightWord !== 0) {
      hashes[size++] = ~rightWord + (conjugationForm !== 0 ? conjugationForm : leftTag);
      if (leftWord !== 0) hashes[size++] = Math.imul(leftWord, 31) + rightWord;
    }
    return size;
  }
}
