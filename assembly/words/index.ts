// The word kernel: it finds the best analysis of a line that a character CRF has scored. Its twin in JavaScript is
// src/words/tagging/word-lattice.ts, and src/words/tagging/word-kernel.ts is its host.
import { allocateWeights } from './features';
import { allocateForms, extendHash, forgetForms, Form, formOf } from './forms';
import { addSpan, allocateLattice, finishLine, setBeam, startLine } from './lattice';
import { allocate, freeFrom, heapEnd, MARK_SHIFT } from './memory';

export { addCandidate, addForm } from './forms';

const CUT: u32 = 1;
const JOIN: u32 = 2;
/** Larger than anything that a path could gain by breaking a mark. */
const FORCED = 1 << 20;
const EDGE: u32 = 0x110000;
// As in src/words/tagging/spans.ts.
const MOST_GUESSED = 6;
const LONGEST = 32;

let known = 0;
let unknown = 0;
let step: f64 = 0;
let firstPassWeight: f64 = 0;
let modelEnd: usize = 0;

let capacity = -1;
export let characters: usize = 0;
/** For each character, the score of the gap before it and its single score, in 16 bits each. */
export let scores: usize = 0;
/** For each gap, the best score of the rest of the line: after a cut there, and after none. Then the path. */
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
  known = knownBeam;
  unknown = unknownBeam;
  step = scoreStep;
  firstPassWeight = scoreWeight;
  const address = allocateWeights(weights, tags);
  setBeam(contextBeam);
  allocateForms();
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

/** The sums of a long line wrap around, but their differences stay small. */
function larger(one: i32, other: i32): i32 {
  return select<i32>(one, other, one - other > 0);
}

/** What it costs to decide the gap before a character against its mark, if that is `mark`. */
function penalty(character: u32, mark: u32): i32 {
  return select<i32>(FORCED, 0, character & (mark << MARK_SHIFT));
}

function searchBackward(length: i32): void {
  const charactersAt = characters;
  const scoresAt = scores;
  const restsAt = rests;
  let afterCut = 0;
  let afterJoin = -FORCED;
  for (let gap = length; ; gap--) {
    store<i32>(restsAt + (gap << 3), afterCut);
    store<i32>(restsAt + (gap << 3), afterJoin, 4);
    if (gap == 0) break;
    const character = load<u32>(charactersAt + (gap << 2) - 4);
    const cut = load<i16>(scoresAt + (gap << 2)) + afterCut;
    afterCut = larger(cut + load<i16>(scoresAt + (gap << 2) - 2), afterJoin) - penalty(character, JOIN);
    afterJoin = larger(cut, afterJoin) - penalty(character, CUT);
  }
}

/**
 * Returns the address of the best path: each word's candidate and end, up to the word that ends the line. The host has
 * put the line in `characters`, with an edge after it.
 */
export function search(length: i32): usize {
  const charactersAt = characters;
  const scoresAt = scores;
  const restsAt = rests;
  const beam = known;
  store<u32>(charactersAt + (length << 2), EDGE, 4);
  store<i32>(scoresAt + (length << 2), 0);
  searchBackward(length);
  startLine();

  // The best scores up to a cut at the start and up to a join there, less that of the best path.
  let cut = -load<i32>(restsAt);
  let join = cut - FORCED;
  let nextCut = 0;
  // A span waits for the next, which tells whether it has a rival.
  let waiting: usize = 0;
  let waitingStart = 0;
  let waitingScore = 0;
  let covered = 0;
  for (let start = 0; start < length; start++) {
    const first = charactersAt + (start << 2);
    const single: i32 = load<i16>(scoresAt + (start << 2), 2);
    if (cut + load<i32>(restsAt + (start << 3)) >= -beam) {
      for (let end = start + 1, guessed = 0, hash: u32 = 0, alone = single; ; end++, alone = 0) {
        hash = extendHash(hash, load<u32>(charactersAt + (end << 2) - 4));
        const score = load<i16>(scoresAt + (end << 2)) + alone;
        const deficit = -(cut + score + load<i32>(restsAt + (end << 3)));
        const isBest = start == nextCut && deficit == 0;
        if (deficit <= beam && (isBest || end - start <= LONGEST)) {
          if (isBest) nextCut = end;
          const mayGuess = isBest || (deficit <= unknown && guessed++ < MOST_GUESSED);
          const form = formOf(first, hash, start, end, mayGuess);
          if (form) {
            if (waiting) covered = addWaiting(changetype<Form>(waiting), waitingStart, waitingScore, covered, start);
            waiting = form;
            waitingStart = start;
            waitingScore = score;
          }
        }
        if (cut + load<i32>(restsAt + (end << 3), 4) < -beam || (end - start >= LONGEST && start != nextCut)) break;
      }
    }
    const next = load<u32>(first, 4);
    const longer = larger(cut, join);
    cut = load<i16>(scoresAt + (start << 2), 4) + larger(cut + single, join) - penalty(next, JOIN);
    join = longer - penalty(next, CUT);
  }
  addWaiting(changetype<Form>(waiting), waitingStart, waitingScore, covered, length);
  return finishLine(length, restsAt + (length << 3));
}

/** `covered` is the furthest end of the spans before this one. Returns the same for the next. */
function addWaiting(form: Form, start: i32, score: i32, covered: i32, nextStart: i32): i32 {
  const end = start + form.length;
  const hasRival = i32(form.count > 1) | i32(covered > start) | i32(nextStart < end);
  addSpan(characters, start, end, form, firstPassWeight * (f64(score) * step), hasRival != 0);
  return max(covered, end);
}
