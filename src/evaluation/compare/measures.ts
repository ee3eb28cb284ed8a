// The scores on which two systems are compared.
import type { Scores } from '../scores.js';
import { TAG_SCORE_NAMES, TAG_SCORES } from '../tags.js';
import type { Comparison, Differences } from './comparison.js';

export interface Measure {
  readonly name: string;
  readonly key: keyof Differences;
  readonly of: (scores: Scores) => number | null;
}

export const TOKEN_F: Measure = { name: 'Token F', key: 'tokenF', of: ({ token }) => token.f };
export const BOUNDARY_F: Measure = { name: 'Boundary F', key: 'boundaryF', of: ({ boundary }) => boundary.f };
export const RECALLS: readonly Measure[] = [
  { name: 'Known recall', key: 'knownRecall', of: ({ known }) => known.recall },
  { name: 'Unknown recall', key: 'unknownRecall', of: ({ unknown }) => unknown.recall },
];
export const CUT_MEASURES = [TOKEN_F, BOUNDARY_F, ...RECALLS];

/** The F that the field quotes, and then the other one. */
export function fMeasures({ unit }: Pick<Comparison, 'unit'>): [Measure, Measure] {
  return unit === 'morph' ? [BOUNDARY_F, TOKEN_F] : [TOKEN_F, BOUNDARY_F];
}

const LABELS = { tags: 'Tag', fineTags: 'Fine tag', lemmas: 'Lemma', readings: 'Reading' };

/** The F and the two recalls of each field that any of the scores has. */
export function tagMeasures(all: readonly Scores[]): Measure[] {
  return TAG_SCORE_NAMES.filter((name) => all.some((scores) => scores[name])).flatMap((name): Measure[] => {
    const [label, field] = [LABELS[name], TAG_SCORES[name]];
    return [
      { name: `${label} F`, key: `${field}F`, of: (scores) => scores[name]?.f ?? null },
      { name: `${label}, known`, key: `${field}KnownRecall`, of: (scores) => scores[name]?.known.recall ?? null },
      { name: `${label}, unknown`, key: `${field}UnknownRecall`, of: (scores) => scores[name]?.unknown.recall ?? null },
    ];
  });
}
