export { createAnalyzer, type Analyzer, type AnalyzerOptions } from './analysis/analyzer.js';
export { formatApertium } from './analysis/writers.js';
export {
  createLatticeBuilder,
  type AnalyzedWord,
  type LatticeBuilder,
  type LatticeOptions,
  type WordLattice,
} from './analysis/builder.js';
export { formatDot } from './analysis/writers.js';
export type { LanguageDefinition } from './analysis/language.js';
export type { Analysis, Recognizer } from './analysis/recognizer.js';
export { trainTagger, type Tagged, type TaggerOptions } from './hmm/train.js';
export { induce, listLexicon, type InduceOptions, type InductionMethod, type LexiconEntry } from './induce.js';
