export { locate, sentencesOf, type DocumentInfo, type Passage, type SourceRange } from '../documents/passage.js';
export type { LoadOptions, ModelSource } from '../loading/load.js';
export type { Format, Input, ReadOptions } from './input.js';
export { load } from './model.js';
export {
  readDictionary,
  readLabelled,
  readPassages,
  readRaw,
  readRawBatches,
  readText,
  readUserDictionary,
  type DictionaryOptions,
  type LabelledOptions,
  type PassageOptions,
  type RawOptions,
  type UserDictionaryOptions,
} from './read.js';
export { formatConllu, formatPartial, formatPipe, formatSpaced } from './write.js';
