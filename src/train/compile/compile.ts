import { addRows } from '../../crf/example.js';
import { groupByTrie } from '../../features/extractor.js';
import { groupName } from '../../features/feature-set.js';
import type { CrfModel, StoredEvidence } from '../../model/crf-model.js';
import { readPatternTree, writePatternTree } from '../../model/pattern-tree.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import { CLASS } from '../../text/characters.js';
import type { Layer } from '../fit/encoder.js';
import { packPatterns } from './pattern-packing.js';
import { PatternSums } from './pattern-sums.js';
import { patternsThatMatter } from './pruning.js';

/** Fine enough that rounding changes next to no decision, and coarse enough that most values take one byte. */
export const DEFAULT_STEP = 1 / 64;
/** Coarser values compress better, which leaves room for more patterns. */
export const COARSE_STEP = 1 / 4;

/** A trained model with its weights compiled, before they are rounded and pruned. */
export interface CompiledWeights {
  readonly patterns: PatternSums;
  readonly classPatterns: PatternSums;
  readonly evidence: readonly StoredEvidence[];
}

function evidenceOf({ encoder: { sources, groups }, weights }: Layer): StoredEvidence[] {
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

/** Adds the patterns of a compiled model, or takes them away if `sign` is -1. */
export function addModel(compiled: CompiledWeights, model: CrfModel, sign = 1): CompiledWeights {
  compiled.patterns.addTree(readPatternTree(model.patterns), sign * model.step);
  compiled.classPatterns.addTree(readPatternTree(model.classPatterns), sign * model.step);
  return { ...compiled, evidence: [...compiled.evidence, ...model.evidence] };
}

/** The patterns of a compiled model, or none. */
export function startCompiling(model?: CrfModel): CompiledWeights {
  const nothing = { patterns: new PatternSums(), classPatterns: new PatternSums(), evidence: [] };
  return model ? addModel(nothing, model) : nothing;
}

/** Compiles the weights into patterns, on top of the earlier ones, which it takes over. */
export async function compileWeights(
  layer: Layer,
  { patterns, classPatterns, evidence }: CompiledWeights = startCompiling(),
  task: TaskOptions = {},
): Promise<CompiledWeights> {
  const parts = groupByTrie(layer.encoder.sources);
  const total = parts.reduce((nodes, { trie }) => nodes + trie.size, 0);
  let before = 0;
  for (const shared of parts) {
    const sums = shared.overClasses ? classPatterns : patterns;
    for (const done of sums.addSources(shared, layer.weights))
      await checkpoint(task, 'compiling', before + done, total);
    before += shared.trie.size;
  }
  return { patterns, classPatterns, evidence: [...evidence, ...evidenceOf(layer)] };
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

/** A model that has scores and nothing else: one that is used in the course of training, or an overlay. */
export function scoringModel(compiled: CompiledWeights, unit: CrfModel['unit'] = 'word'): CrfModel {
  return packModel(compiled, { unit, vocabulary: () => [] }, DEFAULT_STEP, patternsThatMatter(compiled.patterns));
}
