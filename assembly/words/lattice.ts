// Viterbi over edges that arrive in the order of their starts. Costs are added in the order that
// src/words/tagging/word-lattice.ts has, so that rounding breaks ties in the same way.
import { keysScore, leftKeysOf, matrixRowOf, rightKeysOf } from './features';
import { allocate, Candidate } from './memory';
import { LONGEST } from './spans';

/** All that a path needs of an edge. */
@unmanaged
class Step {
  id!: i32;
  end!: i32;
  /** The step or edge before it on its best path, or 0 at the start of the line. */
  previous!: usize;
}

@unmanaged
class Edge extends Step {
  /** The edge with the same end that was added before it. */
  next!: usize;
  keys!: v128;
  /** The cost of the best path up to and over it. */
  total!: f64;
  matrixRow!: usize;
  /** The step that `settle` has made of it, or 0. */
  step!: usize;
}

const STEP_BYTES: usize = 12;
const EDGE_BYTES: usize = 48;
/** Steps lie in a list of chunks, each of which starts with the address of the next. */
const CHUNK_BYTES: usize = 4 + 4096 * STEP_BYTES;
/** The candidate for either end of the line lies below the heap. Its classes are 0. */
const LINE_EDGE: usize = 256;

/** What one step of the weights costs, which is negative. */
export let stepCost: f64 = 0;

/** By position, the edge that was last added with that end. */
let lists: usize = 0;
// When the room for edges is full, those that are still open move to the spare room.
let edges: usize = 0;
let edgesBytes: usize = 0;
let spare: usize = 0;
let spareBytes: usize = 0;
let edgesEnd: usize = 0;
let firstChunk: usize = 0;
let chunk: usize = 0;
let stepsEnd: usize = 0;

export function setWeightStep(step: f64): void {
  stepCost = -step;
}

function newChunk(): usize {
  const address = allocate(CHUNK_BYTES);
  store<usize>(address, 0);
  return address;
}

/** Forgets all room that was allocated before, and takes enough for a line of this length. */
export function allocateLattice(length: i32): void {
  lists = allocate((length + 1) << 2);
  edges = allocate((edgesBytes = 1024 * EDGE_BYTES));
  spare = allocate((spareBytes = edgesBytes));
  firstChunk = newChunk();
}

function addEdge(end: i32, candidate: Candidate, total: f64, previous: usize): void {
  const address = edgesEnd;
  const edge = changetype<Edge>(address);
  const list = lists + (end << 2);
  edgesEnd = address + EDGE_BYTES;
  edge.id = candidate.id;
  edge.end = end;
  edge.previous = previous;
  edge.next = load<usize>(list);
  edge.keys = leftKeysOf(candidate);
  edge.total = total;
  edge.matrixRow = matrixRowOf(candidate);
  edge.step = 0;
  store<usize>(list, address);
}

export function startLine(length: i32): void {
  const lineEdge = changetype<Candidate>(LINE_EDGE);
  lineEdge.tag = lineEdge.conjugationFormOrTag = -1;
  memory.fill(lists, 0, (length + 1) << 2);
  edgesEnd = edges;
  stepsEnd = (chunk = firstChunk) + 4;
  addEdge(0, lineEdge, 0, 0);
}

export function isReached(position: i32): bool {
  return load<usize>(lists + (position << 2)) != 0;
}

/**
 * Adds an edge that starts at a position that `isReached`. No address that this stores to depends on a weight, so
 * the processor can go on to the next edge while it waits for those.
 */
export function connect(start: i32, end: i32, right: Candidate, cost: f64): void {
  const keys = rightKeysOf(right);
  const column = usize(right.rightClass) << 1;
  let address = load<usize>(lists + (start << 2));
  let chosen = address;
  let least = f64x2.splat(Infinity);
  do {
    const left = changetype<Edge>(address);
    const total = left.total + stepCost * f64(load<i16>(left.matrixRow + column) + keysScore(left.keys, keys));
    // The list runs backwards, and of equal paths the one that was added first wins.
    chosen = select<usize>(address, chosen, total <= f64x2.extract_lane(least, 0));
    least = f64x2.pmin(least, f64x2.splat(total));
    address = left.next;
  } while (address);
  addEdge(end, right, f64x2.extract_lane(least, 0) + cost, chosen);
}

function newStep(): usize {
  if (stepsEnd == chunk + CHUNK_BYTES) {
    if (!load<usize>(chunk)) store<usize>(chunk, newChunk());
    stepsEnd = (chunk = load<usize>(chunk)) + 4;
  }
  return (stepsEnd += STEP_BYTES) - STEP_BYTES;
}

/** Makes steps of the edges on the path before an edge. */
function settle(last: Step): void {
  for (let later = last; later.previous - edges < edgesEnd - edges; later = changetype<Step>(later.previous)) {
    const edge = changetype<Edge>(later.previous);
    if (!edge.step) memory.copy((edge.step = newStep()), later.previous, STEP_BYTES);
    later.previous = edge.step;
  }
}

/** Moves the edges that end at a position to an address, in the same order, and returns where they end. */
function moveEdges(position: i32, to: usize): usize {
  let end = to;
  for (let link = lists + (position << 2); load<usize>(link); end += EDGE_BYTES) {
    memory.copy(end, load<usize>(link), EDGE_BYTES);
    changetype<Edge>(end).step = 0;
    settle(changetype<Step>(end));
    store<usize>(link, end);
    link = end + offsetof<Edge>('next');
  }
  return end;
}

/**
 * Makes room for more edges that start at a position. Of those that end before it, only the ones on an open edge's
 * path are kept, so the memory of a long line grows with its words, and not with its edges.
 */
export function makeRoom(count: i32, start: i32, furthestEnd: i32): void {
  if (edgesEnd + count * EDGE_BYTES > edges + edgesBytes) collect(count, start, furthestEnd);
}

function collect(count: i32, start: i32, furthestEnd: i32): void {
  let needed = count * EDGE_BYTES;
  for (let edge = edges; edge < edgesEnd; edge += EDGE_BYTES)
    if (changetype<Edge>(edge).end >= start) needed += EDGE_BYTES;
  if (spareBytes < 2 * needed) spare = allocate((spareBytes = 4 * needed));
  let end = spare;
  for (let position = start; position <= min(start + LONGEST, furthestEnd); position++) end = moveEdges(position, end);
  // Only the CRF's own best path has longer spans.
  if (furthestEnd > start + LONGEST) end = moveEdges(furthestEnd, end);
  const filled = spare;
  const filledBytes = spareBytes;
  spare = edges;
  spareBytes = edgesBytes;
  edges = filled;
  edgesBytes = filledBytes;
  edgesEnd = end;
}

/** Writes each word's candidate and end, in pairs that run up to an address, and returns where the first pair is. */
export function finishLine(length: i32, pathEnd: usize): usize {
  makeRoom(1, length, length);
  connect(length, length, changetype<Candidate>(LINE_EDGE), 0);
  let path = pathEnd;
  let step = changetype<Step>(changetype<Edge>(edgesEnd - EDGE_BYTES).previous);
  for (; step.previous; step = changetype<Step>(step.previous))
    store<u64>((path -= 8), load<u64>(changetype<usize>(step)));
  return path;
}
