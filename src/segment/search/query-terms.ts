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

/** A term, and the span of text that it stands for. */
export interface TermSpan {
  readonly term: string;
  readonly start: number;
  readonly end: number;
}

/** 戻り may be a noun or a form of 戻る, and a query has no context to say which. */
const MAY_BE_NOUN = /[いきぎしちびみりえけげせねべめれ]$/;

/** A Japanese word is found in all its forms by its stem. A stem of one kanji is vague, so a lemma is used if known. */
function inAnyForm(word: string, token: Token | undefined): string {
  const stem = word.slice(0, stemEnd(word, 0, word.length));
  if (token?.lemma === undefined || !(kindsOf(word) & HIRAGANA) || (stem !== word && stem.length > 1)) return stem;
  return MAY_BE_NOUN.test(word) ? word : token.lemma;
}

export function queryTermsOf({ text, ends, tokens = [] }: CutLine, compounds: Compounds | undefined): TermSpan[] {
  const cuts = new Set(compounds?.joinEnds(text, ends) ?? ends);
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
      const term = termOf(inAnyForm(text.slice(start, end), token?.end === end ? token : undefined));
      if (kindsOf(term) & SCRIPTS) spans.push({ term, start, end });
      start = end;
    }
  }
  return spans;
}
