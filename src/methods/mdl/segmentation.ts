import { characterView, type CharacterView } from '../../text/character-view.js';
import { markGraphemes, markWhitespace } from '../../text/graphemes.js';
import { rawSentence, UNKNOWN } from '../../text/sentence.js';
import { ABSENT, childOf, findSpan } from '../../text/trie.js';
import { DescriptionLength, type Pair } from './description-length.js';

/** Normalised text without whitespace, and what is known of its gaps. A boundary parts each two lines. */
export type Corpus = Pick<CharacterView, 'codePoints' | 'marks'>;

/** No word grows longer unless its gaps cannot be cut, so that each step of a search takes bounded time. */
export const MAX_WORD_LENGTH = 32;

export function toCorpus(lines: readonly string[]): Corpus {
  const sentence = rawSentence(lines.join('\n'));
  markGraphemes(sentence);
  markWhitespace(sentence);
  const { codePoints, marks } = characterView(sentence);
  return { codePoints, marks };
}

/** A hypothesis: where a corpus is cut, and the description length that follows from it. */
export class Segmentation {
  /** By position, the word that starts there; stale inside words. */
  readonly wordAt: Int32Array;
  private readonly pair: Pair = { start: 0, middle: 0, end: 0, left: ABSENT, right: ABSENT, whole: ABSENT };

  /** `cuts` has 1 at each gap that is cut, both ends among them. `cost` may already count the words of other text. */
  constructor(
    readonly corpus: Corpus,
    readonly cuts: Uint8Array,
    readonly cost = new DescriptionLength(),
  ) {
    this.wordAt = new Int32Array(corpus.codePoints.length);
    this.countWords(0, this.wordAt.length);
  }

  /** Takes on other cuts, and recounts only the words that change. */
  recut(wanted: Uint8Array): void {
    const { cost, cuts, wordAt } = this;
    const { codePoints } = this.corpus;
    for (let gap = 1; gap < cuts.length; gap++) {
      if (cuts[gap] === wanted[gap]) continue;
      const from = this.cutBefore(gap);
      while (cuts[gap] === 0 || wanted[gap] === 0) gap++;
      for (let start = from, end; start < gap; start = end) {
        end = this.cutAfter(start);
        cost.add(codePoints, start, end, -1, wordAt[start]);
      }
      for (let inner = from + 1; inner < gap; inner++) cuts[inner] = wanted[inner];
      this.countWords(from, gap);
    }
  }

  private countWords(from: number, to: number): void {
    for (let start = from, end; start < to; start = end) {
      end = this.cutAfter(start);
      this.wordAt[start] = this.cost.add(this.corpus.codePoints, start, end, 1);
    }
  }

  cutBefore(gap: number): number {
    let cut = gap - 1;
    while (this.cuts[cut] === 0) cut--;
    return cut;
  }

  cutAfter(gap: number): number {
    let cut = gap + 1;
    while (this.cuts[cut] === 0) cut++;
    return cut;
  }

  isFree(gap: number): boolean {
    return this.corpus.marks[gap] === UNKNOWN;
  }

  /** The stretches on either side of a gap, up to the nearest cuts. The next call overwrites the result. */
  pairAt(gap: number): Pair {
    const { pair, wordAt } = this;
    const { trie } = this.cost;
    const { codePoints } = this.corpus;
    pair.start = this.cutBefore(gap);
    pair.middle = gap;
    pair.end = this.cutAfter(gap);
    if (this.cuts[gap] === 0) {
      pair.whole = wordAt[pair.start];
      pair.left = pair.whole;
      for (let end = pair.end; end > gap; end--) pair.left = trie.parents[pair.left];
      pair.right = findSpan(trie, codePoints, gap, pair.end);
    } else {
      pair.left = wordAt[pair.start];
      pair.right = wordAt[gap];
      pair.whole = pair.left;
      for (let index = gap; index < pair.end && pair.whole !== ABSENT; index++) {
        pair.whole = childOf(trie, pair.whole, codePoints[index]);
      }
    }
    return pair;
  }

  /**
   * Splits at all of the first `count` gaps, or merges at all if they are cut, provided that this shortens the code.
   * They must have the same pair of strings around them, and those pairs must not overlap.
   */
  tryToggling(gaps: ArrayLike<number>, count: number): boolean {
    const { cost, cuts, wordAt } = this;
    const { codePoints } = this.corpus;
    const pair = this.pairAt(gaps[0]);
    const { start, middle, end } = pair;
    const times = cuts[middle] === 0 ? count : -count;
    if (times < 0 && end - start > MAX_WORD_LENGTH) return false;
    if (!cost.gainsBySplitting(codePoints, pair, times)) return false;
    const whole = cost.add(codePoints, start, end, -times, pair.whole);
    const left = cost.add(codePoints, start, middle, times, pair.left);
    const right = cost.add(codePoints, middle, end, times, pair.right);
    for (let index = 0; index < count; index++) {
      const gap = gaps[index];
      cuts[gap] ^= 1;
      wordAt[gap - (middle - start)] = times > 0 ? left : whole;
      wordAt[gap] = right;
    }
    return true;
  }
}
