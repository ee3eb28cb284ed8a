import type { Chain } from '../crf/chain.js';
import type { CharacterView } from '../text/character-view.js';
import type { TaggedWord, UserEntry } from '../text/resources.js';
import type { Sentence } from '../text/sentence.js';
import type { KernelName } from './kernel/kernel.js';
import type { UserDictionary } from './rules/user-words.js';

/** A stretch of a sentence with the CRF's scores for its characters. Offsets are into the whole sentence. */
export interface ScoredView {
  readonly view: CharacterView;
  readonly chain: Chain;
}

/** As much of a `ScoredView` as probabilities need. */
export interface ScoredLine {
  readonly view: Omit<CharacterView, 'codePoints'>;
  readonly chain: Chain;
}

/** The probabilities of a line's cuts. Gaps are numbered as in a `CharacterView`, and `cut` may be longer than needed. */
export interface LineMarginals {
  /** The number of characters, and where each starts in the text. */
  readonly length: number;
  readonly offsets: Uint32Array;
  readonly cut: Float64Array;
  /** The probability that the characters from `start` up to `end` are one token. */
  span(start: number, end: number): number;
}

/** What the quick path cannot work out from pairs of characters. */
export interface QuickRules {
  readonly dictionaries: readonly UserDictionary[];
  /** The marks of a line's addresses, identifiers and the like. Without it, a line that may have any is refused. */
  readonly spanMarks?: (text: string) => Uint8Array;
  /** Whether the user protects any expression, and whether one matches a line, which then needs `spanMarks`. */
  readonly hasExpressions?: boolean;
  readonly protectsSome?: (text: string) => boolean;
}

/** A word that recurs is the same object, which keeps what has been made from it. A `WeakMap` would be much slower. */
export interface QuickWord extends TaggedWord {
  /** Where batch/mecab-lines.ts keeps its line of MeCab's output. */
  mecabLine: number | undefined;
  /** The same word as it was last written in other than its normal form. */
  variant: QuickWord | undefined;
}

/** The words of a line, without its whitespace. The arrays of offsets may be longer, and the next line overwrites them. */
export interface QuickWords {
  readonly words: readonly QuickWord[];
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
}

/** What a kind of model must do for `Segmenter` to wrap it. */
export interface Decoder {
  /** Whether it cuts a line into words, or each word of a line into morphs. */
  readonly unit: 'word' | 'morph';

  /** The kernel of its CRF, if it has one. */
  readonly kernelName?: KernelName;

  /**
   * Marks the boundaries among the unknown gaps, in place; gaps left unknown are not cut. Graphemes, user words and
   * whitespace are already marked. A morph decoder is given one word at a time.
   */
  decode(sentence: Sentence): void;

  /** The normalised words of the labelled data that it was trained on. */
  vocabulary?(): ReadonlySet<string>;

  /** The normalised words of its lexicon, for a model that does not list its compounds. */
  lexicon?(): readonly string[];

  /**
   * Only a model with tags has it. It decides any unknown gaps as `decode` would, in place, and returns the sentence
   * with its words' annotations, in order. The annotations that it is given are those of user words, which will be
   * laid over its own.
   */
  annotate?(sentence: Sentence): Sentence;

  /** A user's entries as a model with tags takes them: with readings in its script, and in all their conjugated forms. */
  prepareUserWords?(entries: readonly UserEntry[]): UserEntry[];

  /** User words that are part of the model. Those of `with` outrank them. */
  readonly userWords?: readonly UserEntry[];

  /** The character CRF of a model with tags, or with a standard. */
  readonly firstPass?: Decoder;

  /** Only a CRF has probabilities. It takes the same input as `decode`. */
  score?(sentence: Sentence): ScoredView;

  /**
   * The token ends of a line under the model's own rules and `rules`, or `undefined` if it needs the general path, as
   * one with a mark to compose does. The array is overwritten by the next call.
   */
  quickEnds?(text: string, rules?: QuickRules): Uint32Array | undefined;

  /** For a model with tags, the words of a line that `quickEnds` would take. */
  quickWords?(text: string, rules?: QuickRules): QuickWords | undefined;

  /** The scores of the line that `quickEnds` has just cut. */
  quickScores?(): ScoredLine;

  /** A quicker way to that line's marginals, if there is one. `marginalsOfLastLine` falls back on the scores. */
  quickMarginals?(): LineMarginals | undefined;

  /**
   * Cuts UTF-8 lines, each ended by a line feed, straight into the spaced format. It stops before the first line that
   * `quickEnds` would refuse, that is not valid UTF-8, or that holds an emoji sequence, a carriage return or a backslash. The output is
   * overwritten by the next call.
   */
  quickSpaced?(lines: Uint8Array): { readonly bytesRead: number; readonly output: Uint8Array };
}
