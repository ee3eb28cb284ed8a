// The teacher is slow and needs the whole text. A CRF learns from its labels what it knew, and that compiles.
import type { FeatureGroup } from '../../features/feature-set.js';
import type { Resources } from '../../features/resources.js';
import type { SpanSource } from '../../features/source.js';
import { fit, type SeededTask } from '../fit.js';
import type { Layer } from '../layer.js';
import { Problem } from '../problem.js';
import type { RawLine } from './text.js';

const NGRAMS: FeatureGroup = { source: 'characters', window: [0, 0, 0, 0] };
/** With no margin, the student changes the scores only where the teacher disagrees with them. */
const SETTINGS = { epochs: 1, rate: 0.3, dropout: 0.1, damping: 0.5, margin: 0 };

/** What is learnt of a single character would spread to every text, and to words that the teacher never saw. */
function withoutSingleCharacters(source: SpanSource): SpanSource {
  return {
    ...source,
    describe(node, length, emit, block) {
      if (length > 1 || source.byBlock) source.describe(node, length, emit, block);
    },
  };
}

/** What must be added to the lines' scores for them to give the labels. */
export async function trainStudent(
  scored: readonly RawLine[],
  labels: readonly Uint8Array[],
  otherGroups: readonly FeatureGroup[],
  resources: Resources,
  task: SeededTask,
): Promise<Layer> {
  const lines = scored.map(({ view, block, chain }, index) => ({ view, block, chain, labels: labels[index] }));
  const problem = new Problem([NGRAMS, ...otherGroups], {
    sentences: lines,
    resources,
    narrow: withoutSingleCharacters,
  });
  const examples = await problem.examples(lines, task, ({ chain }) => chain);
  return { problem, weights: await fit(problem, examples, SETTINGS, task, 'learning from the teacher') };
}
