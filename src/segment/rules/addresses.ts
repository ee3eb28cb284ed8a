import type { Pair } from '../../text/respelling.js';

/** A stretch of text, in UTF-16 units. */
export type Span = readonly [start: number, end: number];

// An address is found from its sign and grown outwards. One expression for the whole would rescan a long run of letters
// from each of its positions.
const SIGN = /:\/\/|www\.|@/g;
/** Every address holds one of these. */
export const ADDRESS_PAIRS: readonly Pair[] = [
  [':', '/'],
  ['w', '.'],
  ['', '@'],
];
const SCHEME_CHARACTER = /[A-Za-z0-9+]/;
const MAILBOX_CHARACTER = /[\w.%+-]/;
const LETTER = /[A-Za-z]/;
const WORD_CHARACTER = /\w/;
const URL_CHARACTER = /[\w.~:/?#[\]@!$&'()*+,;=%-]/;
const DOMAIN_CHARACTER = /[A-Za-z0-9.-]/;
const PROSE_PUNCTUATION = ".,;:!?'*([";

/** Where the run of `member`s that ends at `end` has its first `opener`, looking back no further than `floor`. */
function runStart(member: RegExp, opener: RegExp, text: string, end: number, floor: number): number {
  let start = end;
  for (let at = end - 1; at >= floor && member.test(text[at]); at--) if (opener.test(text[at])) start = at;
  return start;
}

/** A URL stops at a bracket that it did not open, and leaves final punctuation to the sentence. */
function urlEnd(text: string, start: number): number {
  let end = start;
  let depth = 0;
  for (let at = start; at < text.length && URL_CHARACTER.test(text[at]); at++) {
    if (text[at] === '(' || text[at] === '[') depth++;
    else if ((text[at] === ')' || text[at] === ']') && --depth < 0) break;
    if (!PROSE_PUNCTUATION.includes(text[at])) end = at + 1;
  }
  return end;
}

/** Where a domain of at least two labels ends, or `start` if there is none. */
function domainEnd(text: string, start: number): number {
  let end = start;
  let dotted = false;
  for (let at = start; at < text.length && DOMAIN_CHARACTER.test(text[at]); at++) {
    if (text[at] === '.') {
      if (at === start || text[at - 1] === '.') break;
      dotted = true;
    } else if (dotted && (LETTER.test(text[at]) || (end === at && text[at] !== '-'))) {
      end = at + 1;
    }
  }
  return end;
}

function addressAround(text: string, sign: string, at: number, floor: number): Span | undefined {
  const after = at + sign.length;
  if (sign === 'www.') {
    const standsAlone = !WORD_CHARACTER.test(text.charAt(at - 1)) && WORD_CHARACTER.test(text.charAt(after));
    return standsAlone ? [at, urlEnd(text, after)] : undefined;
  }
  const isMail = sign === '@';
  const start = isMail
    ? runStart(MAILBOX_CHARACTER, WORD_CHARACTER, text, at, floor)
    : runStart(SCHEME_CHARACTER, LETTER, text, at, floor);
  if (start === at) return undefined;
  const end = isMail ? domainEnd(text, after) : urlEnd(text, after);
  return end > after ? [start, end] : undefined;
}

/** The URLs and e-mail addresses of a text, in linear time. They are ASCII, so the words around them stay out. */
export function findAddresses(text: string): Span[] {
  const spans: Span[] = [];
  let floor = 0;
  SIGN.lastIndex = 0;
  for (let sign = SIGN.exec(text); sign; sign = SIGN.exec(text)) {
    const span = addressAround(text, sign[0], sign.index, floor);
    if (!span) continue;
    spans.push(span);
    floor = span[1];
    SIGN.lastIndex = floor;
  }
  return spans;
}
