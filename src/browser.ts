export { load, type LoadOptions, type ModelSource } from './loading/load.js';
export type * from './segment/index.js';
export { KiremeError, UsageError } from './support/errors.js';
export type { TaggedWord, UserEntry, UserWord } from './text/resources.js';
export type { Sentence, WordAnnotation, WordTags } from './text/sentence.js';
