import { ByteReader, ByteWriter, malformed } from '../../model/bytes.js';
import type { SentenceEvidence } from '../../segment/sentence-evidence.js';
import { KiremeError } from '../../support/errors.js';
import { oncePer } from '../../support/memo.js';
import { toEntry, type Dictionary } from '../../text/resources.js';
import { addSpan, createTrie, ROOT, type Trie } from '../../text/trie.js';
import type { NgramStatistics } from '../../statistics/statistics.js';
import type { Lattice } from '../../words/lattice/lattice.js';
import { DictionaryRecognizer, indexDictionary, readStoredDictionary, writeStoredDictionary } from './dictionary.js';
import type { Fragments } from './fragments.js';
import { boundPairs, fillLattice, filterLattice, predictBoundaries } from './hybrids.js';
import { ANY_LANGUAGE } from './language.js';
import { likeliestPath } from './paths.js';
import { buildLattice, lookUp, type Recognizer } from './recognizer.js';
import { parseTransducer } from '../transducer/att.js';
import { TransducerRecognizer } from '../transducer/recognizer.js';

export const LATTICE_PARTS = ['edges', 'filtered', 'filled', 'path'] as const;
export type LatticePart = (typeof LATTICE_PARTS)[number];

export interface LatticeSources {
  readonly dictionary?: Dictionary;
  /** A transducer in AT&T's text format. */
  readonly transducer?: string;
  readonly statistics?: NgramStatistics;
}

const LENGTHS = ['1', '2', '3', '4', '5+'];
const RELATIONS = ['begins', 'ends', 'crosses'];
const LABELS = ['B', 'M', 'E', 'S'];
/** Tags beyond this many, the rarest, give no attribute. */
const MOST_TAGS = 64;
const LAST_CODE_POINT = 0x10ffff;

/** What a CRF model must carry for `openLatticeEvidence`. */
export function latticeTables({ dictionary = [], transducer, statistics }: LatticeSources): Uint8Array {
  // The features read no lemma, and only the first tag.
  const entries = dictionary
    .map(toEntry)
    .map((entry) => ({ ...entry, lemma: undefined, tags: entry.tags?.slice(0, 1) }));
  const tagCounts = new Map<string, number>();
  for (const { tags = [] } of entries) for (const tag of tags) tagCounts.set(tag, (tagCounts.get(tag) ?? 0) + 1);
  const commonest = [...tagCounts].sort((first, second) => second[1] - first[1]).map(([tag]) => tag);
  const tags = new Set([...commonest.slice(0, MOST_TAGS), ...(transducer ? parseTransducer(transducer).tags : [])]);
  const writer = writeStoredDictionary(new ByteWriter(), indexDictionary(entries, ANY_LANGUAGE).lexicon)
    .json(transducer ? [transducer] : [])
    .json([...tags]);
  if (!statistics) return writer.finish();
  const { parents, symbols, size } = boundPairs(statistics, 'zero');
  for (let node = 1; node < size; node++) {
    if (parents[node] !== ROOT) writer.unsigned(symbols[parents[node]]).unsigned(symbols[node]);
  }
  return writer.finish();
}

function openTransducer(text: string): Recognizer {
  try {
    return new TransducerRecognizer(parseTransducer(text));
  } catch (error) {
    throw error instanceof KiremeError ? malformed('its transducer cannot be read') : error;
  }
}

function sameItems(first: Int32Array | Uint8Array, second: Int32Array | Uint8Array): boolean {
  if (first.length !== second.length) return false;
  for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
  return true;
}

/** The opened tables, and the lattice of the last sentence, which each part asks for in turn. */
class Tables {
  readonly recognizers: readonly Recognizer[];
  readonly tags: readonly string[];
  private readonly pairs?: Trie;
  private last?: [Fragments, Lattice];

  constructor(bytes: Uint8Array) {
    const reader = new ByteReader(bytes);
    const dictionary = new DictionaryRecognizer(readStoredDictionary(reader, ANY_LANGUAGE).lexicon);
    this.recognizers = [dictionary, ...reader.strings().map(openTransducer)];
    this.tags = reader.strings();
    while (reader.remaining > 0) {
      addSpan((this.pairs ??= createTrie()), [reader.unsigned(LAST_CODE_POINT), reader.unsigned(LAST_CODE_POINT)]);
    }
  }

  lattice(codePoints: Int32Array, marks: Uint8Array): [Fragments, Lattice] {
    const { last } = this;
    if (last && sameItems(last[0].codePoints, codePoints) && sameItems(last[0].cuts, marks)) return last;
    // Copies, since the caller may reuse its arrays.
    const fragments = { codePoints: codePoints.slice(), cuts: marks.slice(), language: ANY_LANGUAGE };
    return (this.last = [fragments, buildLattice(fragments, this.recognizers)]);
  }

  /** With no statistics, filtering keeps every edge, and each unknown stretch is filled by one. */
  refine(part: LatticePart, fragments: Fragments, lattice: Lattice): Lattice {
    if (part === 'edges' || (part === 'filtered' && !this.pairs)) return lattice;
    const predicted = this.pairs ? predictBoundaries(fragments, this.pairs) : new Uint8Array(fragments.cuts.length);
    return (part === 'filled' ? fillLattice : filterLattice)(fragments, lattice, predicted);
  }
}

function lengthBucket(length: number): number {
  return Math.min(length, LENGTHS.length) - 1;
}

/** For each gap, a bit for each relation and length that some edge has there. */
function gapBits(lattice: Lattice): Uint16Array {
  const bits = new Uint16Array(lattice.length + 1);
  lattice.forEach((start, end) => {
    const bit = 1 << lengthBucket(end - start);
    bits[start] |= bit;
    bits[end] |= bit << LENGTHS.length;
    for (let gap = start + 1; gap < end; gap++) bits[gap] |= bit << (2 * LENGTHS.length);
  });
  return bits;
}

function edgeEvidence(tables: Tables, part: LatticePart): SentenceEvidence {
  const facts = RELATIONS.flatMap((relation) => LENGTHS.map((length) => `${relation} ${length}`));
  return {
    attributes: ['before', 'after'].flatMap((side) => facts.map((fact) => `lattice ${part} ${side}: ${fact}`)),
    describe(codePoints, marks, emit) {
      const bits = gapBits(tables.refine(part, ...tables.lattice(codePoints, marks)));
      for (let character = 0; character < codePoints.length; character++) {
        const around = bits[character] | (bits[character + 1] << facts.length);
        for (let rest = around; rest !== 0; rest &= rest - 1) emit(character, 31 - Math.clz32(rest & -rest));
      }
    },
  };
}

function labelOf(isFirst: boolean, isLast: boolean): number {
  return LABELS.indexOf(isFirst ? (isLast ? 'S' : 'B') : isLast ? 'E' : 'M');
}

function pathEvidence(tables: Tables): SentenceEvidence {
  const { recognizers, tags } = tables;
  const kinds = [...LENGTHS.map((length) => `length ${length}`), 'unknown', ...tags.map((tag) => `tag ${tag}`)];
  const tagKinds = new Map(tags.map((tag, index) => [tag, LENGTHS.length + 1 + index]));
  return {
    attributes: kinds.flatMap((kind) => LABELS.map((label) => `lattice path ${label}: ${kind}`)),
    describe(codePoints, marks, emit) {
      for (const word of likeliestPath(...tables.lattice(codePoints, marks), recognizers)) {
        const kind = word.known ? lengthBucket(word.end - word.start) : LENGTHS.length;
        const tagKind = word.known ? tagKinds.get(lookUp(recognizers, codePoints, word)[0].tags[0]) : undefined;
        for (let character = word.start; character < word.end; character++) {
          const label = labelOf(character === word.start, character === word.end - 1);
          emit(character, kind * LABELS.length + label);
          if (tagKind !== undefined) emit(character, tagKind * LABELS.length + label);
        }
      }
    },
  };
}

const tablesOf = oncePer((bytes: Uint8Array) => new Tables(bytes));

/** Parts opened on the same array share its tables, and each sentence's lattice. */
export function openLatticeEvidence(bytes: Uint8Array, part: LatticePart): SentenceEvidence {
  const tables = tablesOf(bytes);
  return part === 'path' ? pathEvidence(tables) : edgeEvidence(tables, part);
}
