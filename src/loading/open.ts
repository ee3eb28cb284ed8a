import type { Decoder } from '../segment/decoder.js';
import { inflateAhead, type ModelFile, type ModelKind } from '../model/model-file.js';
import { Segmenter } from '../segment/segmenter.js';
import * as crf from './crf.js';

interface Kind {
  openDecoder(file: ModelFile): Decoder | Promise<Decoder>;
}

async function openTagging(file: ModelFile): Promise<Decoder> {
  const inflating = inflateAhead(file, ['lexicon', 'words', 'readings']);
  const { TaggingDecoder } = await import('../words/tagging/tagging-decoder.js');
  const firstPass = await crf.openDecoder(file);
  await inflating;
  return new TaggingDecoder(firstPass, file);
}

/** Every kind but the plain CRF loads its code on demand. */
const KINDS: Record<ModelKind, (file: ModelFile) => Kind | Promise<Kind>> = {
  crf: ({ sections }) => (sections.has('words') ? { openDecoder: openTagging } : crf),
  mdl: () => import('../methods/mdl/mdl-decoder.js'),
  entropy: () => import('../methods/mdl/mdl-decoder.js'),
  morphs: () => import('../methods/morphs/morph-decoder.js'),
  tagger: () => import('../methods/hmm/tagger.js'),
};

export async function openModel(file: ModelFile): Promise<Segmenter> {
  const kind = await KINDS[file.kind](file);
  const decoder = await kind.openDecoder(file);
  if (file.kind !== 'crf' || !file.sections.has('standard')) return new Segmenter(decoder, file);
  const { StandardDecoder } = await import('../segment/standard/standard-decoder.js');
  return new Segmenter(new StandardDecoder(decoder, file), file);
}
