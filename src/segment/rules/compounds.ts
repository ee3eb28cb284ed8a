/** Dictionary words that a model's standard cuts apart, such as 图书馆, and the joining of tokens that spell one. */
import { UsageError } from '../../support/errors.js';
import { codePointAt, COMPOSES, normalizeCodePoint, propertiesOf } from '../../text/characters.js';
import { normalizeString } from '../../text/normalize.js';
import { BOUNDARY, NO_BOUNDARY, tokenEnds, type Sentence, type WordAnnotation } from '../../text/sentence.js';
import { ABSENT, addString, childOf, createTrie, ROOT, type Trie } from '../../text/trie.js';
import { readWordList } from '../../model/word-list.js';
import type { Decoder } from '../decoder.js';
import { sectionOf, type ModelFile } from '../../model/model-file.js';
import type { Token } from '../tokens.js';

export const COMPOUNDS_SECTION = 'compounds';

/** The normalised compounds that a model stores, if it stores any. */
export function readCompounds(file: ModelFile): string[] | undefined {
  return file.sections.has(COMPOUNDS_SECTION) ? readWordList(sectionOf(file, COMPOUNDS_SECTION)) : undefined;
}

/** A compound's tags are those of its last part, which is the head in Japanese and Chinese. */
export function joinAnnotations(parts: readonly WordAnnotation[], text: string): WordAnnotation {
  const [{ start }, head] = [parts[0], parts[parts.length - 1]];
  const lemma = head.lemma === undefined ? undefined : text.slice(start, head.start) + head.lemma;
  const [reading, pronunciation] = (['reading', 'pronunciation'] as const).map((field) =>
    parts.every((part) => part[field]) ? parts.map((part) => part[field]).join('') : undefined,
  );
  const guessedReading = (reading !== undefined && parts.some((part) => part.guessedReading)) || undefined;
  return { ...head, start, lemma, reading, pronunciation, guessedReading };
}

function hashWith(hash: number, symbol: number): number {
  return Math.imul(hash ^ symbol, 0x9e3779b1);
}

export class Compounds {
  private readonly trie: Trie;
  private readonly isWord: Uint8Array;
  /** A bit for the hash of each start of a compound. It fits in a processor's cache, as the trie does not. */
  private readonly starts: Uint8Array;
  private readonly shift: number;

  constructor(words: readonly string[]) {
    this.trie = createTrie(2 * words.length);
    const nodes = words.map((word) => addString(this.trie, word));
    this.isWord = new Uint8Array(this.trie.size);
    for (const node of nodes) this.isWord[node] = 1;
    const { size, parents, symbols } = this.trie;
    const hashes = new Int32Array(size);
    this.shift = Math.clz32(size) - 3;
    this.starts = new Uint8Array(2 ** (29 - this.shift));
    for (let node = 1; node < size; node++) {
      const bit = (hashes[node] = hashWith(hashes[parents[node]], symbols[node])) >>> this.shift;
      this.starts[bit >> 3] |= 1 << (bit & 7);
    }
  }

  /** The node after one more token, or `ABSENT`. */
  private follow(from: number, text: string, start: number, end: number): number {
    let node = from;
    for (let index = start; index < end && node !== ABSENT; index++) {
      const codePoint = codePointAt(text, index);
      if (codePoint > 0xffff) index++;
      if (index + 1 < end && propertiesOf(text.charCodeAt(index + 1)) & COMPOSES) {
        const composed = [...normalizeString(text.slice(start, end))];
        return composed.reduce((parent, character) => childOf(this.trie, parent, codePointAt(character, 0)), from);
      }
      node = childOf(this.trie, node, normalizeCodePoint(codePoint));
    }
    return node;
  }

  has(word: string): boolean {
    return this.isWord[this.follow(ROOT, word, 0, word.length)] === 1;
  }

  /** Where the shortest compound that starts at `start` and goes past `after` ends, or 0 if none does by `limit`. */
  nextEnd(text: string, start: number, after: number, limit: number): number {
    let hash = 0;
    for (let at = start; at <= after && at < limit; at++) {
      const unit = text.charCodeAt(at);
      const codePoint = (unit & 0xfc00) === 0xd800 ? codePointAt(text, at++) : unit;
      hash = hashWith(hash, normalizeCodePoint(codePoint));
    }
    const bit = hash >>> this.shift;
    if (!(this.starts[bit >> 3] & (1 << (bit & 7)))) return 0;
    for (let end = start, node = ROOT; end < limit && node !== ABSENT;) {
      const codePoint = codePointAt(text, end);
      end += codePoint > 0xffff ? 2 : 1;
      node = childOf(this.trie, node, normalizeCodePoint(codePoint));
      if (end > after && node !== ABSENT && this.isWord[node]) return end;
    }
    return 0;
  }

  /**
   * Drops from the token ends of a respelled text, in place, those inside the leftmost and then longest compounds.
   * The boundaries of `constraints` stay.
   */
  joinEnds(text: string, ends: Uint32Array, constraints?: Uint8Array): Uint32Array {
    let count = 0;
    for (let first = 0, start = 0; first < ends.length; start = ends[count++] = ends[first++]) {
      let node = this.follow(ROOT, text, start, ends[first]);
      for (
        let last = first + 1;
        last < ends.length && node !== ABSENT && constraints?.[ends[last - 1]] !== BOUNDARY;
        last++
      ) {
        node = this.follow(node, text, ends[last - 1], ends[last]);
        if (node !== ABSENT && this.isWord[node]) first = last;
      }
    }
    return ends.subarray(0, count);
  }

  /** A labelled sentence with its compounds joined. */
  join<Kind extends Sentence>(sentence: Kind, constraints?: Uint8Array): Kind {
    const { text, respelled = text, annotations } = sentence;
    const marks = sentence.marks.map((mark, gap) => (gap === 0 ? mark : NO_BOUNDARY));
    for (const end of this.joinEnds(respelled, tokenEnds(sentence), constraints)) marks[end] = BOUNDARY;
    if (!annotations) return { ...sentence, marks };
    const joined: WordAnnotation[] = [];
    for (let first = 0, next = 1; first < annotations.length; first = next++) {
      while (next < annotations.length && marks[annotations[next].start] !== BOUNDARY) next++;
      joined.push(next - first === 1 ? annotations[first] : joinAnnotations(annotations.slice(first, next), text));
    }
    return { ...sentence, marks, annotations: joined };
  }
}

const opened = new WeakMap<Decoder, Compounds>();

export function hasCompounds(decoder: Decoder, file: ModelFile): boolean {
  return file.sections.has(COMPOUNDS_SECTION) || decoder.lexicon !== undefined;
}

/** A model's compounds. They are read once, when first asked for. */
export function compoundsOf(decoder: Decoder, file: ModelFile): Compounds {
  let compounds = opened.get(decoder);
  if (compounds) return compounds;
  const words = readCompounds(file) ?? decoder.lexicon?.();
  if (!words) throw new UsageError('`compounds` needs a model with a lexicon; train one with a `dictionary`');
  opened.set(decoder, (compounds = new Compounds(words)));
  return compounds;
}

/** Gives each compound the finer tokens inside it as its `parts`, and the confidence of the least sure. */
export function nestTokens(compounds: Token[], finer: readonly Token[]): Token[] {
  let next = 0;
  return compounds.map((compound) => {
    const first = next;
    while (finer[next++].end < compound.end);
    if (next - first === 1) return finer[first];
    const parts = finer.slice(first, next);
    if (parts[0].confidence !== undefined) compound.confidence = Math.min(...parts.map((part) => part.confidence ?? 1));
    compound.parts = parts;
    return compound;
  });
}
