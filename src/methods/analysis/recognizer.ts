import { stringFromCodePoints } from '../../text/normalize.js';
import { NO_BOUNDARY } from '../../text/sentence.js';
import { Lattice } from '../../words/lattice/lattice.js';
import { LATTICE_LIMITS, SPACE, type Fragments, type Span } from './fragments.js';

/** One way to understand a word. */
export interface Analysis {
  readonly lemma: string;
  readonly tags: readonly string[];
  /** What a transducer writes after the tags: `+not<adv>` in `can<vaux>+not<adv>`. */
  readonly rest?: readonly { readonly lemma: string; readonly tags: readonly string[] }[];
  /** A negative log probability: lower is likelier. None counts as 0. */
  readonly weight?: number;
  /** A tagger's guess at a word that nothing knows. */
  readonly guessed?: true;
}

/**
 * A machine that reads a word one normalised code point at a time, with one space for each run of delimiters.
 * Many copies run at once, so `step` must not change the state that it is given.
 */
export interface Recognizer<State = unknown> {
  start(): State;
  /** The next state, or `undefined` if no word goes on this way. */
  step(state: State, codePoint: number): State | undefined;
  accepts(state: State): boolean;
  /** The analyses of an accepted word. Without this method, the word is its own lemma. */
  analyses?(state: State, form: string): readonly Analysis[];
}

/**
 * The spans that may be words, each once, and at each end longest first. Few are ever asked for their analyses, so
 * `lookUp` finds those again. As in Kearsley's cohort (section 3.2), each fragment starts a copy of every recognizer,
 * which runs until it fails.
 */
export function buildLattice(
  { codePoints, cuts }: Fragments,
  recognizers: readonly Recognizer[],
  lattice = new Lattice(),
): Lattice {
  lattice.reset(cuts);
  for (let start = 0; start < codePoints.length; start++) {
    const furthest = Math.min(lattice.reach[start], start + LATTICE_LIMITS.lexemeLength);
    if (furthest === start || codePoints[start] === SPACE) continue;
    for (const recognizer of recognizers) {
      let state = recognizer.start();
      for (let end = start + 1; end <= furthest; end++) {
        state = recognizer.step(state, codePoints[end - 1]);
        if (state === undefined) break;
        const mayEnd = cuts[end] !== NO_BOUNDARY && codePoints[end - 1] !== SPACE;
        if (mayEnd && lattice.lastStart(end) !== start && recognizer.accepts(state)) lattice.add(start, end);
      }
    }
  }
  return lattice;
}

/** The state in which a recognizer accepts a span, if it does. */
export function recognize<State>(
  recognizer: Recognizer<State>,
  codePoints: Int32Array,
  { start, end }: Span,
): State | undefined {
  if (end - start > LATTICE_LIMITS.lexemeLength) return undefined;
  let state: State | undefined = recognizer.start();
  for (let position = start; position < end && state !== undefined; position++) {
    state = recognizer.step(state, codePoints[position]);
  }
  return state !== undefined && recognizer.accepts(state) ? state : undefined;
}

/** Drops each analysis that an earlier one repeats. */
export function distinct(analyses: readonly Analysis[]): readonly Analysis[] {
  if (analyses.length < 2) return analyses;
  const byKey = new Map<string, Analysis>();
  for (const analysis of analyses) {
    const key = JSON.stringify([analysis.lemma, analysis.tags, analysis.rest]);
    if (!byKey.has(key)) byKey.set(key, analysis);
  }
  return [...byKey.values()];
}

/** Every analysis of a span, likeliest first, repeats included; none if it is unknown. */
export function lookUp(recognizers: readonly Recognizer[], codePoints: Int32Array, span: Span): Analysis[] {
  let analyses: Analysis[] = [];
  for (const recognizer of recognizers) {
    const state = recognize(recognizer, codePoints, span);
    if (state === undefined) continue;
    const form = stringFromCodePoints(codePoints, span.start, span.end);
    const given = recognizer.analyses?.(state, form) ?? [];
    analyses = analyses.concat(given.length > 0 ? given : [{ lemma: form, tags: [] }]);
  }
  return analyses.sort((first, second) => (first.weight ?? 0) - (second.weight ?? 0));
}
