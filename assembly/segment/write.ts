import { cuts, marks, offsets, SPACED, spaceStarts } from './memory';

/** See `Kernel.writeEnds`. */
export function writeEnds(length: i32, ends: usize): i32 {
  const cutsAt = cuts;
  const marksAt = marks;
  const offsetsAt = offsets;
  let at = ends;
  if (load<u8>(marksAt, 1) & SPACED) {
    store<u32>(at, load<u32>(offsetsAt, 4));
    at += 4;
  }
  for (let next = 2; next <= length + 1; next++) {
    if (load<u8>(marksAt + next) & SPACED) {
      store<u32>(at, load<u32>(spaceStarts + (next << 2)));
      at += 4;
    }
    store<u32>(at, load<u32>(offsetsAt + (next << 2)));
    at += usize(load<u8>(cutsAt + next)) << 2;
  }
  return i32((at - ends) >> 2);
}

/** Copies a UTF-8 line's characters with a space at each cut, and returns the address after its line feed. */
export function writeSpaced(length: i32, line: usize, output: usize): usize {
  const cutsAt = cuts;
  const offsetsAt = offsets;
  let at = output;
  for (let character = 1; character <= length; character++) {
    const bytes = load<u32>(line + load<u32>(offsetsAt + (character << 2)));
    const isLong = (bytes >>> 7) & 1;
    store<u32>(at, bytes);
    at += 1 + isLong + (isLong & (bytes >>> 5));
    store<u8>(at, 0x20);
    at += load<u8>(cutsAt + character, 1);
  }
  if (length == 0) at++;
  store<u8>(at - 1, 0x0a);
  return at;
}
