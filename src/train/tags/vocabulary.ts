/** Merges the labels' words with a dictionary's, and finds the tags that a word may have beyond its entries. */
import { BLOCKS } from '../../features/source.js';
import { normalizeString } from '../../text/normalize.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { Interner } from '../../words/lexicon/columns.js';
import { Lexicon } from '../../words/lexicon/lexicon.js';
import { conjugate } from '../../words/readings/conjugation.js';
import { RARE_COUNT, type Vocabulary } from '../../words/tagging/candidates.js';
import { CLASS_PAIRS, guessIndex, outerClassesOf, tagName, tagOf, type Tag } from '../../words/tagging/model.js';
import { isTagged, usableReading, type GoldWord, type WordExample } from './words.js';

export interface TrainingVocabulary extends Vocabulary {
  /**
   * By tag, the logarithm of its number of entries; all 0 if the labels have tags. Without those, the best clue to a
   * word's tag is that a word of a small, closed class is commoner than its homograph in an open one.
   */
  readonly openness: Float64Array;
  /** How often an entry occurs in the labels outside a block. */
  countOutside(entry: number, block: number): number;
}

type Entry = { -readonly [Field in keyof DictionaryEntry]: DictionaryEntry[Field] } & { byBlock?: Int32Array };

/** MeCab's costs are nats times 800. */
const MECAB_HALF_NAT = 400;
/** The cost of a word that is listed with no count, or a count of one. */
const HIGH_COST = 40;
/** A tag is tried on a kind of word if at least this share of them needed it. */
const LEAST_NEED = 0.005;
const MOST_GUESSES = 10;
/** With fewer words than this, a class pair's guesses are those of all pairs. */
const FEW_WORDS = 5;
const SPACES = /\p{White_Space}+/gu;

function listedEntry(entry: DictionaryEntry): Entry {
  const { tags, fineTag, inflectionType, inflectionForm, count = 1 } = entry;
  // The character CRF and the lattice see no whitespace.
  const form = normalizeString(entry.form).replace(SPACES, '');
  const halfNats =
    entry.cost === undefined ? HIGH_COST - 2 * Math.log(Math.max(count, 1)) : entry.cost / MECAB_HALF_NAT;
  const lemma = entry.lemma === entry.form ? form : entry.lemma && normalizeString(entry.lemma);
  const reading = usableReading(entry.reading, form);
  return { form, tags, fineTag, inflectionType, inflectionForm, lemma, reading, cost: Math.round(halfNats) };
}

function agree(one: string | undefined, other: string | undefined): boolean {
  return one === undefined || other === undefined || one === other;
}

/** Whether two accounts of a form have the same tag, and contradict each other in nothing else. */
function isSame(entry: Entry, other: Entry, readings: readonly string[]): boolean {
  return (
    entry.tags?.[0] === other.tags?.[0] &&
    agree(entry.fineTag, other.fineTag) &&
    (entry.fineTag !== undefined || other.fineTag === undefined) &&
    agree(entry.inflectionType, other.inflectionType) &&
    agree(entry.inflectionForm, other.inflectionForm) &&
    agree(entry.lemma, other.lemma) &&
    (entry.reading === undefined || readings.length === 0 || readings.includes(entry.reading))
  );
}

/** Entries by form, with those that say the same made one. */
class Entries {
  readonly all: Entry[] = [];
  private readonly byForm = new Map<string, Entry[]>();

  of(form: string): readonly Entry[] {
    return this.byForm.get(form) ?? [];
  }

  add(entry: Entry, readings = entry.reading === undefined ? [] : [entry.reading]): Entry {
    const others = this.byForm.get(entry.form);
    const same = others?.find((other) => isSame(other, entry, readings));
    if (!same) {
      if (others) others.push(entry);
      else this.byForm.set(entry.form, [entry]);
      this.all.push(entry);
      return entry;
    }
    same.lemma ??= entry.lemma;
    same.reading ??= entry.reading;
    if (entry.cost !== undefined) same.cost = Math.min(entry.cost, same.cost ?? Infinity);
    return same;
  }

  addWord({ form, tag, fineTag, inflectionType, inflectionForm, lemma, readings }: GoldWord, block: number): Entry {
    const tags = tag === undefined ? [] : [tag];
    const entry = this.add({ form, tags, fineTag, inflectionType, inflectionForm, lemma, reading: readings[0] }, [
      ...readings,
    ]);
    entry.count = (entry.count ?? 0) + 1;
    (entry.byBlock ??= new Int32Array(BLOCKS))[block]++;
    return entry;
  }
}

/**
 * A user's entries in a base's scheme of tags. One that has only a main tag of the scheme, or a fine tag of another,
 * gets the commonest fine tag under it. It counts as a word of the labels, so that no other tag is tried on it.
 */
function inSchemeOf({ tags, lexicon }: Vocabulary, entries: readonly Entry[]): Entry[] {
  const names = new Set(tags.map(tagName));
  const conjugates = lexicon.parts.some(({ inflectionType }) => inflectionType !== undefined);
  const sizes = new Int32Array(lexicon.parts.length);
  for (const part of lexicon.partIds) sizes[part]++;
  const bySize = [...sizes.keys()].sort((one, other) => sizes[other] - sizes[one]);
  const commonest = bySize.map((part) => tagOf(lexicon.parts[part])).filter((tag) => names.has(tagName(tag)));
  return entries.flatMap((entry) => {
    const [main, fine] = tagOf(entry);
    const tag = names.has(tagName([main, fine])) ? [main, fine] : commonest.find(([own]) => own === main);
    if (main === '' || !tag) return [entry];
    const { form, lemma = form, reading, inflectionType, inflectionForm = '基本形' } = entry;
    const word = { ...entry, tags: [main], fineTag: tag[1] || undefined, count: RARE_COUNT };
    const isPlain = lemma === form && inflectionForm === '基本形' && conjugates;
    const forms = isPlain ? conjugate(form, main, reading, inflectionType) : [];
    if (forms.length === 0) return [word];
    return forms.map(({ conjugationType, conjugationForm, ...own }) => ({
      ...word,
      ...own,
      lemma,
      inflectionType: conjugationType,
      inflectionForm: conjugationForm,
    }));
  });
}

/** Whether most of the tagged words that the dictionary lists have their main tag there too. */
function sharesTags(entries: Entries, words: readonly GoldWord[]): boolean {
  let lead = 0;
  for (const { form, tag } of words) {
    const listed = entries.of(form).filter(({ cost, tags }) => cost !== undefined && tags?.length);
    if (listed.length > 0) lead += listed.some(({ tags }) => tags?.[0] === tag) ? 1 : -1;
  }
  return lead > 0 || words.length === 0;
}

function outside({ count = 0, byBlock }: Entry, block: number): number {
  return count - (byBlock?.[block] ?? 0);
}

/** For each kind of rare word, the tags that such words had when neither the other blocks nor a dictionary gave them. */
function findGuesses(
  examples: readonly WordExample[],
  entries: Entries,
  tagsOfEntries: ReadonlyMap<Entry, number>,
  entriesOfWords: ReadonlyMap<GoldWord, Entry>,
): number[][] {
  const kinds = Array.from({ length: 2 * CLASS_PAIRS + 1 }, () => ({ words: 0, needs: new Map<number, number>() }));
  const allPairs = kinds[2 * CLASS_PAIRS];
  for (const { words, view, block } of examples) {
    for (const word of words) {
      const tag = tagsOfEntries.get(entriesOfWords.get(word) as Entry);
      if (tag === undefined) continue;
      const known = entries
        .of(word.form)
        .filter((entry) => tagsOfEntries.has(entry) && (entry.cost !== undefined || outside(entry, block) > 0));
      if (known.reduce((sum, entry) => sum + outside(entry, block), 0) >= RARE_COUNT) continue;
      const own = kinds[guessIndex(outerClassesOf(view.codePoints, word.start, word.end), known.length > 0)];
      for (const kind of known.length > 0 ? [own] : [own, allPairs]) {
        kind.words++;
        if (!known.some((entry) => tagsOfEntries.get(entry) === tag))
          kind.needs.set(tag, (kind.needs.get(tag) ?? 0) + 1);
      }
    }
  }
  return kinds.slice(0, -1).map((own, index) => {
    const { words, needs } = index < CLASS_PAIRS && own.words < FEW_WORDS ? allPairs : own;
    const needed = [...needs].filter(([, count]) => count >= LEAST_NEED * words && (index < CLASS_PAIRS || count > 1));
    const commonest = needed.sort((one, other) => other[1] - one[1]).slice(0, MOST_GUESSES);
    return commonest.map(([tag]) => tag);
  });
}

/** `base` is that of a model being continued. Its tags keep their numbers, since its weights are filed under them. */
export function buildVocabulary(
  examples: readonly WordExample[],
  dictionary: readonly DictionaryEntry[] = [],
  base?: Vocabulary,
): TrainingVocabulary {
  const entries = new Entries();
  for (const entry of base?.lexicon.entries() ?? []) entries.add(entry);
  // The likeliest come first, so that a word whose labels fit several entries counts for the likeliest.
  const listed = dictionary.map(listedEntry).sort((one, other) => (one.cost ?? 0) - (other.cost ?? 0));
  for (const entry of base ? inSchemeOf(base, listed) : listed) if (entry.form !== '') entries.add(entry);
  const tagged = examples.flatMap(({ words }) => words.filter(isTagged));
  const usesListedTags = !base && sharesTags(entries, tagged);
  const entriesOfWords = new Map<GoldWord, Entry>();
  for (const { words, block } of examples)
    for (const word of words) entriesOfWords.set(word, entries.addWord(word, block));

  const tags = new Interner<Tag>();
  const idOf = (tag: Tag): number => tags.idOf(tag, tagName(tag));
  base?.tags.forEach(idOf);
  const hasTag = (entry: Entry): boolean => tagOf(entry).some((name) => name !== '');
  const byCount = [...new Set(entriesOfWords.values())].sort((one, other) => (other.count ?? 0) - (one.count ?? 0));
  for (const entry of byCount) if (hasTag(entry)) idOf(tagOf(entry));
  const { lexicon, sources } = Lexicon.build(entries.all, (form) => form);
  if (usesListedTags) for (const part of lexicon.parts) if (hasTag({ form: '', ...part })) idOf(tagOf(part));

  const ids = new Map(tags.values.map((tag, id) => [tagName(tag), id]));
  const tagsOfEntries = new Map<Entry, number>();
  for (const form of new Set(tagged.map(({ form }) => form))) {
    for (const entry of entries.of(form)) {
      const id = hasTag(entry) ? ids.get(tagName(tagOf(entry))) : undefined;
      if (id !== undefined) tagsOfEntries.set(entry, id);
    }
  }
  const guesses = findGuesses(examples, entries, tagsOfEntries, entriesOfWords).map((found, index) => {
    const inherited = base?.guesses[index] ?? [];
    const all = [...new Set([...inherited, ...found])].slice(0, Math.max(MOST_GUESSES, inherited.length + 2));
    // Where no word showed what an unknown one is like, it gets the commonest tag, or none if the labels have none.
    return all.length > 0 || index >= CLASS_PAIRS ? all : [tagged.length > 0 ? 0 : idOf(['', ''])];
  });
  const sizes = new Float64Array(tags.values.length);
  if (tagged.length === 0 && !base) {
    const tagsOfParts = lexicon.parts.map((part) => ids.get(tagName(tagOf(part))) ?? -1);
    for (const part of lexicon.partIds) if (tagsOfParts[part] >= 0) sizes[tagsOfParts[part]]++;
  }
  return {
    lexicon,
    tags: tags.values,
    guesses,
    openness: sizes.map(Math.log1p),
    countOutside: (id, block) => outside(entries.all[sources[id]], block),
  };
}
