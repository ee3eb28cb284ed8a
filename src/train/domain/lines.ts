// Which lines of a raw text to count. A model remembers a hash of each, so that no line counts twice, whether it is
// repeated in the text or the text is given again.
import type { ByteReader, ByteWriter } from '../../model/bytes.js';
import { pieceEnd } from '../../statistics/sample.js';
import { DOMAIN } from './settings.js';

/** Lines by their hashes. */
export type HashedLines = ReadonlyMap<number, string>;

/** FNV-1a, with its bits mixed so that the lowest hashes are an even sample. It is part of the model format. */
function hashOf(line: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < line.length; index++) hash = Math.imul(hash ^ line.charCodeAt(index), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 0;
}

/** The lines with the lowest hashes, as many as one training reads, in the order of their hashes. */
function lowest(lines: HashedLines): Map<number, string> {
  let room = DOMAIN.counting.characters;
  const kept = new Map<number, string>();
  for (const hash of Uint32Array.from(lines.keys()).sort()) {
    const line = lines.get(hash) as string;
    // A line cut from a batch keeps the whole batch alive, and a copy does not.
    kept.set(hash, structuredClone(line));
    if ((room -= line.length) < 0) break;
  }
  return kept;
}

/** The distinct lines of a text, or a sample of them that depends neither on their order nor on their batches. */
export async function distinctLines(
  batches: AsyncIterable<readonly string[]> | Iterable<readonly string[]>,
): Promise<HashedLines> {
  let lines = new Map<number, string>();
  let [added, highest] = [0, Infinity];
  for await (const batch of batches) {
    for (const line of batch) {
      for (let start = 0, end; start < line.length; start = end) {
        end = pieceEnd(line, start);
        const piece = line.slice(start, end).trim();
        const hash = hashOf(piece);
        if (piece === '' || hash > highest || lines.has(hash)) continue;
        lines.set(hash, piece);
        if ((added += piece.length) <= 2 * DOMAIN.counting.characters) continue;
        lines = lowest(lines);
        [added, highest] = [DOMAIN.counting.characters, [...lines.keys()][lines.size - 1]];
      }
    }
  }
  return lowest(lines);
}

export function writeHashes(writer: ByteWriter, hashes: ReadonlySet<number>): ByteWriter {
  writer.unsigned(hashes.size);
  Uint32Array.from(hashes)
    .sort()
    .forEach((hash, index, sorted) => writer.unsigned(hash - (sorted[index - 1] ?? 0)));
  return writer;
}

export function readHashes(reader: ByteReader): Set<number> {
  let hash = 0;
  return new Set(Array.from({ length: reader.count() }, () => (hash += reader.unsigned(2 ** 32))));
}
