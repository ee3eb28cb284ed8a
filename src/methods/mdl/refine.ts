import { checkpoint, type TaskOptions } from '../../support/task.js';
import { ABSENT } from '../../text/trie.js';
import type { Segmentation } from './segmentation.js';

const GAPS_BETWEEN_CHECKPOINTS = 2 ** 16;
/** Real text converges in far fewer rounds. The limit keeps the time linear on any input. */
const MAX_ROUNDS = 10;
/** A round that changes no more than this share of the gaps is the last. */
const SETTLED_SHARE = 1 / 1000;

/** Repeats a round, which returns how many gaps it changed. */
async function untilSettled({ cuts }: Segmentation, round: (index: number) => Promise<number>): Promise<void> {
  for (let index = 0; index < MAX_ROUNDS; index++) if ((await round(index)) <= SETTLED_SHARE * cuts.length) return;
}

/**
 * Zhikov's Algorithm 2: splits single tokens from the highest entropy down, and merges from the lowest up.
 * `path` holds the free gaps by rising entropy.
 */
export async function compressTokens(segmentation: Segmentation, path: Int32Array, task: TaskOptions): Promise<void> {
  const gaps = new Int32Array(1);
  const sweep = (from: number, to: number): number => {
    let changes = 0;
    for (let step = from; step < to; step++) {
      const isMerging = step >= path.length;
      gaps[0] = path[isMerging ? step - path.length : path.length - 1 - step];
      if (segmentation.cuts[gaps[0]] === Number(isMerging) && segmentation.tryToggling(gaps, 1)) changes++;
    }
    return changes;
  };
  await untilSettled(segmentation, async (round) => {
    const steps = 2 * path.length;
    let changes = 0;
    for (let step = 0; step < steps; step += GAPS_BETWEEN_CHECKPOINTS) {
      await checkpoint(task, 'splitting and merging tokens', round * steps + step, MAX_ROUNDS * steps);
      changes += sweep(step, Math.min(steps, step + GAPS_BETWEEN_CHECKPOINTS));
    }
    return changes;
  });
}

/** For each type, a linked list of the positions where it starts. */
class Occurrences {
  private readonly first: number[];
  private readonly next: Int32Array;

  constructor({ cost, wordAt }: Segmentation) {
    this.first = new Array<number>(cost.trie.size).fill(ABSENT);
    this.next = new Int32Array(wordAt.length);
  }

  add(word: number, start: number): void {
    this.next[start] = this.first[word] ?? ABSENT;
    this.first[word] = start;
  }

  /** Empties a type's list, and returns it, the last added first. */
  take(word: number): number[] {
    const starts: number[] = [];
    for (let start = this.first[word]; start !== ABSENT; start = this.next[start]) starts.push(start);
    this.first[word] = ABSENT;
    return starts;
  }
}

/** The offsets inside a word, from its middle to both ends. */
function fromMiddle(length: number): number[] {
  const middle = length >> 1;
  return Array.from({ length: length - 1 }, (_, step) =>
    step % 2 === 0 ? middle - step / 2 : middle + (step + 1) / 2,
  );
}

function splitTypes(segmentation: Segmentation): number {
  const { cost, wordAt } = segmentation;
  const occurrences = new Occurrences(segmentation);
  for (let start = 0; start < wordAt.length; start = segmentation.cutAfter(start))
    occurrences.add(wordAt[start], start);
  let changes = 0;
  for (const word of cost.typesByContribution()) {
    const starts = occurrences.take(word);
    if (starts.length === 0) continue;
    for (const offset of fromMiddle(segmentation.cutAfter(starts[0]) - starts[0])) {
      const gaps = starts.map((start) => start + offset).filter((gap) => segmentation.isFree(gap));
      if (gaps.length === 0 || !segmentation.tryToggling(gaps, gaps.length)) continue;
      for (const gap of gaps) {
        occurrences.add(wordAt[gap - offset], gap - offset);
        occurrences.add(wordAt[gap], gap);
      }
      changes += gaps.length;
      break;
    }
  }
  return changes;
}

function mergeTypes(segmentation: Segmentation): number {
  const { cost, cuts, wordAt } = segmentation;
  // Here a type's occurrences are those of two tokens that spell it.
  const occurrences = new Occurrences(segmentation);
  const lengths = new Int32Array(cost.trie.size);
  for (let gap = wordAt.length - 1; gap > 0; gap--) {
    if (cuts[gap] === 0 || !segmentation.isFree(gap)) continue;
    const { start, end, whole } = segmentation.pairAt(gap);
    if (cost.countOf(whole) === 0) continue;
    occurrences.add(whole, start);
    lengths[whole] = end - start;
  }
  let changes = 0;
  for (const word of cost.typesByContribution().reverse()) {
    const starts = occurrences.take(word);
    if (starts.length === 0) continue;
    const length = lengths[word];
    for (const offset of fromMiddle(length)) {
      const gaps: number[] = [];
      let covered = 0;
      for (const start of starts) {
        const gap = start + offset;
        // Earlier merges may have taken either token, and in "ha ha ha" only one of the two pairs can merge.
        if (start < covered || cuts[gap] === 0 || !segmentation.isFree(gap)) continue;
        if (segmentation.cutBefore(gap) !== start || segmentation.cutAfter(gap) !== start + length) continue;
        gaps.push(gap);
        covered = start + length;
      }
      if (gaps.length === 0 || !segmentation.tryToggling(gaps, gaps.length)) continue;
      changes += gaps.length;
      break;
    }
  }
  return changes;
}

/**
 * Zhikov's Algorithm 3: splits every occurrence of a type at once, from the least contribution up, and then merges
 * every occurrence of a pair into a type that the lexicon has, from the greatest down.
 */
export async function cleanLexicon(segmentation: Segmentation, task: TaskOptions): Promise<void> {
  await untilSettled(segmentation, async (round) => {
    await checkpoint(task, 'cleaning the lexicon', round, MAX_ROUNDS);
    return splitTypes(segmentation) + mergeTypes(segmentation);
  });
}
