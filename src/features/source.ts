import type { SentenceEvidence } from '../segment/sentence-evidence.js';
import type { CharacterView } from '../text/character-view.js';
import type { WordAnnotation } from '../text/sentence.js';
import type { Trie } from '../text/trie.js';
import type { Family } from './attributes.js';
import type { Resources } from './resources.js';
import type { CutCounts } from './cut-counts.js';

/** Lays an attribute over the characters from `offset`, counted from the span's first. */
export type Emit = (offset: number, attribute: number) => void;

/** Training sentences are dealt into this many contiguous blocks, so that a source can hide a block from itself. */
export const BLOCKS = 10;
/** The block of any text that was not trained on. */
export const NEW_TEXT = -1;
/** In a string's count, an occurrence in the labelled text, which is of the right domain, is worth this many raw ones. */
export const LABELLED_WEIGHT = 10;

/** Evidence that depends only on the string of a span, and so can be compiled into patterns. */
export interface SpanSource {
  /** Every string that has attributes. Sources with the same trie share one walk through it. */
  readonly trie: Trie;
  /** Whether the trie's symbols are character classes rather than normalised characters. */
  readonly overClasses?: boolean;
  /** Whether its attributes depend on the block. If not, each string is described once, as new text. */
  readonly byBlock?: boolean;
  /** Attributes may reach `reachOf(length)` characters beyond the span. */
  describe(node: number, length: number, emit: Emit, block: number): void;
  /** How often the string was met, which tells pruning what matters. */
  count?(node: number): number;
}

/** Evidence that is worked out for each sentence. The model carries its tables. */
export interface SentenceSource {
  readonly evidence: SentenceEvidence;
  /** Tells `loading/crf.ts` how to open the tables. */
  readonly part: string;
  readonly tables: Uint8Array;
  /** Has a value for each of the evidence's attributes. */
  readonly family: Family;
}

export type Source = SpanSource | SentenceSource;

export interface TrainingSentence {
  /** Its marks are those that the text itself gives. */
  readonly view: CharacterView;
  /** A mark for each of the view's gaps. */
  readonly labels: Uint8Array;
  readonly block: number;
  /** The tags of its words, by offsets such as the view's. */
  readonly annotations?: readonly WordAnnotation[];
}

/** What a source is made from. */
export interface SourceContext {
  readonly sentences: readonly TrainingSentence[];
  readonly resources: Resources;
  /** How a first model cut the raw text. Absent while that model is being trained. */
  readonly cutCounts?: CutCounts;
  /** Makes attributes under the name of the source's group. */
  readonly family: (name: string, width: number, values: number, valueName?: (value: number) => string) => Family;
}
