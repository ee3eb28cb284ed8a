import { eastAsianWidth } from 'get-east-asian-width';
import { hidePasswords } from './errors.js';

/** What a terminal would act on and not show: controls, line separators, changes of direction, lone surrogates. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const WEIGHTLESS = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
const LONGEST_QUOTATION = 40;

/** A character as `\u{1b}`. */
export function escapeCharacter(character: string): string {
  return `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;
}

/** Makes users' text safe to show on one line of a terminal. */
export function escapeControls(text: string): string {
  return text.replace(UNPRINTABLE, escapeCharacter);
}

/** The start of a long text. */
export function shorten(text: string): string {
  const characters = [...text.slice(0, 2 * LONGEST_QUOTATION + 1)];
  return characters.length > LONGEST_QUOTATION ? `${characters.slice(0, LONGEST_QUOTATION).join('')}…` : text;
}

/** Users' text for a message: in quotes, escaped, and cut short. */
export function quote(text: string): string {
  // Cut short, a password could no longer be recognised.
  return `"${escapeControls(shorten(hidePasswords(text.slice(0, 1000))))}"`;
}

/** One word of a command line, as a user can paste it. */
export function quoteForShell(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

/** Any value for a message. What is inside a list or an object is not shown, since it may nest without end. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return 'a function';
  return Array.isArray(value) ? 'a list' : typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** How many columns of a terminal a text takes. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text) width += WEIGHTLESS.test(character) ? 0 : eastAsianWidth(character.codePointAt(0) ?? 0);
  return width;
}

const DOTS = '..';
/** No readable text has more UTF-16 units than this to a column. */
const UNITS_PER_COLUMN = 10;

const segmenters: Partial<Record<'word' | 'grapheme', Intl.Segmenter>> = {};

function fit(text: string, width: number, keep: 'start' | 'end'): string {
  const most = UNITS_PER_COLUMN * Math.max(1, width);
  const near = keep === 'start' ? text.slice(0, most) : text.slice(-most);
  if (near === text && displayWidth(escapeControls(text)) <= width) return escapeControls(text);
  if (width < DOTS.length) return '';
  const shown: string[] = [];
  for (const granularity of ['word', 'grapheme'] as const) {
    const segments = (segmenters[granularity] ??= new Intl.Segmenter(undefined, { granularity })).segment(near);
    const pieces = Array.from(segments, ({ segment }) => escapeControls(segment));
    let room = width - DOTS.length;
    for (const piece of keep === 'start' ? pieces : pieces.reverse()) {
      room -= displayWidth(piece);
      if (room < 0) break;
      shown.push(piece);
    }
    if (shown.length > 0) break;
  }
  return keep === 'start' ? shown.join('') + DOTS : DOTS + shown.reverse().join('');
}

/** As much of the start of a text as fits, with its control characters escaped. */
export function fitStart(text: string, width: number): string {
  return fit(text, width, 'start');
}

export function fitEnd(text: string, width: number): string {
  return fit(text, width, 'end');
}
