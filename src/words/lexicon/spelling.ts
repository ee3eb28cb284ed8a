/** The cost of a word that a lexicon lacks, by how its words are spelled. Each counts once: new words are like rare ones. */
import { CLASS_NAMES, classOf, EDGE } from '../../text/characters.js';
import { ABSENT, ROOT } from '../../text/trie.js';
import { Counts } from './counts.js';

type Word = ArrayLike<number>;

const CLASSES = CLASS_NAMES.length;

/** Visits each character of a word and then its end, with the two before. `EDGE` stands before a word, and ends it. */
function forEachStep(word: Word, visit: (beforeLast: number, last: number, next: number, place: number) => void): void {
  for (let at = 0; at <= word.length; at++) {
    visit(at > 1 ? word[at - 2] : EDGE, at > 0 ? word[at - 1] : EDGE, at < word.length ? word[at] : EDGE, at);
  }
}

/** A Markov model of the characters of a word. */
export abstract class Spelling {
  /** How many places at the start of a word it tells apart. All later ones are alike. */
  abstract readonly places: number;

  /** Adds to a total the cost of `next`, which is a character or `EDGE`, at a place in a word, counted from 0. */
  protected abstract addStep(total: number, beforeLast: number, last: number, next: number, place: number): number;

  /** The same, for the step at an index of a text. */
  add(total: number, text: Word, at: number, place: number, next: number): number {
    if (total === Infinity) return total;
    return this.addStep(total, place > 1 ? text[at - 2] : EDGE, place > 0 ? text[at - 1] : EDGE, next, place);
  }

  costOf(word: Word): number {
    let cost = 0;
    forEachStep(word, (beforeLast, last, next, place) => (cost += this.addStep(0, beforeLast, last, next, place)));
    return cost;
  }
}

/** `caution` is as in `Counts.smooth`, and `unseen` is what a new character backs off to within its group. */
const SMOOTHING = {
  word: { caution: 2, unseen: 1 / 1000, groups: CLASSES, groupOf: classOf },
  morph: { caution: 1, unseen: 1 / 100, groups: 1, groupOf: (): number => 0 },
};
const [NGRAMS, UNIGRAMS, GROUP_BIGRAMS] = [1, 2, 3];

/** What pricing a text needs of one character. */
interface Character {
  /** Its contexts: anywhere, and as the first of a word. */
  readonly context: number;
  readonly asFirst: number;
  readonly group: number;
  readonly inGroup: number;
  /** P(the word ends | this character). */
  readonly beforeEnd: number;
  /** The costs of starting a word with it, and of a word of it alone. */
  readonly first: number;
  readonly alone: number;
}

/**
 * Character trigrams with Witten-Bell smoothing, in nats. Words back off to character classes, which tell scripts
 * apart. Morphs are in one alphabet, and back off to single letters.
 */
export class TrigramSpelling extends Spelling {
  readonly places = 2;
  private readonly counts: Counts;
  private readonly smoothing: (typeof SMOOTHING)[keyof typeof SMOOTHING];
  /** P(group | the group before). */
  private readonly groupBigrams: Float64Array;
  private readonly characters = new Map<number, Character>();

  constructor(words: readonly Word[], unit: keyof typeof SMOOTHING = 'word') {
    super();
    const counts = (this.counts = new Counts(4 * words.length));
    const { groups, groupOf } = (this.smoothing = SMOOTHING[unit]);
    // Each table's context is its own number. A bigram is also the context of the trigrams that go on from it.
    for (const table of [NGRAMS, UNIGRAMS, GROUP_BIGRAMS]) counts.open(ROOT, table);
    for (const word of words) {
      forEachStep(word, (beforeLast, last, next) => {
        counts.add(counts.open(counts.open(NGRAMS, beforeLast), last), next);
        counts.add(counts.open(NGRAMS, last), next);
        counts.add(counts.open(UNIGRAMS, groupOf(next)), next);
        counts.add(counts.open(GROUP_BIGRAMS, groupOf(last)), groupOf(next));
      });
    }
    this.groupBigrams = new Float64Array(groups * CLASSES).map((_, pair) =>
      counts.smooth(counts.find(GROUP_BIGRAMS, Math.floor(pair / CLASSES)), pair % CLASSES, 1 / groups, 1),
    );
  }

  /** Gives the cost of any span of a text in constant time. */
  pricesIn(text: Word): (start: number, end: number) => number {
    const { counts, groupBigrams } = this;
    const { caution } = this.smoothing;
    // A longer word costs a part that depends on its start, and a part that depends on its end.
    const [ALONE, FROM, TO] = [0, 1, 2];
    const parts = new Float64Array(3 * (text.length + 1));
    let last = this.characterOf(EDGE);
    for (let at = 0, lastPair = ABSENT, total = 0; at < text.length; at++) {
      const next = this.characterOf(text[at]);
      parts[3 * at + ALONE] = next.alone;
      if (at > 0) {
        const pair = counts.find(last.context, text[at]);
        // Most pairs were never seen, and then no trigram with them needs looking up.
        const outcome = pair === ABSENT ? ABSENT : text[at];
        const unigram = groupBigrams[last.group * CLASSES + next.group] * next.inGroup;
        const bigram = counts.smooth(last.context, outcome, unigram, caution);
        total -= Math.log(counts.smooth(lastPair, outcome, bigram, caution));
        parts[3 * (at - 1) + FROM] =
          last.first - Math.log(counts.smooth(last.asFirst, outcome, bigram, caution)) - total;
        parts[3 * (at + 1) + TO] = total - Math.log(counts.smooth(pair, EDGE, next.beforeEnd, caution));
        lastPair = pair;
      }
      last = next;
    }
    return (start, end) =>
      end - start === 1 ? parts[3 * start + ALONE] : parts[3 * start + FROM] + parts[3 * end + TO];
  }

  protected addStep(total: number, beforeLast: number, last: number, next: number): number {
    const { counts } = this;
    const context = counts.find(counts.find(NGRAMS, beforeLast), last);
    return total - Math.log(counts.smooth(context, next, this.bigram(last, next), this.smoothing.caution));
  }

  private bigram(last: number, next: number): number {
    const { groupOf, caution } = this.smoothing;
    const unigram = this.groupBigrams[groupOf(last) * CLASSES + groupOf(next)] * this.inGroup(next);
    return this.counts.smooth(this.counts.find(NGRAMS, last), next, unigram, caution);
  }

  private inGroup(character: number): number {
    const { groupOf, unseen } = this.smoothing;
    return this.counts.smooth(this.counts.find(UNIGRAMS, groupOf(character)), character, unseen, 1);
  }

  private characterOf(codePoint: number): Character {
    const { counts, characters } = this;
    let character = characters.get(codePoint);
    if (character) return character;
    character = {
      context: counts.find(NGRAMS, codePoint),
      asFirst: counts.find(counts.find(NGRAMS, EDGE), codePoint),
      group: this.smoothing.groupOf(codePoint),
      inGroup: this.inGroup(codePoint),
      beforeEnd: this.bigram(codePoint, EDGE),
      first: this.addStep(0, EDGE, EDGE, codePoint),
      alone: this.costOf([codePoint]),
    };
    characters.set(codePoint, character);
    return character;
  }
}

/** A class, or the end of the word. */
const OUTCOMES = CLASSES + 1;

/**
 * A chain over classes and the first four places, and a character for each class, in bits. It learns, say, that Han
 * words are short and katakana words long. Induced lexicons use it.
 */
export class ClassSpelling extends Spelling {
  readonly places = 4;
  // The counts start above zero, so that nothing is impossible.
  private readonly steps = new Float64Array((this.places + 1) * CLASSES * OUTCOMES).fill(0.1);
  private readonly classCounts = new Float64Array(CLASSES).fill(1);
  private readonly characterCounts = new Uint32Array(EDGE + 1);
  /** A search asks for each character at every place, so the last one's bits are kept. */
  private character = EDGE;
  private characterBits = 0;

  constructor(words: Iterable<Word>) {
    super();
    for (const word of words) {
      forEachStep(word, (_, last, next, place) => {
        this.steps[this.stepOf(last, next, place)]++;
        this.classCounts[classOf(next)]++;
        this.characterCounts[next]++;
      });
    }
    for (let start = 0; start < this.steps.length; start += OUTCOMES) {
      const row = this.steps.subarray(start, start + OUTCOMES);
      const total = row.reduce((sum, count) => sum + count);
      row.set(row.map((count) => Math.log2(total / count)));
    }
  }

  protected addStep(total: number, _: number, last: number, next: number, place: number): number {
    if (next !== EDGE && next !== this.character) {
      this.character = next;
      this.characterBits = Math.log2(this.classCounts[classOf(next)] / (this.characterCounts[next] + 0.5));
    }
    return total + this.steps[this.stepOf(last, next, place)] + (next === EDGE ? 0 : this.characterBits);
  }

  private stepOf(last: number, next: number, place: number): number {
    return (
      (Math.min(place, this.places) * CLASSES + classOf(last)) * OUTCOMES + (next === EDGE ? CLASSES : classOf(next))
    );
  }
}
