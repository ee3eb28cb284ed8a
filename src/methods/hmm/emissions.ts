import { CLASS, classOf, codePointsOf } from '../../text/characters.js';
import { normalize, stringFromCodePoints } from '../../text/normalize.js';
import { ABSENT } from '../../text/trie.js';
import { NO_ENTRY } from '../../words/lattice/lattice.js';
import { TrigramSpelling } from '../../words/lexicon/spelling.js';
import { entriesAt } from '../analysis/dictionary.js';
import { Guesser, type RareWord } from './guesser.js';
import type { TaggerModel } from './model.js';

/** A tag that a word may have. */
export interface Candidate {
  readonly tag: number;
  /** The word's number in the model's counts, or `NO_ENTRY` if the treebank never gave it this tag. */
  readonly entry: number;
  /** P(word | tag). For a word that the treebank lacks, it is yet to be multiplied by the word's own probability. */
  readonly probability: number;
  /** Absent if neither the treebank nor the dictionary has the word. */
  readonly lemma: string | undefined;
}

export interface Emission {
  readonly candidates: readonly Candidate[];
  /** Whether the treebank has the word. */
  readonly isKnown: boolean;
}

/** Words seen no more often than this show what unknown words are like. */
const RARE_COUNT = 10;
/** The guess from a known word's spelling weighs as much as this many of its occurrences. */
const GUESS_COUNT = 0.5;
/** A tag is tried if its probability is at least this share of that of the word's likeliest tag. */
const LEAST_SHARE = 0.01;
const MOST_CANDIDATES = 12;
const CACHED_WORDS = 100_000;
/** How much of a guess goes to the dictionary's tags, where they are also the treebank's. */
const DICTIONARY_SHARE = 0.7;
/** How much of a guess goes to the tags of the same word in lower case. */
const SMALL_LETTER_SHARE = 0.5;
const UNLISTED = 0;
const UNSEEN_LISTING = -1;

/** Roman numerals and circled letters are symbols, and have capitals too. */
function mayHoldCapital(text: Int32Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    if (classOf(text[at]) === CLASS.upper || classOf(text[at]) === CLASS.symbol) return true;
  }
  return false;
}

/** The tags that a word may have, and how likely each is to give it. */
export class Emissions {
  /** The treebank's words, normalised. */
  readonly forms: ReadonlySet<string>;
  readonly spelling: TrigramSpelling;
  /** P(tag), and last that of the sentence's end. */
  readonly tagShares: Float64Array;
  /** −ln of the chance that a word is new, by Good-Turing. */
  readonly unknownCost: number;
  private readonly tagIndexes: ReadonlyMap<string, number>;
  private readonly tokens: number;
  /** By node of the lexicon. */
  private readonly unigramCosts: Float32Array;
  private readonly listings = new Map([['', UNLISTED]]);
  private readonly guesser: Guesser;
  /** By a word's node in the lexicon, or else by −2 less its node in the dictionary. Other words have no key. */
  private readonly cache = new Map<number, Emission>();

  constructor(private readonly model: TaggerModel) {
    const { lexicon, dictionary, tags, sentences } = model;
    const entries = lexicon.entries();
    this.forms = new Set(entries.map(({ form }) => form));
    this.tagIndexes = new Map(tags.map((tag, index) => [tag, index]));
    this.tokens = sentences + this.countOf([...entries.keys()]);
    this.tagShares = new Float64Array(tags.length + 1);
    this.unigramCosts = new Float32Array(lexicon.nodeCount);
    const rareWords: RareWord[] = [];
    let hapaxes = 0;
    entries.forEach(({ form, count = 0 }, entry) => {
      const { codePoints } = normalize(form);
      const listing = this.listingOf(dictionary.find(codePoints));
      const node = lexicon.find(codePoints);
      const tag = this.tagOf(entry);
      const total = Math.max(count, this.countOf(entriesAt(lexicon, node)));
      this.unigramCosts[node] = Math.log(this.tokens / total);
      if (!this.listings.has(listing)) this.listings.set(listing, this.listings.size);
      if (total <= RARE_COUNT) rareWords.push({ codePoints, listing: this.listings.get(listing) ?? 0, tag });
      if (total === 1) hapaxes++;
      this.tagShares[tag] += count;
    });
    this.tagShares = this.tagShares.fill(sentences, -1).map((count) => count / this.tokens);
    this.unknownCost = -Math.log((hapaxes + 1) / (this.tokens + 1));
    this.spelling = new TrigramSpelling(Array.from(this.forms, codePointsOf));
    this.guesser = new Guesser(tags.length, rareWords);
  }

  /** −ln P(word), if the treebank has it. */
  unigramCost(text: Int32Array, start: number, end: number): number | undefined {
    const node = this.model.lexicon.find(text, start, end);
    return node === ABSENT ? undefined : this.unigramCosts[node];
  }

  /** A rare word may yet have a tag that it was never seen with. */
  of(text: Int32Array, start: number, end: number): Emission {
    const { lexicon, dictionary } = this.model;
    const node = lexicon.find(text, start, end);
    const key = node === ABSENT ? -dictionary.find(text, start, end) - 2 : node;
    let emission = this.cache.get(key);
    if (emission) return emission;
    const entries = entriesAt(lexicon, node);
    const total = this.countOf(entries);
    const probabilities = this.guess(text, start, end, key === ABSENT ? ABSENT : dictionary.find(text, start, end));
    if (total > 0) {
      probabilities.forEach((share, tag) => (probabilities[tag] = (GUESS_COUNT * share) / (total + GUESS_COUNT)));
      for (const entry of entries) probabilities[this.tagOf(entry)] += this.countOf([entry]) / (total + GUESS_COUNT);
    }
    const lemmaOf = (tag: number): string | undefined =>
      key === ABSENT ? undefined : this.lemmaOf(text, start, end, this.model.tags[tag]);
    const candidates = this.likeliest(probabilities, entries, total / this.tokens || 1, lemmaOf);
    emission = { candidates, isKnown: total > 0 };
    if (this.cache.size === CACHED_WORDS) this.cache.clear();
    if (key !== ABSENT) this.cache.set(key, emission);
    return emission;
  }

  /** The treebank's lemma for this tag, or the dictionary's, or else one for any tag. */
  private lemmaOf(text: Int32Array, start: number, end: number, tag: string): string | undefined {
    const form = stringFromCodePoints(text, start, end);
    let first: string | undefined;
    for (const source of [this.model.lexicon, this.model.dictionary]) {
      for (const entry of entriesAt(source, source.find(text, start, end))) {
        if (source.tags(entry).includes(tag)) return source.lemma(entry, form) ?? form;
        first ??= source.lemma(entry, form) ?? form;
      }
    }
    return first;
  }

  private tagOf(entry: number): number {
    return this.tagIndexes.get(this.model.lexicon.tags(entry)[0]) ?? 0;
  }

  private countOf(entries: readonly number[]): number {
    return entries.reduce((total, entry) => total + (this.model.lexicon.count(entry) ?? 0), 0);
  }

  /** The first two tags of each entry at a node of the dictionary. */
  private listedTags(node: number): string[][] {
    const { dictionary } = this.model;
    return entriesAt(dictionary, node).map((entry) => dictionary.tags(entry).slice(0, 2));
  }

  private listingOf(node: number): string {
    return [...new Set(this.listedTags(node).map((tags) => `${tags.join()}\n`))].sort().join('');
  }

  /** P(tag | word) without the word's own counts. `node` is the word's in the dictionary. */
  private guess(text: Int32Array, start: number, end: number, node: number): Float64Array {
    const { lexicon } = this.model;
    const listing = node === ABSENT ? UNLISTED : (this.listings.get(this.listingOf(node)) ?? UNSEEN_LISTING);
    const probabilities = this.guesser.guess(text, start, end, listing);
    if (node !== ABSENT) {
      const listed = this.listedTags(node).flatMap((tags) => tags.flatMap((tag) => this.tagIndexes.get(tag) ?? []));
      const weights = listed.map((tag): Weighted => [tag, probabilities[tag]]);
      mix(probabilities, DICTIONARY_SHARE, weights);
    }
    const form = mayHoldCapital(text, start, end) ? stringFromCodePoints(text, start, end) : '';
    if (form.toLowerCase() === form) return probabilities;
    const small = entriesAt(lexicon, lexicon.find(normalize(form.toLowerCase()).codePoints));
    const counts = small.map((entry): Weighted => [this.tagOf(entry), this.countOf([entry])]);
    mix(probabilities, SMALL_LETTER_SHARE, counts);
    return probabilities;
  }

  /** Turns P(tag | word) into P(word | tag) by Bayes's rule, for the tags worth trying, likeliest first. */
  private likeliest(
    probabilities: Float64Array,
    entries: readonly number[],
    wordShare: number,
    lemmaOf: (tag: number) => string | undefined,
  ): Candidate[] {
    const candidates: Candidate[] = [];
    for (let least = 0; candidates.length < MOST_CANDIDATES;) {
      let tag = 0;
      for (let other = 1; other < probabilities.length; other++)
        if (probabilities[other] > probabilities[tag]) tag = other;
      if (probabilities[tag] < least) break;
      least ||= LEAST_SHARE * probabilities[tag];
      const entry = entries.find((entry) => this.tagOf(entry) === tag);
      const probability = (probabilities[tag] * wordShare) / this.tagShares[tag];
      candidates.push({
        tag,
        entry: entry === undefined ? NO_ENTRY : this.model.wordNumbers[entry],
        probability,
        lemma: lemmaOf(tag),
      });
      probabilities[tag] = 0;
    }
    return candidates;
  }
}

type Weighted = readonly [tag: number, weight: number];

/** Moves a share of the probability to some tags, in proportion to their weights. */
function mix(probabilities: Float64Array, share: number, weights: readonly Weighted[]): void {
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  if (total === 0) return;
  for (let tag = 0; tag < probabilities.length; tag++) probabilities[tag] *= 1 - share;
  for (const [tag, weight] of weights) probabilities[tag] += (share * weight) / total;
}
