// A hidden Markov model of Chinese: the treebank says which part of speech follows which, and the word lists say how
// common each word is. It reads 十分钟 as a numeral and a measure word, which counts of words alone cannot do.
import { corpusLines } from './files.js';
import { HAN, TOTAL, type Listed } from './zh-words.js';

interface TaggedWord {
  readonly word: string;
  readonly tag: string;
}

type Tally = Map<string, number>;

/** The tag of punctuation. */
const PAUSE = 'pause';
/** A word this common in the treebank is a tag of its own. */
const OWN_TAG_COUNT = 150;
/** The treebank's share in a word's frequency. */
const TREEBANK_SHARE = 0.25;
/** jieba's counts of single characters include the pieces of every word that it did not know. */
const SINGLE_DISCOUNT = 0.3;
const LEAST_TAG_SHARE = 0.04;

function add(tallies: Map<string, Tally>, key: string, item: string, amount = 1): void {
  const tally = tallies.get(key) ?? new Map<string, number>();
  tallies.set(key, tally.set(item, (tally.get(item) ?? 0) + amount));
}

function sumOf(tally: Tally | undefined): number {
  return [...(tally?.values() ?? [])].reduce((sum, count) => sum + count, 0);
}

function normalize(tallies: Map<string, Tally>): void {
  for (const tally of tallies.values()) {
    const sum = sumOf(tally);
    for (const [item, count] of tally) tally.set(item, count / sum);
  }
}

function readTagged(): TaggedWord[] {
  const rows = corpusLines('zh-gsd/train.conllu')
    .map((line) => line.split('\t'))
    .filter((cells) => cells.length > 4);
  const counts = new Map<string, Tally>();
  for (const [, word, , , tag] of rows) add(counts, word, tag);
  return rows.map(([, word, , coarse, fine]) => {
    if (coarse === 'PUNCT') return { word, tag: PAUSE };
    return { word, tag: (counts.get(word)?.get(fine) ?? 0) >= OWN_TAG_COUNT ? `${fine} ${word}` : fine };
  });
}

export class Grammar {
  private readonly tagShares: Tally = new Map();
  /** The probability of each tag after a tag. */
  private readonly transitions = new Map<string, Tally>();
  /** For each word, its probability given each of its tags. */
  private readonly tagsOfWord = new Map<string, Tally>();

  constructor(listed: readonly Listed[], countOf: (listed: Listed) => number) {
    const tagged = readTagged();
    const [seen, byKind, emissions] = Array.from({ length: 3 }, () => new Map<string, Tally>());
    const lists = new Map(listed.map((entry) => [entry.word, entry]));
    const kindOf = (word: string): string => `${lists.get(word)?.tag} ${word.length === 1}`;
    tagged.forEach(({ word, tag }, index) => {
      add(this.transitions, tagged[index - 1]?.tag ?? PAUSE, tag);
      this.tagShares.set(tag, (this.tagShares.get(tag) ?? 0) + 1 / tagged.length);
      if (HAN.test(word)) add(seen, word, tag);
    });
    const tags = [...this.transitions.keys()];
    for (const before of tags) for (const tag of tags) add(this.transitions, before, tag, 0.05);
    // A word that the treebank seldom has takes the tags of the others that jieba tags alike.
    for (const [word, tally] of seen) {
      for (const [tag, count] of tally) if (!tag.includes(' ')) add(byKind, kindOf(word), tag, count / sumOf(tally));
    }
    normalize(byKind);
    for (const word of new Set([...lists.keys(), ...seen.keys()])) {
      const [entry, own] = [lists.get(word), seen.get(word)];
      const inLists = entry
        ? (countOf(entry) / TOTAL) * (word.length === 1 && sumOf(own) < 5 ? SINGLE_DISCOUNT : 1)
        : 0;
      const frequency =
        (1 - TREEBANK_SHARE) * inLists + (TREEBANK_SHARE * Math.max(0, sumOf(own) - 0.8)) / tagged.length;
      const prior = byKind.get(kindOf(word)) ?? new Map([['NN', 1]]);
      for (const tag of new Set([...prior.keys(), ...(own?.keys() ?? [])])) {
        const share = ((own?.get(tag) ?? 0) + (prior.get(tag) ?? 0)) / (sumOf(own) + 1);
        if (share >= LEAST_TAG_SHARE) add(emissions, tag, word, frequency * share);
      }
    }
    normalize(this.transitions);
    normalize(emissions);
    for (const [tag, words] of emissions) for (const [word, share] of words) add(this.tagsOfWord, word, tag, share);
  }

  /** The probability of some words in a row, anywhere in a text, summed over their tags. */
  probabilityOf(words: readonly string[]): number {
    let paths: [tag: string | undefined, mass: number][] = [[undefined, 1]];
    for (const word of words) {
      const before = paths;
      paths = Array.from(this.tagsOfWord.get(word) ?? [], ([tag, emission]) => {
        const reach = (last: string | undefined): number =>
          (last === undefined ? this.tagShares.get(tag) : this.transitions.get(last)?.get(tag)) ?? 0;
        return [tag, emission * before.reduce((sum, [last, mass]) => sum + mass * reach(last), 0)];
      });
    }
    return paths.reduce((sum, [, mass]) => sum + mass, 0);
  }
}
