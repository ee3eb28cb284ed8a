import { NO_BOUNDARY, UNKNOWN } from '../../text/sentence.js';
import { LatticeDecoder } from '../../words/lattice/lattice-decoder.js';
import { Lattice, NO_EDGE } from '../../words/lattice/lattice.js';
import { fragmentEnd, fragmentStart, isDelimiter, type Fragments, type Span } from './fragments.js';
import { lookUp, type Recognizer } from './recognizer.js';

/** An edge of the lattice, or a stretch that no chosen edge covers. */
export interface Step extends Span {
  readonly known: boolean;
}

/** Whether unknown fragments on either side of a gap are one word. */
function joinsUnknown({ codePoints, cuts, language }: Fragments, gap: number): boolean {
  return cuts[gap] === UNKNOWN && language.isOrdinary(codePoints[gap - 1]) && language.isOrdinary(codePoints[gap]);
}

/** Turns steps that cover the text, left to right, into words: delimiters go, and unknown neighbours merge. */
function toWords(fragments: Fragments, steps: readonly Step[]): Step[] {
  const words: Step[] = [];
  for (const step of steps) {
    if (isDelimiter(fragments, step.start)) continue;
    const last = words.at(-1);
    if (last && !last.known && !step.known && joinsUnknown(fragments, step.start)) {
      words[words.length - 1] = { start: last.start, end: step.end, known: false };
    } else {
      words.push(step);
    }
  }
  return words;
}

/** For each position, the last steps of the ways to reach it with the fewest unknown characters, longest known first. */
function bestLastSteps(fragments: Fragments, { starts, first, next }: Lattice): Step[][] {
  const unknowns = new Uint32Array(fragments.cuts.length);
  const lastSteps: Step[][] = [[]];
  for (let end = 1; end < unknowns.length; end++) {
    const steps: Step[] = (lastSteps[end] = []);
    if (fragments.cuts[end] === NO_BOUNDARY) continue;
    const start = fragmentStart(fragments, end);
    const asUnknown = unknowns[start] + (isDelimiter(fragments, start) ? 0 : end - start);
    let least = asUnknown;
    for (let edge = first[end]; edge !== NO_EDGE; edge = next[edge]) least = Math.min(least, unknowns[starts[edge]]);
    for (let edge = first[end]; edge !== NO_EDGE; edge = next[edge]) {
      if (unknowns[starts[edge]] === least) steps.push({ start: starts[edge], end, known: true });
    }
    if (asUnknown === least) steps.push({ start, end, known: false });
    unknowns[end] = least;
  }
  return lastSteps;
}

/** Sums of the same weights in another order may differ by this much. */
const WEIGHT_TOLERANCE = 1e-9;
/** A tie-breaking cost. It is more than the tolerance, and less than any real difference of weight. */
const WORD_COST = 1e-8;
/** A known word stays possible, whatever a recognizer says of it. */
const HEAVIEST = 1e6;
/** The entries of the steps. An unknown fragment has two, since only after another may it be part of the same word. */
const [KNOWN, AFTER_UNKNOWN, AFTER_KNOWN] = [0, 1, 2];

/**
 * The path with the fewest unknown characters, then the least weight, then the fewest words. Of equal paths it takes
 * the one whose last words are longest, as Hanlon's program does.
 */
export function fewestPath(fragments: Fragments, lattice: Lattice, weightOf: (span: Span) => number = () => 0): Step[] {
  const steps = new Lattice().reset(fragments.cuts);
  for (const lastSteps of bestLastSteps(fragments, lattice)) {
    for (const step of lastSteps) {
      const { start, end, known } = step;
      const cost = isDelimiter(fragments, start) ? 0 : WORD_COST;
      if (known) steps.add(start, end, KNOWN, Math.min(weightOf(step), HEAVIEST) + cost);
      if (!known) steps.add(start, end, AFTER_UNKNOWN, joinsUnknown(fragments, start) ? 0 : cost);
      if (!known) steps.add(start, end, AFTER_KNOWN, cost);
    }
  }
  const { starts, ends, entries } = steps;
  const isKnown = (edge: number): boolean => edge === NO_EDGE || entries[edge] === KNOWN;
  const connection = (left: number, right: number): number =>
    isKnown(right) || isKnown(left) === (entries[right] === AFTER_KNOWN) ? 0 : Infinity;
  const { edges } = new LatticeDecoder(steps, { connection, tolerance: WEIGHT_TOLERANCE }).bestPath();
  const path = Array.from(edges, (edge) => ({ start: starts[edge], end: ends[edge], known: isKnown(edge) }));
  return toWords(fragments, path);
}

/** The unigram model: a word weighs as much as its likeliest analysis. */
export function likeliestPath(fragments: Fragments, lattice: Lattice, recognizers: readonly Recognizer[]): Step[] {
  return fewestPath(fragments, lattice, (span) => lookUp(recognizers, fragments.codePoints, span)[0].weight ?? 0);
}

export function longestFromLeft(fragments: Fragments, lattice: Lattice): Step[] {
  const longestEnd = new Uint32Array(fragments.codePoints.length);
  lattice.forEach((start, end) => (longestEnd[start] = end));
  const steps: Step[] = [];
  for (let start = 0; start < longestEnd.length; start = steps[steps.length - 1].end) {
    const known = longestEnd[start] > 0;
    steps.push({ start, end: known ? longestEnd[start] : fragmentEnd(fragments, start), known });
  }
  return toWords(fragments, steps);
}

export function longestFromRight(fragments: Fragments, { length, starts, first }: Lattice): Step[] {
  const steps: Step[] = [];
  for (let end = length; end > 0; end = steps[steps.length - 1].start) {
    const known = first[end] !== NO_EDGE;
    steps.push({ start: known ? starts[first[end]] : fragmentStart(fragments, end), end, known });
  }
  return toWords(fragments, steps.reverse());
}

/** Every path with the fewest unknown characters. The search meets no dead end, so each takes linear time. */
export function* allPaths(fragments: Fragments, lattice: Lattice): Generator<Step[], void> {
  const lastSteps = bestLastSteps(fragments, lattice);
  const taken: { readonly steps: readonly Step[]; choice: number }[] = [];
  let end = lattice.length;
  for (;;) {
    for (; end > 0; end = lastSteps[end][0].start) taken.push({ steps: lastSteps[end], choice: 0 });
    yield toWords(fragments, taken.map(({ steps, choice }) => steps[choice]).reverse());
    let turn = taken.pop();
    while (turn && ++turn.choice === turn.steps.length) turn = taken.pop();
    if (!turn) return;
    taken.push(turn);
    end = turn.steps[turn.choice].start;
  }
}
