import { CLASS, IS_LETTER, propertiesOf } from '../text/characters.js';

/** One token, as `Intl.Segmenter` gives it. */
export interface Segment {
  segment: string;
  index: number;
  input: string;
  /** Whether it holds a letter or a digit. */
  isWordLike: boolean;
}

/** The tokens of a text, as `Intl.Segmenter` gives them. They can be iterated any number of times. */
export interface Segments extends Iterable<Segment> {
  [Symbol.iterator](): IterableIterator<Segment>;
  /** The segment that holds a UTF-16 unit, or `undefined` outside the text. */
  containing(index?: number): Segment | undefined;
}

const WORD_LIKE = /[\p{L}\p{Nd}\p{Nl}]/u;

const ITERATOR_PROTOTYPE = Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object;

function segmentAt(input: string, ends: Uint32Array, rank: number): Segment {
  const index = rank === 0 ? 0 : ends[rank - 1];
  const segment = input.substring(index, ends[rank]);
  const properties = propertiesOf(input.charCodeAt(index));
  const isPunctuation = segment.length === 1 && (properties & 15) === CLASS.punctuation;
  const isWordLike = (properties & IS_LETTER) !== 0 || (!isPunctuation && WORD_LIKE.test(segment));
  return { segment, index, input, isWordLike };
}

/** A generator would take twice as long. */
class SegmentIterator implements IterableIterator<Segment> {
  #rank = 0;
  readonly #input: string;
  readonly #ends: Uint32Array;

  constructor(input: string, ends: Uint32Array) {
    this.#input = input;
    this.#ends = ends;
  }

  next(): IteratorResult<Segment> {
    const done = this.#rank === this.#ends.length;
    return {
      value: done ? undefined : segmentAt(this.#input, this.#ends, this.#rank++),
      done,
    } as IteratorResult<Segment>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
// Where the runtime has them, this gives it `map`, `filter` and the rest.
Object.setPrototypeOf(SegmentIterator.prototype, ITERATOR_PROTOTYPE);

export function createSegments(input: string, ends: Uint32Array): Segments {
  return {
    [Symbol.iterator]: () => new SegmentIterator(input, ends),

    containing(index = 0) {
      const unit = Math.trunc(index) || 0;
      if (unit < 0 || unit >= input.length) return undefined;
      let low = 0;
      let high = ends.length - 1;
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (ends[middle] > unit) high = middle;
        else low = middle + 1;
      }
      return segmentAt(input, ends, low);
    },
  };
}
