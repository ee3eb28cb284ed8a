/** Chooses the dictionary words that a model stores for `compounds`. */
import { openModel } from '../loading/open.js';
import { deflate } from '../model/compression.js';
import { COMPOUNDS_SECTION, readCompounds } from '../segment/rules/compounds.js';
import type { ModelFile } from '../model/model-file.js';
import { LONGEST_LISTED_WORD, writeWordList } from '../model/word-list.js';
import { Segmenter } from '../segment/segmenter.js';
import { normalizeString } from '../text/normalize.js';
import type { DictionaryEntry } from '../text/resources.js';

/** A dictionary up to this size was chosen by its user, and is kept whole. A larger one is general, and is sifted. */
const OWN_DICTIONARY = 20_000;
const MOST_COMPOUNDS = 100_000;
/** The most of a size budget that compounds take, and what one costs at most. */
const BUDGET_SHARE = 0.06;
const BYTES_EACH = 8;
/** The section's name and lengths. */
const OVERHEAD = 64;
/** A word that the model is this sure of when it stands alone is seldom cut in a sentence either. */
const SURE = 0.9;

const RARE = 20;
const LONGEST_PLAIN_WORD = 3;
/** In jieba's tags. Its users expect people's names and numbers to be cut. */
const NAME_OR_NUMBER = /^(nr.*|m|mq)$/;
const IDIOM = 'i';

/** A general dictionary with counts also lists rare words and whole phrases, whose joining does more harm than good. */
function commonWordsOf(dictionary: readonly DictionaryEntry[]): DictionaryEntry[] {
  // A form may have an entry for each of its tags.
  const formsTagged = (test: (tag: string) => boolean): Set<string> =>
    new Set(dictionary.filter(({ tags }) => tags?.[0] !== undefined && test(tags[0])).map(({ form }) => form));
  const [names, idioms] = [formsTagged((tag) => NAME_OR_NUMBER.test(tag)), formsTagged((tag) => tag === IDIOM)];
  return dictionary.filter(({ form, count, tags }) => {
    if (count === undefined) return true;
    const isPlain = !tags?.length || form.length <= LONGEST_PLAIN_WORD;
    return count > RARE && !names.has(form) && (isPlain || idioms.has(form));
  });
}

/** The normalised words that may be compounds, the most useful first. */
function candidatesOf(dictionary: readonly DictionaryEntry[]): string[] {
  const entries = dictionary.length <= OWN_DICTIONARY ? [...dictionary] : commonWordsOf(dictionary);
  entries.sort((one, other) => (other.count ?? 0) - (one.count ?? 0) || one.form.length - other.form.length);
  const forms = new Set(entries.map(({ form }) => normalizeString(form)));
  return [...forms].filter((form) => form.length > 1 && form.length <= LONGEST_LISTED_WORD && !/\s/.test(form));
}

function* mayBeCut(words: readonly string[], model: Segmenter): Generator<string> {
  for (let index = 0, count = 0; index < words.length && count < MOST_COMPOUNDS; index++) {
    const [{ text, confidence = 1 }] = model.tokens(words[index], { confidence: true });
    if (text === words[index] && confidence >= SURE) continue;
    count++;
    yield words[index];
  }
}

/** The section for as many of the first words as fit. */
async function sectionWithin(words: readonly string[], room: number): Promise<Uint8Array> {
  for (let count = words.length; ;) {
    const section = writeWordList(words.slice(0, count));
    const size = room === Infinity ? 0 : (await deflate(section)).stored.length;
    if (size <= room || count === 0) return section;
    count = Math.floor((0.98 * count * room) / size);
  }
}

/**
 * Has `finish` make a model's file, under a budget that leaves room, and adds the compounds of the dictionary and of
 * the model that is continued.
 */
export async function finishWithCompounds(
  finish: (maxBytes: number | undefined) => Promise<ModelFile>,
  dictionary: readonly DictionaryEntry[] | undefined,
  { from, maxBytes }: { readonly from?: Segmenter; readonly maxBytes?: number },
): Promise<Segmenter> {
  const inherited = from && readCompounds(from.file);
  if (!dictionary && !inherited) return openModel(await finish(maxBytes));
  const candidates = candidatesOf(dictionary ?? []);
  const most = BYTES_EACH * (candidates.length + (inherited?.length ?? 0)) + OVERHEAD;
  const room = maxBytes === undefined ? Infinity : Math.min(Math.floor(BUDGET_SHARE * maxBytes), most);
  const model = await openModel(await finish(maxBytes === undefined ? maxBytes : maxBytes - room - OVERHEAD));
  const own = candidates.length <= OWN_DICTIONARY ? candidates : [...mayBeCut(candidates, model)];
  // An inherited list is in alphabetical order, so if it must shrink, it loses its longest words.
  const words = own.concat(inherited?.sort((one, other) => one.length - other.length) ?? []);
  const sections = new Map(model.file.sections).set(COMPOUNDS_SECTION, await sectionWithin(words, room));
  return new Segmenter(model.decoder, { ...model.file, sections });
}
