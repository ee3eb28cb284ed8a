// The sentences that are still to be labelled. Memory does not grow with the size of the documents.
import { slicePassage, type Passage } from '../../documents/passage.js';
import type { Segmenter } from '../../segment/segmenter.js';
import type { Documents } from './reading.js';

/** The most sentences among which the next is chosen. Each new model cuts them all. */
const SAMPLE_SIZE = 2000;
/** A sample that has shrunk to this is drawn again. */
const SMALLEST_SAMPLE = 500;
/** In UTF-16 units. A longer sentence, such as a paragraph of Thai, is offered in parts. */
const LONGEST_SENTENCE = 200;
const UP_TO_LAST_PAUSE = /^.{50,}[\s，、；：]/su;

/** FNV-1a with a final mix, from 0 to 1. Sampling by it picks the same sentences in every sitting, and each only once. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (Math.imul(hash ^ (hash >>> 16), 0x21f0aaad) >>> 0) / 2 ** 32;
}

export class SentenceQueue {
  /** How many sentences the documents have, as far as they have been read. */
  total = 0;
  /** The pass over the documents that is drawing the sample, if one is. */
  drawing: Promise<void> | undefined;
  /** Each sentence whose hash is under `#share`, as the parts in which it is offered. */
  #sample = new Map<string, Passage[]>();
  #share = 1;
  readonly #inOrder: AsyncIterator<readonly Passage[], undefined>;
  #ahead: Passage[] = [];

  constructor(
    private readonly documents: Documents,
    private readonly base: Segmenter,
    /** Whether a sentence has been accepted or skipped. */
    private readonly isDone: (text: string) => boolean,
  ) {
    this.#inOrder = documents.sentences()[Symbol.asyncIterator]() as AsyncIterator<readonly Passage[], undefined>;
  }

  /** The first sentence of the documents that is not done. */
  async firstInOrder(): Promise<Passage | undefined> {
    for (;;) {
      const first = this.#ahead.find(({ text }) => !this.isDone(text));
      if (first) return first;
      const { value: batch } = await this.#inOrder.next();
      if (!batch) return undefined;
      this.#ahead = batch.flatMap((sentence) => this.#partsOf(sentence));
    }
  }

  /** The sentences of the sample that are not done. */
  sample(): Passage[] {
    return [...this.#sample.values()].flat().filter(({ text }) => !this.isDone(text));
  }

  /** Whether the documents have more sentences to offer than the few that are left in the sample. */
  get isRunningOut(): boolean {
    return !this.drawing && this.#share < 1 && this.sample().length < SMALLEST_SAMPLE;
  }

  /** Reads all the documents, and keeps an even sample. `sample` can be used meanwhile. */
  draw(): Promise<void> {
    return (this.drawing ??= this.#read().finally(() => (this.drawing = undefined)));
  }

  async #read(): Promise<void> {
    let count = 0;
    this.#share = 1;
    for await (const batch of this.documents.sentences()) {
      this.total = Math.max(this.total, (count += batch.length));
      for (const sentence of batch) {
        if (hashOf(sentence.text) >= this.#share || this.#sample.has(sentence.text)) continue;
        const parts = this.#partsOf(sentence).filter(({ text }) => !this.isDone(text));
        if (parts.length > 0) this.#sample.set(sentence.text, parts);
      }
      while (this.#sample.size > SAMPLE_SIZE) {
        this.#share *= 0.9;
        const isKept = ([text, parts]: [string, Passage[]]): boolean =>
          hashOf(text) < this.#share && !parts.every((part) => this.isDone(part.text));
        this.#sample = new Map([...this.#sample].filter(isKept));
      }
    }
  }

  /** Training takes the end of a part for a boundary, so a part ends at a pause, or else where the base model cuts. */
  #partsOf(sentence: Passage): Passage[] {
    const { text } = sentence;
    if (text.length <= LONGEST_SENTENCE) return [sentence];
    const parts: Passage[] = [];
    for (let start = 0, end; start < text.length; start = end) {
      const rest = text.slice(start, start + 2 * LONGEST_SENTENCE);
      const firstCut = (): number => this.base.boundaries(rest).find((cut) => cut >= LONGEST_SENTENCE) ?? rest.length;
      const length = UP_TO_LAST_PAUSE.exec(rest.slice(0, LONGEST_SENTENCE))?.[0].length;
      end = start + (rest.length <= LONGEST_SENTENCE ? rest.length : (length ?? firstCut()));
      const part = text.slice(start, end);
      const from = end - part.trimStart().length;
      if (from < end) parts.push(slicePassage(sentence, from, from + part.trim().length));
    }
    return parts;
  }
}
