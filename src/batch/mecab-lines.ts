/** Writes MeCab's format from tagged words. Each word's line is encoded once, since that takes longer than the analysis. */
import { formatMecab, mecabLine } from '../formats/write-mecab.js';
import type { QuickWord } from '../segment/decoder.js';
import type { Segmenter } from '../segment/segmenter.js';
import { forEachWindow } from '../segment/windows.js';
import type { Sentence } from '../text/sentence.js';
import type { OutputBuffer } from './output-buffer.js';

/** Lines are copied eight bytes at a time, as floats. UTF-8 that is padded with zeros never spells a NaN. */
const CELL = 8;
const FIRST_CELLS = 2 ** 14;
/** All lines are forgotten when they take this many cells. */
const MOST_CELLS = 2 ** 22;
const MOST_BYTES_FOR_A_UNIT = 3;
/** `EOS` and a line feed. */
const END_OF_SENTENCE = 0x0a534f45;

// Each line is a cell with its length in bytes, negative if its readings are in katakana, and then its bytes. Words
// outlive any one run, so all runs share the lines.
let cells = new Float64Array(0);
let bytes = Buffer.from(cells.buffer);
let size = 0;
/** A word's `mecabLine` is its first cell plus this, which rises when the lines are forgotten. */
let origin = 0;
let target: DataView = new DataView(cells.buffer);
let targetBytes: Uint8Array | undefined;

function encode(word: QuickWord, katakana: boolean): number {
  const line = mecabLine(word, katakana);
  const needed = size + Math.ceil((MOST_BYTES_FOR_A_UNIT * line.length) / CELL) + 2;
  if (needed > cells.length) {
    const larger = new Float64Array(Math.max(FIRST_CELLS, 2 * needed));
    larger.set(cells.subarray(0, size));
    bytes = Buffer.from((cells = larger).buffer);
  }
  const first = size;
  const length = bytes.write(line, CELL * (first + 1));
  cells[first] = katakana ? -length : length;
  size += 1 + Math.ceil(length / CELL);
  word.mecabLine = origin + first;
  return length;
}

function copyLines(words: readonly QuickWord[], view: DataView, from: number): number {
  const [source, first] = [cells, origin];
  let at = from;
  for (let index = 0; index < words.length; index++) {
    let cell = (words[index].mecabLine as number) - first;
    const end = at + (Math.abs(source[cell]) | 0);
    for (; at < end; at += 2 * CELL, cell += 2) {
      view.setFloat64(at, source[cell + 1], true);
      view.setFloat64(at + CELL, source[cell + 2], true);
    }
    at = end;
  }
  view.setUint32(at, END_OF_SENTENCE, true);
  return at;
}

function addLines(words: readonly QuickWord[], katakana: boolean, endsSentence: boolean, output: OutputBuffer): void {
  if (size > MOST_CELLS) {
    origin += size;
    size = 0;
    cells = new Float64Array(0);
  }
  let length = 0;
  for (let index = 0; index < words.length; index++) {
    const cell = (words[index].mecabLine ?? -1) - origin;
    const stored = cell < 0 ? 0 : katakana ? -cells[cell] : cells[cell];
    length += stored > 0 ? stored : encode(words[index], katakana);
  }
  output.addWritten(length + 2 * CELL, (room, at) => {
    if (room !== targetBytes) target = new DataView((targetBytes = room).buffer, room.byteOffset, room.length);
    return copyLines(words, target, at) + (endsSentence ? 4 : 0);
  });
}

function wordsOf(segmenter: Segmenter, text: string): { words: readonly QuickWord[]; ends: Uint32Array } {
  const quick = segmenter.quickWords(text);
  if (quick) return { words: quick.words, ends: quick.ends.subarray(0, quick.words.length) };
  const tokens = segmenter.tokens(text).filter((token) => !segmenter.isBlank(token.text));
  const words = tokens.map((token) => ({ ...token, form: token.text, mecabLine: undefined, variant: undefined }));
  return { words, ends: Uint32Array.from(tokens, ({ end }) => end) };
}

/** Adds a line for each word of the input, and then `EOS`. */
export function addMecab(
  segmenter: Segmenter,
  input: string | Sentence,
  katakana: boolean,
  output: OutputBuffer,
): void {
  if (typeof input === 'string' && segmenter.takesWindows(input)) {
    return forEachWindow(
      input,
      segmenter.longestUserWord,
      (window) => wordsOf(segmenter, window),
      ({ words }, first, last) => addLines(words.slice(first, last), katakana, last === Infinity, output),
    );
  }
  const quick = typeof input === 'string' && segmenter.quickWords(input);
  if (quick) addLines(quick.words, katakana, true, output);
  else output.addText(`${formatMecab(segmenter.annotate(input), katakana)}\n`);
}
