// The word classes of a language: what dictionaries say of each word. They let one labelled word stand for its kind.
import { ByteReader, ByteWriter, malformed } from '../../model/bytes.js';
import { oncePer } from '../../support/memo.js';
import { codePointAt } from '../../text/characters.js';

export interface WordClasses {
  /** Each tag's name in English, as a report shows it. */
  readonly tags: readonly string[];
  /**
   * Four bytes for each class: its tag, its tag by a second source, one more than the logarithm of its count to base 4,
   * and one more than a bit for each word list that has it. 0 stands for none, and class 0 has nothing else.
   */
  readonly classes: Uint8Array;
  /** For each UTF-16 unit, the one to read in its place: a traditional character is read as the simplified one. */
  readonly folding: Uint16Array;
  /** For each word, its hash and its class. */
  readonly hashes: Int32Array;
  readonly classOfWord: Uint16Array;
}

/** A word's hash is its folded code points as the digits of a number in this base, so that any span's is quick to get. */
export const HASH_BASE = 0x2f0b4c47;
/** In UTF-16 units, so that a word's length and what it shares with the one before fit in one byte. */
export const LONGEST_WORD = 15;

/** What the user's own input says of a word. These are the lowest bits of its entry in a `WordTable`. */
export const LABELLED = 1;
export const IN_DICTIONARY = 2;
export const TERM = 4;
export const FLAG_BITS = 3;
const CLASS_BITS = 13;
const ENTRY_MASK = 2 ** (FLAG_BITS + CLASS_BITS) - 1;

/** The filter has one number for every 8 slots of the table. */
const FILTER_SHIFT = 3;

export interface ClassedWord {
  /** Folded, and in the Basic Multilingual Plane. */
  readonly word: string;
  readonly tag?: string;
  readonly otherTag?: string;
  readonly count?: number;
  readonly lists: number;
}

/** Numbers things in the order in which they first come. */
function numberIn(numbers: Map<string, number>, key: string): number {
  if (!numbers.has(key)) numbers.set(key, numbers.size);
  return numbers.get(key) as number;
}

/**
 * The words are sorted, and each is stored as the length that it shares with the one before, and the rest. High and low
 * bytes go apart, which compresses better. `folding` has pairs of characters.
 */
export function writeWordClasses(words: readonly ClassedWord[], folding: readonly string[] = []): Uint8Array {
  const tags = new Map([['', 0]]);
  const classes = new Map([[String([0, 0, 0, 0]), 0]]);
  const classOf = ({ tag = '', otherTag = '', count = 0, lists }: ClassedWord): number => {
    const frequency = count < 1 ? 0 : 1 + ((31 - Math.clz32(count)) >> 1);
    return numberIn(classes, String([numberIn(tags, tag), numberIn(tags, otherTag), frequency, 1 + lists]));
  };
  const [lengths, stepHigh, stepLow, high, low, classHigh, classLow]: number[][] = [[], [], [], [], [], [], []];
  // Most words are rare, so taking those first gives the commonest classes numbers of one byte.
  [...words].sort((one, other) => (one.count ?? 0) - (other.count ?? 0)).forEach(classOf);
  let previous = '';
  for (const entry of [...words].sort((one, other) => (one.word < other.word ? -1 : 1))) {
    const { word } = entry;
    let shared = 0;
    while (word[shared] === previous[shared]) shared++;
    lengths.push((shared << 4) | word.length);
    const step = word.charCodeAt(shared) - (previous.charCodeAt(shared) || 0);
    stepHigh.push(step >> 8);
    stepLow.push(step);
    for (let index = shared + 1; index < word.length; index++) {
      high.push(word.charCodeAt(index) >> 8);
      low.push(word.charCodeAt(index));
    }
    classHigh.push(classOf(entry) >> 8);
    classLow.push(classOf(entry));
    previous = word;
  }
  if (classes.size > 2 ** CLASS_BITS) throw new RangeError(`there are too many word classes: ${classes.size}`);
  const writer = new ByteWriter().json([...tags.keys()]).json(folding);
  const fields = [...classes.keys()].flatMap((key) => key.split(',').map(Number));
  for (const bytes of [fields, lengths, stepHigh, stepLow, high, low, classHigh, classLow]) {
    writer.bytes(Uint8Array.from(bytes));
  }
  return writer.finish();
}

export const readWordClasses = oncePer((bytes: Uint8Array): WordClasses => {
  const reader = new ByteReader(bytes);
  const tags = reader.strings();
  const folding = new Uint16Array(2 ** 16);
  for (let unit = 0; unit < folding.length; unit++) folding[unit] = unit;
  for (const pair of reader.strings()) folding[pair.charCodeAt(0)] = pair.charCodeAt(1);
  const [classes, lengths, stepHigh, stepLow, high, low, classHigh, classLow] = Array.from({ length: 8 }, () =>
    reader.bytes(),
  );
  const hashes = new Int32Array(lengths.length);
  const classOfWord = new Uint16Array(lengths.length);
  // The units of the word before, and the hash of each of its prefixes.
  const units = new Uint16Array(LONGEST_WORD + 1);
  const prefixes = new Int32Array(LONGEST_WORD + 2);
  let next = 0;
  for (let word = 0; word < lengths.length; word++) {
    const shared = lengths[word] >> 4;
    const length = lengths[word] & 15;
    units[shared] += (stepHigh[word] << 8) | stepLow[word];
    for (let index = shared; index < length; index++) {
      if (index > shared) units[index] = (high[next] << 8) | low[next++];
      prefixes[index + 1] = Math.imul(prefixes[index], HASH_BASE) + units[index];
    }
    units[length] = 0;
    hashes[word] = prefixes[length];
    classOfWord[word] = (classHigh[word] << 8) | classLow[word];
    if (4 * classOfWord[word] >= classes.length) throw malformed('a word has an unknown class');
  }
  if (next !== high.length || classes.length === 0) throw malformed('its word classes do not agree with their lengths');
  return { tags, classes, folding, hashes, classOfWord };
});

/** The hash of a normalised word. */
export function hashOfWord(word: string, { folding }: WordClasses): number {
  let hash = 0;
  for (let index = 0; index < word.length; index++) {
    const codePoint = codePointAt(word, index);
    if (codePoint > 0xffff) index++;
    hash = (Math.imul(hash, HASH_BASE) + (codePoint > 0xffff ? codePoint : folding[codePoint])) | 0;
  }
  return hash;
}

/** Finds a word's entry by its hash: its class, and below that its flags. A slot also holds 16 bits of the hash. */
export class WordTable {
  readonly slots: Int32Array;
  private readonly shift: number;
  /** A Bloom filter with both of a word's bits in one number. The kernel asks it first, as it is far smaller. */
  readonly filter: Int32Array;

  /** `flagged` has normalised words, each list with the flags that it gives. */
  constructor(
    readonly wordClasses: WordClasses,
    flagged: readonly (readonly [flags: number, words: readonly string[]])[],
  ) {
    const { hashes, classOfWord } = wordClasses;
    const count = flagged.reduce((sum, [, words]) => sum + words.length, hashes.length);
    this.shift = Math.clz32(2 * count + 32);
    const size = 2 ** (32 - this.shift);
    const shared = flagged.length > 0 ? tableWithoutFlags(wordClasses) : undefined;
    if (shared?.slots.length === size) {
      [this.slots, this.filter] = [shared.slots.slice(), shared.filter.slice()];
    } else {
      [this.slots, this.filter] = [new Int32Array(size), new Int32Array(size >> FILTER_SHIFT)];
      for (let word = 0; word < hashes.length; word++) this.add(hashes[word], classOfWord[word] << FLAG_BITS);
    }
    for (const [flags, words] of flagged) for (const word of words) this.add(hashOfWord(word, wordClasses), flags);
  }

  /** The bits of a hash that its slot holds. They are never all 0, which marks a free slot. */
  private static checkOf(hash: number): number {
    return Math.imul(hash ^ (hash >>> 13), 0x85ebca6b) & ~ENTRY_MASK || ~ENTRY_MASK;
  }

  private slotOf(hash: number): number {
    const { slots } = this;
    const check = WordTable.checkOf(hash);
    let slot = Math.imul(hash, 0x9e3779b1) >>> this.shift;
    while (slots[slot] !== 0 && (slots[slot] & ~ENTRY_MASK) !== check) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private add(hash: number, bits: number): void {
    const mixed = Math.imul(hash, 0x9e3779b1);
    this.filter[mixed >>> (this.shift + FILTER_SHIFT)] |= (1 << mixed) | (1 << (mixed >> 5));
    const slot = this.slotOf(hash);
    // Of two words whose hashes collide, the first keeps its class.
    this.slots[slot] = this.slots[slot] === 0 ? WordTable.checkOf(hash) | bits : this.slots[slot] | (bits & 7);
  }

  entryOf(hash: number): number {
    return this.slots[this.slotOf(hash)] & ENTRY_MASK;
  }

  /** Turns a flag of a word that the table has on or off. */
  toggle(hash: number, flag: number): void {
    this.slots[this.slotOf(hash)] ^= flag;
  }
}

/** Copying it is far quicker than making it, which counts when a program retrains after every sentence. */
const tableWithoutFlags = oncePer((wordClasses: WordClasses): WordTable => new WordTable(wordClasses, []));
