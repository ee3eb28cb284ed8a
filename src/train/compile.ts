import { addRows } from '../crf/example.js';
import { groupByTrie } from '../features/extractor.js';
import { groupName } from '../features/feature-set.js';
import type { CrfModel, StoredEvidence } from '../model/crf-model.js';
import { readPatternTree, writePatternTree } from '../model/pattern-tree.js';
import { checkpoint, type TaskOptions } from '../support/task.js';
import { CLASS } from '../text/characters.js';
import type { Layer } from './layer.js';
import { packPatterns } from './pattern-packing.js';
import { PatternSums } from './pattern-sums.js';
import { patternsThatMatter } from './pruning.js';

/** Fine enough that rounding changes next to no decision, and coarse enough that most values take one byte. */
export const DEFAULT_STEP = 1 / 64;

/** A trained model with its weights compiled, before they are rounded and pruned. */
export interface CompiledWeights {
  readonly patterns: PatternSums;
  readonly classPatterns: PatternSums;
  readonly evidence: readonly StoredEvidence[];
}

function evidenceOf({ problem: { sources, groups }, weights }: Layer): StoredEvidence[] {
  return sources.flatMap((source, group) => {
    if (!('evidence' in source)) return [];
    const { attributes } = source.evidence;
    const scores = new Float64Array(3 * attributes.length);
    attributes.forEach((_, value) => addRows(scores, 3 * value, weights, source.family.of(value)));
    return {
      group: groupName(groups[group]),
      part: source.part,
      tables: source.tables,
      scores: Float32Array.from(scores),
    };
  });
}

/** The patterns of the model being continued, or none. */
export function startCompiling(base?: CrfModel): CompiledWeights {
  const compiled = { patterns: new PatternSums(), classPatterns: new PatternSums(), evidence: base?.evidence ?? [] };
  if (base) {
    compiled.patterns.addTree(readPatternTree(base.patterns), base.step);
    compiled.classPatterns.addTree(readPatternTree(base.classPatterns), base.step);
  }
  return compiled;
}

/** Compiles the weights into patterns, on top of those of `earlier`, which it takes over. */
export async function compileWeights(
  layers: readonly Layer[],
  { patterns, classPatterns, evidence }: CompiledWeights = startCompiling(),
  task: TaskOptions = {},
): Promise<CompiledWeights> {
  const parts = layers.flatMap(({ problem, weights }) =>
    groupByTrie(problem.sources).map((shared) => ({ shared, weights })),
  );
  const total = parts.reduce((nodes, { shared }) => nodes + shared.trie.size, 0);
  let before = 0;
  for (const { shared, weights } of parts) {
    const sums = shared.overClasses ? classPatterns : patterns;
    for (const done of sums.addSources(shared, weights)) await checkpoint(task, 'compiling', before + done, total);
    before += shared.trie.size;
  }
  return { patterns, classPatterns, evidence: [...evidence, ...layers.flatMap(evidenceOf)] };
}

export function packModel(
  { patterns, classPatterns, evidence }: CompiledWeights,
  { unit, vocabulary }: Pick<CrfModel, 'unit' | 'vocabulary'>,
  step: number,
  keeps?: (node: number) => boolean,
): CrfModel {
  return {
    unit,
    vocabulary,
    step,
    evidence,
    patterns: writePatternTree(packPatterns(patterns, step, keeps)),
    classPatterns: writePatternTree(packPatterns(classPatterns, step, undefined, CLASS.edge)),
  };
}

/** A model that only scores text in the course of training. */
export function interimModel(compiled: CompiledWeights, unit: CrfModel['unit'] = 'word'): CrfModel {
  return packModel(compiled, { unit, vocabulary: () => [] }, DEFAULT_STEP, patternsThatMatter(compiled.patterns));
}
