import { CUT, cuts, JOIN, marks, scores } from './memory';

/** Larger than any sum of scores. */
const FORCED = 1 << 20;

function positivePart(value: i32): i32 {
  return value & ~(value >> 31);
}

/**
 * Viterbi. With two states, only the margin of "cut" over "join" matters. It depends on nothing but the last gap's
 * scores once it is large, so it stays bounded on any length of line. Leaves 1 in `cuts` for a cut, and 0 for a join.
 */
export function decide(length: i32): void {
  const marksAt = marks;
  const scoresAt = scores;
  const cutsAt = cuts;
  let margin = FORCED;
  for (let character = 1; character <= length; character++) {
    const marginIfSingle = margin + load<i16>(scoresAt + (character << 2), 2);
    // Whether the gap before this character is cut: bit 0 if the next is joined, bit 1 if it is cut.
    store<u8>(cutsAt + character, u32(margin > 0) | (u32(marginIfSingle > 0) << 1));
    const mark: u32 = load<u8>(marksAt + character, 1);
    const gap = load<i16>(scoresAt + (character << 2), 4) + (i32(mark & CUT) - i32((mark & JOIN) >> 1)) * FORCED;
    margin = gap + positivePart(marginIfSingle) - positivePart(margin);
  }
  let cut: u32 = 1;
  store<u8>(cutsAt + length, 1, 1);
  for (let character = length; character >= 1; character--) {
    cut = (u32(load<u8>(cutsAt + character)) >>> cut) & 1;
    store<u8>(cutsAt + character, cut);
  }
}
