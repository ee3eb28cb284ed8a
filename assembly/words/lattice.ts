// Viterbi over edges that arrive in the order of their starts. An edge is kept only until its end has been passed, and
// leaves a step behind only if a later edge chose it, so memory grows with the words of a line and not with its edges.
// Costs are added in the order that src/words/tagging/word-lattice.ts has, so that rounding breaks ties in the same way.
import { contextScore, isSpaced, keysScore, leftKeysOf, matrixRowOf, readingScore, rightKeysOf } from './features';
import { candidatesOf, Form } from './forms';
import { allocate, Candidate, CANDIDATE_BYTES } from './memory';
import { Span } from './spans';

@unmanaged
class Edge {
  /** The cost of the best path up to and over it. */
  total!: f64;
  id!: i32;
  /** The edge with the same end that was added before it, and the first that was. */
  next!: usize;
  last!: usize;
  /** The offsets of the step before it, and of its own step or 0. */
  previous!: usize;
  step!: usize;
  matrixRow!: usize;
  keys!: v128;
}

const EDGE_BYTES: usize = 48;
const EDGES_AT_A_TIME: usize = 128;
/** A step is a candidate's id, where it ends, and the offset of the step before. */
const STEP_BYTES: usize = 12;
const WEIGHT_STEP = 1.0 / 20;
/** The candidate for either end of the line lies below the heap. Its classes are 0. */
const LINE_EDGE: usize = 256;

let beam = 0;
/** By position, the edge that was last added with that end. All are 0 between lines. */
let lists: usize = 0;
/** The lists before this position have been given back. */
let released = 0;
let freeEdges: usize = 0;
let steps: usize = 0;
let stepsSize: usize = 0;
let stepsCapacity: usize = 0;
let scores: usize = 0;
let scoresCapacity = 0;
/** The cost of the path that `connect` last chose. */
let connectedCost: f64 = 0;

export function setBeam(inContext: i32): void {
  beam = inContext;
  changetype<Candidate>(LINE_EDGE).tag = changetype<Candidate>(LINE_EDGE).endingOrTag = -1;
}

/** Forgets all room that was allocated before, and takes enough for a line of this length. */
export function allocateLattice(length: i32): void {
  lists = allocate((length + 1) << 2);
  memory.fill(lists, 0, (length + 1) << 2);
  steps = allocate((stepsCapacity = STEP_BYTES * (length + 2)));
  freeEdges = scoresCapacity = 0;
}

function release(end: i32): void {
  let free = freeEdges;
  for (let list = lists + (released << 2), last = lists + (end << 2); list < last; list += 4) {
    const edge = load<usize>(list);
    store<usize>(list, 0);
    changetype<Edge>(changetype<Edge>(edge).last).next = free;
    free = select<usize>(edge, free, edge);
  }
  freeEdges = free;
  released = end;
}

function findEdges(start: i32): void {
  release(start);
  if (freeEdges) return;
  for (let edge = allocate(EDGES_AT_A_TIME * EDGE_BYTES), count = EDGES_AT_A_TIME; count > 0; count--) {
    changetype<Edge>(edge).next = freeEdges;
    freeEdges = edge;
    edge += EDGE_BYTES;
  }
}

function addEdge(start: i32, end: i32, candidate: Candidate, total: f64, previous: usize): void {
  if (!freeEdges) findEdges(start);
  const address = freeEdges;
  const edge = changetype<Edge>(address);
  const next = load<usize>(lists + (end << 2));
  freeEdges = edge.next;
  edge.total = total;
  edge.id = candidate.id;
  edge.matrixRow = matrixRowOf(candidate);
  edge.keys = leftKeysOf(candidate);
  edge.next = next;
  edge.last = select<usize>(changetype<Edge>(next).last, address, next);
  edge.previous = previous;
  edge.step = 0;
  store<usize>(lists + (end << 2), address);
}

function growSteps(): void {
  const old = steps;
  steps = allocate((stepsCapacity *= 2));
  memory.copy(steps, old, stepsSize);
}

/** Chooses among the edges that end at a position, of which there is at least one, and returns that edge's step. */
function connect(position: i32, right: Candidate): usize {
  let address = load<usize>(lists + (position << 2));
  let chosen = address;
  let least = f64x2.splat(Infinity);
  const keys = rightKeysOf(right);
  const column = usize(right.rightClass) << 1;
  do {
    const left = changetype<Edge>(address);
    const cost = left.total + -WEIGHT_STEP * f64(load<i16>(left.matrixRow + column) + keysScore(left.keys, keys));
    // The list runs backwards, and of equal paths the one that was added first wins.
    chosen = select<usize>(address, chosen, cost <= f64x2.extract_lane(least, 0));
    least = f64x2.pmin(least, f64x2.splat(cost));
    address = left.next;
  } while (address);
  connectedCost = f64x2.extract_lane(least, 0);

  if (stepsSize == stepsCapacity) growSteps();
  const edge = changetype<Edge>(chosen);
  const size = stepsSize;
  const known = edge.step;
  store<i32>(steps + size, edge.id);
  store<i32>(steps + size, position, 4);
  store<usize>(steps + size, edge.previous, 8);
  stepsSize = select<usize>(size, size + STEP_BYTES, known);
  return (edge.step = select<usize>(known, size, known));
}

export function startLine(): void {
  released = 0;
  stepsSize = STEP_BYTES;
  addEdge(0, 0, changetype<Candidate>(LINE_EDGE), 0, 0);
}

/** Adds the edges of a span. `firstPass` is what the character CRF adds to a path that has it. */
export function addSpan(characters: usize, span: Span, firstPass: f64, hasRival: bool): void {
  const start = span.start;
  const end = span.end;
  const form = changetype<Form>(span.form);
  if (!load<usize>(lists + (start << 2))) return;
  const candidates = candidatesOf(form);
  // An edge that every path takes needs no cost.
  if (!hasRival) {
    const previous = connect(start, changetype<Candidate>(candidates));
    addEdge(start, end, changetype<Candidate>(candidates), connectedCost, previous);
    return;
  }
  const count = form.count;
  if (count > scoresCapacity) scores = allocate((scoresCapacity = 2 * count) << 2);
  const scoresAt = scores;
  const first = characters + (start << 2);
  const next = characters + (end << 2);
  const context = changetype<usize>(span) + offsetof<Span>('context');
  const spaced = isSpaced(first, next);
  let best = i32.MIN_VALUE;
  for (let index = 0; index < count; index++) {
    const candidate = changetype<Candidate>(candidates + index * CANDIDATE_BYTES);
    let score = candidate.score + contextScore(context, candidate.tag, spaced);
    if (candidate.reading | candidate.sound) score += readingScore(candidate, first, next);
    store<i32>(scoresAt + (index << 2), score);
    best = max(best, score);
  }
  for (let index = 0; index < count; index++) {
    const score = load<i32>(scoresAt + (index << 2));
    if (best - score > beam) continue;
    const candidate = changetype<Candidate>(candidates + index * CANDIDATE_BYTES);
    const previous = connect(start, candidate);
    addEdge(start, end, candidate, connectedCost + (-WEIGHT_STEP * f64(score) - firstPass), previous);
  }
}

/** Writes each word's candidate and end, in pairs that run up to an address, and returns where the first pair is. */
export function finishLine(length: i32, pathEnd: usize): usize {
  let path = pathEnd;
  const last = connect(length, changetype<Candidate>(LINE_EDGE));
  for (let step = steps + last; load<usize>(step, 8); step = steps + load<usize>(step, 8)) {
    store<u64>((path -= 8), load<u64>(step));
  }
  release(length + 1);
  return path;
}
