import type { ByteReader, ByteWriter } from '../../model/bytes.js';
import { ROOT, type Trie } from '../../text/trie.js';
import type { NgramStatistics } from '../../statistics/statistics.js';

/** The commonest n-grams of a model's raw text: by a hash of each, its rarity, which is -log₂ of its frequency. */
export type CommonNgrams = ReadonlyMap<number, number>;

const MOST_NGRAMS = 20_000;
/** Rarer n-grams have no frequency to speak of. */
const LEAST_COUNT = 8;
/** One other string in 800 is mistaken for a common one. */
const HASH_MASK = 2 ** 24 - 1;

/** Part of the model format. */
export function hashOf({ parents, symbols }: Trie, node: number): number {
  let hash = 0;
  for (let at = node; at !== ROOT; at = parents[at]) {
    hash = Math.imul(hash ^ symbols[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash & HASH_MASK;
}

export function commonNgramsOf({ trie, length, count, characters }: NgramStatistics): CommonNgrams {
  const counts = count.filter((own, node) => length[node] > 1 && own >= LEAST_COUNT).sort();
  const least = Math.max(LEAST_COUNT, (counts.at(-MOST_NGRAMS) ?? 0) + 1);
  const common = new Map<number, number>();
  for (let node = 1; node < trie.size; node++) {
    if (length[node] > 1 && count[node] >= least) {
      common.set(hashOf(trie, node), Math.round(Math.log2(characters / count[node])));
    }
  }
  return common;
}

export function writeCommonNgrams(writer: ByteWriter, common: CommonNgrams): void {
  const hashes = Int32Array.from(common.keys()).sort();
  writer.unsigned(hashes.length);
  hashes.forEach((hash, index) => writer.unsigned(hash - (hashes[index - 1] ?? 0)));
  for (const hash of hashes) writer.unsigned(common.get(hash) as number);
}

export function readCommonNgrams(reader: ByteReader): CommonNgrams {
  let hash = 0;
  const hashes = Array.from({ length: reader.count() }, () => (hash += reader.unsigned(HASH_MASK)));
  return new Map(hashes.map((own) => [own, reader.unsigned()]));
}
