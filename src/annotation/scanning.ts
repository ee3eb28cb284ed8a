/** One pass over raw text of any size, in bounded memory. */
import type { Passage } from '../documents/passage.js';
import { checkpoint, type TaskOptions } from '../support/task.js';
import { isCounts, rawLines, type RawText } from '../text/resources.js';

/** Raw text in memory, or a stream of its parts, each of whole lines. */
export type TextSource = RawText | AsyncIterable<RawText>;

/** Passages in memory, or in batches as `readPassages` gives them. */
export type PassageSource = readonly Passage[] | AsyncIterable<readonly Passage[]>;

const UNITS_BETWEEN_CHECKPOINTS = 50_000;

function isPassages(part: RawText | readonly Passage[]): part is readonly Passage[] {
  return Array.isArray(part) && typeof part[0] === 'object';
}

/** Visits each line with the number of times that it counts, and with its passage if it is one. */
export async function scanLines(
  source: TextSource | PassageSource,
  stage: string,
  task: TaskOptions,
  visit: (line: string, weight: number, passage?: Passage) => void,
): Promise<void> {
  const isStream = typeof source === 'object' && Symbol.asyncIterator in source;
  let done = 0;
  let untilCheckpoint = 0;
  for await (const part of isStream ? source : [source]) {
    const lines = isPassages(part) ? part.map(({ text }) => text) : rawLines(part);
    for (const [index, line] of lines.entries()) {
      if (untilCheckpoint <= 0) {
        await checkpoint(task, stage, done, isStream ? Infinity : lines.length);
        untilCheckpoint = UNITS_BETWEEN_CHECKPOINTS;
      }
      if (isPassages(part)) visit(line, part[index].count ?? 1, part[index]);
      else visit(line, isCounts(part) ? (part.get(line) ?? 0) : 1);
      untilCheckpoint -= line.length + 1;
      done++;
    }
  }
}

/** Once a tally is over its capacity, drops all but its strongest half. Returns whether it did. */
export function thin<Key, Value>(
  tally: Map<Key, Value>,
  capacity: number,
  strength: (value: Value) => number,
): boolean {
  if (tally.size <= capacity) return false;
  const strongestFirst = [...tally].sort(([, one], [, other]) => strength(other) - strength(one));
  for (const [key] of strongestFirst.slice(capacity / 2)) tally.delete(key);
  return true;
}

/** A copy of plain data. V8 keeps a whole chunk of input in memory for as long as any slice of it is in use. */
export function detach<Data>(data: Data): Data {
  return JSON.parse(JSON.stringify(data)) as Data;
}
