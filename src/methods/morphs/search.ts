import { KiremeError } from '../../support/errors.js';
import { codePointAt } from '../../text/characters.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import { addChild, createTrie, ROOT, spell, type Trie } from '../../text/trie.js';
import type { Costs } from './costs.js';
import { LONGEST_WORD } from './settings.js';

/** Every substring of the words, numbered so that trying a split needs no look-up. */
interface Substrings {
  readonly trie: Trie;
  /** For each substring, the node of its suffix without the first character. Its parent drops the last. */
  readonly tails: Int32Array;
  readonly words: Int32Array;
}

/** Keeps the search's tables under 2 GB. */
const MOST_SUBSTRINGS = 2 ** 25 - 1;

function indexSubstrings(words: readonly string[]): Substrings {
  const trie = createTrie(8 * words.length);
  const tails = [ROOT];
  const extend = (parent: number, codePoint: number): number => {
    const child = addChild(trie, parent, codePoint);
    if (child === tails.length) {
      if (child === MOST_SUBSTRINGS) {
        throw new KiremeError(
          'there are too many distinct words; drop the rarest, or use method mdl for unspaced text',
        );
      }
      tails.push(ROOT);
      if (parent !== ROOT) tails[child] = extend(tails[parent], codePoint);
    }
    return child;
  };
  const nodes = Int32Array.from(words, (word) =>
    [...word].reduce((node, one) => extend(node, codePointAt(one, 0)), ROOT),
  );
  return { trie, tails: Int32Array.from(tails), words: nodes };
}

/**
 * The recursive splitting of Creutz and Lagus (2002). A string is either a morph or split in two, the same way
 * wherever it occurs, so that resplitting one word also changes the words that contain it.
 */
export class SplitSearch {
  /** The substring that each word is. */
  readonly words: Int32Array;
  private readonly trie: Trie;
  private readonly tails: Int32Array;
  private readonly spellingCosts: Float64Array;
  private readonly counts: Float64Array;
  /** The two parts of a split substring, or `ROOT` for a morph. */
  private readonly lefts: Int32Array;
  private readonly rights: Int32Array;
  private readonly prefixes = new Int32Array(LONGEST_WORD + 1);
  private types = 0;
  private tokens = 0;
  private costOfTypes = 0;

  /** Starts with each word as a morph. The words are normalised, and at most `LONGEST_WORD` long. */
  constructor(
    corpus: ReadonlyMap<string, number>,
    private readonly costs: Costs,
  ) {
    ({ trie: this.trie, tails: this.tails, words: this.words } = indexSubstrings([...corpus.keys()]));
    const { size, parents, symbols } = this.trie;
    this.counts = new Float64Array(size);
    this.lefts = new Int32Array(size);
    this.rights = new Int32Array(size);
    this.spellingCosts = new Float64Array(size);
    const lengths = new Uint8Array(size);
    for (let node = 1; node < size; node++) {
      lengths[node] = lengths[parents[node]] + 1;
      this.spellingCosts[node] = this.spellingCosts[parents[node]] + costs.character(symbols[node]);
    }
    for (let node = 1; node < size; node++) this.spellingCosts[node] += costs.length(lengths[node]);
    [...corpus.values()].forEach((count, index) => this.add(this.words[index], count));
  }

  /** The cost of the lexicon and the corpus as they are now cut, in nats. */
  get cost(): number {
    return this.costOfTypes + this.costs.whole(this.types, this.tokens);
  }

  /** Changes how often a substring occurs, and with it the morphs that it is made of. */
  private add(node: number, change: number): void {
    const before = this.counts[node];
    const after = before + change;
    this.counts[node] = after;
    if (this.lefts[node] !== ROOT) {
      this.add(this.lefts[node], change);
      this.add(this.rights[node], change);
      if (after === 0) this.lefts[node] = ROOT;
      return;
    }
    this.tokens += change;
    this.costOfTypes += this.costs.frequency(after) - this.costs.frequency(before);
    if (before === 0 || after === 0) {
      this.types += Math.sign(change);
      this.costOfTypes += Math.sign(change) * this.spellingCosts[node];
    }
  }

  /** The cost if `count` more of each of two substrings occurred. `ROOT` on the right stands for nothing. */
  private costWith(left: number, right: number, count: number): number {
    const { costOfTypes } = this;
    this.add(left, count);
    if (right !== ROOT) this.add(right, count);
    const { cost } = this;
    this.add(left, -count);
    if (right !== ROOT) this.add(right, -count);
    // Restored rather than recomputed, so that rounding errors do not pile up over millions of trials.
    this.costOfTypes = costOfTypes;
    return cost;
  }

  /** Picks the cheapest of keeping a substring whole and each split in two, then does the same for the parts. */
  resplit(node: number): void {
    const { parents } = this.trie;
    let splits = 0;
    for (let prefix = parents[node]; prefix !== ROOT; prefix = parents[prefix]) this.prefixes[splits++] = prefix;
    if (splits === 0) return;
    const count = this.counts[node];
    this.add(node, -count);

    let bestCost = this.costWith(node, ROOT, count);
    let bestLeft = ROOT;
    let bestRight = ROOT;
    for (let right = this.tails[node]; right !== ROOT; right = this.tails[right]) {
      const left = this.prefixes[--splits];
      const cost = this.costWith(left, right, count);
      if (cost >= bestCost) continue;
      bestCost = cost;
      bestLeft = left;
      bestRight = right;
    }

    this.lefts[node] = bestLeft;
    this.rights[node] = bestRight;
    this.add(node, count);
    if (bestLeft === ROOT) return;
    this.resplit(bestLeft);
    if (bestRight !== bestLeft) this.resplit(bestRight);
  }

  private textOf(node: number): string {
    const codePoints: number[] = [];
    spell(this.trie, node, codePoints);
    return stringFromCodePoints(codePoints);
  }

  morphsOf(node: number): string[] {
    if (this.lefts[node] === ROOT) return [this.textOf(node)];
    return [...this.morphsOf(this.lefts[node]), ...this.morphsOf(this.rights[node])];
  }

  /** The morphs with their counts, commonest first. */
  lexicon(): Map<string, number> {
    const entries: [string, number][] = [];
    this.counts.forEach((count, node) => {
      if (count > 0 && this.lefts[node] === ROOT) entries.push([this.textOf(node), count]);
    });
    return new Map(entries.sort((first, second) => second[1] - first[1]));
  }
}
