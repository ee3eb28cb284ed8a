// Lists the spans that the character CRF finds plausible, a block at a time, as src/words/tagging/spans.ts does.
import { extendHash } from './forms';
import { MARK_SHIFT } from './memory';

const CUT: u32 = 1;
const JOIN: u32 = 2;
/** Larger than anything that a path could gain by breaking a mark. */
const FORCED = 1 << 20;
const MOST_GUESSED = 6;
export const LONGEST = 32;

@unmanaged
export class Span {
  start!: i32;
  end!: i32;
  /** What it adds to the CRF's score of a path. */
  score!: i32;
  mayGuess!: bool;
  /** False if it has one candidate, which every path takes. */
  isAmbiguous!: bool;
  hash!: u32;
  form!: usize;
  /** The best score of its candidates. */
  best!: i32;
  /** Ten addresses of weights start here. See `listContext`. */
  context!: usize;
}

export const SPAN_BYTES: usize = 80;
/** A block ends with the first character that takes it past this many spans. */
const BLOCK = 96;
/** It may start with the last span of the block before. */
export const BLOCK_BYTES = SPAN_BYTES * (BLOCK + LONGEST + 4);

let known = 0;
let unknown = 0;

/** Where the next block starts. */
export let position = 0;
// The best scores up to a cut there and up to a join, less that of the best path, and where that path next cuts.
let cutSoFar = 0;
let joinSoFar = 0;
let nextCutSoFar = 0;

export function setSpanBeams(knownBeam: i32, unknownBeam: i32): void {
  known = knownBeam;
  unknown = unknownBeam;
}

/** The sums of a long line wrap around, but their differences stay small. */
function larger(one: i32, other: i32): i32 {
  return select<i32>(one, other, one - other > 0);
}

/** What it costs to decide the gap before a character against its mark, if that is `mark`. */
function penalty(character: u32, mark: u32): i32 {
  return select<i32>(FORCED, 0, character & (mark << MARK_SHIFT));
}

/** Fills in, for each gap, the best score of the rest of the line: after a cut there, and after none. */
export function startSpans(characters: usize, scores: usize, rests: usize, length: i32): void {
  let afterCut = 0;
  let afterJoin = -FORCED;
  for (let gap = length; ; gap--) {
    store<i32>(rests + (gap << 3), afterCut);
    store<i32>(rests + (gap << 3), afterJoin, 4);
    if (gap == 0) break;
    const character = load<u32>(characters + (gap << 2) - 4);
    const cut = load<i16>(scores + (gap << 2)) + afterCut;
    afterCut = larger(cut + load<i16>(scores + (gap << 2) - 2), afterJoin) - penalty(character, JOIN);
    afterJoin = larger(cut, afterJoin) - penalty(character, CUT);
  }
  position = nextCutSoFar = 0;
  cutSoFar = -afterCut;
  joinSoFar = -afterCut - FORCED;
}

/** Writes the next block of spans from an address on, and returns where it ends. */
export function findSpans(characters: usize, scores: usize, rests: usize, length: i32, block: usize): usize {
  const beam = known;
  const guessBeam = unknown;
  let cut = cutSoFar;
  let join = joinSoFar;
  let nextCut = nextCutSoFar;
  let start = position;
  let at = block;
  for (; start < length && at < block + BLOCK * SPAN_BYTES; start++) {
    const single: i32 = load<i16>(scores + (start << 2), 2);
    if (cut + load<i32>(rests + (start << 3)) >= -beam) {
      // Every span is written, and the next overwrites it if it is too unlikely. A branch would often be mispredicted.
      for (let end = start + 1, guessed = 0, hash: u32 = 0, alone = single; ; end++, alone = 0) {
        const score = load<i16>(scores + (end << 2)) + alone;
        const deficit = -(cut + score + load<i32>(rests + (end << 3)));
        const isBest = i32(start == nextCut) & i32(deficit == 0);
        const isGuess = i32(deficit <= guessBeam) & ~isBest;
        const span = changetype<Span>(at);
        span.start = start;
        span.end = end;
        span.score = score;
        span.mayGuess = (isBest | (isGuess & i32(guessed < MOST_GUESSED))) != 0;
        span.hash = hash = extendHash(hash, load<u32>(characters + (end << 2) - 4));
        guessed += isGuess;
        nextCut = select<i32>(end, nextCut, isBest);
        at += SPAN_BYTES & -(isBest | (i32(deficit <= beam) & i32(end - start <= LONGEST)));
        if (cut + load<i32>(rests + (end << 3), 4) < -beam || (end - start >= LONGEST && start != nextCut)) break;
      }
    }
    const next = load<u32>(characters + (start << 2), 4);
    const longer = larger(cut, join);
    cut = load<i16>(scores + (start << 2), 4) + larger(cut + single, join) - penalty(next, JOIN);
    join = longer - penalty(next, CUT);
  }
  position = start;
  cutSoFar = cut;
  joinSoFar = join;
  nextCutSoFar = nextCut;
  return at;
}
