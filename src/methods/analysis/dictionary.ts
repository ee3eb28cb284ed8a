import { ByteReader, malformed, type ByteWriter } from '../../model/bytes.js';
import { toEntry, type Dictionary, type DictionaryEntry } from '../../text/resources.js';
import { ABSENT, ROOT } from '../../text/trie.js';
import { Lexicon } from '../../words/lexicon/lexicon.js';
import type { Language } from './language.js';
import type { Analysis, Recognizer } from './recognizer.js';

/** MeCab's costs are log-linear weights times this. */
const MECAB_COST_FACTOR = 800;

export interface IndexedDictionary {
  readonly lexicon: Lexicon;
  /** By entry, its index in the list that the lexicon was built from. */
  readonly sources: Int32Array;
}

/** Keys the entries as fragments spell them. An entry without a lemma keeps its own spelling as one. */
export function indexDictionary(dictionary: Dictionary, language: Language): IndexedDictionary {
  const entries = dictionary.map((item) => {
    const { form, lemma = form, tags, count, cost } = toEntry(item);
    const key = language.keyOf(form);
    return { form: key, lemma: lemma === key ? undefined : lemma, tags, count, cost };
  });
  return Lexicon.build(entries, (key) => key);
}

/** The entries at a node, which may be `ABSENT`. */
export function entriesAt({ firstEntry }: Lexicon, node: number): number[] {
  const entries: number[] = [];
  if (node !== ABSENT) for (let entry = firstEntry[node]; entry < firstEntry[node + 1]; entry++) entries.push(entry);
  return entries;
}

/** Common-prefix search in a lexicon. A state is a node. */
export class DictionaryRecognizer implements Recognizer<number> {
  private totalCount = 0;

  constructor(private readonly lexicon: Lexicon) {}

  start(): number {
    return ROOT;
  }

  step(node: number, codePoint: number): number | undefined {
    const child = this.lexicon.child(node, codePoint);
    return child === ABSENT ? undefined : child;
  }

  accepts(node: number): boolean {
    return this.lexicon.hasEntries(node);
  }

  analyses(node: number, form: string): Analysis[] {
    const { lexicon } = this;
    if (this.totalCount === 0)
      for (let entry = 0; entry < lexicon.size; entry++) this.totalCount += this.countOf(entry);
    return entriesAt(lexicon, node).map((entry) => {
      const cost = lexicon.cost(entry);
      const weight = cost === undefined ? Math.log(this.totalCount / this.countOf(entry)) : cost / MECAB_COST_FACTOR;
      return { lemma: lexicon.lemma(entry, form) ?? form, tags: lexicon.tags(entry), weight };
    });
  }

  /** A word without a count was seen once, and one with a count of 0 is still possible. */
  private countOf(entry: number): number {
    return Math.max(this.lexicon.count(entry) ?? 1, 0.5);
  }
}

/** The data starts with a form but no list of tags. A dictionary of format 1 never does, so a reader can tell. */
export function writeStoredDictionary(writer: ByteWriter, lexicon: Lexicon): ByteWriter {
  return lexicon.write(writer.unsigned(0).json(['']));
}

/** Only a dictionary of format 1 is indexed on loading, and has `sources`. */
export function readStoredDictionary(
  reader: ByteReader,
  language: Language,
): { lexicon: Lexicon; sources?: Int32Array } {
  const tagLists = Array.from({ length: reader.count() }, () => reader.strings());
  const forms = reader.strings();
  if (tagLists.length === 0 && forms.length > 0) return { lexicon: Lexicon.read(reader) };
  return indexDictionary(readEntries(reader, tagLists, forms), language);
}

const [HAS_LEMMA, HAS_COUNT, HAS_COST] = [1, 2, 4];

/** In format 1 the lemmas follow, and then each entry's list of tags, fields and numbers. */
function readEntries(reader: ByteReader, tagLists: readonly string[][], forms: readonly string[]): DictionaryEntry[] {
  const lemmas = reader.strings();
  const numbers = new ByteReader(reader.bytes());
  let lemmasRead = 0;
  return forms.map((form) => {
    const tags = tagLists[numbers.unsigned(tagLists.length - 1)];
    const fields = numbers.unsigned(HAS_LEMMA | HAS_COUNT | HAS_COST);
    if (fields & HAS_LEMMA && lemmasRead === lemmas.length) throw malformed('a lemma is missing');
    return {
      form,
      tags,
      lemma: fields & HAS_LEMMA ? lemmas[lemmasRead++] : undefined,
      count: fields & HAS_COUNT ? numbers.float() : undefined,
      cost: fields & HAS_COST ? numbers.float() : undefined,
    };
  });
}
