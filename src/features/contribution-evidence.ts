// Zhikov (3.2.2): for each n-gram around a character, its share of the description length as an induced word.
import { ByteReader, ByteWriter } from '../model/bytes.js';
import type { SentenceEvidence } from '../segment/sentence-evidence.js';
import { ABSENT, findSpan } from '../text/trie.js';
import { trieOfWords } from './word-trie.js';

const LONGEST = 3;
const WINDOW = 2;
/** Levels 0 to 10, and then the symbol for an n-gram that is no word. */
const UNKNOWN_LEVEL = 11;

/** Shares follow Zipf's law, so they are normalised on a log scale: on a linear one nearly all would be 0. */
export function contributionTables(words: readonly string[], shares: Float64Array): Uint8Array {
  const short = words.flatMap((word, index) => ([...word].length <= LONGEST && shares[index] > 0 ? [index] : []));
  const logs = short.map((index) => Math.log(shares[index]));
  const least = logs.reduce((one, other) => Math.min(one, other), Infinity);
  const range = logs.reduce((one, other) => Math.max(one, other), -Infinity) - least || 1;
  const writer = new ByteWriter().json(short.map((index) => words[index]));
  for (const log of logs) writer.unsigned(Math.round(((UNKNOWN_LEVEL - 1) * (log - least)) / range));
  return writer.finish();
}

export function openContributionEvidence(tables: Uint8Array): SentenceEvidence {
  const reader = new ByteReader(tables);
  const { trie, nodes } = trieOfWords(reader.strings());
  const levels = new Uint8Array(trie.size).fill(UNKNOWN_LEVEL);
  for (const node of nodes) levels[node] = reader.unsigned(UNKNOWN_LEVEL - 1);
  const spans: { start: number; end: number }[] = [];
  for (let length = 1; length <= LONGEST; length++) {
    for (let start = -WINDOW; start + length <= WINDOW + 1; start++) spans.push({ start, end: start + length });
  }
  const levelNames = [...Array.from({ length: UNKNOWN_LEVEL }, (_, level) => String(level)), '?'];
  return {
    attributes: spans.flatMap(({ start, end }) => levelNames.map((level) => `${start}..${end - 1}=${level}`)),
    describe(codePoints, _marks, emit) {
      for (let character = 0; character < codePoints.length; character++) {
        for (let span = 0; span < spans.length; span++) {
          const start = character + spans[span].start;
          const end = character + spans[span].end;
          const node = start < 0 || end > codePoints.length ? ABSENT : findSpan(trie, codePoints, start, end);
          emit(character, span * levelNames.length + (node === ABSENT ? UNKNOWN_LEVEL : levels[node]));
        }
      }
    },
  };
}
