// Labels as the recipes make them: partial wherever the machine that made them has no good reason to be sure.
import { formatPartial } from '../../src/formats/labelled/partial.js';
import { BOUNDARY, NO_BOUNDARY, UNKNOWN } from '../../src/text/sentence.js';
import { readLines, writeLines } from './files.js';

/** A stretch of text with a mark for each gap after a UTF-16 unit: `|` cuts, `-` joins and `?` is unknown. */
export interface Piece {
  readonly text: string;
  readonly gaps: string;
}

export type Line = readonly Piece[];

export function joined(word: string): string {
  return '-'.repeat(word.length - 1);
}

export function unknown(word: string): string {
  return '?'.repeat(word.length - 1);
}

export function wholeWord(text: string): Piece {
  return { text, gaps: `${joined(text)}|` };
}

export function textOf(line: Line): string {
  return line.map(({ text }) => text).join('');
}

function toPartial(line: Line): string {
  const gaps = `|${line.map((piece) => piece.gaps).join('')}`;
  const marks = Uint8Array.from(gaps, (gap) => (gap === '|' ? BOUNDARY : gap === '-' ? NO_BOUNDARY : UNKNOWN));
  return formatPartial({ text: textOf(line), marks });
}

/** Spreads each set evenly over the result and keeps its order, so that each block of the jack-knife has its share. */
export function interleave(...sets: (readonly Line[])[]): Line[] {
  return sets
    .flatMap((set) => set.map((line, index) => ({ line, place: index / set.length })))
    .sort((one, other) => one.place - other.place)
    .map(({ line }) => line);
}

/**
 * The corpora have next to no emoji or symbols, and having lost their spaces, they teach that TypeScript is two words.
 * This puts one of the extras after a word of one line in `step`.
 */
export function withExtras(lines: readonly Line[], step: number): Line[] {
  const extras = readLines('models/extras.txt');
  return lines.map((line, index) => {
    const at = (index * 7919) % line.length;
    if (index % step !== 0 || !line[at].gaps.endsWith('|')) return line;
    return line.toSpliced(at + 1, 0, wholeWord(extras[(index / step) % extras.length]));
  });
}

/** Only the first line with each text, since training refuses partial labels that contradict each other. */
export function writePartial(lines: readonly Line[], name = 'labels.partial'): void {
  const byText = new Map<string, Line>();
  for (const line of lines) {
    const text = textOf(line);
    if (!byText.has(text)) byText.set(text, line);
  }
  writeLines(name, [...byText.values()].map(toPartial));
}
