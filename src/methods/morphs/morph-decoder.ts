import { ByteWriter, malformed } from '../../model/bytes.js';
import type { Decoder } from '../../segment/decoder.js';
import { readSection, type ModelFile } from '../../model/model-file.js';
import { KiremeError } from '../../support/errors.js';
import { applyDecisions, characterView } from '../../text/character-view.js';
import { createCutter } from './cut.js';
import type { MorphLexicon } from './learn.js';
import { morphSettings, type MorphSettings } from './settings.js';

const MORPHS = 'morphs';
const WORDS = 'words';

function writeCounts(counts: ReadonlyMap<string, number>): Uint8Array {
  const writer = new ByteWriter().json([...counts.keys()]);
  for (const count of counts.values()) writer.unsigned(Math.min(count, Number.MAX_SAFE_INTEGER));
  return writer.finish();
}

function readCounts(file: ModelFile, section: string): Map<string, number> {
  const reader = readSection(file, section);
  return new Map(reader.strings().map((item) => [item, reader.unsigned()]));
}

/** With the `words` that it learnt from, the model can stand in for them in training. */
export function morphModelFile(
  { settings, morphs }: MorphLexicon,
  seed: number,
  words?: ReadonlyMap<string, number>,
): ModelFile {
  const sections = new Map([[MORPHS, writeCounts(morphs)]]);
  if (words) sections.set(WORDS, writeCounts(words));
  return { kind: 'morphs', settings: { ...settings, seed, morphs: morphs.size }, sections };
}

export function wordCountsOf(file: ModelFile): Map<string, number> {
  if (file.sections.has(WORDS)) return readCounts(file, WORDS);
  throw new KiremeError(
    'the model was saved without its words (`keepText: false`), so nothing more can be learned from it',
  );
}

export function morphLexiconOf(file: ModelFile): MorphLexicon {
  let settings: MorphSettings;
  try {
    settings = morphSettings(file.settings);
  } catch (error) {
    throw malformed((error as Error).message);
  }
  const morphs = readCounts(file, MORPHS);
  if (morphs.size === 0 || morphs.has('') || [...morphs.values()].includes(0)) throw malformed('a morph is missing');
  return { settings, morphs };
}

export function openDecoder(file: ModelFile): Decoder {
  const cut = createCutter(morphLexiconOf(file));
  return {
    unit: 'morph',
    decode(sentence) {
      const view = characterView(sentence);
      cut(view.codePoints, view.marks);
      applyDecisions(sentence, view, view.marks);
    },
  };
}
