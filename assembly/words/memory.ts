// One heap that only grows, until `clear` in index.ts gives all of it back.

/** Nothing is allocated below this, so address 0 can stand for "none" and still be read and written. */
export const HEAP_START: usize = 1024;

/** Loops that only bring memory into the cache store here what they have read. WebAssembly has no prefetch. */
export const SINK: usize = 512;

export let heapEnd: usize = HEAP_START;

/** Gives room that is aligned to 16 bytes, and not cleared. Traps if the memory cannot grow. */
export function allocate(bytes: usize): usize {
  const start = heapEnd;
  const end = u64(start) + ((u64(bytes) + 15) & ~15);
  const missing = i32((end + 0xffff) >> 16) - memory.size();
  if (end >= 1 << 31 || (missing > 0 && memory.grow(max(missing, 256)) < 0)) unreachable();
  heapEnd = usize(end);
  return start;
}

export function freeFrom(address: usize): void {
  heapEnd = address;
}

// A character of the line is its code point, its class, whether whitespace stood before it, and that gap's mark.
// src/words/tagging/word-kernel.ts packs them.
export const CODE_POINT: u32 = (1 << 21) - 1;
export const SPACED: u32 = 1 << 25;
export const MARK_SHIFT = 26;

export function classOf(character: u32): u32 {
  return (character >>> 21) & 15;
}

/** One way to analyse a form. The numbers are those of src/words/tagging/candidates.ts. */
@unmanaged
export class Candidate {
  // The first four are read as one vector. See `leftKeysOf`.
  common!: i32;
  tag!: i32;
  conjugationFormOrTag!: i32;
  reading!: i32;
  sound!: i32;
  score!: i32;
  /** The candidate's offset in the host's table. */
  id!: i32;
  /** Its row and column in the connection matrix. */
  leftClass!: u16;
  rightClass!: u16;
}

export const CANDIDATE_BYTES: usize = 32;
