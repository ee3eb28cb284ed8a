// Lays a model's patterns out as score.ts reads them, straight from the streams of src/model/pattern-tree.ts.
// Nothing in the streams is believed: a fault ends the loading.
import { MAX_PATTERN_LENGTH } from './memory';

const LARGE = -128;
const ROW_BYTES = 32;
const LONGEST_ROW = ROW_BYTES + 16 * 8;
/** A slot holds a row's address in 24 bits, in units of 16 bytes. */
const ADDRESS_LIMIT: usize = 1 << 28;

/** The streams, as offsets into a table that holds each one's position and end. */
const FANOUTS = 0;
const STEPS = 8;
const PLACES = 16;
const SPANS = 24;
const LARGES = 32;
const VALUES = 40;

let streams: usize = 0;
/** The address of each node's slot. Until the node's turn, the slot holds its label and its parent's row. */
let queue: usize = 0;
let slots: usize = 0;
let nodeCount: u32 = 0;
let labelCount: u32 = 0;
let lastBase: u32 = 0;

let node: u32 = 0;
let queued: u32 = 0;
let levelEnd: u32 = 0;
let length: i32 = 0;
let base: u32 = 0;
let faulty = false;
let starved = false;
/** Just past the rows. */
export let rowsEnd: usize = 0;

function unsigned(stream: usize, maximum: u32): u32 {
  const cursor = streams + stream;
  let value: u32 = 0;
  for (let at = load<usize>(cursor), shift: u32 = 0; at < load<usize>(cursor, 4) && shift < 28; shift += 7) {
    const byte: u32 = load<u8>(at++);
    value |= (byte & 127) << shift;
    if (byte >= 128) continue;
    store<usize>(cursor, at);
    if (value <= maximum) return value;
    break;
  }
  faulty = true;
  return 0;
}

function signed(stream: usize): i32 {
  const value = unsigned(stream, u32.MAX_VALUE);
  return (value >>> 1) ^ -(value & 1);
}

/** Makes a row that sums the node's vector and the row of its longest suffix. */
function addRow(inherited: usize, count: i32, firstLane: i32, skip: i32): usize {
  const row = rowsEnd;
  let value = load<usize>(streams + VALUES);
  const end = value + count;
  if (row + LONGEST_ROW > usize(memory.size()) << 16) starved = memory.grow(64) < 0;
  if (end > load<usize>(streams + VALUES, 4) || row + LONGEST_ROW > min(ADDRESS_LIMIT, usize(memory.size()) << 16)) {
    faulty = true;
    return inherited;
  }
  for (let chunk = i32(load<u16>(inherited, 30)) + 1; chunk >= 0; chunk--) {
    v128.store(row + (chunk << 4), v128.load(inherited + (chunk << 4)));
  }
  for (let lane = firstLane + skip; value < end; lane++) {
    // Lanes before the row are in the chunks that follow it, the nearest first.
    const at = row + ((lane < 0 ? 16 + (~lane & ~7) + (lane & 7) : lane) << 1);
    const small: i32 = load<i8>(value++);
    store<i16>(at, load<i16>(at) + (small == LARGE ? signed(LARGES) : small));
  }
  const chunks = max(0, (7 - firstLane) >> 3);
  store<u16>(row, chunks, 30);
  store<usize>(streams + VALUES, end);
  rowsEnd = row + ROW_BYTES + (chunks << 4);
  return row;
}

function queueChildren(fanout: u32, ownBase: u32, row: usize): void {
  for (let label: u32 = 0, last = queued + fanout; queued < last; queued++) {
    const step = unsigned(STEPS, labelCount - label);
    label += step;
    const slot = slots + ((ownBase + label) << 3);
    if (step == 0 || load<u16>(slot) != 0) faulty = true;
    store<u64>(slot, u64(label) | (u64(row >>> 4) << 40));
    store<usize>(queue + (queued << 2), slot);
  }
}

function loadNode(): void {
  if (node == levelEnd) {
    levelEnd = queued;
    length++;
  }
  const slot = load<usize>(queue + (node << 2));
  const reach = length <= 3 ? 2 : 1;
  const vectorLength = 2 * (length + 2 * reach) + 1;
  const count = unsigned(SPANS, vectorLength);
  let row = usize(load<u64>(slot) >>> 40) << 4;
  if (count > 0) row = addRow(row, count, 2 * (5 - length - reach), unsigned(SPANS, vectorLength - count));
  const fanout = unsigned(FANOUTS, length < MAX_PATTERN_LENGTH ? nodeCount - queued : 0);
  if (fanout > 0) base += signed(PLACES);
  if (fanout > 0 && base - 1 >= lastBase) faulty = true;
  if (faulty) return;
  queueChildren(fanout, base, row);
  store<u64>(slot, u64(load<u16>(slot)) | (u64(fanout > 0 ? base : 0) << 16) | (u64(row >>> 4) << 40));
}

/** Reads the root. The slots must be zero, and the memory from `rows` on too; the row there stays empty. */
export function startLoading(
  streamsAt: usize,
  queueAt: usize,
  slotsAt: usize,
  rows: usize,
  nodes: u32,
  labels: u32,
  largestBase: u32,
): void {
  streams = streamsAt;
  queue = queueAt;
  slots = slotsAt;
  rowsEnd = rows + ROW_BYTES;
  nodeCount = nodes;
  labelCount = labels;
  lastBase = largestBase;
  node = queued = levelEnd = 1;
  unsigned(SPANS, 0);
  queueChildren(unsigned(FANOUTS, nodes - 1), 0, rows);
}

/**
 * Loads some more nodes, and returns how many are left, -1 at a fault, or -2 if the memory cannot grow.
 * An engine can only switch to its optimised
 * code between calls, so one call for all would run at half the speed.
 */
export function loadNodes(count: u32): i32 {
  for (const last = min(nodeCount, node + count); node < last && !faulty; node++) {
    if (node < queued) loadNode();
    else faulty = true;
  }
  return starved ? -2 : faulty ? -1 : nodeCount - node;
}
