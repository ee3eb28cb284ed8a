// The word kernel: it finds the best analysis of a line that a character CRF has scored. Its twin in JavaScript is
// src/words/tagging/word-lattice.ts, and src/words/tagging/word-kernel.ts is its host.
import { allocateWeights, contextScore, listContext } from './features';
import { allocateForms, candidatesOf, forgetForms, Form, formOf, likelyForm } from './forms';
import { addSpan, allocateLattice, finishLine, setBeam, startLine } from './lattice';
import { allocate, Candidate, freeFrom, heapEnd, SINK } from './memory';
import { BLOCK_BYTES, findSpans, position, setSpanBeams, Span, SPAN_BYTES, startSpans } from './spans';

export { allocateMatrix } from './features';
export { addCandidate, addForm } from './forms';

const EDGE: u32 = 0x110000;

let step: f64 = 0;
let firstPassWeight: f64 = 0;
let block: usize = 0;
let modelEnd: usize = 0;

let capacity = -1;
export let characters: usize = 0;
/** For each character, the score of the gap before it and its single score, in 16 bits each. */
export let scores: usize = 0;
/** What `startSpans` fills in, and at last the path. */
let rests: usize = 0;

/** The beams are in steps of the CRF's scores, and of the weights. Returns where the host is to put the weights. */
export function setModel(
  weights: u32,
  tags: u32,
  knownBeam: i32,
  unknownBeam: i32,
  contextBeam: i32,
  scoreStep: f64,
  scoreWeight: f64,
): usize {
  setSpanBeams(knownBeam, unknownBeam);
  step = scoreStep;
  firstPassWeight = scoreWeight;
  const address = allocateWeights(weights, tags);
  setBeam(contextBeam);
  allocateForms();
  block = allocate(BLOCK_BYTES);
  modelEnd = heapEnd;
  return address;
}

/** Forgets all forms. The next line needs `reserve`. */
export function clear(): void {
  freeFrom(modelEnd);
  forgetForms();
  capacity = -1;
}

/** Moves `characters` and `scores` if they lack room for a line. */
export function reserve(length: i32): void {
  if (length <= capacity) return;
  capacity = max(4096, length + (length >> 2));
  // There are two edges on either side, and vectors read a little past the last.
  characters = allocate((capacity + 12) << 2) + 16;
  scores = allocate((capacity + 1) << 2);
  rests = allocate((capacity + 1) << 3);
  allocateLattice(capacity);
  store<u32>(characters - 4, EDGE);
  store<u32>(characters - 8, EDGE);
}

// A block of spans passes through each stage together. The forms and the weights are far larger than the fast caches,
// and a short loop keeps many misses under way at once.

function prefetchForms(first: usize, last: usize): void {
  for (let at = first; at < last; at += SPAN_BYTES) changetype<Span>(at).form = likelyForm(changetype<Span>(at).hash);
  let touched = 0;
  for (let at = first; at < last; at += SPAN_BYTES) {
    const form = changetype<Span>(at).form;
    touched ^= load<i32>(form) ^ load<i32>(form, 60) ^ load<i32>(form, 124);
  }
  store<i32>(SINK, touched);
}

/** Keeps the spans that have candidates, and returns where they end. */
function findForms(first: usize, last: usize): usize {
  const line = characters;
  let kept = first;
  for (let at = first; at < last; at += SPAN_BYTES) {
    const span = changetype<Span>(at);
    const start = line + (span.start << 2);
    const form = formOf(start, span.hash, span.start, span.end, span.mayGuess != 0);
    listContext(kept + offsetof<Span>('context'), start, line + (span.end << 2), changetype<Form>(form).hash);
    v128.store(kept, v128.load(at));
    changetype<Span>(kept).form = form;
    kept += select<usize>(SPAN_BYTES, 0, form);
  }
  return kept;
}

function prefetchContexts(first: usize, last: usize): void {
  let touched = 0;
  for (let at = first; at < last; at += SPAN_BYTES) {
    const candidate = changetype<Candidate>(candidatesOf(changetype<Form>(changetype<Span>(at).form)));
    touched ^= contextScore(at + offsetof<Span>('context'), candidate.tag, false);
  }
  store<i32>(SINK, touched);
}

/**
 * Returns the address of the best path: each word's candidate and end, up to the word that ends the line. The host has
 * put the line in `characters`, with an edge after it.
 */
export function search(length: i32): usize {
  store<u32>(characters + (length << 2), EDGE, 4);
  store<i32>(scores + (length << 2), 0);
  startSpans(characters, scores, rests, length);
  startLine();
  // A span has a rival if one before it reaches past its start, or the next one starts inside it. So the last span of
  // a block waits for the next block.
  for (let first = block, covered = 0; position < length;) {
    let last = findSpans(characters, scores, rests, length, first);
    prefetchForms(first, last);
    last = findForms(first, last);
    prefetchContexts(first, last);
    if (last == block) continue;
    if (position == length) changetype<Span>(last).start = length;
    else last -= SPAN_BYTES;
    for (let at = block; at < last; at += SPAN_BYTES) {
      const span = changetype<Span>(at);
      const overlaps = i32(covered > span.start) | i32(changetype<Span>(at + SPAN_BYTES).start < span.end);
      const hasRival = overlaps | i32(changetype<Form>(span.form).count > 1);
      addSpan(characters, span, firstPassWeight * (f64(span.score) * step), hasRival != 0);
      covered = max(covered, span.end);
    }
    memory.copy(block, last, SPAN_BYTES);
    first = block + SPAN_BYTES;
  }
  return finishLine(length, rests + (length << 3));
}
