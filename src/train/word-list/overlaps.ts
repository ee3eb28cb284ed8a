// Overlapping ambiguity, where a listed word should give way: 和服 is no word in 和服务, which is far likelier to be 和 and 服务.
import { WORD_LIST } from './settings.js';

const COST = WORD_LIST.overlaps;
const MOST_WORDS = 30_000;

function addTo(index: Map<string, string[]>, key: string, word: string): void {
  if (!index.get(key)?.push(word)) index.set(key, [word]);
}

export class Overlaps {
  private readonly costs: Map<string, number>;
  /** The known words by each of their proper prefixes and suffixes, commonest first. */
  private readonly byPrefix = new Map<string, string[]>();
  private readonly bySuffix = new Map<string, string[]>();

  /** `vocabulary` is commonest first. */
  constructor(vocabulary: readonly string[]) {
    this.costs = new Map(vocabulary.map((word, rank) => [word, COST.firstRank + Math.log(rank + 2)]));
    for (const word of vocabulary.slice(0, MOST_WORDS)) {
      for (let split = 1; split < word.length; split++) {
        addTo(this.byPrefix, word.slice(0, split), word);
        addTo(this.bySuffix, word.slice(split), word);
      }
    }
  }

  private costOf(word: string): number {
    return this.costs.get(word) ?? COST.unknownCharacter * word.length;
  }

  /** The strings in which a known word crosses an edge of `word` and clearly wins, likeliest first. */
  of(word: string, most: number): string[] {
    const found: { text: string; cost: number }[] = [];
    for (let split = 1; split < word.length; split++) {
      const [head, tail] = [word.slice(0, split), word.slice(split)];
      const consider = (inside: string, crossing: string, outside: string, text: string): void => {
        const cost = this.costOf(inside) + this.costOf(crossing);
        if (cost + COST.clearMargin < COST.listedWord + this.costOf(outside)) found.push({ text, cost });
      };
      for (const crossing of (this.costs.has(head) && this.byPrefix.get(tail)?.slice(0, most)) || []) {
        consider(head, crossing, crossing.slice(tail.length), head + crossing);
      }
      for (const crossing of (this.costs.has(tail) && this.bySuffix.get(head)?.slice(0, most)) || []) {
        consider(tail, crossing, crossing.slice(0, -head.length), crossing + tail);
      }
    }
    return found
      .sort((one, other) => one.cost - other.cost)
      .slice(0, most)
      .map(({ text }) => text);
  }
}
