// Reads the streams of src/model/pattern-tree.ts. Loading only notes where every sixteenth node starts in them, so
// that any node can be read when a text first needs it. Nothing in the streams is believed.
import { MAX_PATTERN_LENGTH } from './memory';

/** Throws an error. */
export declare function fault(): void;

/** Stands in the stream of one-byte values for one that is in the stream of large ones. */
export const LARGE: i8 = -128;

// A cursor holds, for one node, its place in each stream, its first child, and the last base before it. The host puts
// the root's at `CURSOR`, and the streams' ends at `ENDS`.
export const CURSOR: usize = 1024;
export const FANOUTS: usize = CURSOR;
export const STEPS: usize = CURSOR + 4;
export const PLACES: usize = CURSOR + 8;
export const SPANS: usize = CURSOR + 12;
export const LARGES: usize = CURSOR + 16;
export const VALUES: usize = CURSOR + 20;
export const FIRST_CHILD: usize = CURSOR + 24;
export const BASE: usize = CURSOR + 28;
const ENDS: usize = CURSOR + 32;

let cursors: usize = 0;
export let nodeCount: u32 = 0;
let hasLarges = false;
let indexed: u32 = 0;
let levelEnd: u32 = 0;
let length = 0;
/** The room that the rows of all the nodes so far would take, in units of 16 bytes. */
export let rowUnits: u32 = 0;

export function unsigned(stream: usize): u32 {
  const at = load<usize>(stream);
  const bytes = load<u32>(at);
  // The bits up to the end of the first byte that has no high bit. A branch on the length would be mispredicted.
  const last = ctz((~bytes & 0x808080) | 0x80000000);
  const kept = bytes & (u32.MAX_VALUE >>> (31 - last));
  store<usize>(stream, at + (last >>> 3) + 1);
  return (kept & 0x7f) | ((kept & 0x7f00) >>> 1) | ((kept & 0x7f0000) >>> 2) | ((kept & 0x7f000000) >>> 3);
}

export function signed(stream: usize): i32 {
  const value = unsigned(stream);
  return (value >>> 1) ^ -(value & 1);
}

function skipNumbers(stream: usize, count: u32): void {
  if (count == 0) return;
  let at = load<usize>(stream);
  let left = count;
  for (const end = load<usize>(stream, ENDS - CURSOR); ; at += 16) {
    if (at >= end) fault();
    let lastBytes = ~i8x16.bitmask(v128.load(at)) & 0xffff;
    if (u32(popcnt(lastBytes)) < left) {
      left -= popcnt(lastBytes);
      continue;
    }
    while (--left) lastBytes &= lastBytes - 1;
    store<usize>(stream, at + ctz(lastBytes) + 1);
    return;
  }
}

function countLarges(from: usize, to: usize): u32 {
  let count: u32 = 0;
  for (let at = from; at < to; at += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(LARGE)));
    count += popcnt(found & ((1 << min(16, i32(to - at))) - 1));
  }
  return count;
}

/** Moves the cursor past up to 16 nodes, and returns how many of them have values. */
function skipNodes(count: u32): u32 {
  let children: u32 = 0;
  let parents: u32 = 0;
  const fanouts = v128.and(
    v128.load(load<usize>(FANOUTS)),
    i8x16.lt_s(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(i8(count))),
  );
  if (i8x16.bitmask(fanouts) == 0) {
    const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(fanouts));
    const halves = i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1);
    children = u32(halves + (halves >>> 32));
    parents = popcnt(i8x16.bitmask(i8x16.ne(fanouts, i8x16.splat(0))));
    store<usize>(FANOUTS, load<usize>(FANOUTS) + count);
  } else {
    for (let left = count; left > 0; left--) {
      const fanout = min(unsigned(FANOUTS), nodeCount);
      children += fanout;
      parents += u32(fanout > 0);
    }
  }
  store<u32>(FIRST_CHILD, load<u32>(FIRST_CHILD) + children);
  skipNumbers(STEPS, children);
  let base = load<i32>(BASE);
  for (; parents > 0; parents--) base += signed(PLACES);
  store<i32>(BASE, base);

  // A span is a count of values, and then a skip unless that is 0. Each takes one byte.
  const firstSpan = load<usize>(SPANS);
  const firstValue = load<usize>(VALUES);
  let span = firstSpan;
  let value = firstValue;
  for (let left = count; left > 0; left--) {
    const values: u32 = load<u8>(span);
    value += values;
    span += 1 + u32(values > 0);
  }
  store<usize>(SPANS, span);
  store<usize>(VALUES, value);
  if (hasLarges) skipNumbers(LARGES, countLarges(firstValue, value));
  return u32(span - firstSpan) - count;
}

function copyCursor(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}

/** Moves the cursor to a node other than the root. */
export function seek(node: u32): void {
  copyCursor(CURSOR, cursors + (((node - 1) >>> 4) << 5));
  skipNodes((node - 1) & 15);
}

/** Passes the root, and returns how many children it has. Their labels are at the start of the stream of steps. */
export function startIndex(cursorsAt: usize, nodes: u32): u32 {
  cursors = cursorsAt;
  nodeCount = nodes;
  hasLarges = load<usize>(LARGES) < load<usize>(LARGES, ENDS - CURSOR);
  const fanout = unsigned(FANOUTS);
  if (fanout >= nodes || unsigned(SPANS) != 0) fault();
  skipNumbers(STEPS, fanout);
  store<u32>(FIRST_CHILD, 1 + fanout);
  indexed = levelEnd = 1;
  return fanout;
}

/**
 * Notes the cursors of some more nodes, and returns how many nodes are left. An engine can only switch to its
 * optimised code between calls, so one call for all would run at half the speed.
 */
export function indexNodes(count: u32): u32 {
  for (const last = min(nodeCount, indexed + count); indexed < last;) {
    if (indexed == levelEnd) {
      levelEnd = load<u32>(FIRST_CHILD);
      if (levelEnd == indexed || ++length > MAX_PATTERN_LENGTH) fault();
    }
    if (((indexed - 1) & 15) == 0) copyCursor(cursors + ((indexed - 1) << 1), CURSOR);
    const nodes = min(16 - ((indexed - 1) & 15), levelEnd - indexed);
    rowUnits += skipNodes(nodes) * (2 + ((length - 1) >> 2));
    indexed += nodes;
    const pastFirst = i32x4.gt_u(v128.load(CURSOR), v128.load(ENDS));
    const isPast = v128.any_true(pastFirst) || load<usize>(VALUES) > load<usize>(VALUES, ENDS - CURSOR);
    if (isPast || load<u32>(FIRST_CHILD) > nodeCount) fault();
  }
  return nodeCount - indexed;
}
