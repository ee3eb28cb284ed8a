export { annotate, type AnnotateOptions, type Reply } from './annotate.js';
export { findNewWords, type NewWord, type NewWordOptions } from './new-words.js';
export type { Question } from './question.js';
export type { TextSource } from './scanning.js';
export { suggest, type SuggestOptions } from './suggest.js';
export { formatQuestions } from './write-questions.js';
