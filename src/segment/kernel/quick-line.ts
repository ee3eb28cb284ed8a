/** The quick path for strings: one pass takes a line from its UTF-16 units to the kernel's arrays. */
import { CUT, JOIN, type Chain } from '../../crf/chain.js';
import type { CharacterView } from '../../text/character-view.js';
import { CLASS } from '../../text/characters.js';
import {
  CLASS_SHIFT,
  FLAG_PAIR,
  IN_GRAPHEME,
  KIND_SHIFT,
  KINDS,
  REFUSED,
  REFUSED_PAIR,
  SEPARATOR,
  SKIPPED_PAIR,
  SPACE,
  SPACED,
  SPAN_PAIR,
  type CharacterTable,
} from './character-table.js';
import type { QuickRules, ScoredLine } from '../decoder.js';
import type { Kernel, Line } from './kernel.js';
import type { KernelMarginals } from './line-marginals.js';
import { forEachMatch, type UserDictionary } from '../rules/user-words.js';

/** Stands for a whole flag as the first of a pair. */
const SOME_EMOJI = 0x1f600;

function kindOf(description: number): number {
  return (description >> KIND_SHIFT) & (KINDS - 1);
}

/** Whether a unit is Thai, kana or common Han. No address or identifier goes on past one. */
function endsSpans(unit: number): boolean {
  return (unit - 0xe01) >>> 0 < 0x4e || (unit - 0x3041) >>> 0 < 0xba || (unit - 0x4e00) >>> 0 < 0x5200;
}

/** The scores of a line's characters, each multiplied by `step`. */
export function chainOf({ scores }: Pick<Line, 'scores'>, length: number, step: number): Chain {
  const gap = new Float64Array(length + 1);
  const single = new Float64Array(length);
  for (let index = 0; index < length; index++) {
    gap[index] = scores[2 * index + 2] * step;
    single[index] = scores[2 * index + 3] * step;
  }
  return { gap, single };
}

/** A scored line for a second pass. The next line overwrites its arrays, and all but the view's are longer than needed. */
export interface WholeLine {
  readonly view: CharacterView;
  /** As a `Line` has them. */
  readonly scores: Int16Array;
  /** By gap, where the character before it ends in the text. */
  readonly ends: Uint32Array;
  /** By gap, how many of the characters before it are written in other than their normal form. */
  readonly variants: Uint32Array;
}

/** The last line that was read. Its characters are those of `Line`: whitespace is left out. */
export class QuickLine {
  length = 0;
  /** The characters that end a telltale pair, near which there may be an address or an identifier. */
  private telltales: number[] = [];
  private mayHaveNumber = false;
  /** While reading: the kind of the last character, and the mark that whitespace since then gives. */
  private previous = 0;
  private spaced = 0;
  private text = '';
  private line!: Line;
  /** The normalised text with its whitespace, and for each of its code points, its character or the next. */
  private spelled = { codePoints: new Int32Array(0), marks: new Uint8Array(0), length: 0 };
  private characters = new Uint32Array(0);

  constructor(private readonly table: CharacterTable) {}

  /** Fills in the ids, classes and marks, or returns false if the text needs the general path. */
  read(text: string, line: Line, kernel: Kernel): boolean {
    kernel.setText(text);
    this.text = text;
    this.line = line;
    this.length = this.previous = this.spaced = 0;
    this.mayHaveNumber = false;
    if (this.telltales.length > 0) this.telltales = [];
    for (let offset = this.readUsual(kernel, 0); offset < text.length; offset = this.readUsual(kernel, offset)) {
      offset = this.readOne(offset);
      if (offset < 0) return false;
    }
    this.line.offsets[this.length + 1] = text.length;
    line.marks[this.length + 1] = this.spaced;
    if (this.mayHaveNumber) this.joinNumbers();
    return this.table.pairs[this.previous * KINDS] !== REFUSED_PAIR;
  }

  /** Has the kernel do what `readOne` would, for as long as nothing is unusual. */
  private readUsual(kernel: Kernel, from: number): number {
    const { text } = this;
    if (this.spaced || from === text.length) return from;
    this.length = kernel.readUsual(from, text.length, this.length, this.previous);
    const end = this.line.offsets[this.length + 1];
    if (end > from) this.previous = kindOf(this.table.descriptions[text.charCodeAt(end - 1)]);
    return end;
  }

  /** Reads one code point, and returns the offset after it, or -1. */
  private readOne(offset: number): number {
    const { table, line } = this;
    const codePoint = this.text.codePointAt(offset) as number;
    const next = offset + (codePoint > 0xffff ? 2 : 1);
    const description = table.describe(codePoint);
    let kind = kindOf(description);
    let mark = table.pairs[this.previous * KINDS + kind];
    if (description & REFUSED || mark === REFUSED_PAIR) return -1;
    if (mark === SKIPPED_PAIR) return next;
    if (description & SPACE) {
      if (!this.spaced) line.spaceStarts[this.length + 1] = offset;
      this.spaced = CUT | SPACED;
      this.previous = 0;
      return next;
    }
    if (mark === FLAG_PAIR) {
      mark = JOIN | IN_GRAPHEME;
      kind = kindOf(table.describe(SOME_EMOJI));
    }
    if (mark & SPAN_PAIR) this.telltales.push(this.length + 1);
    if (description & SEPARATOR && line.classes[this.length] === CLASS.digit) this.mayHaveNumber = true;
    const character = ++this.length;
    line.ids[character] = description;
    line.classes[character] = (description >> CLASS_SHIFT) & 15;
    line.marks[character] = (mark & ~SPAN_PAIR) | this.spaced;
    this.line.offsets[character] = offset;
    this.previous = kind;
    this.spaced = 0;
    return next;
  }

  /** Joins each run of digits that has separators inside. */
  private joinNumbers(): void {
    const { text, length } = this;
    const { classes, marks, offsets } = this.line;
    const continues = (character: number, gap: number): boolean =>
      classes[character] === CLASS.digit && !(marks[gap] & SPACED);
    for (let separator = 2; separator < length; separator++) {
      if (!continues(separator - 1, separator) || !continues(separator + 1, separator + 1)) continue;
      if (!(this.table.descriptions[text.charCodeAt(offsets[separator])] & SEPARATOR)) continue;
      for (let gap = separator; gap > 1 && continues(gap - 1, gap); gap--) marks[gap] = JOIN;
      for (let gap = separator + 1; gap <= length && continues(gap, gap); gap++) marks[gap] = JOIN;
    }
  }

  /** Marks the line's addresses, identifiers and protected expressions, or returns false if it needs the general path. */
  markSpans(rules: QuickRules | undefined): boolean {
    const { text, length, telltales } = this;
    if (telltales.length === 0 && !(rules?.hasExpressions && rules.protectsSome?.(text))) return true;
    if (!rules?.spanMarks) return false;
    if (rules.hasExpressions) return this.layMarks(rules.spanMarks(text), 0, 1, length + 1);
    // Searching is slow, so only the stretch around each telltale pair is searched.
    const { offsets } = this.line;
    let last = 0;
    for (let first of telltales) {
      if (first <= last) continue;
      for (last = first; last < length && !endsSpans(text.charCodeAt(offsets[last]));) last++;
      while (first > 1 && !endsSpans(text.charCodeAt(offsets[first]))) first--;
      const origin = first === 1 ? 0 : offsets[first];
      if (!this.layMarks(rules.spanMarks(text.slice(origin, offsets[last + 1])), origin, first + 1, last)) return false;
    }
    return true;
  }

  /**
   * Lays marks, given by UTF-16 unit from `origin`, over the gaps before the characters from `first` to `last`. Returns
   * false if one of them joins whitespace to a word or cuts it.
   */
  private layMarks(given: Uint8Array, origin: number, first: number, last: number): boolean {
    const { marks, offsets, spaceStarts } = this.line;
    for (let character = first; character <= last; character++) {
      const offset = offsets[character] - origin;
      const mark = given[offset];
      if (marks[character] & SPACED) {
        const space = spaceStarts[character] - origin;
        if (mark === JOIN || given[space] === JOIN) return false;
        for (let at = space + 1; at < offset; at++) if (given[at]) return false;
      } else if (mark && !(marks[character] & IN_GRAPHEME)) marks[character] = mark;
    }
    return true;
  }

  private roomToSpell(): QuickLine['spelled'] {
    const { offsets } = this.line;
    if (this.characters.length < offsets.length) {
      this.characters = new Uint32Array(offsets.length);
      this.spelled = { codePoints: new Int32Array(offsets.length), marks: new Uint8Array(offsets.length), length: 0 };
    }
    return this.spelled;
  }

  private spell(): void {
    const { codePoints, marks: graphemes } = this.roomToSpell();
    const { text, length, characters } = this;
    const { alphabet, normalForms } = this.table;
    const { ids, marks, offsets, spaceStarts } = this.line;
    // An engine loads a module's constants anew at each use, so this loop has copies.
    const spaced: typeof SPACED = 4;
    const inGrapheme: typeof IN_GRAPHEME = 8;
    if (length === text.length) {
      // Each unit is a character. The model's alphabet is the smaller table, and has nearly all of them.
      for (let at = 0; at < length; at++) {
        const id = ids[at + 1];
        codePoints[at] = id <= alphabet.length ? alphabet[id - 1] : normalForms[text.charCodeAt(at)];
        graphemes[at] = (marks[at + 1] & inGrapheme) >> 2;
      }
      graphemes[length] = 0;
      this.spelled.length = length;
      return;
    }
    let count = 0;
    for (let character = 1; ; character++) {
      const offset = offsets[character];
      const mark = marks[character];
      if (mark & spaced) {
        for (let space = spaceStarts[character]; space < offset; space++) {
          graphemes[count] = 0;
          characters[count] = character;
          codePoints[count++] = normalForms[text.charCodeAt(space)];
        }
      }
      graphemes[count] = mark & inGrapheme ? JOIN : 0;
      characters[count] = character;
      if (character > length) break;
      const unit = text.charCodeAt(offset);
      codePoints[count++] = (unit & 0xfc00) === 0xd800 ? (text.codePointAt(offset) as number) : normalForms[unit];
    }
    this.spelled.length = count;
  }

  /** Returns false if a user word holds whitespace, and so needs the general path. */
  markUserWords(dictionaries: readonly UserDictionary[]): boolean {
    this.spell();
    const { characters, spelled } = this;
    const { marks } = this.line;
    const isDense = this.length === this.text.length;
    let isQuick = true;
    forEachMatch(dictionaries, spelled, (start, end, { cuts }) => {
      const first = isDense ? start + 1 : characters[start];
      const last = first + end - start;
      if (!isDense && characters[end] !== last) return void (isQuick = false);
      for (let gap = first + 1; gap < last; gap++) marks[gap] = JOIN;
      for (let index = 0; index < cuts.length; index++) marks[first + cuts[index]] = CUT;
      marks[first] = CUT | (marks[first] & SPACED);
      marks[last] = CUT | (marks[last] & SPACED);
    });
    return isQuick;
  }

  /** The line's marginals, in `into`, unless its scores are too large for that. */
  marginals(into: KernelMarginals): KernelMarginals | undefined {
    return into.find(this.line, this.length) ? into : undefined;
  }

  /** The line with its scores, but without its code points. */
  scored(step: number): ScoredLine {
    const { length, line } = this;
    const marks = new Uint8Array(length + 1);
    for (let gap = 1; gap < length; gap++) marks[gap] = line.marks[gap + 1] & (CUT | JOIN);
    marks[0] = marks[length] = CUT;
    return { view: { marks, offsets: line.offsets.subarray(1, length + 2) }, chain: chainOf(line, length, step) };
  }

  whole(): WholeLine {
    const { text, length, line } = this;
    const { offsets, spaceStarts, ends, marks: given } = line;
    const { normalForms } = this.table;
    const { codePoints, marks } = this.roomToSpell();
    const variants = this.characters;
    variants[0] = 0;
    for (let index = 0, count = 0; index < length; index++) {
      const offset = offsets[index + 1];
      const unit = text.charCodeAt(offset);
      const end = given[index + 2] & SPACED ? spaceStarts[index + 2] : offsets[index + 2];
      const codePoint = (unit & 0xfc00) === 0xd800 ? (text.codePointAt(offset) as number) : normalForms[unit];
      if (codePoint !== unit || end - offset !== 1) count++;
      codePoints[index] = codePoint;
      marks[index] = given[index + 1] & (CUT | JOIN);
      ends[index + 1] = end;
      variants[index + 1] = count;
    }
    marks[0] = marks[length] = CUT;
    const view = {
      codePoints: codePoints.subarray(0, length),
      offsets: offsets.subarray(1, length + 2),
      marks: marks.subarray(0, length + 1),
    };
    return { view, scores: line.scores, ends, variants };
  }

  /** The first so many of the line's token ends. */
  ends(count: number): Uint32Array {
    return this.line.ends.subarray(0, count);
  }
}
