import { ByteWriter, malformed, type ByteReader } from '../../model/bytes.js';
import { readSection, type ModelFile } from '../../model/model-file.js';
import type { Decoder } from '../../segment/decoder.js';
import { trieOfShape } from '../../statistics/statistics.js';
import { readShape, writeShape } from '../../statistics/stored.js';
import { applyDecisions, characterView } from '../../text/character-view.js';
import { entropyRises, MAX_ORDER, type EntropyTable } from './entropy-table.js';
import { WordSearch, type WordCounts } from './lexicon.js';
import { scoreGaps, WRITINGS, type Writing } from './script-cues.js';
import type { Corpus } from './segmentation.js';
import { cutAbove } from './threshold.js';

/** The section of a model file that holds a `MdlModel` or an `EntropyModel`. */
export const MODEL_SECTION = 'segmenter';

/** What Jin and Tanaka-Ishii's rule needs. It is plain data. */
export interface EntropyModel {
  readonly table: EntropyTable;
  /** In the table's steps. */
  readonly threshold: number;
}

/** What the frozen MDL segmenter needs. It is plain data, and its words are normalised. */
export interface MdlModel extends EntropyModel, WordCounts {
  readonly order: number;
  readonly writing: Writing;
}

export function writeEntropyModel({ table, threshold }: EntropyModel, writer = new ByteWriter()): ByteWriter {
  const { size, parents, symbols } = table.trie;
  const length = new Uint8Array(size);
  for (let node = 1; node < size; node++) length[node] = length[parents[node]] + 1;
  writeShape(writer, { length, symbol: symbols });
  return writer.bytes(table.left).bytes(table.right).signed(threshold);
}

export function readEntropyModel(reader: ByteReader): EntropyModel {
  const trie = trieOfShape(readShape(reader, MAX_ORDER));
  // These are copies: a view would take the whole model along when it is posted to a worker.
  const table = { trie, left: new Uint8Array(reader.bytes()), right: new Uint8Array(reader.bytes()) };
  if (table.left.length !== trie.size || table.right.length !== trie.size) throw malformed('an entropy is missing');
  return { table, threshold: reader.signed() };
}

export function writeMdlModel(model: MdlModel): ByteWriter {
  const writer = writeEntropyModel(model).unsigned(model.order).unsigned(WRITINGS.indexOf(model.writing));
  writer.json(model.words);
  for (const count of model.counts) writer.unsigned(count);
  return writer;
}

export function readMdlModel(reader: ByteReader): MdlModel {
  const entropy = readEntropyModel(reader);
  const order = reader.unsigned(MAX_ORDER);
  const writing = WRITINGS[reader.unsigned(WRITINGS.length - 1)];
  const words = reader.strings();
  const counts = Uint32Array.from(words, () => reader.unsigned(2 ** 30));
  if (order === 0) throw malformed('its order is 0');
  if (words.includes('') || counts.includes(0)) throw malformed('a word is empty or has no count');
  return { ...entropy, order, writing, words, counts };
}

/** Gives 1 at each gap that it cuts, and 0, which is also the mark of an unknown gap, elsewhere. */
export type Cutter = (corpus: Corpus) => Uint8Array;

export function wordCutter(model: MdlModel): Cutter {
  const search = new WordSearch(model, model.order, model.threshold);
  return (corpus) => search.cut(scoreGaps(corpus, model.table, model.order, model.writing));
}

export function entropyCutter({ table, threshold }: EntropyModel): Cutter {
  return (corpus) => cutAbove({ ...corpus, scores: entropyRises(table, corpus) }, threshold);
}

/** Opens a model of kind `mdl` or `entropy`. It is frozen: no sentence changes how another is cut. */
export function openDecoder(file: ModelFile): Decoder {
  const reader = readSection(file, MODEL_SECTION);
  const model = file.kind === 'entropy' ? undefined : readMdlModel(reader);
  const cut = model ? wordCutter(model) : entropyCutter(readEntropyModel(reader));
  return {
    unit: 'word',
    lexicon: model && (() => model.words),
    decode(sentence) {
      const view = characterView(sentence);
      applyDecisions(sentence, view, cut(view));
    },
  };
}
