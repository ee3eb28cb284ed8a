import { ByteWriter, malformed } from '../../model/bytes.js';
import { readSection, type ModelFile } from '../../model/model-file.js';
import type { Decoder } from '../../segment/decoder.js';
import { KiremeError } from '../../support/errors.js';
import { applyDecisions, characterView } from '../../text/character-view.js';
import { codePointsOf, plainCodePoint } from '../../text/characters.js';
import { BOUNDARY, UNKNOWN } from '../../text/sentence.js';
import { UnigramCutter } from '../../words/lattice/unigram.js';
import { TrigramSpelling } from '../../words/lexicon/spelling.js';
import { standsAlone, type MorphLexicon } from './learn.js';
import { LONGEST_WORD, morphSettings, type MorphSettings } from './settings.js';

/** Marks the boundaries among the unknown gaps of a word, which is given as a `CharacterView`'s arrays. */
export type Cutter = (codePoints: Int32Array, marks: Uint8Array) => void;

/** A penalty in nats, since morph counts alone do not say that a word has few morphs. */
const COST_OF_A_CUT = 1;

/**
 * Cuts into the likeliest morphs. One that the lexicon lacks is as likely as it resembles those that it has, so that a
 * new stem stays whole rather than falling into short morphs that happen to spell it.
 */
export function createCutter({ morphs }: MorphLexicon): Cutter {
  const words = [...morphs.keys()];
  const tokens = [...morphs.values()].reduce((sum, count) => sum + count, 0);
  const cutter = new UnigramCutter({
    words,
    costs: Array.from(morphs.values(), (count) => Math.log(tokens / count)),
    newWordCost: Math.log(tokens / morphs.size),
    spelling: new TrigramSpelling(words.map(codePointsOf), 'morph'),
    longest: LONGEST_WORD,
  });
  return (codePoints, marks) => {
    const word = codePoints.map(plainCodePoint);
    for (let at = 1; at < word.length; at++) {
      if (marks[at] === UNKNOWN && (standsAlone(word[at - 1]) || standsAlone(word[at]))) marks[at] = BOUNDARY;
    }
    cutter.cut(word, marks, () => COST_OF_A_CUT).forEach((isCut, gap) => isCut && (marks[gap] = BOUNDARY));
  };
}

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

/** With the `words` that it learned from, the model can stand in for them in training. */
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
