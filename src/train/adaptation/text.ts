import type { Chain } from '../../crf/chain.js';
import type { TrainingSentence } from '../../features/source.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import { rawSentence } from '../../text/sentence.js';
import { sampleEvenly } from '../../statistics/sample.js';
import { prepareSentences } from '../sentences.js';

/** A line of raw text, with the scores that the model gives it so far. */
export interface RawLine extends TrainingSentence {
  readonly chain: Chain;
}

const LINES_BETWEEN_CHECKPOINTS = 1024;

/** Each line once, since a repeated one would look like a run of firm words. */
export function distinctLines(lines: readonly string[], mostCharacters: number): TrainingSentence[] {
  const distinct = [...new Set(sampleEvenly(lines, 2 * mostCharacters))];
  return prepareSentences(sampleEvenly(distinct, mostCharacters).map(rawSentence), 'word');
}

export async function scoreLines<Line extends TrainingSentence>(
  lines: readonly Line[],
  score: (line: Line) => Chain,
  task: TaskOptions,
): Promise<RawLine[]> {
  const scored: RawLine[] = [];
  for (const [index, line] of lines.entries()) {
    if (index % LINES_BETWEEN_CHECKPOINTS === 0) await checkpoint(task, 'cutting the raw text', index, lines.length);
    scored.push({ view: line.view, labels: line.labels, block: line.block, chain: score(line) });
  }
  return scored;
}
