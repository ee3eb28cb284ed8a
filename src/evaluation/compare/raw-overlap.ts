// Finds test sentences in the raw text as training reads it, since a stream can be read only once.
import { Segmenter } from '../../segment/segmenter.js';
import { storedLines, TEXT_SECTION } from '../../statistics/raw-corpus.js';
import type { TaskOptions } from '../../support/task.js';
import { isRawText, rawLines, type RawText } from '../../text/resources.js';
import type { SystemOptions } from './systems.js';
import { sentenceKey, type OpenTest } from './test-sets.js';

/** A shorter sentence occurs inside longer lines by chance, so it counts only as a whole line. In UTF-16 units. */
const PREFIX = 10;
const HASH_BITS = 22;
/** Each unit shifts the hash by so many bits, so that only the last `PREFIX` units or fewer decide it. */
const SHIFT = Math.ceil(HASH_BITS / PREFIX);

function nextHash(hash: number, unit: number): number {
  return ((hash << SHIFT) ^ (Math.imul(unit, 0x9e3779b1) >>> 10)) & (2 ** HASH_BITS - 1);
}

export class RawOverlap {
  readonly #found = new Set<string>();
  readonly #short = new Set<string>();
  readonly #byPrefix = new Map<string, string[]>();
  /** By hash, whether any prefix has it. This spares the map nearly every look-up. */
  readonly #hashes = new Uint8Array(2 ** HASH_BITS);

  constructor(private readonly tests: readonly OpenTest[]) {
    for (const key of new Set(tests.flatMap(({ texts }) => texts.map(sentenceKey)))) {
      if (key.length < PREFIX) {
        this.#short.add(key);
        continue;
      }
      const prefix = key.slice(0, PREFIX);
      if (!this.#byPrefix.get(prefix)?.push(key)) this.#byPrefix.set(prefix, [key]);
      let hash = 0;
      for (let index = 0; index < PREFIX; index++) hash = nextHash(hash, key.charCodeAt(index));
      this.#hashes[hash] = 1;
    }
  }

  #scan(text: RawText): void {
    for (const line of rawLines(text)) {
      const key = sentenceKey(line);
      if (this.#short.has(key)) this.#found.add(key);
      for (let end = 1, hash = 0; end <= key.length; end++) {
        hash = nextHash(hash, key.charCodeAt(end - 1));
        if (end < PREFIX || this.#hashes[hash] === 0) continue;
        for (const sentence of this.#byPrefix.get(key.slice(end - PREFIX, end)) ?? []) {
          if (key.startsWith(sentence, end - PREFIX)) this.#found.add(sentence);
        }
      }
    }
  }

  async *#scanStream(stream: AsyncIterable<RawText>): AsyncIterable<RawText> {
    for await (const batch of stream) yield this.watch(batch);
  }

  /** Returns the source, for the caller to read. What is no raw text is passed on too, and refused by its reader. */
  watch<Source>(source: Source): Source {
    if (isRawText(source)) this.#scan(source);
    else if (source instanceof Segmenter) {
      if (source.file.sections.has(TEXT_SECTION)) this.#scan(storedLines(source.file));
    } else if (Symbol.asyncIterator in Object(source))
      return this.#scanStream(source as AsyncIterable<RawText>) as Source;
    return source;
  }

  /** As `watch`, for one source or several. */
  watchAll(raw: SystemOptions['raw']): SystemOptions['raw'] {
    const isSeveral = Array.isArray(raw) && raw.some((item) => typeof item !== 'string');
    return isSeveral ? (raw as RawText[]).map((source) => this.watch(source)) : this.watch(raw);
  }

  /** Once the raw text is read: how many sentences of each test set it holds, with a warning if it holds any. */
  report({ onWarning }: TaskOptions, consequence: string): number[] {
    return this.tests.map(({ name, texts }) => {
      const count = texts.filter((text) => this.#found.has(sentenceKey(text))).length;
      if (count > 0) {
        onWarning?.(`${name}: ${count} of ${texts.length} test sentences also occur in the raw text, ${consequence}`);
      }
      return count;
    });
  }
}
