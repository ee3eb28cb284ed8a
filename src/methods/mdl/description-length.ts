import { doubled } from '../../support/arrays.js';
import { EDGE } from '../../text/characters.js';
import { ABSENT, addSpan, createTrie, spell, type Trie } from '../../text/trie.js';
import { timesLog } from '../../statistics/information.js';

/** Bits. A smaller gain may be rounding error, and would let a split and a merge undo each other for ever. */
const LEAST_GAIN = 1e-6;

/** Items coded by their own frequencies, with running totals so that a change rescans nothing. */
class Code {
  total = 0;
  kinds = 0;
  /** Σ n log₂ n over the kinds: the paper's −T₁. */
  concentration = 0;

  recount(before: number, after: number): void {
    this.total += after - before;
    this.kinds += Number(after > 0) - Number(before > 0);
    this.concentration += timesLog(after) - timesLog(before);
  }

  /** The Shannon-Fano code of the items, and half of log₂ `size` for each free parameter. */
  bits(size: number): number {
    if (this.total === 0) return 0;
    return timesLog(this.total) - this.concentration + ((this.kinds - 1) / 2) * Math.log2(size);
  }
}

/** Two neighbouring stretches of a text, with the lexicon's nodes (or `ABSENT`) for each and for both together. */
export interface Pair {
  start: number;
  middle: number;
  end: number;
  left: number;
  right: number;
  whole: number;
}

/** 1 if a change of count brings a type into the lexicon, -1 if it takes one out. */
function entering(count: number, change: number): number {
  return Number(count + change > 0) - Number(count > 0);
}

function repeats(text: Int32Array, { start, middle, end }: Pair): boolean {
  if (middle - start !== end - middle) return false;
  for (let index = start; index < middle; index++) if (text[index] !== text[index + middle - start]) return false;
  return true;
}

/**
 * A lexicon with counts, and the length of the two-part code (Zhikov, 3.1.2) that sends it and then the text:
 * L(D|M) + L(θ|M) for the words, and L(D′|M′) + L(θ′|M′) for the characters that spell the lexicon.
 */
export class DescriptionLength {
  readonly trie: Trie = createTrie();
  /** The number of characters in the text. */
  characters = 0;
  private counts = new Int32Array(1024);
  private readonly characterCounts = new Int32Array(EDGE);
  private readonly words = new Code();
  private readonly spelling = new Code();

  get bits(): number {
    return this.words.bits(this.characters) + this.spelling.bits(this.spelling.total);
  }

  countOf(word: number): number {
    return word === ABSENT ? 0 : this.counts[word];
  }

  /** Adds occurrences of a span, or takes them away, and returns its node. */
  add(text: ArrayLike<number>, start: number, end: number, change: number, known: number = ABSENT): number {
    const word = known === ABSENT ? addSpan(this.trie, text, start, end) : known;
    while (this.trie.size > this.counts.length) this.counts = doubled(this.counts);
    const count = this.counts[word];
    this.respell(text, start, end, entering(count, change));
    this.words.recount(count, count + change);
    this.counts[word] += change;
    this.characters += change * (end - start);
    return word;
  }

  /**
   * Whether the code gets shorter when `times` occurrences of a pair's whole are split; for a negative number, when
   * so many of the pair are merged.
   */
  gainsBySplitting(text: Int32Array, pair: Pair, times: number): boolean {
    const whole = this.countOf(pair.whole);
    const left = this.countOf(pair.left);
    const right = this.countOf(pair.right);
    // The halves of a repeat ("byebye") are one type, whose count changes twice over.
    const leftChange = repeats(text, pair) ? 2 * times : times;
    const rightChange = 2 * times - leftChange;
    const wholeEnters = entering(whole, -times);
    const leftEnters = entering(left, leftChange);
    const rightEnters = entering(right, rightChange);
    const { total } = this.words;
    let change = timesLog(total + times) - timesLog(total);
    change -= timesLog(whole - times) - timesLog(whole);
    change -= timesLog(left + leftChange) - timesLog(left);
    change -= timesLog(right + rightChange) - timesLog(right);
    if (wholeEnters === 0 && leftEnters === 0 && rightEnters === 0) return change < -LEAST_GAIN;

    change += ((wholeEnters + leftEnters + rightEnters) / 2) * Math.log2(this.characters);
    const leftCopies = wholeEnters + leftEnters;
    const rightCopies = wholeEnters + rightEnters;
    // More characters to spell never make a code shorter.
    if (change >= 0 && leftCopies >= 0 && rightCopies >= 0) return false;
    const { concentration } = this.spelling;
    change -= this.spelling.bits(this.spelling.total);
    this.respell(text, pair.start, pair.middle, leftCopies);
    this.respell(text, pair.middle, pair.end, rightCopies);
    change += this.spelling.bits(this.spelling.total);
    this.respell(text, pair.middle, pair.end, -rightCopies);
    this.respell(text, pair.start, pair.middle, -leftCopies);
    this.spelling.concentration = concentration;
    return change < -LEAST_GAIN;
  }

  /** The bits that a type takes: its tokens in the text, its spelling, and its part of the parameters. */
  contribution(word: number): number {
    const { words, spelling } = this;
    const characters: number[] = [];
    spell(this.trie, word, characters);
    let bits = this.counts[word] * Math.log2(words.total / this.counts[word]);
    for (const character of characters) bits += Math.log2(spelling.total / this.characterCounts[character]);
    const parameters =
      (words.kinds - 1) * Math.log2(this.characters) + (spelling.kinds - 1) * Math.log2(spelling.total);
    return bits + parameters / 2 / words.kinds;
  }

  /** The types in use, the least contribution first. */
  typesByContribution(): number[] {
    const types: number[] = [];
    const bits = new Float64Array(this.trie.size);
    for (let word = 1; word < this.trie.size; word++) {
      if (this.counts[word] === 0) continue;
      types.push(word);
      bits[word] = this.contribution(word);
    }
    return types.sort((first, second) => bits[first] - bits[second]);
  }

  private respell(text: ArrayLike<number>, start: number, end: number, copies: number): void {
    if (copies === 0) return;
    for (let index = start; index < end; index++) {
      const count = this.characterCounts[text[index]];
      this.spelling.recount(count, count + copies);
      this.characterCounts[text[index]] += copies;
    }
  }
}
