import { FREE } from '../../crf/chain.js';
import { marginals } from '../../crf/marginals.js';
import { locate, type Passage } from '../../documents/passage.js';
import { viewFor } from '../../segment/crf-decoder.js';
import type { Segmenter } from '../../segment/segmenter.js';
import type { MorphSentence } from '../../segment/stretches.js';
import { UsageError } from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import type { TaskOptions } from '../../support/task.js';
import type { CharacterView } from '../../text/character-view.js';
import { CLASS, classOf } from '../../text/characters.js';
import { toSentence, UNKNOWN, type Labelled } from '../../text/sentence.js';
import { addGuidance } from './guidance.js';
import { QuestionPool } from './pool.js';
import type { Origin, Question } from './question.js';
import { detach, scanLines, type PassageSource, type TextSource } from '../scanning.js';

export interface SuggestOptions extends TaskOptions {
  /** How many gaps to ask about. */
  readonly count: number;
  /** Earlier answers. What they mark is not asked again, and gaps like it count for less. */
  readonly answered?: readonly Labelled[];
  /** Gives each question its `choices` and `similar` strings, for the person who will answer it. */
  readonly guidance?: boolean;
}

/** How many UTF-16 units of the raw text are searched for strings like those asked about. */
const SAMPLE_SIZE = 400_000;

/** A part of a line that can be trained on alone. */
interface Excerpt {
  /** In the view's characters. */
  readonly start: number;
  readonly end: number;
  /** In the line's UTF-16 units. */
  readonly from: number;
  readonly to: number;
}

/** In characters. An excerpt runs past the longest only while there is no sure boundary. */
const SHORTEST_EXCERPT = 50;
const LONGEST_EXCERPT = 200;
const SURE = 0.999;
const SENTENCE_ENDS = new Set([...'。!?'].map((character) => character.charCodeAt(0)));

/** How like the end of a line a gap is, or 0 if it is no sure boundary. */
function fitness({ codePoints }: CharacterView, cut: Float64Array, gap: number): number {
  if (cut[gap] < SURE) return 0;
  if (classOf(codePoints[gap]) === CLASS.punctuation) return cut[gap];
  if (SENTENCE_ENDS.has(codePoints[gap - 1])) return 3;
  return classOf(codePoints[gap - 1]) === CLASS.punctuation ? 2 : cut[gap];
}

/**
 * The gap at which to end an excerpt of a line, given the probability of a cut at each gap. Training takes the ends of
 * an excerpt for boundaries, so only a sure one will do.
 */
function excerptEnd(view: CharacterView, cut: Float64Array, start: number): number {
  const length = view.codePoints.length;
  if (length - start <= LONGEST_EXCERPT) return length;
  let best = length;
  let bestFitness = 0;
  for (let gap = start + SHORTEST_EXCERPT; gap < length; gap++) {
    if (bestFitness > 0 && gap > start + LONGEST_EXCERPT) break;
    const candidate = fitness(view, cut, gap);
    if (candidate <= bestFitness) continue;
    best = gap;
    bestFitness = candidate;
  }
  return best;
}

/** Visits a short line whole and a long one in parts. A morph model is trained on single words, so it gets those. */
function forEachExcerpt(
  { text, wordStarts }: MorphSentence,
  view: CharacterView,
  cut: Float64Array,
  visit: (excerpt: Excerpt) => void,
): void {
  const { offsets } = view;
  const length = view.codePoints.length;
  let end = 0;
  for (let start = 0; start < length; start = end) {
    if (wordStarts) {
      const to = wordStarts.indexOf(1, offsets[start] + 1);
      while (end < length && offsets[end] < to) end++;
      visit({ start, end, from: offsets[start], to });
    } else {
      end = excerptEnd(view, cut, start);
      visit({ start, end, from: start === 0 ? 0 : offsets[start], to: end === length ? text.length : offsets[end] });
    }
  }
}

function originOf(passage: Passage, gap: number): Origin {
  const { document, id, comments } = passage;
  const { line, column } = locate(passage, gap, gap + 1);
  return { document, line, column, id, comments };
}

function offerGaps(pool: QuestionPool, model: Segmenter, line: string, weight: number, passage?: Passage): void {
  const sentence = model.constrain(line);
  const { view, chain } = model.score(sentence);
  const { cut } = marginals(chain, view.marks);
  forEachExcerpt(sentence, view, cut, ({ start, end, from, to }) => {
    const codePoints = view.codePoints.subarray(start, end);
    let text: string | undefined;
    for (let gap = start + 1; gap < end; gap++) {
      if (view.marks[gap] !== FREE || !pool.isWorthOffering(cut[gap])) continue;
      text ??= detach(line.slice(from, to));
      const question: Question = { text, gap: view.offsets[gap] - from, probability: cut[gap] };
      if (passage) question.origin = detach(originOf(passage, view.offsets[gap]));
      pool.offer(codePoints, gap - start, question, weight);
    }
  });
}

/** The gaps of raw text whose answers would teach a model most, best first: doubtful, frequent, and not alike. */
export async function suggest(
  raw: TextSource | PassageSource,
  model: Segmenter,
  options: SuggestOptions,
): Promise<Question[]> {
  checkOptions('suggest', options, ['count', 'answered', 'guidance']);
  const { count, answered = [] } = options;
  if (!Number.isSafeInteger(count) || count < 1) throw new UsageError('count must be a whole number, 1 or more');
  model.requireProbabilities();
  const pool = new QuestionPool(count);
  for (const labelled of answered) {
    const { codePoints, marks } = viewFor(model.unit, toSentence(labelled));
    for (let gap = 1; gap < codePoints.length; gap++) if (marks[gap] !== UNKNOWN) pool.exclude(codePoints, gap);
  }
  const sample: string[] = [];
  let room = options.guidance ? SAMPLE_SIZE : 0;
  await scanLines(raw, 'looking for doubtful gaps', options, (line, weight, passage) => {
    offerGaps(pool, model, line, weight, passage);
    if (room > 0) sample.push(detach(line.slice(0, room)));
    room -= line.length + 1;
  });
  return options.guidance ? addGuidance(pool.pick(), model, sample, options) : pool.pick();
}
