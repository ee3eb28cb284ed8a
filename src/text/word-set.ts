import { ABSENT, addChild, childOf, createTrie, ROOT } from './trie.js';

export const BLOCK = 512;
/** A word's record is its length, its number, the record of its longest prefix that is a word, and its code points. */
const HEAD = 3;
/** Stands for no word, where a record's place would be. */
export const NO_WORD = 0;
const NOT_YET = -1;
/** Searching from every place takes this many steps at most. Longer words are left to an automaton. */
const LONGEST_HASHED = 16;

/**
 * For one scan: the place and hash of each search that goes on, and from `LIKELY`, the place, length and hash of each
 * span that may be a word. An engine checks each array that a loop uses, on every turn, so one array holds both.
 */
let sharedRoom: Int32Array | undefined;
const LIKELY = 2 * BLOCK;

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
export class WordSet {
  /** A hash's top bits choose a cell. There it has one bit if a longer word starts so, and two if a word ends so. */
  private readonly filter: Int32Array;
  private readonly filterShift: number;
  /** Each slot is a word's hash and its record. */
  private readonly slots: Int32Array;
  private readonly slotShift: number;
  private readonly pool: Int32Array;
  private shortest = LONGEST_HASHED;
  private readonly longRecords: number[] = [];
  private longWords?: LongWords;
  /** By place in the text, once a block of it has needed them. */
  private longFound?: Int32Array;

  /** A bit for each place of the block last scanned at which a word starts. */
  readonly places = new Int32Array(BLOCK / 32);
  private readonly longestFound = new Int32Array(BLOCK);

  /** Words are numbered by their place in the list. Of equal words, the last counts. */
  constructor(words: readonly string[]) {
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

  /**
   * Finds the words that start in a block of up to `BLOCK` places. A text's blocks are scanned in order. All the
   * searches take their next step together and without branches, so that their cache misses overlap.
   */
  scan(codePoints: Int32Array, from: number, length: number): void {
    const { filter, filterShift, places } = this;
    const room = (sharedRoom ??= new Int32Array(LIKELY + 2 * BLOCK * LONGEST_HASHED + 2));
    if (from === 0) this.longFound = undefined;
    for (let cell = 0; cell < places.length; cell++) places[cell] = 0;
    // Few lists have a word of one character, and the first step of the others can take two.
    const firstSize = this.shortest > 1 ? 2 : 1;
    const last = Math.min(from + BLOCK, length - firstSize + 1);
    const carry = firstSize === 2 ? -1 : 0;
    let searches = 0;
    for (let start = from, before = extend(0, codePoints[from]) & carry; start < last; start++, searches += 2) {
      const codePoint = codePoints[start + firstSize - 1];
      room[searches] = start - from;
      room[searches + 1] = extend(before, codePoint);
      before = extend(0, codePoint) & carry;
    }
    let found = LIKELY;
    for (let size = firstSize; searches > 0; size++) {
      const count = searches;
      searches = 0;
      for (let search = 0; search < count; search += 2) {
        const place = room[search];
        const hash = room[search + 1];
        const bits = filter[hash >>> filterShift];
        room[searches] = place;
        room[searches + 1] = room[found + 1] = hash;
        room[found] = (place << 5) | size;
        searches += ((bits >> (hash >>> 11)) & 1) << 1;
        found += ((bits >> (hash >>> 6)) & (bits >> (hash >>> 1)) & 1) << 1;
      }
      if (size === LONGEST_HASHED) break;
      if (searches > 0 && from + room[searches - 2] + size === length) searches -= 2;
      for (let search = 0, next = from + size; search < searches; search += 2) {
        room[search + 1] = extend(room[search + 1], codePoints[next + room[search]]);
      }
    }
    if (found > LIKELY) this.confirm(codePoints, from, room, found);
    for (let search = 0; search < searches && this.longRecords.length > 0; search += 2) {
      this.longWords ??= new LongWords(this.pool, this.longRecords);
      this.longFound ??= this.longWords.find(codePoints, length);
      this.note(room[search], this.longFound[from + room[search]]);
    }
  }

  /** Looks up what the filter let through, which is in order of length. */
  private confirm(codePoints: Int32Array, from: number, likely: Int32Array, end: number): void {
    const { slots, pool, slotShift } = this;
    // This loop only brings into the cache what the next will read.
    let touched = 0;
    for (let at = LIKELY; at < end; at += 2) touched ^= pool[slots[((likely[at + 1] >>> slotShift) << 1) + 1]];
    likely[end] = touched;
    for (let at = LIKELY; at < end; at += 2) {
      const place = likely[at] >> 5;
      this.note(place, slots[this.slotOf(likely[at + 1], codePoints, from + place, likely[at] & 31) + 1]);
    }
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
