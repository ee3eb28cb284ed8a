import { FREE } from '../crf/chain.js';
import { marginals } from '../crf/marginals.js';
import { viewFor } from '../segment/crf-decoder.js';
import type { Segmenter } from '../segment/segmenter.js';
import { UsageError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import type { TaskOptions } from '../support/task.js';
import { toSentence, UNKNOWN, type Labelled } from '../text/sentence.js';
import { forEachExcerpt } from './excerpts.js';
import { addGuidance } from './guidance.js';
import { QuestionPool } from './question-pool.js';
import type { Question } from './question.js';
import { detach, scanLines, type TextSource } from './scanning.js';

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

function offerGaps(pool: QuestionPool, model: Segmenter, line: string, weight: number): void {
  const sentence = model.constrain(line);
  const { view, chain } = model.score(sentence);
  const { cut } = marginals(chain, view.marks);
  forEachExcerpt(sentence, view, cut, ({ start, end, from, to }) => {
    const codePoints = view.codePoints.subarray(start, end);
    let text: string | undefined;
    for (let gap = start + 1; gap < end; gap++) {
      if (view.marks[gap] !== FREE || !pool.isWorthOffering(cut[gap])) continue;
      text ??= detach(line.slice(from, to));
      pool.offer(codePoints, gap - start, { text, gap: view.offsets[gap] - from, probability: cut[gap] }, weight);
    }
  });
}

/** The gaps of raw text whose answers would teach a model most, best first: doubtful, frequent, and not alike. */
export async function suggest(raw: TextSource, model: Segmenter, options: SuggestOptions): Promise<Question[]> {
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
  await scanLines(raw, 'looking for doubtful gaps', options, (line, weight) => {
    offerGaps(pool, model, line, weight);
    if (room > 0) sample.push(detach(line.slice(0, room)));
    room -= line.length + 1;
  });
  return options.guidance ? addGuidance(pool.pick(), model, sample, options) : pool.pick();
}
