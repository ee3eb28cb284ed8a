import { ABSENT, addChild, childOf, createTrie, ROOT } from '../../text/trie.js';
import { openWordSetKernel, type WordSetKernel, type WordTables } from '../kernel/word-set-kernel.js';

export const BLOCK = 512;
/** A word's record is its length, its number, the record of its longest prefix that is a word, and its code points. */
const HEAD = 3;
/** Stands for no word, where a record's place would be. */
export const NO_WORD = 0;
const NOT_YET = -1;
/** Searching from every place takes this many steps at most. Longer words are left to an automaton. */
const LONGEST_HASHED = 16;
/** Stands for a word at a place where one of those may start. */
const MAY_BE_LONG = -1;

function extend(hash: number, codePoint: number): number {
  return Math.imul((hash + codePoint + 1) | 0, 0x9e3779b1);
}

function bitsFor(count: number): number {
  return Math.min(26, Math.max(9, Math.ceil(Math.log2(count + 1))));
}

/** An Aho-Corasick automaton of reversed words. It finds the longest that starts at each place in linear time. */
class LongWords {
  private readonly trie = createTrie();
  private readonly failures: Int32Array;
  /** By node, the longest word that it has read. */
  private readonly words: Int32Array;

  constructor(pool: Int32Array, records: readonly number[]) {
    const room = records.reduce((sum, record) => sum + pool[record], 1);
    const failures = (this.failures = new Int32Array(room));
    const words = (this.words = new Int32Array(room));
    // All the words grow together, since a node's failure is nearer the root.
    let growing = records.map((record) => ({ record, node: ROOT }));
    for (let depth = 1; growing.length > 0; depth++) {
      for (const word of growing) {
        const codePoint = pool[word.record + HEAD + pool[word.record] - depth];
        const failure = depth === 1 ? ROOT : this.next(failures[word.node], codePoint);
        word.node = addChild(this.trie, word.node, codePoint);
        failures[word.node] = failure;
        words[word.node] = depth === pool[word.record] ? word.record : words[word.node] || words[failure];
      }
      growing = growing.filter(({ record }) => pool[record] > depth);
    }
  }

  private next(from: number, codePoint: number): number {
    for (let node = from; ; node = this.failures[node]) {
      const child = childOf(this.trie, node, codePoint);
      if (child !== ABSENT) return child;
      if (node === ROOT) return ROOT;
    }
  }

  find(codePoints: Int32Array, length: number): Int32Array {
    const found = new Int32Array(length);
    for (let at = length - 1, node = ROOT; at >= 0; at--)
      found[at] = this.words[(node = this.next(node, codePoints[at]))];
    return found;
  }
}

/**
 * Finds the longest word of a list that starts at each place in a text. Most places have none, and a trie would miss
 * the cache several times to learn so. A small Bloom filter on the hashes of all prefixes answers that, and only a
 * likely word is looked up. A word is known by the place of its record.
 */
export class WordSet implements WordTables {
  /** A hash's top bits choose a cell. There it has one bit if a longer word starts so, and two if a word ends so. */
  readonly filter: Int32Array;
  private readonly filterShift: number;
  /** Each slot is a word's hash and its record. */
  readonly slots: Int32Array;
  private readonly slotShift: number;
  readonly pool: Int32Array;
  shortest = LONGEST_HASHED;
  private readonly longRecords: number[] = [];
  private readonly kernel: WordSetKernel | undefined;
  private longWords?: LongWords;
  /** By place in the text, once a block of it has needed them. */
  private longFound?: Int32Array;

  /** A bit for each place of the block last scanned at which a word starts. */
  readonly places = new Int32Array(BLOCK / 32);
  private readonly longestFound = new Int32Array(BLOCK);

  /** Words are numbered by their place in the list. Of equal words, the last counts. */
  constructor(words: readonly string[], openKernel = openWordSetKernel) {
    const units = words.reduce((sum, word) => sum + word.length, 0);
    this.filterShift = 32 - bitsFor(units / 8);
    this.filter = new Int32Array(2 ** (32 - this.filterShift));
    this.slotShift = 32 - bitsFor(1.5 * words.length);
    this.slots = new Int32Array(2 * 2 ** (32 - this.slotShift));
    const pool = (this.pool = new Int32Array(1 + HEAD * words.length + units));
    let end = 1;
    words.forEach((word, number) => {
      if (word === '') return;
      const record = end;
      let hash = 0;
      end += HEAD;
      for (let index = 0; index < word.length;) {
        const codePoint = (pool[end++] = word.codePointAt(index) as number);
        index += codePoint > 0xffff ? 2 : 1;
        hash = extend(hash, codePoint);
        const bits = index < word.length ? 1 << (hash >>> 11) : (1 << (hash >>> 6)) | (1 << (hash >>> 1));
        if (end - record - HEAD <= LONGEST_HASHED) this.filter[hash >>> this.filterShift] |= bits;
      }
      const length = (pool[record] = end - record - HEAD);
      pool[record + 1] = number;
      pool[record + 2] = NOT_YET;
      const slot = this.slotOf(hash, pool, record + HEAD, length);
      this.slots[slot] = hash;
      this.slots[slot + 1] = record;
      if (length < this.shortest) this.shortest = length;
      if (length > LONGEST_HASHED) this.longRecords.push(record);
    });
    this.kernel = openKernel(this);
    this.pool = this.kernel?.poolOf(this) ?? pool;
  }

  /** The slot that holds a span, or the free one where it would go. */
  private slotOf(hash: number, codePoints: Int32Array, start: number, length: number): number {
    const { slots, pool } = this;
    for (let slot = (hash >>> this.slotShift) << 1; ; slot = (slot + 2) & (slots.length - 1)) {
      const record = slots[slot + 1];
      if (record === NO_WORD) return slot;
      if (slots[slot] !== hash || pool[record] !== length) continue;
      let same = 0;
      while (same < length && pool[record + HEAD + same] === codePoints[start + same]) same++;
      if (same === length) return slot;
    }
  }

  /** Finds the words that start in a block of up to `BLOCK` places. A text's blocks are scanned in order. */
  scan(codePoints: Int32Array, from: number, length: number): void {
    const { kernel, places } = this;
    if (from === 0) this.longFound = undefined;
    for (let cell = 0; cell < places.length; cell++) places[cell] = 0;
    if (!kernel) return this.scanInJavaScript(codePoints, from, length);
    const count = kernel.scan(this, codePoints.subarray(from, Math.min(length, from + BLOCK + LONGEST_HASHED)));
    const { matches } = kernel;
    for (let at = 0; at < count; at += 2) {
      const place = matches[at];
      const word = matches[at + 1];
      this.note(place, word === MAY_BE_LONG ? this.longWordAt(codePoints, from + place, length) : word);
    }
  }

  private scanInJavaScript(codePoints: Int32Array, from: number, length: number): void {
    const { filter, filterShift, slots } = this;
    for (let start = from; start < Math.min(from + BLOCK, length); start++) {
      for (let size = 1, hash = 0; start + size <= length; size++) {
        hash = extend(hash, codePoints[start + size - 1]);
        const bits = filter[hash >>> filterShift];
        if ((bits >> (hash >>> 6)) & (bits >> (hash >>> 1)) & 1) {
          this.note(start - from, slots[this.slotOf(hash, codePoints, start, size) + 1]);
        }
        if (((bits >> (hash >>> 11)) & 1) === 0) break;
        if (size < LONGEST_HASHED) continue;
        this.note(start - from, this.longWordAt(codePoints, start, length));
        break;
      }
    }
  }

  private longWordAt(codePoints: Int32Array, start: number, length: number): number {
    this.longWords ??= new LongWords(this.pool, this.longRecords);
    return (this.longFound ??= this.longWords.find(codePoints, length))[start];
  }

  private note(place: number, word: number): void {
    if (word === NO_WORD) return;
    this.places[place >> 5] |= 1 << place;
    this.longestFound[place] = word;
  }

  /** The longest word at a place of the block last scanned, or `NO_WORD`. */
  longestAt(place: number): number {
    return (this.places[place >> 5] >> place) & 1 ? this.longestFound[place] : NO_WORD;
  }

  /** In code points. */
  lengthOf(word: number): number {
    return this.pool[word];
  }

  numberOf(word: number): number {
    return this.pool[word + 1];
  }

  /** The longest other word with which a word starts, or `NO_WORD`. */
  shorter(word: number): number {
    const { pool } = this;
    if (pool[word + 2] !== NOT_YET) return pool[word + 2];
    let found = NO_WORD;
    for (let length = 1, hash = 0; length < pool[word]; length++) {
      hash = extend(hash, pool[word + HEAD + length - 1]);
      found = this.slots[this.slotOf(hash, pool, word + HEAD, length) + 1] || found;
    }
    return (pool[word + 2] = found);
  }
}
