import { ByteWriter, malformed } from '../../model/bytes.js';
import { readSection, versionOf, type ModelFile } from '../../model/model-file.js';
import { CLASS_NAMES, classOf } from '../../text/characters.js';
import { Lexicon } from '../lexicon/lexicon.js';

/** A main tag and a fine one. Either is empty where there is none. */
export type Tag = readonly [main: string, fine: string];

/** The trained word model: a CRF over words and their tags, with the character CRF's scores as one of its features. */
export interface WordModel {
  /** An entry's count is from the labels. It has a cost, in half nats, if and only if a dictionary listed it. */
  readonly lexicon: Lexicon;
  /** The tags that words may get. An entry with any other only tells of its form. */
  readonly tags: readonly Tag[];
  /** By `guessIndex`, the tags to try on a word besides those of its entries. */
  readonly guesses: readonly (readonly number[])[];
  /** By the hash of a feature, in steps of `WEIGHT_STEP` nats. Their number is a power of two. */
  readonly weights: Int8Array;
  /** The weight of the character CRF's scores. */
  readonly firstPassWeight: number;
  /** What a step counts for when the model is used, if not `EXACT_STEP`. */
  readonly weightStep?: number;
}

export const WEIGHT_STEP = 1 / 20;
/**
 * The same as a binary fraction, with which the cost of a path is exact. Of equal paths the first then wins, wherever
 * in a line they lie. In files of format 2, rounding breaks such ties, and they must keep their output.
 */
export const EXACT_STEP = Math.round(WEIGHT_STEP * 2 ** 20) / 2 ** 20;
export const CLASS_PAIRS = CLASS_NAMES.length ** 2;

/** The classes of a word's first and last characters. */
export function outerClassesOf(codePoints: Int32Array, start: number, end: number): number {
  return classOf(codePoints[start]) * CLASS_NAMES.length + classOf(codePoints[end - 1]);
}

export function guessIndex(classPair: number, hasEntries: boolean): number {
  return hasEntries ? CLASS_PAIRS + classPair : classPair;
}

export function tagName([main, fine]: Tag): string {
  return `${main}\n${fine}`;
}

export function tagOf({ tags, fineTag = '' }: { readonly tags?: readonly string[]; readonly fineTag?: string }): Tag {
  return [tags?.[0] ?? '', fineTag];
}

/** The sections that a word model adds to a CRF's file. */
export function writeWordModel({
  lexicon,
  tags,
  guesses,
  weights,
  firstPassWeight,
}: WordModel): [string, Uint8Array][] {
  const writer = new ByteWriter().json(tags.flat()).float(firstPassWeight);
  for (const list of guesses) for (const value of [list.length, ...list]) writer.unsigned(value);
  writer.bytes(new Uint8Array(weights.buffer, weights.byteOffset, weights.length));
  return [
    ['lexicon', lexicon.write(new ByteWriter()).finish()],
    ['words', writer.finish()],
  ];
}

export function readWordModel(file: ModelFile): WordModel {
  const reader = readSection(file, 'words');
  const names = reader.strings();
  const tags = Array.from({ length: names.length >> 1 }, (_, tag): Tag => [names[2 * tag], names[2 * tag + 1]]);
  const firstPassWeight = reader.float();
  const guesses = Array.from({ length: 2 * CLASS_PAIRS }, () =>
    Array.from({ length: reader.unsigned(tags.length) }, () => reader.unsigned(tags.length - 1)),
  );
  if (guesses.slice(0, CLASS_PAIRS).some((list) => list.length === 0)) throw malformed('some words could get no tag');
  const { buffer, byteOffset, length } = reader.bytes();
  if (!Number.isInteger(Math.log2(length))) throw malformed('it has the wrong number of weights');
  const lexicon = Lexicon.read(readSection(file, 'lexicon'));
  const weightStep = versionOf(file) < 3 ? WEIGHT_STEP : undefined;
  return { lexicon, tags, guesses, weights: new Int8Array(buffer, byteOffset, length), firstPassWeight, weightStep };
}
