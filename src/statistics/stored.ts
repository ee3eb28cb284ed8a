import { ByteWriter, malformed, type ByteReader } from '../model/bytes.js';
import { EDGE } from '../text/characters.js';
import { ROOT } from '../text/trie.js';
import type { StatisticsOptions } from './collect.js';
import {
  copyRows,
  createRows,
  indexRows,
  MAX_COUNT,
  MAX_NGRAM_LENGTH,
  rowsOf,
  selectRows,
  type NgramStatistics,
  type Shape,
} from './statistics.js';

export const COUNT_COLUMNS = ['count', 'leftVariety', 'rightVariety', 'leftBreaks', 'rightBreaks'] as const;
const ENTROPY_COLUMNS = ['leftEntropy', 'rightEntropy'] as const;

export function writeShape(writer: ByteWriter, { length, symbol }: Shape): void {
  writer.bytes(length);
  for (let row = 1; row < length.length; row++) writer.unsigned(symbol[row]);
}

export function readShape(reader: ByteReader, maxLength: number): Shape {
  const length = reader.bytes();
  if (length[0] !== 0 || length.length > reader.remaining + 1) throw malformed('its n-grams are incomplete');
  const symbol = new Int32Array(length.length);
  for (let row = 1; row < length.length; row++) {
    const hasPrefix = length[row] > 0 && length[row] <= length[row - 1] + 1;
    if (!hasPrefix || length[row] > maxLength) throw malformed('its n-grams are out of order');
    symbol[row] = reader.unsigned(EDGE - 1);
  }
  return { length, symbol };
}

export function writeStatistics(statistics: NgramStatistics): Uint8Array {
  const writer = new ByteWriter().unsigned(statistics.maxLength).unsigned(statistics.minCount);
  writeShape(writer, rowsOf(statistics));
  for (const name of COUNT_COLUMNS) for (const count of statistics[name]) writer.unsigned(count);
  for (const name of ENTROPY_COLUMNS) for (const entropy of statistics[name]) writer.float(entropy);
  return writer.finish();
}

/** Reads the n-grams that are within the wanted limits. The result's own limits are those that it really has. */
export function readStatistics(
  reader: ByteReader,
  { maxNgrams = Infinity, ...wanted }: StatisticsOptions,
): NgramStatistics {
  const storedLength = reader.unsigned(MAX_NGRAM_LENGTH);
  const maxLength = Math.min(wanted.maxLength, storedLength);
  let minCount = Math.max(wanted.minCount, reader.unsigned(MAX_COUNT));
  const shape = readShape(reader, storedLength);
  const size = shape.length.length;
  const rows = createRows(size);
  rows.length.set(shape.length);
  rows.symbol.set(shape.symbol);
  for (const column of COUNT_COLUMNS.map((name) => rows[name])) {
    for (let row = 0; row < size; row++) column[row] = reader.unsigned(MAX_COUNT);
  }
  for (const column of ENTROPY_COLUMNS.map((name) => rows[name])) {
    for (let row = 0; row < size; row++) column[row] = reader.float();
  }
  let selected = selectRows(rows, size, maxLength, minCount);
  while (selected.length > maxNgrams && minCount < rows.count[ROOT]) {
    minCount += Math.ceil(minCount / 4);
    selected = selectRows(rows, size, maxLength, minCount);
  }
  const kept = createRows(selected.length);
  copyRows(rows, selected, kept);
  const statistics = indexRows(kept, selected.length, maxLength, minCount);
  const { trie, suffix, count } = statistics;
  const isSound = (node: number): boolean =>
    suffix[node] >= 0 && count[node] > 0 && count[node] <= Math.min(count[suffix[node]], count[trie.parents[node]]);
  if (trie.size !== selected.length) throw malformed('an n-gram is listed twice');
  for (let node = 1; node < trie.size; node++)
    if (!isSound(node)) throw malformed('an n-gram is commoner than its parts');
  return statistics;
}
