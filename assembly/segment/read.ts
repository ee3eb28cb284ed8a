// Reads a line into ids, classes, offsets and marks. What is unusual in a string is left to src/segment/kernel/quick-line.ts.
// The descriptions and the pairs are those of src/segment/kernel/character-table.ts.
import { classes, CUT, descriptions, ids, JOIN, marks, offsets, pairs, SPACED, spaceStarts } from './memory';

/** A character's id in the low 16 bits, its class in the next four, the flags below, and its kind in seven. */
declare function describe(unit: u32): u32;

const SPACE: u32 = 1 << 20;
const REFUSED: u32 = 1 << 21;
/** Not cut from digits on both its sides. */
const SEPARATOR: u32 = 1 << 22;
const NOT_AS_BYTES: u32 = 1 << 23;
const UNUSUAL = SPACE | REFUSED | SEPARATOR | NOT_AS_BYTES;
/** This and all above it stand in place of a pair's mark. */
const REFUSED_PAIR: u32 = 16;
const DIGIT_CLASS: u8 = 5;

/** Just past the line feed of the line last read. */
export let utf8LineEnd: usize = 0;

function descriptionOf(table: usize, unit: u32): u32 {
  let description = load<u32>(table + (unit << 2));
  if (!description) store<u32>(table + (unit << 2), (description = describe(unit)));
  return description;
}

function kindOf(description: u32): u32 {
  return (description >>> 24) & 127;
}

function isDigitWithoutSpace(character: i32, gap: i32): bool {
  return load<u8>(classes + character) == DIGIT_CLASS && (load<u8>(marks + gap) & SPACED) == 0;
}

/** Joins each run of digits that has separators inside. */
function joinNumbers(length: i32, table: usize, input: usize): void {
  for (let separator = 2; separator < length; separator++) {
    if (!isDigitWithoutSpace(separator - 1, separator) || !isDigitWithoutSpace(separator + 1, separator + 1)) continue;
    const unit = unitAt(input + load<u32>(offsets + (separator << 2)));
    if (!(load<u32>(table + (unit << 2)) & SEPARATOR)) continue;
    for (let gap = separator; gap > 1 && isDigitWithoutSpace(gap - 1, gap); gap--) store<u8>(marks + gap, JOIN);
    for (let gap = separator + 1; gap <= length && isDigitWithoutSpace(gap, gap); gap++) store<u8>(marks + gap, JOIN);
  }
}

/** The UTF-16 unit of a valid sequence of one or three bytes. */
function unitAt(at: usize): u32 {
  const bytes = load<u32>(at);
  return bytes & 0x80 ? ((bytes & 15) << 12) | ((bytes >>> 2) & 0xfc0) | ((bytes >>> 16) & 63) : bytes & 127;
}

/** See `Kernel.readUsual`. */
export function readUsual(input: usize, from: i32, units: i32, length: i32, previous: u32): i32 {
  const table = descriptions;
  const pairsAt = pairs;
  const idsAt = ids;
  const classesAt = classes;
  const offsetsAt = offsets;
  const marksAt = marks;
  let offset = from;
  let character = length + 1;
  for (let kind = previous; offset < units; offset++, character++) {
    let description = load<u32>(table + (u32(load<u16>(input + (offset << 1))) << 2));
    let mark: u32 = load<u8>(pairsAt + (kind << 7) + kindOf(description));
    if (mark >= REFUSED_PAIR) break;
    // A description is 0 until the host has given it, and negative if it has a flag.
    if (i32(description) <= 0) {
      const flags = description & UNUSUAL;
      if (flags == SPACE && offset + 1 < units) {
        description = load<u32>(table + (u32(load<u16>(input + (offset << 1), 2)) << 2));
        mark = load<u8>(pairsAt + kindOf(description)) | CUT | SPACED;
        if (i32(description) <= 0 || mark >= REFUSED_PAIR) break;
        store<u32>(spaceStarts + (character << 2), offset++);
      } else if (flags != SEPARATOR || load<u8>(classesAt + character - 1) == DIGIT_CLASS) break;
    }
    store<u16>(idsAt + (character << 1), description);
    store<u8>(classesAt + character, (description >>> 16) & 15);
    store<u32>(offsetsAt + (character << 2), offset);
    store<u8>(marksAt + character, mark);
    kind = kindOf(description);
  }
  store<u32>(offsetsAt + (character << 2), offset);
  // The next line will not stop at this unit for want of its description.
  if (offset < units) descriptionOf(table, load<u16>(input + (offset << 1)));
  return character - 1;
}

/** Returns the number of characters, or -1 for a line that is not simple. */
export function readUtf8(input: usize): i32 {
  const table = descriptions;
  const pairsAt = pairs;
  const idsAt = ids;
  const classesAt = classes;
  const offsetsAt = offsets;
  const marksAt = marks;
  let length = 0;
  let previous: u32 = 0;
  let spaced: u32 = 0;
  let flags: u32 = 0;
  let next = input;
  while (true) {
    const at = next;
    const bytes = load<u32>(at);
    let unit: u32;
    if ((bytes & 0xc0c0f0) == 0x8080e0) {
      unit = ((bytes & 15) << 12) | ((bytes >>> 2) & 0xfc0) | ((bytes >>> 16) & 63);
      if (unit < 0x800) return -1;
      next += 3;
    } else if (!(bytes & 0x80)) {
      unit = bytes & 127;
      next += 1;
    } else {
      unit = ((bytes & 31) << 6) | ((bytes >>> 8) & 63);
      if ((bytes & 0xc0e0) != 0x80c0 || unit < 0x80) return -1;
      next += 2;
    }
    const description = descriptionOf(table, unit);
    if (description & UNUSUAL) {
      if (unit == 0x0a) break;
      if (description & REFUSED || description & NOT_AS_BYTES) return -1;
      if (description & SPACE) {
        spaced = CUT | SPACED;
        previous = 0;
        continue;
      }
      if (load<u8>(classesAt + length) == DIGIT_CLASS) flags |= description;
    }
    length++;
    store<u16>(idsAt + (length << 1), description);
    store<u8>(classesAt + length, (description >>> 16) & 15);
    store<u32>(offsetsAt + (length << 2), at - input);
    const mark: u32 = load<u8>(pairsAt + (previous << 7) + kindOf(description));
    if (mark >= REFUSED_PAIR) return -1;
    store<u8>(marksAt + length, mark | spaced);
    previous = kindOf(description);
    spaced = 0;
  }
  utf8LineEnd = next;
  if (flags & SEPARATOR) joinNumbers(length, table, input);
  return length;
}
