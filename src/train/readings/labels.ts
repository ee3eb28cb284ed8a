/** Lays the readings of labelled text over the words that the tagger finds in it. */
import type { Segmenter } from '../../segment/segmenter.js';
import { hasKanji, isKana, toHiragana } from '../../text/kana.js';
import { normalize, normalizeString } from '../../text/normalize.js';
import type { Sentence, WordAnnotation } from '../../text/sentence.js';
import type { Aligner, Piece } from '../../words/readings/alignment.js';
import { Notes, type Word } from '../../words/readings/word.js';
import type { TaggingDecoder } from '../../words/tagging/tagging-decoder.js';

/** The tagger's words, with what the labels say of them. */
export interface ReadSentence {
  readonly words: readonly Word[];
  /** By word, its kana, where the labels give all of them. */
  readonly kana: readonly (string | undefined)[];
  /** By word, and then for the end: whether the kana are sure to part before it. In 大人 as 大 and 人 they are not. */
  readonly isParted: readonly boolean[];
  readonly lemmas: readonly (string | undefined)[];
  /** The labelled spans that cannot be read as their kana. */
  readonly misfits: number;
}

const NOT_SPOKEN = /[^\p{L}\p{N}ー]/gu;

/** A label's reading in hiragana, without punctuation. One that is not kana, or is one of several, gives none. */
export function kanaOf({ reading, otherReadings }: WordAnnotation): string | undefined {
  if (reading === undefined || otherReadings?.length || /.\/./.test(reading)) return undefined;
  const kana = toHiragana(normalizeString(reading)).replace(NOT_SPOKEN, '');
  return /[ぁ-ゖ]/.test(kana) && !hasKanji(kana) ? kana : undefined;
}

export function partsSurely(before: Piece, after: Piece): boolean {
  const isFixed = ({ character, listed }: Piece): boolean => listed !== undefined && !hasKanji(character);
  return (before.listed !== undefined && after.listed !== undefined) || isFixed(before) || isFixed(after);
}

export class Labeller {
  /** The tagger's words are copied, since a `Reader` changes those that it is given. */
  private readonly copies = new Map<Word, Word>();

  /** `model` has tags but no reading model. */
  constructor(
    private readonly model: Segmenter,
    private readonly aligner: Aligner,
  ) {}

  private tag(text: string): { words: Word[]; starts: number[]; ends: number[] } {
    const { model, copies } = this;
    const copied = (word: Word): Word =>
      copies.get(word) ?? (copies.set(word, { ...word, notes: new Notes(word) }).get(word) as Word);
    const normalized = normalizeString(text);
    const quick = normalized.length === text.length ? model.quickWords(normalized) : undefined;
    if (quick) {
      const used = (offsets: Uint32Array): number[] => Array.from(offsets.subarray(0, quick.words.length));
      return { words: (quick.words as Word[]).map(copied), starts: used(quick.starts), ends: used(quick.ends) };
    }
    const { respelled = text, marks } = model.constrain(text);
    const tagged = (model.decoder as TaggingDecoder).taggedWords({ text: respelled, marks });
    return { ...tagged, words: tagged.words.map(copied) };
  }

  label({ text, annotations = [] }: Pick<Sentence, 'text' | 'annotations'>): ReadSentence {
    const { words, starts, ends } = this.tag(text);
    const isEdge = new Uint8Array(text.length + 1);
    for (let at = 0; at < words.length; at++) isEdge[starts[at]] = isEdge[ends[at]] = 1;
    // By UTF-16 unit. A character's kana are at its first.
    const kanaAt = new Array<string | undefined>(text.length).fill(undefined);
    const isDoubtful = new Uint8Array(text.length + 1);
    const lemmaAt = new Map<number, WordAnnotation>();
    let misfits = 0;
    for (const annotation of annotations) {
      const { start, end, lemma } = annotation;
      const kana = kanaOf(annotation);
      if (lemma !== undefined) lemmaAt.set(start, annotation);
      if (kana === undefined) continue;
      let inner = start + 1;
      while (inner < end && isEdge[inner] === 0) inner++;
      if (inner >= end) {
        kanaAt.fill('', start, end)[start] = kana;
        continue;
      }
      const span = text.slice(start, end);
      const pieces = this.aligner.align(normalizeString(span), kana);
      if (!pieces) misfits++;
      else kanaAt.fill('', start, end);
      const { offsets } = normalize(span);
      pieces?.forEach((piece, index) => {
        kanaAt[start + offsets[index]] = piece.kana;
        if (index > 0 && !partsSurely(pieces[index - 1], piece)) isDoubtful[start + offsets[index]] = 1;
      });
    }
    const kanaOfWord = (start: number, end: number): string | undefined => {
      let kana = '';
      for (let at = start; at < end; at++) {
        const own = kanaAt[at] ?? (isKana(text[at]) ? toHiragana(text[at]) : undefined);
        if (own === undefined) return undefined;
        kana += own;
      }
      return kana;
    };
    return {
      words,
      kana: starts.map((start, at) => kanaOfWord(start, ends[at])),
      isParted: [...starts, text.length].map((start) => isDoubtful[start] === 0),
      lemmas: starts.map((start, at) => (lemmaAt.get(start)?.end === ends[at] ? lemmaAt.get(start)?.lemma : undefined)),
      misfits,
    };
  }
}
