export { summarizeAdaptation, type AdaptationOptions, type AdaptationSummary } from './adaptation.js';
export { compare, type CompareOptions } from './compare/compare.js';
export type { Changes, Comparison, SystemsComparison } from './compare/comparison.js';
export {
  compareModels,
  compareSystems,
  type CompareModelsOptions,
  type CompareSystemsOptions,
  type NamedSystem,
} from './compare/saved.js';
export type { TestSet } from './compare/test-sets.js';
export { explain, type GapExplanation } from './explain.js';
export { evaluateLattices, type LatticeScores } from './lattice-scores.js';
export { evaluate, type EvaluateOptions, type Evaluation } from './metrics.js';
export { parseMorphemeLabels, type MorphemeLabels } from './morphemes.js';
export { renderReport, type Provenance } from './report/report.js';
export { renderTables, type TableFormat } from './report/text.js';
export type { Scores } from './scores.js';
