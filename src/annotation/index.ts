export { annotate, type AnnotateOptions, type Reply } from './questions/annotate.js';
export { check, type CheckOptions, type Finding } from './check.js';
export { findKeywords, type FindKeywordsOptions } from './keywords.js';
export { findNewWords, type NewWord, type NewWordOptions } from './new-words.js';
export type { Precedent } from './precedents.js';
export { formatQuestions, type Origin, type Question } from './questions/question.js';
export type { PassageSource, TextSource } from './scanning.js';
export { suggest, type SuggestOptions } from './questions/suggest.js';
