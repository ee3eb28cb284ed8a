/**
 * A very long text is cut a window at a time, so that the arrays of every stage stay small, and an unusual character
 * sends only its own window down the general path. A window reaches past both its seams, further than any model looks.
 */
import { doubled } from '../support/arrays.js';
import type { Token } from './tokens.js';

/** A shorter text is cut whole. */
export const LONG_TEXT = 2 ** 15;
const WINDOW = 2 ** 13;
const MARGIN = 128;
/** No address, identifier, number or grapheme crosses the end of a clause, or whitespace after a letter. */
const SEAM = /(?<=[。，])\p{L}|(?<=\p{L})\s/gu;

function seamAfter(text: string, start: number): number {
  SEAM.lastIndex = start + WINDOW;
  return SEAM.exec(text)?.index ?? text.length;
}

/** What one window gives: its tokens from `first` up to `last` are wanted, and its offsets count from `origin`. */
export type TakeWindow<Cut> = (cut: Cut, first: number, last: number, origin: number) => void;

/** `cut` gives the ends of a window's tokens or words. `longestWord` is that of the user's. */
export function forEachWindow<Cut extends { readonly ends: Pick<Uint32Array, 'indexOf'> }>(
  text: string,
  longestWord: number,
  cut: (window: string) => Cut,
  take: TakeWindow<Cut>,
): void {
  const margin = MARGIN + 2 * longestWord;
  for (let start = 0, end = seamAfter(text, 0), origin = 0; start < text.length;) {
    const window = cut(text.slice(origin, end + margin));
    const first = start === origin ? 0 : window.ends.indexOf(start - origin) + 1;
    const last = end === text.length ? Infinity : window.ends.indexOf(end - origin) + 1;
    // If a token crosses the first seam, the window starts at it. If one crosses the second, the window doubles.
    if (start > origin && first === 0) origin = start;
    else if (last === 0) end = seamAfter(text, 2 * end - start);
    else {
      take(window, first, last, origin);
      [start, end, origin] = [end, seamAfter(text, end), Math.max(0, end - margin)];
    }
  }
}

export function endsByWindow(text: string, longestWord: number, endsOf: (window: string) => Uint32Array): Uint32Array {
  let all = new Int32Array(WINDOW);
  let count = 0;
  forEachWindow(
    text,
    longestWord,
    (window) => ({ ends: endsOf(window) }),
    ({ ends }, first, last, origin) => {
      while (count + ends.length > all.length) all = doubled(all);
      for (let index = first; index < Math.min(last, ends.length); index++) all[count++] = origin + ends[index];
    },
  );
  return new Uint32Array(all.buffer, 0, count);
}

function shift(token: Token, by: number): void {
  token.start += by;
  token.end += by;
  if (token.parts) for (const part of token.parts) shift(part, by);
}

export function tokensByWindow(text: string, longestWord: number, tokensOf: (window: string) => Token[]): Token[] {
  const all: Token[] = [];
  forEachWindow(
    text,
    longestWord,
    (window) => {
      const tokens = tokensOf(window);
      let end = 0;
      return { tokens, ends: tokens.map((token) => (end += token.text.length)) };
    },
    ({ tokens }, first, last) => {
      const by = (all.at(-1)?.end ?? 0) - tokens[first].start;
      for (let index = first; index < Math.min(last, tokens.length); index++) {
        shift(tokens[index], by);
        all.push(tokens[index]);
      }
    },
  );
  return all;
}
