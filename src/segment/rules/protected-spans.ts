import { UsageError } from '../../support/errors.js';
import { CLASS, classOf, codePointAt } from '../../text/characters.js';
import { BOUNDARY, NO_BOUNDARY, UNKNOWN, type Sentence } from '../../text/sentence.js';
import { findAddresses, type Span } from './addresses.js';
import { malformed } from '../../model/bytes.js';
import type { ModelFile } from '../../model/model-file.js';

const PROTECTION_NAMES = ['addresses', 'numbers'] as const;
type ProtectionName = (typeof PROTECTION_NAMES)[number];

/**
 * Text that is never cut inside. Each match of a regular expression is one token, and so is each of the `addresses`,
 * which are URLs and e-mail addresses. `numbers` such as 1,284.75 may still be part of a longer token.
 */
export type ProtectedPattern = RegExp | ProtectionName;

export function isProtectionName(value: unknown): value is ProtectionName {
  return PROTECTION_NAMES.some((name) => name === value);
}

/** What a model protects unless its user says otherwise. */
export function defaultProtections({ protect = [] }: ModelFile['settings']): ProtectedPattern[] {
  if (!Array.isArray(protect) || !protect.every(isProtectionName))
    throw malformed('it protects text of an unknown kind');
  return ['addresses', ...protect];
}

/** Checks a user's protections, and copies each expression so that its flags and `lastIndex` cannot hide a match. */
export function prepareProtections(protections: readonly ProtectedPattern[]): ProtectedPattern[] {
  const expected = `protect takes false, or an array of regular expressions, 'addresses' and 'numbers'`;
  if (!Array.isArray(protections)) throw new UsageError(expected);
  return protections.map((protection: unknown) => {
    if (isProtectionName(protection)) return protection;
    if (!(protection instanceof RegExp)) throw new UsageError(`${expected}, not ${JSON.stringify(protection)}`);
    return new RegExp(protection, `${protection.flags.replace(/[gy]/g, '')}g`);
  });
}

function findSpans(text: string, protection: ProtectedPattern): Span[] {
  if (typeof protection === 'string') return protection === 'addresses' ? findAddresses(text) : [];
  return Array.from(text.matchAll(protection), (match) => [match.index, match.index + match[0].length]);
}

function markUnknown(marks: Uint8Array, from: number, to: number, mark: number): void {
  for (let gap = from; gap <= to; gap++) if (marks[gap] === UNKNOWN) marks[gap] = mark;
}

const SEPARATORS = ',.，．';

function isDigitAt(text: string, index: number): boolean {
  return index < text.length && classOf(codePointAt(text, index)) === CLASS.digit;
}

function markNumbers({ text: original, respelled: text = original, marks }: Sentence): void {
  for (let start = 0; start < text.length; start++) {
    let end = start;
    let isSeparated = false;
    while (isDigitAt(text, end)) {
      end += codePointAt(text, end) > 0xffff ? 2 : 1;
      if (!isDigitAt(text, end + 1) || !SEPARATORS.includes(text[end])) continue;
      isSeparated = true;
      end++;
    }
    if (isSeparated) markUnknown(marks, start + 1, end - 1, NO_BOUNDARY);
    start = end;
  }
}

/** Marks the gaps that are still unknown. Of matches that overlap, the leftmost wins, and then the longest. */
export function markProtectedSpans(sentence: Sentence, protections: readonly ProtectedPattern[]): void {
  const spans = protections.flatMap((protection) => findSpans(sentence.text, protection));
  spans.sort((one, other) => one[0] - other[0] || other[1] - one[1]);
  let previousEnd = 0;
  for (const [start, end] of spans) {
    if (start < previousEnd || start === end) continue;
    markUnknown(sentence.marks, start + 1, end - 1, NO_BOUNDARY);
    markUnknown(sentence.marks, start, end, BOUNDARY);
    previousEnd = end;
  }
  if (protections.includes('numbers')) markNumbers(sentence);
}
