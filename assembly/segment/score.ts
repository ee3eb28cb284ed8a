import {
  active,
  classes,
  classMask,
  classRows,
  EDGE_ID,
  ids,
  matches,
  MAX_PATTERN_LENGTH,
  scores,
  slotOf,
  slots,
} from './memory';
import { lastBase, openPattern, rowsOrigin } from './patterns';
import { nodeCount } from './streams';

/** Characters matched at a time, so that the working set stays in the first-level cache. */
const BLOCK = 1024;

// A search's state is the row of its longest match so far, and the address of the slot that it tries next, which is 0
// once it has ended. The states of four neighbours are a vector.
const NEXT_SLOTS = 4 * BLOCK;

/** Moves four searches one step on, over the ids at `symbols`, and returns whether any of them can go further. */
function advance(table: v128, pairs: v128, symbols: usize, state: usize, addresses: v128, rows: v128): bool {
  const first = v128.load64_zero(i32x4.extract_lane(addresses, 0));
  const third = v128.load64_zero(i32x4.extract_lane(addresses, 2));
  const one = v128.load64_lane(i32x4.extract_lane(addresses, 1), first, 1);
  const other = v128.load64_lane(i32x4.extract_lane(addresses, 3), third, 1);
  const low = i32x4.shuffle(one, other, 0, 2, 4, 6);
  const high = i32x4.shuffle(one, other, 1, 3, 5, 7);
  const hit = i32x4.eq(i32x4.shr_u(low, 16), v128.load16x4_u(symbols));
  const bases = v128.and(v128.or(i32x4.shr_u(i32x4.shl(low, 16), 8), i32x4.shr_u(high, 24)), hit);
  const labels = v128.and(v128.load16x4_u(symbols - 2), v128.or(i32x4.gt_s(pairs, bases), i32x4.splat(1)));
  const slots = i32x4.add(table, i32x4.shl(i32x4.add(bases, labels), 3));
  v128.store(state, v128.bitselect(high, rows, hit));
  v128.store(state, v128.andnot(slots, i32x4.eq(bases, i32x4.splat(0))), NEXT_SLOTS);
  return v128.any_true(bases);
}

// WebAssembly has no prefetch instruction, so two loops load what is about to be needed and store it where it does no
// harm. Loops this short keep many more cache misses under way than the loops that do the work.

function fetchSlots(list: usize, end: usize): void {
  let touched: u32 = 0;
  for (let search = list; search < end; search += 4) {
    const state = load<usize>(search);
    touched ^= load<u32>(load<usize>(state, NEXT_SLOTS)) ^ load<u32>(load<usize>(state, NEXT_SLOTS + 4));
    touched ^= load<u32>(load<usize>(state, NEXT_SLOTS + 8)) ^ load<u32>(load<usize>(state, NEXT_SLOTS + 12));
  }
  store<u32>(end, touched);
}

/**
 * Finds the row of the longest pattern that ends at each character of a block. Patterns are stored backwards, and
 * all searches take their next step together: their loads are then independent, so cache misses overlap, and no
 * branch depends on a load.
 */
function match(first: i32, count: i32): void {
  const table = i32x4.splat(i32(slots));
  const pairs = i32x4.splat(lastBase + 1);
  const none = i32x4.splat(nodeCount);
  const found = matches;
  const list = active;
  // A state's ids are at this plus half its address.
  let origin = ids + (first << 1) - (found >>> 1);
  let end = list;
  for (let state = found; state < found + (count << 2); state += 16) {
    const symbols = origin + (state >>> 1);
    const addresses = i32x4.add(table, i32x4.shl(v128.load16x4_u(symbols), 3));
    store<usize>(end, state);
    end += usize(advance(table, pairs, symbols, state, addresses, none)) << 2;
  }
  // The limit holds even for a model whose bases make a cycle.
  for (let length = 2; end > list && length <= MAX_PATTERN_LENGTH; length++) {
    const last = end;
    end = list;
    origin -= 2;
    fetchSlots(list, last);
    for (let search = list; search < last; search += 4) {
      const state = load<usize>(search);
      store<usize>(end, state);
      end +=
        usize(advance(table, pairs, origin + (state >>> 1), state, v128.load(state, NEXT_SLOTS), v128.load(state))) <<
        2;
    }
  }
}

/** Also turns the matches into addresses, and opens the patterns that are new. */
function fetchRows(first: i32, count: i32): void {
  const found = matches;
  const origin = rowsOrigin;
  const emptyRow = origin + (nodeCount << 4);
  let touched: u32 = 0;
  for (let index = 0; index < count; index++) {
    // This loop has no call, which would make the engine keep its variables in memory.
    for (; index < count; index++) {
      const row = origin + ((load<u32>(found + (index << 2)) << 8) >>> 4);
      if (i32(row - emptyRow) < 0) break;
      store<u32>(found + (index << 2), row);
      touched ^= load<u32>(row - 16) ^ load<u32>(row, 28);
    }
    if (index < count) store<u32>(found + (index << 2), openPattern(ids + ((first + index) << 1)));
  }
  store<u32>(active, touched);
}

/**
 * Fills in the scores of a line whose ids and classes are read. A row holds gap and single scores from four
 * characters before the pattern's last to three after it. Its last lane counts the chunks that lie before the row of
 * a long pattern, each reaching four more characters back.
 */
export function score(length: i32): void {
  const rowsOfClasses = classRows;
  const mask = classMask;
  const found = matches;
  const noChunk = rowsOrigin + (nodeCount << 4);
  const zero = i16x8.splat(0);
  const withoutCount = i16x8(-1, -1, -1, -1, -1, -1, -1, 0);
  // An ended search reads the slot at address 0, whose label no id has.
  store<u64>(0, slotOf(0xffff, 0, 0));
  store<u16>(ids, EDGE_ID);
  // The last vector of searches reads up to three ids past the edge.
  store<u64>(ids + ((length + 1) << 1), EDGE_ID);
  store<u8>(classes + length + 1, 0);
  // A window of twelve characters slides over the line.
  let far = zero;
  let behind = zero;
  let ahead = zero;
  // The class "space" never occurs in a line, so a run that starts before the edge matches nothing longer.
  let run: u32 = 0x2222;
  let output = scores - 32;
  for (let first = 0; first < length + 2; first += BLOCK) {
    const count = min(BLOCK, length + 2 - first);
    const classesAt = classes + first;
    match(first, count);
    fetchRows(first, count);
    for (let index = 0; index < count; index++) {
      const row = load<u32>(found + (index << 2));
      const chunks: u32 = load<u16>(row, 30);
      run = ((run << 4) | load<u8>(classesAt + index)) & mask;
      const classRow = rowsOfClasses + (run << 5);
      far = i16x8.add_sat_s(far, v128.load(select<usize>(row - 16, noChunk, chunks)));
      behind = i16x8.add_sat_s(behind, i16x8.add_sat_s(v128.load(row), v128.load(classRow)));
      ahead = i16x8.add_sat_s(
        ahead,
        i16x8.add_sat_s(v128.and(v128.load(row, 16), withoutCount), v128.load(classRow, 16)),
      );
      v128.store32_lane(output, far, 0);
      for (let chunk = chunks; chunk > 1; chunk--) {
        const target = output + 16 - (chunk << 4);
        v128.store(target, i16x8.add_sat_s(v128.load(target), v128.load(row - (chunk << 4))));
      }
      far = i32x4.shuffle(far, behind, 1, 2, 3, 4);
      behind = i32x4.shuffle(behind, ahead, 1, 2, 3, 4);
      ahead = i32x4.shuffle(ahead, zero, 1, 2, 3, 4);
      output += 4;
    }
  }
  v128.store(output, far);
  v128.store(output, behind, 16);
}
