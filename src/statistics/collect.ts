import { KiremeError, UsageError } from '../support/errors.js';
import { checkpoint, type TaskOptions } from '../support/task.js';
import { ROOT } from '../text/trie.js';
import { lengthOf } from './sample.js';
import { indexRows, MAX_NGRAM_LENGTH, type NgramStatistics } from './statistics.js';
import { SuffixSorter } from './suffix-sorter.js';
import { END, toSymbolText, type SymbolText } from './symbol-text.js';

export interface StatisticsOptions {
  readonly maxLength: number;
  readonly minCount: number;
  /** Bytes for the text and its statistics. What does not fit raises `minCount`, with a warning. */
  readonly memoryBudget?: number;
  /** Past about so many n-grams, `minCount` rises too. */
  readonly maxNgrams?: number;
}

export const DEFAULT_MEMORY_BUDGET = 3 * 2 ** 30;
const MEGABYTE = 2 ** 20;
/** Each character is held in its line and as a symbol. */
const BYTES_PER_CHARACTER = 4;
const BYTES_PER_LINE = 48;
/** A row, its suffix link, and its place in a trie that may be half empty. */
export const BYTES_PER_NGRAM = 64;
/** The part of the spare memory that goes to the suffix array. */
const SUFFIX_SHARE = 1 / 4;
const LEAST_NGRAMS = 1024;

export function checkBudget(needed: number, budget: number): void {
  if (!(budget > 0)) throw new UsageError('the memory budget must be a positive number of bytes');
  if (needed <= budget) return;
  throw new KiremeError(
    `this raw text needs at least ${Math.ceil(needed / MEGABYTE)} MB, over the memory budget of ` +
      `${Math.floor(budget / MEGABYTE)} MB; raise the budget (\`memoryBudget\`) or give less text`,
  );
}

/** Fills `suffixes` with those that start with the symbols from `first` up to `last`, sorted by that symbol. */
function gatherSuffixes({ symbols, counts }: SymbolText, first: number, last: number, suffixes: Int32Array): void {
  const next = new Int32Array(last);
  for (let symbol = first + 1; symbol < last; symbol++) next[symbol] = next[symbol - 1] + counts[symbol - 1];
  for (let position = 0; position < symbols.length; position++) {
    const symbol = symbols[position];
    if (symbol >= first && symbol < last) suffixes[next[symbol]++] = position;
  }
}

/** Sorts the suffix array in as many parts as it takes to fit in `suffixes`. */
async function sortInParts(
  text: SymbolText,
  sorter: SuffixSorter,
  suffixes: Int32Array,
  task: TaskOptions,
): Promise<void> {
  const { counts } = text;
  let done = counts[END];
  for (let first = END + 1, last = first; first < counts.length; first = last) {
    for (let size = 0; last < counts.length && size + counts[last] <= suffixes.length; last++) size += counts[last];
    gatherSuffixes(text, first, last, suffixes);
    for (let symbol = first, start = 0; symbol < last; start += counts[symbol++]) {
      await checkpoint(task, 'counting n-grams', done, text.symbols.length);
      if (counts[symbol] > 0) sorter.visit(suffixes, start, start + counts[symbol], 1);
      done += counts[symbol];
    }
  }
}

/** Counts the n-grams of raw text, and measures how freely each combines with its neighbours. */
export async function collectStatistics(
  raw: readonly string[] | SymbolText,
  { maxLength, minCount, memoryBudget = DEFAULT_MEMORY_BUDGET, maxNgrams = Infinity }: StatisticsOptions,
  task: TaskOptions = {},
): Promise<NgramStatistics> {
  if (!Number.isInteger(maxLength) || maxLength < 1 || maxLength > MAX_NGRAM_LENGTH) {
    throw new UsageError(`the length of n-grams must be a whole number from 1 to ${MAX_NGRAM_LENGTH}`);
  }
  if (!Number.isInteger(minCount) || minCount < 1) throw new UsageError('the least count must be 1 or more');
  const textBytes =
    'symbols' in raw ? raw.symbols.byteLength : BYTES_PER_CHARACTER * lengthOf(raw) + BYTES_PER_LINE * raw.length;
  checkBudget(textBytes, memoryBudget);
  const text = 'symbols' in raw ? raw : await toSymbolText(raw, task);

  const characters = text.symbols.length - text.counts[END];
  const longestRun = text.counts.subarray(END + 1).reduce((most, count) => Math.max(most, count), 0);
  const leastRows = text.counts.length + LEAST_NGRAMS;
  // The sorter holds the commonest character's suffixes three times over.
  const needed = textBytes + 3 * Int32Array.BYTES_PER_ELEMENT * longestRun + BYTES_PER_NGRAM * leastRows;
  checkBudget(needed, memoryBudget);
  const spare = memoryBudget - needed;
  const moreSuffixes = Math.min(characters - longestRun, (SUFFIX_SHARE * spare) / Int32Array.BYTES_PER_ELEMENT);
  // Pages of the rows that are never written take no memory.
  const affordable = ((1 - SUFFIX_SHARE) * spare) / BYTES_PER_NGRAM;
  const moreRows = Math.min(((maxLength - 1) * characters) / minCount, affordable, maxNgrams);

  const sorter = new SuffixSorter(text, maxLength, minCount, leastRows + Math.floor(moreRows), longestRun);
  sorter.rows.count[ROOT] = characters;
  await sortInParts(text, sorter, new Int32Array(longestRun + Math.floor(moreSuffixes)), task);
  if (sorter.minCount > minCount && affordable < maxNgrams) {
    task.onWarning?.(
      `to fit in ${Math.floor(memoryBudget / MEGABYTE)} MB, n-grams seen fewer than ${sorter.minCount} times ` +
        'are left out; a larger budget (`memoryBudget`) keeps more',
    );
  }
  await checkpoint(task, 'indexing n-grams');
  return indexRows(sorter.rows, sorter.size, maxLength, sorter.minCount);
}
