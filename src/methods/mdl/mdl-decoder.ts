import type { Decoder } from '../../segment/decoder.js';
import { readSection, type ModelFile } from '../../model/model-file.js';
import { applyDecisions, characterView } from '../../text/character-view.js';
import type { Corpus } from './corpus.js';
import { entropyRises } from './entropy-table.js';
import { MODEL_SECTION, readEntropyModel, readMdlModel, type EntropyModel, type MdlModel } from './model.js';
import { scoreGaps } from './script-cues.js';
import { cutAbove } from './threshold.js';
import { WordSearch } from './viterbi.js';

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
