// Lays out each pattern as score.ts reads it, when a text first holds it. So loading is quick, patterns that never
// occur take no more memory, and the rows of the commonest lie together.
//
// A slot whose row is a number under `nodeCount` is not open yet, and that number is its node.
//
// Most nodes have one child, or two. Those children get a pair of slots of their own just after the node's row, in
// place of their slots in the double array. The steps along a long word then stay in one part of memory.
import { MAX_PATTERN_LENGTH, rowOf, slotOf, slots } from './memory';
import {
  BASE,
  FANOUTS,
  fault,
  FIRST_CHILD,
  LARGE,
  LARGES,
  nodeCount,
  PLACES,
  seek,
  signed,
  SPANS,
  STEPS,
  unsigned,
  VALUES,
} from './streams';

const ROW_BYTES = 32;
const PAIR_BYTES: usize = 16;

let labelCount: u32 = 0;
/** A larger base is that of a pair, in which only a label's lowest bit chooses the slot. */
export let lastBase: u32 = 0;
/** A slot's row is at so many times 16 bytes from here. The first, with the number `nodeCount`, stays empty. */
export let rowsOrigin: usize = 0;
let rowsEnd: usize = 0;
let rowsLimit: usize = 0;
/** How many more pairs there is room for. Without them a model is only slower. */
let pairsLeft: u32 = 0;

function slotAt(base: u32, label: u32): usize {
  return slots + ((base + select<u32>(label & 1, label, base > lastBase)) << 3);
}

/** Eight of a node's `counts` values, from the one with this index on, with zeros where it has none. */
function valuesFrom(values: usize, index: i32, counts: v128): v128 {
  const indexes = i16x8.add(i16x8.splat(i16(index)), i16x8(0, 1, 2, 3, 4, 5, 6, 7));
  return v128.and(v128.load8x8_s(values + index), i16x8.lt_u(indexes, counts));
}

/** Makes a row that sums the node's values, which start at a lane, and the row of its longest suffix. */
function addRow(inherited: usize, values: usize, count: i32, lane: i32): usize {
  const inheritedChunks: i32 = load<u16>(inherited, 30);
  const chunks = max(inheritedChunks, (7 - lane) >> 3);
  const row = rowsEnd + (chunks << 4);
  if (row + ROW_BYTES > rowsLimit) fault();
  const counts = i16x8.splat(i16(count));
  const low = valuesFrom(values, -lane, counts);
  const high = valuesFrom(values, 8 - lane, counts);
  let least = i16x8.min_s(low, high);
  v128.store(row, i16x8.add(v128.load(inherited), low));
  v128.store(row, i16x8.add(v128.load(inherited, 16), high), 16);
  for (let chunk = 1; chunk <= chunks; chunk++) {
    const own = valuesFrom(values, -8 * chunk - lane, counts);
    const kept = v128.and(v128.load(inherited - (chunk << 4)), i32x4.splat(-i32(chunk <= inheritedChunks)));
    v128.store(row - (chunk << 4), i16x8.add(kept, own));
    least = i16x8.min_s(least, own);
  }
  store<u16>(row, chunks, 30);
  rowsEnd = row + ROW_BYTES;
  if (!v128.any_true(i16x8.eq(least, i16x8.splat(LARGE)))) return row;
  for (let index = 0, at = row + (lane << 1); index < count; index++, at += 2) {
    if (load<i8>(values + index) == LARGE) store<i16>(at, load<i16>(at) - LARGE + signed(LARGES));
  }
  return row;
}

function addChildren(fanout: u32, firstChild: u32, base: u32): void {
  for (let child = firstChild, label: u32 = 0; child < firstChild + fanout; child++) {
    const step = unsigned(STEPS);
    label += step;
    if (step == 0 || label > labelCount || load<u32>(slotAt(base, label)) != 0) fault();
    store<u64>(slotAt(base, label), slotOf(label, 0, child));
  }
}

/** Whether the children at the cursor fit a pair: of two, the second's label must be an odd step from the first's. */
function fitsPair(fanout: u32): bool {
  if (fanout != 2) return fanout == 1;
  const steps = load<usize>(STEPS);
  unsigned(STEPS);
  const step = unsigned(STEPS);
  store<usize>(STEPS, steps);
  return (step & 1) != 0;
}

/** Gives the slot of a pattern its row and its base, and gives its children their slots. */
function open(slot: usize, length: i32, inherited: usize): void {
  seek(rowOf(load<u64>(slot)));
  const count = unsigned(SPANS);
  let row = inherited;
  if (count > 0) {
    const reach = length <= 3 ? 2 : 1;
    const skip = unsigned(SPANS);
    if (count + skip > u32(2 * (length + 2 * reach) + 1)) fault();
    row = addRow(inherited, load<usize>(VALUES), count, 2 * (5 - length - reach) + skip);
  }
  const fanout = unsigned(FANOUTS);
  let base = u32(rowsEnd - slots) >>> 3;
  if (pairsLeft > 0 && base < 1 << 24 && fitsPair(fanout)) {
    if ((rowsEnd += PAIR_BYTES) > rowsLimit) fault();
    pairsLeft--;
  } else if (fanout > 0) {
    base = load<i32>(BASE) + signed(PLACES);
    if (base - 1 >= lastBase) fault();
  } else base = 0;
  addChildren(fanout, load<u32>(FIRST_CHILD), base);
  store<u64>(slot, slotOf(load<u16>(slot, 2), base, u32(row - rowsOrigin) >>> 4));
}

/** The row of the longest pattern that ends at the address of an id. This opens the slots on the way. */
export function openPattern(last: usize): usize {
  let row = rowsOrigin + (nodeCount << 4);
  for (let length = 1, base: u32 = 0; length <= MAX_PATTERN_LENGTH; length++) {
    const id: u32 = load<u16>(last + 2 - (length << 1));
    const slot = slotAt(base, id);
    if (id == 0 || u32(load<u16>(slot, 2)) != id) break;
    if (rowOf(load<u64>(slot)) < nodeCount) open(slot, length, row);
    row = rowsOrigin + (rowOf(load<u64>(slot)) << 4);
    base = (u32(load<u16>(slot)) << 8) | load<u8>(slot, 7);
    if (base == 0) break;
  }
  return row;
}

/** Gives the root's children their slots. The slots and the room for rows must be zero. */
export function openRoot(
  fanout: u32,
  steps: usize,
  labels: u32,
  largestBase: u32,
  rows: usize,
  limit: usize,
  pairs: u32,
): void {
  pairsLeft = pairs;
  labelCount = labels;
  lastBase = largestBase;
  rowsOrigin = rows - (nodeCount << 4);
  rowsEnd = rows + ROW_BYTES;
  rowsLimit = limit;
  store<usize>(STEPS, steps);
  addChildren(fanout, 1, 0);
}
