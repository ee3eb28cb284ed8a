/** One pass over raw text of any size, in bounded memory. */
import { checkpoint, type TaskOptions } from '../support/task.js';
import { isCounts, rawLines, type RawText } from '../text/resources.js';

/** Raw text in memory, or a stream of its parts, each of whole lines. */
export type TextSource = RawText | AsyncIterable<RawText>;

const UNITS_BETWEEN_CHECKPOINTS = 50_000;

function isStream(source: TextSource): source is AsyncIterable<RawText> {
  return typeof source === 'object' && Symbol.asyncIterator in source;
}

/** Visits each line with the number of times that it counts. */
export async function scanLines(
  source: TextSource,
  stage: string,
  task: TaskOptions,
  visit: (line: string, weight: number) => void,
): Promise<void> {
  let done = 0;
  let untilCheckpoint = 0;
  for await (const raw of isStream(source) ? source : [source]) {
    const lines = rawLines(raw);
    for (const line of lines) {
      if (untilCheckpoint <= 0) {
        await checkpoint(task, stage, done, isStream(source) ? Infinity : lines.length);
        untilCheckpoint = UNITS_BETWEEN_CHECKPOINTS;
      }
      visit(line, isCounts(raw) ? (raw.get(line) ?? 0) : 1);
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

/** A copy of a string. V8 keeps the whole of a chunk of input alive for the sake of any slice of it. */
export function detach(text: string): string {
  return JSON.parse(JSON.stringify(text)) as string;
}
