/** The terms of a query: one cut of it, into the longest units that the index is sure to have. */
import type { Compounds } from '../rules/compounds.js';
import type { Token } from '../tokens.js';
import type { CutLine } from './cut-line.js';
import {
  HAN,
  HIRAGANA,
  isPrefix,
  kindAt,
  kindsOf,
  SCRIPTS,
  SPACED,
  stemEnd,
  stopsAfter,
  termOf,
} from './term-forms.js';
import type { WordFrequencies } from './word-frequencies.js';

/** A term, and the span of text that it stands for. */
export interface TermSpan {
  readonly term: string;
  readonly start: number;
  readonly end: number;
}

/** What both sides must agree on, if the index is to have the terms of a query. */
export class TermLexicon {
  private readonly isNoun = new Uint8Array(2 ** 16);

  constructor(
    readonly compounds: Compounds | undefined,
    frequencies: WordFrequencies,
  ) {
    for (const [word, { wordClass }] of frequencies) {
      const isNominal = wordClass === 'noun' || wordClass === 'affix';
      if (word.length === 1 && isNominal && kindAt(word, 0) === HAN) this.isNoun[word.charCodeAt(0)] = 1;
    }
  }

  /**
   * Whether a word of one character is a noun after two Han characters, as 人 is in 第三|人. It would match nearly every
   * document, so its term is all three characters.
   */
  isSuffixAt(text: string, index: number): boolean {
    if (index < 2 || this.isNoun[text.charCodeAt(index)] === 0) return false;
    return (kindAt(text, index - 1) & kindAt(text, index - 2) & HAN) !== 0;
  }
}

/** 戻り may be a noun or a form of 戻る, and a query may have no context to say which. */
const MAY_BE_NOUN = /[いきぎしちびみりえけげせねべめれ]$/;

/** A Japanese word is found in all its forms by its stem. A stem of one kanji is vague, so a lemma is used if known. */
function inAnyForm(word: string, token: Token | undefined, hasAuxiliary: boolean): string {
  const stem = word.slice(0, stemEnd(word, 0, word.length));
  if (token?.lemma === undefined || !(kindsOf(word) & HIRAGANA) || (stem !== word && stem.length > 1)) return stem;
  return MAY_BE_NOUN.test(word) && !hasAuxiliary ? word : token.lemma;
}

export function queryTermsOf({ text, ends, tokens = [] }: CutLine, lexicon: TermLexicon): TermSpan[] {
  const cuts = new Set(lexicon.compounds?.joinEnds(text, ends) ?? ends);
  const tokenAt = new Map(tokens.map((token) => [token.start, token]));
  const spans: TermSpan[] = [];
  for (let from = 0, to; from < text.length; from = to) {
    const kind = kindAt(text, from);
    for (to = from + 1; to < text.length && !(kindAt(text, to) & stopsAfter(kind));) to++;
    if (!(kind & SCRIPTS)) continue;
    const isOneTerm = kind & SPACED || (to - from === 2 && kind & kindAt(text, from + 1) & HAN);
    for (let start = from, end = from + 1; end <= to; end++) {
      if (end < to && (isOneTerm || !cuts.has(end) || isPrefix(text.slice(start, end)))) continue;
      const token = tokenAt.get(start);
      const hasAuxiliary = end < to && (kindAt(text, end) & HIRAGANA) !== 0;
      const term = termOf(inAnyForm(text.slice(start, end), token?.end === end ? token : undefined, hasAuxiliary));
      if (end - start === 1 && lexicon.isSuffixAt(text, start)) {
        while ((spans.at(-1)?.start ?? -1) >= start - 2) spans.pop();
        spans.push({ term: termOf(text.slice(start - 2, end)), start: start - 2, end });
      } else if (kindsOf(term) & SCRIPTS) spans.push({ term, start, end });
      start = end;
    }
  }
  return spans;
}
