/** KyTea's format, in which each character but the last has a mark after it. */
import { KiremeError, type Place } from '../../support/errors.js';
import { escapeCharacter, quote } from '../../support/terminal.js';
import { BOUNDARY, NO_BOUNDARY, UNKNOWN, type Sentence } from '../../text/sentence.js';
import { unescape } from '../escapes.js';
import { concatenate, lineByLine, type CorpusFormat } from './builder.js';

const MARKS: Readonly<Record<string, number | undefined>> = {
  '|': BOUNDARY,
  '-': NO_BOUNDARY,
  ' ': UNKNOWN,
  '?': UNKNOWN,
};

/** What decomposing a whole file leaves after a character, with no mark before it. */
const DECOMPOSED = '[\\p{M}\\u1161-\\u11ff]*';
const LINE_END = '\\\\u\\{[0-9a-fA-F]{1,5}\\}';
const MARK = '([-| ?]|$)';
/** Here a character that is also a mark has no backslash, since its position tells. */
const PLAIN_STEP = new RegExp(`(${LINE_END}|[-| ?]|[^-| ?]${DECOMPOSED})${MARK}`, 'suy');
/** KyTea puts a backslash before such a character, and may put tags after a word. */
const KYTEA_STEP = new RegExp(`(?:\\\\(?!u\\{))?(${LINE_END}|.${DECOMPOSED})(?:/(?:\\\\.|[^\\\\| ?])*)?${MARK}`, 'suy');
const ANY_STEP = new RegExp(KYTEA_STEP, 'gsuy');
const SPECIAL_TO_KYTEA = '-| ?/&\\';

/** The sentence, or else the offset of the character that lacks a mark. */
function readSteps(line: string, step: RegExp): Sentence | number {
  const characters: string[] = [];
  const marks = new Uint8Array(line.length + 1).fill(NO_BOUNDARY);
  let length = 0;
  for (let at = 0; at < line.length; at = step.lastIndex) {
    step.lastIndex = at;
    const match = step.exec(line);
    const [, written, mark] = match ?? [];
    // A mark with no character after it can only be a stray space, or a bar that closes the last word.
    if (!match || (step.lastIndex === line.length && (mark === '-' || mark === '?'))) return at;
    const character = unescape(written);
    characters.push(character);
    length += character.length;
    marks[length] = MARKS[mark] ?? BOUNDARY;
  }
  marks[0] = BOUNDARY;
  marks[length] = BOUNDARY;
  return { text: characters.join(''), marks: marks.slice(0, length + 1) };
}

/** The sentence, or else how far the line can be read. Only a line that ends in an escaped mark fits both steps. */
function readLine(line: string): Sentence | number {
  const plain = /\\[| ]$/.test(line) ? 0 : readSteps(line, PLAIN_STEP);
  if (typeof plain !== 'number') return plain;
  const escaped = readSteps(line, KYTEA_STEP);
  return typeof escaped === 'number' ? Math.max(plain, escaped) : escaped;
}

export function parsePartial(line: string, place: Place = {}): Sentence {
  const read = readLine(line);
  if (typeof read !== 'number') return { ...read, ...place };
  const rule = 'between two characters comes one of "|", "-", "?" or a space';
  throw new KiremeError(`not partial format at ${quote(line.slice(read))}; ${rule}`, place);
}

export const partial: CorpusFormat = {
  recognises(sample) {
    // Spaced or tagged text of one-character words fits too, but has neither hyphens nor bars.
    const lines = sample.filter((line) => [...line].length > 2);
    const fitting = lines.filter((line) => typeof readLine(line) !== 'number');
    const marks = fitting.map((line) => line.replace(ANY_STEP, '$2')).join('');
    return (
      (fitting.length > 0.7 * lines.length && /[-?]/.test(marks)) ||
      (fitting.length === lines.length && marks.includes('|'))
    );
  },

  read: (lines, file) => lineByLine(lines, file, parsePartial),
};

function* pieces({ text, marks }: Sentence, questions: ReadonlySet<number>): Iterable<string> {
  let end = 0;
  for (const character of text) {
    end += character.length;
    if (character === '\n' || character === '\r') yield escapeCharacter(character);
    else yield SPECIAL_TO_KYTEA.includes(character) ? `\\${character}` : character;
    if (end === text.length) return;
    yield marks[end] === BOUNDARY ? '|' : marks[end] === NO_BOUNDARY ? '-' : questions.has(end) ? '?' : ' ';
  }
}

/**
 * Writes a sentence in KyTea's partial format, with `|` for a cut and `-` for no cut between its characters. An unknown
 * gap is a space, or `?` if its offset is among `asked`.
 */
export function formatPartial(sentence: Sentence, asked: Iterable<number> = []): string {
  return concatenate(pieces(sentence, new Set(asked)));
}
