import type { Pair } from './respelling.js';

/**
 * `identifiers` are `useEffect`, `max_size`, `Node.js` and `C++`. `codes` are `COVID-19` and `UTF-8`. `camel case` is
 * `ArrayList`, and `apostrophes` are those inside `can't` and `O'Reilly`.
 */
export const IDENTIFIER_KINDS = ['identifiers', 'codes', 'camel case', 'apostrophes'] as const;
export type IdentifierKind = (typeof IDENTIFIER_KINDS)[number];

const LOWER = 'a-zａ-ｚ';
const UPPER = 'A-ZＡ-Ｚ';
const LATIN = 'A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\u024f\u1e00-\u1eff';

/** Every identifier and code holds one of these. */
export const IDENTIFIER_PAIRS: Readonly<Record<IdentifierKind, readonly Pair[]>> = {
  identifiers: [
    ['', '_＿'],
    [`${LOWER}.．`, UPPER],
    [`${LOWER}${UPPER}`, '+#＋＃'],
    ['.．', LOWER],
  ],
  codes: [[UPPER, '\\-－']],
  'camel case': [[LOWER, UPPER]],
  apostrophes: [["'’＇", `${LATIN}${LOWER}${UPPER}`]],
};

/** A stop joins two names, but not in `e.g.`, `1.apple` or `Bros.Studios`. */
const INNER_STOP = /(?<=[A-Za-z]\w|\w[A-Za-z])\.(?=[a-z_]|[A-Z](?![a-z]))|(?<=[a-z])\.(?=[a-z]{2})/.source;
const ENDING = /(?<=[A-Za-z])\+\+|(?<=\b[A-Z])#(?![A-Za-z])|(?<=[A-Z]{2})-\d+(?!\w)/.source;
/** The rest of an accented word is no name. */
const START = /(?:(?<![\w.])\.(?=NET\b))?(?<![\w\xc0-\u024f\u1e00-\u1eff])/.source;
const NAME = new RegExp(`${START}\\w+(?:(?:${INNER_STOP})\\w+){0,32}(?:${ENDING})?`, 'g');
/** `NewYork` is only camel case, since corpora that have lost their spaces are full of such pairs of words. */
const IDENTIFIER = /^[a-z]+[A-Z]|[_.+#]/;
const CAMEL_CASE = /[a-z][A-Z]/;
const WITH_APOSTROPHE = new RegExp(`(?<![${LATIN}])[${LATIN}]+(?:['’][${LATIN}]+){1,4}`, 'g');
const LETTER = /[A-Za-z]/;
const WIDE = /[！-～]/g;

const PROSE = /[\s`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;

/** With only punctuation beside it, `NewYork` is as likely a title or a gloss that has lost its spaces. */
function isCamelCase(text: string, start: number, end: number): boolean {
  const neighbours = text.charAt(start - 1) + text.charAt(end);
  return CAMEL_CASE.test(text.slice(start, end)) && (neighbours === '' || PROSE.test(neighbours));
}

/** Visits the identifiers and codes of a text, in linear time. */
export function forEachIdentifier(
  text: string,
  visit: (kind: IdentifierKind, start: number, end: number) => void,
): void {
  const narrow = text.replace(WIDE, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0));
  NAME.lastIndex = 0;
  for (let match = NAME.exec(narrow); match; match = NAME.exec(narrow)) {
    const [name] = match;
    if (name.includes('-')) visit('codes', match.index, NAME.lastIndex);
    else if (IDENTIFIER.test(name) && LETTER.test(name)) visit('identifiers', match.index, NAME.lastIndex);
    else if (isCamelCase(narrow, match.index, NAME.lastIndex)) visit('camel case', match.index, NAME.lastIndex);
  }
  if (!/['’]/.test(narrow)) return;
  for (const { index, 0: word } of narrow.matchAll(WITH_APOSTROPHE)) visit('apostrophes', index, index + word.length);
}
