// Running out of memory cannot be caught, so training foresees it. The figures are measured by the benchmark `scale`,
// and err low: they refuse only what would surely fail.
import { getHeapStatistics } from 'node:v8';
import { machineMemory } from '../../platform/thread-count.js';
import { KiremeError } from '../../support/errors.js';
import type { Sentence } from '../../text/sentence.js';
import { SAMPLE_LENGTH } from '../../statistics/raw-corpus.js';

/** Bytes of memory in all, and the part of them that is on the JavaScript heap. */
interface Footprint {
  readonly total: number;
  readonly heap: number;
}

const MEGABYTE = 2 ** 20;
/** Node and the code. The heap's limit also counts the young generation, where nothing stays. */
const BASE: Footprint = { total: 100 * MEGABYTE, heap: 70 * MEGABYTE };
const SENTENCE: Footprint = { total: 1100, heap: 950 };
const LABELLED_CHARACTER: Footprint = { total: 30, heap: 4 };
const TAGGED_WORD: Footprint = { total: 100, heap: 100 };
const ENTRY: Footprint = { total: 250, heap: 150 };
/** Of the raw text that is held as lines for a while, that which words are learnt from, and that which is counted. */
const HELD_CHARACTER: Footprint = { total: 4, heap: 4 };
const SAMPLED_CHARACTER: Footprint = { total: 12, heap: 2 };
const COUNTED_CHARACTER: Footprint = { total: 5, heap: 0 };

function inMegabytes(bytes: number): string {
  return `${Math.round(bytes / MEGABYTE).toLocaleString('en')} MB`;
}

function sum(parts: readonly (readonly [Footprint, number])[]): Footprint {
  const of = (kind: keyof Footprint): number => parts.reduce((bytes, [need, count]) => bytes + need[kind] * count, 0);
  return { total: of('total'), heap: of('heap') };
}

function check(what: string, { total, heap }: Footprint, remedy: string): void {
  if (total > machineMemory()) {
    throw new KiremeError(
      `${what} needs at least ${inMegabytes(total)} of memory, but there is only ${inMegabytes(machineMemory())}; ${remedy}`,
    );
  }
  const limit = getHeapStatistics().heap_size_limit;
  if (heap > limit) {
    throw new KiremeError(
      `${what} needs at least ${inMegabytes(heap)} of JavaScript heap, but Node allows ${inMegabytes(limit)}; ` +
        `set NODE_OPTIONS=--max-old-space-size=${Math.ceil((2 * heap) / MEGABYTE)}`,
    );
  }
}

/** Told how many raw characters have been read, and how many of them at most will be counted. */
export type RawCheck = (read: number, mostCounted: number) => void;

/** Refuses labels that will not fit, and returns the check for the raw text, whose length is not known yet. */
export function checkMemory(labelled: readonly Sentence[], dictionaryEntries: number): RawCheck {
  const labels = sum([
    [BASE, 1],
    [SENTENCE, labelled.length],
    [LABELLED_CHARACTER, labelled.reduce((characters, { text }) => characters + text.length, 0)],
    [TAGGED_WORD, labelled.reduce((words, { annotations = [] }) => words + annotations.length, 0)],
    [ENTRY, dictionaryEntries],
  ]);
  const remedy = 'train on a part of the labels, or on a larger machine';
  check(`training on ${labelled.length.toLocaleString('en')} sentences`, labels, remedy);
  return (read, mostCounted) => {
    const sampled = sum([
      [labels, 1],
      [HELD_CHARACTER, Math.min(read, 2 * SAMPLE_LENGTH)],
      [SAMPLED_CHARACTER, Math.min(read, SAMPLE_LENGTH)],
    ]);
    check('training with this raw text', sampled, 'give less raw text, or train on a larger machine');
    const counted = sum([
      [sampled, 1],
      [COUNTED_CHARACTER, Math.min(read, mostCounted)],
    ]);
    const budget = Math.floor(Math.max(0, machineMemory() - sampled.total) / MEGABYTE);
    check('counting this raw text', counted, `count a sample of it, with a \`memoryBudget\` of ${budget}M or less`);
  };
}
