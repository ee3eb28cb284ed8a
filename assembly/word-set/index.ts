// Finds the user words that start in a block of text. src/segment/rules/word-set.ts makes the tables and has the twin.
// All the searches take their next step together and without branches, so that their cache misses overlap.

const BLOCK = 512;
const LONGEST_HASHED = 16;
const HEAD_BYTES = 12;
/** Stands for a word in a match at which a longer word than any that is hashed may start. */
const MAY_BE_LONG = -1;

// The memory starts with these, and the tables follow.
/** The code points from the block's start on. */
const TEXT: usize = 0;
/** For each search that goes on, its place and its hash. */
const SEARCHES: usize = 4096;
/** At the same distance from each search, its cell of the filter. */
const CELLS: usize = SEARCHES + 8 * BLOCK + 64;
/** For each span that the filter lets through, its place with its length, and its hash. Matches overwrite them. */
const SPANS: usize = 16384;

let filter: usize = 0;
let filterShift: u32 = 0;
let slots: usize = 0;
let slotShift: u32 = 0;
let pool: usize = 0;
let shortest = 0;

export function setTables(
  filterAt: usize,
  filterBits: u32,
  slotsAt: usize,
  slotBits: u32,
  poolAt: usize,
  least: i32,
): void {
  filter = filterAt;
  filterShift = 32 - filterBits;
  slots = slotsAt;
  slotShift = 32 - slotBits;
  pool = poolAt;
  shortest = least;
}

function extend(hash: u32, place: i32): u32 {
  return (hash + load<u32>(place << 2, TEXT) + 1) * 0x9e3779b1;
}

function wordOf(hash: u32, place: i32, length: i32): i32 {
  for (
    let slot = hash >>> slotShift;
    load<i32>(slots + (slot << 3), 4) != 0;
    slot = (slot + 1) & (u32.MAX_VALUE >>> slotShift)
  ) {
    const word = load<i32>(slots + (slot << 3), 4);
    const record = pool + (word << 2);
    if (load<u32>(slots + (slot << 3)) != hash || load<i32>(record) != length) continue;
    let same = 0;
    while (same < length && load<i32>(record + (same << 2), HEAD_BYTES) == load<i32>((place + same) << 2, TEXT)) same++;
    if (same == length) return word;
  }
  return 0;
}

/** Turns the spans that are words into matches, and returns where those end. */
function confirm(end: usize): usize {
  // This loop only brings into the cache what the next will read.
  let touched = 0;
  for (let span = SPANS; span < end; span += 8) {
    touched ^= load<i32>(pool + (load<usize>(slots + ((load<u32>(span, 4) >>> slotShift) << 3), 4) << 2));
  }
  store<i32>(end, touched);
  let match = SPANS;
  for (let span = SPANS; span < end; span += 8) {
    const place = load<i32>(span) >> 5;
    const word = wordOf(load<u32>(span, 4), place, load<i32>(span) & 31);
    store<i32>(match, place);
    store<i32>(match, word, 4);
    match += usize(word != 0) << 3;
  }
  return match;
}

/** Lists a place and a word for each match, shorter words first, and returns how many numbers that is. */
export function scan(length: i32): i32 {
  const cells = filter;
  const shift = filterShift;
  // Few lists have a word of one character, and the first step of the others can take two.
  let size = min(shortest, 2);
  let end = SEARCHES;
  for (let place = 0, last = min(BLOCK, length - size + 1); place < last; place++, end += 8) {
    store<i32>(end, place);
    store<u32>(end, select<u32>(extend(0, place), 0, size == 2), 4);
  }
  let span = SPANS;
  for (; end > SEARCHES && size <= LONGEST_HASHED; size++) {
    const last = end - (usize(load<i32>(end - 8) + size > length) << 3);
    end = SEARCHES;
    // The filter's misses overlap only in a loop that stores to no address that depends on them.
    for (let search = SEARCHES; search < last; search += 8) {
      const hash = extend(load<u32>(search, 4), load<i32>(search) + size - 1);
      store<u32>(search, hash, 4);
      store<u32>(search, load<u32>(cells + ((hash >>> shift) << 2)), CELLS - SEARCHES);
    }
    for (let search = SEARCHES; search < last; search += 8) {
      const place = load<i32>(search);
      const hash = load<u32>(search, 4);
      const bits = load<u32>(search, CELLS - SEARCHES);
      store<i32>(end, place);
      store<u32>(end, hash, 4);
      store<i32>(span, (place << 5) | size);
      store<u32>(span, hash, 4);
      end += ((bits >>> (hash >>> 11)) & 1) << 3;
      span += ((bits >>> (hash >>> 6)) & (bits >>> (hash >>> 1)) & 1) << 3;
    }
  }
  let match = confirm(span);
  for (let search = SEARCHES; search < end; search += 8, match += 8) {
    store<i32>(match, load<i32>(search));
    store<i32>(match, MAY_BE_LONG, 4);
  }
  return i32(match - SPANS) >> 2;
}
