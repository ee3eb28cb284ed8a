// The word kernel: it finds the best analysis of a line that a character CRF has scored. Its twin in JavaScript is
// src/words/tagging/word-lattice.ts, and src/words/tagging/word-kernel.ts is its host.
import { allocateWeights, contextScore, isSpaced, listContext, readingScore } from './features';
import { allocateForms, candidatesOf, forgetForms, Form, formOf, likelyForm } from './forms';
import {
  allocateLattice,
  connect,
  finishLine,
  isReached,
  makeRoom,
  setWeightStep,
  startLine,
  stepCost,
} from './lattice';
import { allocate, Candidate, CANDIDATE_BYTES, freeFrom, heapEnd, SINK } from './memory';
import { BLOCK_BYTES, findSpans, position, setSpanBeams, Span, SPAN_BYTES, startSpans } from './spans';

export { allocateMatrix } from './features';
export { addCandidate, addForm } from './forms';

const EDGE: u32 = 0x110000;

let step: f64 = 0;
let firstPassWeight: f64 = 0;
let block: usize = 0;
let beam = 0;
let modelEnd: usize = 0;

let capacity = -1;
export let characters: usize = 0;
/** For each character, the score of the gap before it and its single score, in 16 bits each. */
export let scores: usize = 0;
/** What `startSpans` fills in, and at last the path. */
let rests: usize = 0;
/** The scores of a block's candidates, between their neighbours. */
let candidateScores: usize = 0;
let candidateRoom = 0;
/** The furthest end of the spans that have been given their edges. */
let covered = 0;

/** The beams are in steps of the CRF's scores, and of the weights. Returns where the host is to put the weights. */
export function setModel(
  weights: u32,
  tags: u32,
  knownBeam: i32,
  unknownBeam: i32,
  contextBeam: i32,
  scoreStep: f64,
  scoreWeight: f64,
  weightStep: f64,
): usize {
  setSpanBeams(knownBeam, unknownBeam);
  step = scoreStep;
  firstPassWeight = scoreWeight;
  const address = allocateWeights(weights, tags);
  beam = contextBeam;
  setWeightStep(weightStep);
  allocateForms();
  block = allocate(BLOCK_BYTES);
  modelEnd = heapEnd;
  return address;
}

/** Forgets all forms. The next line needs `reserve`. */
export function clear(): void {
  freeFrom(modelEnd);
  forgetForms();
  candidateRoom = 0;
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
    const form = formOf(start, span.hash, span.start, span.end, span.mayGuess);
    v128.store(kept, v128.load(at));
    changetype<Span>(kept).form = form;
    kept += select<usize>(SPAN_BYTES, 0, form);
  }
  return kept;
}

function contextOf(span: usize): usize {
  return span + offsetof<Span>('context');
}

/** A span is ambiguous if it has several candidates, or overlaps one before it or the next. */
function listContexts(first: usize, last: usize): void {
  const line = characters;
  let candidates = 0;
  for (let at = first, reach = covered; at < last; at += SPAN_BYTES) {
    const span = changetype<Span>(at);
    const form = changetype<Form>(span.form);
    const overlaps = i32(reach > span.start) | i32(changetype<Span>(at + SPAN_BYTES).start < span.end);
    reach = max(reach, span.end);
    candidates += form.count;
    if ((span.isAmbiguous = (overlaps | i32(form.count > 1)) != 0)) {
      listContext(contextOf(at), line + (span.start << 2), line + (span.end << 2), form.hash);
    }
  }
  if (candidates > candidateRoom) candidateScores = allocate((candidateRoom = 2 * candidates) << 2);
}

function scoreCandidates(first: usize, last: usize): void {
  const line = characters;
  for (let at = first, output = candidateScores; at < last; at += SPAN_BYTES) {
    const span = changetype<Span>(at);
    if (!span.isAmbiguous) continue;
    const start = line + (span.start << 2);
    const next = line + (span.end << 2);
    const spaced = isSpaced(start, next);
    let address = candidatesOf(changetype<Form>(span.form));
    const end = address + changetype<Form>(span.form).count * CANDIDATE_BYTES;
    let best = i32.MIN_VALUE;
    do {
      const candidate = changetype<Candidate>(address);
      let score = candidate.score + contextScore(contextOf(at), candidate.tag, spaced);
      if (candidate.reading | candidate.sound) score += readingScore(candidate, start, next);
      store<i32>(output, score);
      best = max(best, score);
      output += 4;
    } while ((address += CANDIDATE_BYTES) < end);
    span.best = best;
  }
}

function addEdges(first: usize, last: usize): void {
  for (let at = first, input = candidateScores; at < last; at += SPAN_BYTES) {
    const span = changetype<Span>(at);
    const count = changetype<Form>(span.form).count;
    const candidates = candidatesOf(changetype<Form>(span.form));
    if (isReached(span.start)) {
      makeRoom(count, span.start, covered);
      if (span.isAmbiguous) {
        const firstPass = firstPassWeight * (f64(span.score) * step);
        for (let index = 0; index < count; index++) {
          const score = load<i32>(input + (index << 2));
          if (span.best - score > beam) continue;
          const candidate = changetype<Candidate>(candidates + index * CANDIDATE_BYTES);
          connect(span.start, span.end, candidate, stepCost * f64(score) - firstPass);
        }
      } else {
        // An edge that every path takes needs no cost.
        connect(span.start, span.end, changetype<Candidate>(candidates), 0);
      }
    }
    input += select<usize>(count << 2, 0, span.isAmbiguous);
    covered = max(covered, span.end);
  }
}

/**
 * Returns the address of the best path: each word's candidate and end, up to the word that ends the line. The host has
 * put the line in `characters`, with an edge after it.
 */
export function search(length: i32): usize {
  store<u32>(characters + (length << 2), EDGE, 4);
  store<i32>(scores + (length << 2), 0);
  startSpans(characters, scores, rests, length);
  startLine(length);
  covered = 0;
  // Whether a span is ambiguous depends on the next, so the last span of a block waits for the next block.
  for (let first = block; position < length;) {
    let last = findSpans(characters, scores, rests, length, first);
    prefetchForms(first, last);
    last = findForms(first, last);
    if (last == block) continue;
    if (position == length) changetype<Span>(last).start = length;
    else last -= SPAN_BYTES;
    listContexts(block, last);
    scoreCandidates(block, last);
    addEdges(block, last);
    memory.copy(block, last, SPAN_BYTES);
    first = block + SPAN_BYTES;
  }
  return finishLine(length, rests + (length << 3));
}
