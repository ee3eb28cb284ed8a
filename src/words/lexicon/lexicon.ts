import { malformed, type ByteReader, type ByteWriter } from '../../model/bytes.js';
import { toHiragana } from '../../text/kana.js';
import { normalizeString } from '../../text/normalize.js';
import { toEntry, type Dictionary, type DictionaryEntry } from '../../text/resources.js';
import { ABSENT, ROOT } from '../../text/trie.js';
import { columnOf, Edits, Interner, readColumn, writeColumn, type Column, type Edit } from './columns.js';
import { LexiconTrie } from './trie.js';

const DETAILS = ['fineTag', 'inflectionType', 'inflectionForm'] as const;

/** All that an entry says of its grammar. A thousand of these serve a dictionary of any size. */
export interface PartOfSpeech extends Pick<DictionaryEntry, (typeof DETAILS)[number]> {
  readonly tags: readonly string[];
}

/** In every table, the first value stands for a field that the entry lacks. */
const MISSING = 0;
const NO_EDIT: Edit = { replaced: 0, text: '' };

/** Inflection changes the end of a word. */
function lemmaEdit(key: string, lemma: string): Edit {
  let kept = 0;
  while (kept < key.length && key[kept] === lemma[kept]) kept++;
  return { replaced: key.length - kept, text: lemma.slice(kept) };
}

/** The kana at the end of a word are read as they are written. */
function readingEdit(key: string, reading: string): Edit {
  const spelt = toHiragana(key);
  let kept = 0;
  while (kept < key.length && spelt[key.length - 1 - kept] === reading[reading.length - 1 - kept]) kept++;
  return { replaced: key.length - kept, text: reading.slice(0, reading.length - kept) };
}

export function partOfSpeechOf({
  tags = [],
  fineTag,
  inflectionType,
  inflectionForm,
}: Partial<PartOfSpeech>): PartOfSpeech {
  return { tags, fineTag, inflectionType, inflectionForm };
}

/** Equal parts of speech have equal names. */
export function nameOf({
  tags = [],
  fineTag = '',
  inflectionType = '',
  inflectionForm = '',
}: Partial<PartOfSpeech>): string {
  return `${fineTag}\n${inflectionType}\n${inflectionForm}\n${tags.length}\n${tags.join('\n')}`;
}

export function readPartOfSpeech(reader: ByteReader): PartOfSpeech {
  const tags = reader.strings();
  const [fineTag, inflectionType, inflectionForm] = reader.strings().map((detail) => detail || undefined);
  return { tags, fineTag, inflectionType, inflectionForm };
}

export function writePartOfSpeech(writer: ByteWriter, part: PartOfSpeech): void {
  writer.json(part.tags).json(DETAILS.map((detail) => part[detail] ?? ''));
}

interface Tables {
  readonly parts: readonly PartOfSpeech[];
  readonly counts: readonly number[];
  readonly costs: readonly number[];
  readonly lemmas: Edits;
  readonly readings: Edits;
}

const FIELDS = ['parts', 'counts', 'costs', 'lemmas', 'readings'] as const;
/** For each field, each entry's index into the field's table. */
type Columns = Readonly<Record<keyof Tables, Column>>;

function byField<Value>(make: (field: keyof Tables) => Value): Record<keyof Tables, Value> {
  return Object.fromEntries(FIELDS.map((field) => [field, make(field)])) as Record<keyof Tables, Value>;
}

function readNumbers(reader: ByteReader): number[] {
  const values = reader.json();
  if (Array.isArray(values) && values.every(Number.isFinite)) return values as number[];
  throw malformed('a list of numbers holds something else');
}

/**
 * Words and what is known of them: from a string to entry ids, and from an id to tags, count, cost, lemma and reading.
 * It is a few typed arrays, read in place from a model. A key is a form as text is searched for it, normalised.
 */
export class Lexicon {
  /** The entries of a node are those from `firstEntry[node]` up to `firstEntry[node + 1]`, in the order given. */
  readonly firstEntry: Int32Array;
  /** The distinct parts of speech. The first has no tags. */
  readonly parts: readonly PartOfSpeech[];
  /** By entry, its index into `parts`. */
  readonly partIds: Column;

  private constructor(
    private readonly trie: LexiconTrie,
    private readonly tables: Tables,
    private readonly columns: Columns,
  ) {
    this.firstEntry = trie.firstEntry;
    this.parts = tables.parts;
    this.partIds = columns.parts;
  }

  /** `sources` gives, for each entry id, its index in the dictionary. */
  static build(
    dictionary: Dictionary,
    keyOf: (form: string) => string = normalizeString,
  ): { lexicon: Lexicon; sources: Int32Array } {
    const keys = dictionary.map((entry) => keyOf(toEntry(entry).form));
    const { trie, sources } = LexiconTrie.build(keys);
    const parts = new Interner<PartOfSpeech>();
    const [counts, costs] = [new Interner<number>(), new Interner<number>()];
    const [lemmas, readings] = [new Interner<Edit>(), new Interner<Edit>()];
    parts.idOf(partOfSpeechOf({}), nameOf({}));
    for (const numbers of [counts, costs]) numbers.idOf(0, null);
    for (const edits of [lemmas, readings]) edits.idOf(NO_EDIT, null);
    const editId = (edits: Interner<Edit>, edit: Edit): number => edits.idOf(edit, `${edit.replaced} ${edit.text}`);
    const ids = byField(() => new Uint32Array(keys.length));
    sources.forEach((source, id) => {
      const entry = toEntry(dictionary[source]);
      const { count, cost, lemma, reading } = entry;
      ids.parts[id] = parts.idOf(partOfSpeechOf(entry), nameOf(entry));
      if (count !== undefined) ids.counts[id] = counts.idOf(count);
      if (cost !== undefined) ids.costs[id] = costs.idOf(cost);
      if (lemma !== undefined) ids.lemmas[id] = editId(lemmas, lemmaEdit(keys[source], lemma));
      if (reading !== undefined) ids.readings[id] = editId(readings, readingEdit(keys[source], reading));
    });
    const tables = {
      parts: parts.values,
      counts: counts.values,
      costs: costs.values,
      lemmas: Edits.of(lemmas.values),
      readings: Edits.of(readings.values),
    };
    const columns = byField((field) => columnOf(ids[field]));
    return { lexicon: new Lexicon(trie, tables, columns), sources };
  }

  static read(reader: ByteReader): Lexicon {
    const trie = LexiconTrie.read(reader);
    const tables = {
      parts: Array.from({ length: reader.count() }, () => readPartOfSpeech(reader)),
      counts: readNumbers(reader),
      costs: readNumbers(reader),
      lemmas: Edits.read(reader),
      readings: Edits.read(reader),
    };
    // An index beyond any other table only gives a missing value, and checking them all would slow loading.
    const columns = byField((field) =>
      readColumn(reader, trie.firstEntry[trie.nodeCount], field === 'parts' ? tables.parts.length : undefined),
    );
    return new Lexicon(trie, tables, columns);
  }

  write(writer: ByteWriter): ByteWriter {
    const { parts, counts, costs, lemmas, readings } = this.tables;
    this.trie.write(writer);
    writer.unsigned(parts.length);
    for (const part of parts) writePartOfSpeech(writer, part);
    writer.json(counts).json(costs);
    lemmas.write(writer);
    readings.write(writer);
    for (const field of FIELDS) writeColumn(writer, this.columns[field]);
    return writer;
  }

  /** The number of entries. */
  get size(): number {
    return this.partIds.length;
  }

  get nodeCount(): number {
    return this.trie.nodeCount;
  }

  /** The node one code point on from `ROOT` or another node, or `ABSENT`. The child of `ABSENT` is `ABSENT`. */
  child(node: number, codePoint: number): number {
    return this.trie.child(node, codePoint);
  }

  /** Whether any longer key starts with a node's. */
  hasChildren(node: number): boolean {
    return this.trie.hasChildren(node);
  }

  /** The UTF-16 units that lead on from a node. */
  unitsAfter(node: number): Column {
    return this.trie.unitsAfter(node);
  }

  /** Whether a node spells a word, and not just the start of one. */
  hasEntries(node: number): boolean {
    return node !== ABSENT && this.firstEntry[node] < this.firstEntry[node + 1];
  }

  /** The node of a span of normalised text, or `ABSENT` if it has no entries. */
  find(codePoints: ArrayLike<number>, start = 0, end = codePoints.length): number {
    let node = ROOT;
    for (let at = start; at < end && node !== ABSENT; at++) node = this.trie.child(node, codePoints[at]);
    return this.hasEntries(node) ? node : ABSENT;
  }

  tags(entry: number): readonly string[] {
    return this.parts[this.partIds[entry]].tags;
  }

  count(entry: number): number | undefined {
    const id = this.columns.counts[entry];
    return id === MISSING ? undefined : this.tables.counts[id];
  }

  cost(entry: number): number | undefined {
    const id = this.columns.costs[entry];
    return id === MISSING ? undefined : this.tables.costs[id];
  }

  /** Lemmas and readings are stored as changes to the entry's key, which the caller has just looked up. */
  lemma(entry: number, key: string): string | undefined {
    const { lemmas } = this.tables;
    const id = this.columns.lemmas[entry];
    return id === MISSING ? undefined : key.slice(0, key.length - lemmas.replaced[id]) + lemmas.text(id);
  }

  reading(entry: number, key: string): string | undefined {
    const { readings } = this.tables;
    const id = this.columns.readings[entry];
    return id === MISSING ? undefined : readings.text(id) + toHiragana(key.slice(readings.replaced[id]));
  }

  /** Every entry, by id, with its key as its form. */
  entries(): DictionaryEntry[] {
    const entries: DictionaryEntry[] = [];
    this.trie.forEachKey((form, node) => {
      for (let entry = this.firstEntry[node]; entry < this.firstEntry[node + 1]; entry++) {
        const [lemma, reading] = [this.lemma(entry, form), this.reading(entry, form)];
        entries.push({
          form,
          ...this.parts[this.partIds[entry]],
          count: this.count(entry),
          cost: this.cost(entry),
          lemma,
          reading,
        });
      }
    });
    return entries;
  }
}
