export type { LoadOptions, ModelSource } from '../loading/load.js';
export type { Format, Input, ReadOptions } from './input.js';
export { load } from './model.js';
export {
  readDictionary,
  readLabelled,
  readRaw,
  readRawBatches,
  readText,
  readUserDictionary,
  type DictionaryOptions,
  type LabelledOptions,
  type UserDictionaryOptions,
} from './read.js';
export { formatConllu, formatPartial, formatPipe, formatSpaced } from './write.js';
