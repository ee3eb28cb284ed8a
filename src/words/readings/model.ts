import { ByteWriter } from '../../model/bytes.js';
import { readSection, type ModelFile } from '../../model/model-file.js';
import { Lexicon } from '../lexicon/lexicon.js';
import { SparseWeights } from './weights.js';

export const READINGS_SECTION = 'readings';

/** What a model with tags needs to read Japanese. It does not depend on the tagger's weights, so it is trained apart. */
export interface ReadingModel {
  /** Forms with their readings. An entry's tags say what speaks for it. */
  readonly table: Lexicon;
  readonly weights: SparseWeights;
}

export function writeReadingModel({ table, weights }: ReadingModel): Uint8Array {
  return weights.write(table.write(new ByteWriter())).finish();
}

export function readReadingModel(file: ModelFile): ReadingModel {
  const reader = readSection(file, READINGS_SECTION);
  return { table: Lexicon.read(reader), weights: SparseWeights.read(reader) };
}
