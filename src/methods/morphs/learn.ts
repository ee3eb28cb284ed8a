import { KiremeError } from '../../support/errors.js';
import { createRandom, DEFAULT_SEED, shuffle } from '../../support/random.js';
import { checkpoint } from '../../support/task.js';
import { CLASS, classOf, codePointAt, plainCodePoint } from '../../text/characters.js';
import { normalizeString } from '../../text/normalize.js';
import { isCounts, rawLines, type RawText } from '../../text/resources.js';
import { createCosts } from './costs.js';
import { SplitSearch } from './search.js';
import { LONGEST_WORD, morphSettings, type MorphOptions, type MorphSettings } from './settings.js';

/** Letters, with the apostrophes and hyphens between them. */
const WORD = /\p{L}[\p{L}\p{M}\u200c\u200d]*(?:['’-]\p{L}[\p{L}\p{M}\u200c\u200d]*)*/gu;
const APOSTROPHE = 0x27;

/** The words of running text and of count lists, normalised, with their counts added up. */
export function countWords(raws: readonly RawText[]): Map<string, number> {
  const counts = new Map<string, number>();
  const add = (word: string, count: number): unknown => counts.set(word, (counts.get(word) ?? 0) + count);
  for (const raw of raws) {
    if (!isCounts(raw)) {
      for (const line of rawLines(raw)) for (const [word] of normalizeString(line).matchAll(WORD)) add(word, 1);
      continue;
    }
    for (const [word, count] of raw) {
      if (!Number.isSafeInteger(count) || count < 0) {
        throw new KiremeError(`the count of ${JSON.stringify(word)} is ${count}; it must be a whole number, 0 or more`);
      }
      if (count > 0) add(normalizeString(word), count);
    }
  }
  return counts;
}

/** Whether a plain character is never part of a longer morph. An apostrophe may be: `'s`. */
export function standsAlone(codePoint: number): boolean {
  const kind = classOf(codePoint);
  return kind === CLASS.space || (kind === CLASS.punctuation && codePoint !== APOSTROPHE);
}

/** All that cutting a word needs. It is plain data, and survives being posted to a worker. */
export interface MorphLexicon {
  readonly settings: MorphSettings;
  /** Normalised and in lower case, with their weighted counts, commonest first. */
  readonly morphs: ReadonlyMap<string, number>;
}

const WEIGHTS = {
  types: (): number => 1,
  log: (count: number): number => Math.round(Math.log2(count + 1)),
  tokens: (count: number): number => count,
};

/** The search has converged when a pass saves fewer nats than this for each distinct word. */
const CONVERGED = 0.005;
const MOST_PASSES = 30;
const WORDS_BETWEEN_CHECKPOINTS = 4096;

/** The strings to search over, with their weights: the words in lower case, parted at punctuation. */
function weightedCorpus(counts: ReadonlyMap<string, number>, { weighting }: MorphSettings): Map<string, number> {
  const parts = new Map<string, number>();
  for (const [word, count] of counts) {
    let part = '';
    for (const character of `${word} `) {
      const codePoint = plainCodePoint(codePointAt(character, 0));
      if (!standsAlone(codePoint)) {
        part += String.fromCodePoint(codePoint);
      } else if (part !== '') {
        parts.set(part, (parts.get(part) ?? 0) + count);
        part = '';
      }
    }
  }
  for (const [part, count] of parts) parts.set(part, WEIGHTS[weighting](count));
  return parts;
}

/** Finds the morphs of the words that `countWords` counted (Creutz 2003, 2.7). */
export async function learnMorphs(
  counts: ReadonlyMap<string, number>,
  options: MorphOptions = {},
): Promise<MorphLexicon> {
  const settings = morphSettings(options);
  const corpus = weightedCorpus(counts, settings);
  const tooLong = [...corpus.keys()].filter((word) => [...word].length > LONGEST_WORD);
  for (const word of tooLong) corpus.delete(word);
  if (tooLong.length > 0) options.onWarning?.(`words of over ${LONGEST_WORD} letters left out: ${tooLong.length}`);
  if (corpus.size === 0) throw new KiremeError('there are no words to learn morphs from');

  const search = new SplitSearch(corpus, createCosts(settings, corpus));
  const random = createRandom(options.seed ?? DEFAULT_SEED);
  const order = search.words.slice();
  for (let pass = 1; pass <= MOST_PASSES; pass++) {
    const costBefore = search.cost;
    shuffle(order, random);
    for (let index = 0; index < order.length; index++) {
      if (index % WORDS_BETWEEN_CHECKPOINTS === 0) {
        await checkpoint(options, 'finding morphs', (pass - 1) * order.length + index, MOST_PASSES * order.length);
      }
      search.resplit(order[index]);
    }
    if (costBefore - search.cost < CONVERGED * order.length) break;
  }
  await checkpoint(options, 'finding morphs', 1, 1);
  return { settings, morphs: search.lexicon() };
}
