import { doubled } from '../../support/arrays.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import { ABSENT } from '../../text/trie.js';
import { NO_ENTRY } from '../lattice/lattice.js';
import { hashOfSpan, hashOfText, mix } from './hashes.js';
import { guessIndex, outerClassesOf, tagName, tagOf, type WordModel } from './model.js';

/** The fields of a candidate. A hash is 0 where there is nothing to hash. */
export const enum Field {
  /** In the lexicon, or `NO_ENTRY` for a guess. */
  Entry,
  /** An index into the model's tags. */
  Tag,
  /** The hash of the conjugation form. */
  ConjugationForm,
  /** The hash of the tag with the conjugation type. */
  ConjugationType,
  /** The hash of the form and the tag, for a word that is common in the labels. */
  Common,
  /** The hash of the form, for one that is in the labels. */
  Form,
  /** The hash of the form and its reading, for one that is in the labels and has several entries. */
  Reading,
  /** See `soundOf`. Only a single character with several entries has it. */
  Sound,
  /** In a form's first candidate, where its candidates end. */
  End,
  /** The sum of the weights of its own features. It is a float, to be read from `scores`. */
  Score,
  /** How often the labels have the entry, and the form. */
  Count,
  FormCount,
  /** A hash of the parts of speech that a dictionary gives the form, and the least of their costs. */
  Listing,
  LeastCost,
  /** The form's node in the lexicon, or `ABSENT`. */
  Node,
  /** The number of fields. */
  Size,
}

/** Stands for the start and the end of a line. */
export const LINE_EDGE = 0;
export const NO_TAG = -1;
/** A word that the labels have tagged less often than this may have a tag that they never gave it. */
export const RARE_COUNT = 4;
const COMMON_COUNT = 8;

/**
 * A hash of a reading's length and end, which tell a borrowed (on) reading from a native (kun) one, in the high half,
 * and its first unit, which shows voicing after another word, in the low half.
 */
function soundOf(reading: string): number {
  return (mix(reading.length, reading.charCodeAt(reading.length - 1) << 8) << 16) | reading.charCodeAt(0);
}

export type Vocabulary = Pick<WordModel, 'lexicon' | 'tags' | 'guesses'>;

/** The ways in which forms can be analysed, as rows of numbers. A candidate is the offset of its row in `fields`. */
export class Candidates {
  fields = new Int32Array(1024 * Field.Size);
  /** The same memory as `fields`. */
  scores = new Float32Array(this.fields.buffer);
  /** The offset after the last row. */
  size = Field.Size;
  /** By part of speech: its tag or `NO_TAG`, and the hashes of its tag, conjugation form and conjugation type. */
  readonly tagsOfParts: Int32Array;
  readonly hashesOfParts: Int32Array;
  /** By tag, the hash of its main tag. */
  readonly mainTags: Int32Array;

  /** Training passes a `countOf` that hides a sentence's own block of the labels from it. */
  constructor(
    readonly vocabulary: Vocabulary,
    private readonly countOf: (entry: number, node: number) => number = (entry) => vocabulary.lexicon.count(entry) ?? 0,
  ) {
    const { lexicon, tags } = vocabulary;
    const ids = new Map(tags.map((tag, id) => [tagName(tag), id]));
    this.mainTags = Int32Array.from(tags, ([main]) => hashOfText(main));
    this.tagsOfParts = new Int32Array(lexicon.parts.length);
    this.hashesOfParts = new Int32Array(3 * lexicon.parts.length);
    lexicon.parts.forEach((part, id) => {
      const tag = tagOf(part);
      const name = tagName(tag);
      this.tagsOfParts[id] = tag[0] || tag[1] ? (ids.get(name) ?? NO_TAG) : NO_TAG;
      this.hashesOfParts[3 * id] = hashOfText(name);
      this.hashesOfParts[3 * id + 1] = part.inflectionForm ? hashOfText(part.inflectionForm) : 0;
      this.hashesOfParts[3 * id + 2] = part.inflectionType ? hashOfText(part.inflectionType, hashOfText(name)) : 0;
    });
    this.fields[Field.Tag] = -1;
  }

  clear(): void {
    this.size = Field.Size;
  }

  /**
   * Adds the candidates of a span: its entries, and then guesses. Returns the first, whose `End` field says where they
   * stop. `node` is the span's, or `ABSENT` if it has no entries.
   */
  add(node: number, codePoints: Int32Array, start: number, end: number): number {
    const { lexicon, guesses } = this.vocabulary;
    const first = this.size;
    let formCount = 0;
    let taggedCount = 0;
    let listing = 0;
    let leastCost = Infinity;
    for (let entry = lexicon.firstEntry[Math.max(node, 0)]; entry < lexicon.firstEntry[node + 1]; entry++) {
      const count = this.countOf(entry, node);
      const cost = lexicon.cost(entry);
      const part = lexicon.partIds[entry];
      formCount += count;
      if (cost !== undefined) {
        listing |= (1 << this.hashesOfParts[3 * part]) | (1 << this.hashesOfParts[3 * part + 1]);
        leastCost = Math.min(leastCost, cost);
      }
      if (this.tagsOfParts[part] === NO_TAG || (count === 0 && cost === undefined)) continue;
      taggedCount += count;
      const row = this.addRow(entry, this.tagsOfParts[part]);
      this.fields[row + Field.Count] = count;
      this.fields[row + Field.ConjugationForm] = this.hashesOfParts[3 * part + 1];
      this.fields[row + Field.ConjugationType] = this.hashesOfParts[3 * part + 2];
    }
    const entriesEnd = this.size;
    if (taggedCount < RARE_COUNT) {
      for (const tag of guesses[guessIndex(outerClassesOf(codePoints, start, end), entriesEnd > first)]) {
        let row = first;
        while (row < entriesEnd && this.fields[row + Field.Tag] !== tag) row += Field.Size;
        if (row === entriesEnd) this.addRow(NO_ENTRY, tag);
      }
    }

    const { fields } = this;
    const form = formCount > 0 ? hashOfSpan(codePoints, start, end) : 0;
    const key = entriesEnd - first > Field.Size ? stringFromCodePoints(codePoints, start, end) : undefined;
    for (let row = first; row < this.size; row += Field.Size) {
      fields[row + Field.Form] = form;
      fields[row + Field.FormCount] = formCount;
      fields[row + Field.Common] = formCount >= COMMON_COUNT ? mix(form, fields[row + Field.Tag]) : 0;
      fields[row + Field.Listing] = listing;
      fields[row + Field.LeastCost] = listing === 0 ? 0 : leastCost;
      fields[row + Field.Node] = formCount > 0 || listing !== 0 ? node : ABSENT;
      const reading =
        key !== undefined && row < entriesEnd ? lexicon.reading(fields[row + Field.Entry], key) : undefined;
      if (reading === undefined || reading === key) continue;
      if (form !== 0) fields[row + Field.Reading] = hashOfText(reading, form);
      if (end - start === 1) fields[row + Field.Sound] = soundOf(reading);
    }
    fields[first + Field.End] = this.size;
    return first;
  }

  /** Of the candidates that were last added, which start at `first`, keeps those with at least this score. */
  keep(first: number, leastScore: number): void {
    const { fields, scores, size } = this;
    this.size = first;
    for (let row = first; row < size; row += Field.Size) {
      if (scores[row + Field.Score] < leastScore) continue;
      if (row > this.size)
        for (let field = 0; field < Field.Size; field++) fields[this.size + field] = fields[row + field];
      this.size += Field.Size;
    }
    fields[first + Field.End] = this.size;
  }

  private addRow(entry: number, tag: number): number {
    const row = this.size;
    this.size += Field.Size;
    if (this.size > this.fields.length) {
      this.fields = doubled(this.fields);
      this.scores = new Float32Array(this.fields.buffer);
    }
    const { fields } = this;
    fields[row + Field.Entry] = entry;
    fields[row + Field.Tag] = tag;
    fields[row + Field.ConjugationForm] =
      fields[row + Field.ConjugationType] =
      fields[row + Field.Reading] =
      fields[row + Field.Sound] =
        0;
    fields[row + Field.Count] = 0;
    return row;
  }
}
