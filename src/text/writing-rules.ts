/**
 * Rules for text that labels seldom show, and that a model would otherwise shred or glue. Each model lists the rules
 * that its labels did not contradict. What a rule does is part of the model format.
 */
import { codePointAt, EDGE, isCommonHan, normalizeCodePoint } from './characters.js';
import { forEachIdentifier, IDENTIFIER_KINDS, IDENTIFIER_PAIRS } from './identifiers.js';
import { anyPair, type Pair } from './respelling.js';
import { BOUNDARY, NO_BOUNDARY, UNKNOWN, type Sentence } from './sentence.js';

/** The scripts that are written with spaces. `alphabets` stands for all that are not named. */
const SPACED_SCRIPTS = ['latin', 'greek', 'cyrillic', 'arabic', 'hangul', 'alphabets'] as const;
type SpacedScript = (typeof SPACED_SCRIPTS)[number];

/**
 * - A script's rule keeps its words whole, and its `edges` rule cuts them from letters of other scripts.
 * - `kana` joins a small kana or a long-vowel mark to what it follows.
 * - `emoji` makes a token of each emoji.
 * - `symbols` cuts brackets from everything, and symbols from unspaced letters.
 * - `alphanumerics` joins a digit to the Latin letter before it.
 * - `repetition` joins a run of repetition marks, such as Thai's ๆๆ, and its `edges` rule cuts the run from letters.
 * - `soft latin` stands in for `latin` in a CRF whose labels have many Latin words side by side. It makes a cut between
 *   plain letters hard to win, and forbids one only in a word with an accent.
 * - The kinds of identifier are each kept whole.
 */
export type WritingRule = (typeof WRITING_RULES)[number];

export const WRITING_RULES = [
  ...SPACED_SCRIPTS,
  ...SPACED_SCRIPTS.map((script) => `${script} edges` as const),
  ...(['kana', 'emoji', 'symbols', 'alphanumerics', 'repetition', 'repetition edges', 'soft latin'] as const),
  ...IDENTIFIER_KINDS,
] as const;

/** What `soft latin` takes from the score of a cut between two letters, in nats. */
export const SOFT_PENALTY = 3.5;
const ACCENTED = '\u0300-\u036f\xc0-\xd6\xd8-\xf6\xf8-\u024f\u1e00-\u1eff';
const ACCENT = new RegExp(`[${ACCENTED}]`);
const ACCENTED_WORD = new RegExp(`(?<![A-Za-z])[A-Za-z]*[${ACCENTED}][${ACCENTED}A-Za-z]*`, 'g');

/** The pairs by which a rule that looks further than two characters knows that it may have work. */
const TELLTALE_PAIRS: Partial<Record<WritingRule, readonly Pair[]>> = {
  ...IDENTIFIER_PAIRS,
  'soft latin': [['', ACCENTED]],
};

const UNSPACED_SCRIPTS = 'Bopo Yiii Thai Laoo Khmr Mymr Tibt Tale Talu Lana Tavt Java Bali Bugi Tang Nshu'.split(' ');

/** The first that matches a normalised character says what it is to the rules. */
const KINDS = {
  space: /\p{White_Space}/u,
  emoji: /(?![\0-\x7f])\p{Emoji}|(?![\0-\uffff])\p{Extended_Pictographic}/u,
  lengthener: /[ーぁぃぅぇぉゃゅょゎァィゥェォャュョヮ]/u,
  japanese: /[\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Han}〆]/u,
  repeater: /[ๆໆៗ]/u,
  unspaced: new RegExp(`(?![\\p{N}\\p{P}\\p{S}])[${UNSPACED_SCRIPTS.map((name) => `\\p{sc=${name}}`).join('')}]`, 'u'),
  /** It is part of the character before it. */
  mark: /[\p{M}\p{Grapheme_Extend}]|\u200d/u,
  digit: /[0-9]/u,
  bracket: /(?![\0-\x7f])[\p{Ps}\p{Pe}“”]/u,
  /** Those left out stand for a letter, or end a number. */
  symbol: /(?![\0-\x7f○◯×℃°゛゜])\p{S}/u,
  other: /\P{L}/u,
  greek: /\p{sc=Greek}/u,
  cyrillic: /\p{sc=Cyrillic}/u,
  arabic: /[\p{sc=Arabic}\u0640]/u,
  hangul: /\p{sc=Hangul}/u,
  latin: /\p{sc=Latin}|(?=\p{sc=Common})\p{LC}/u,
  modifier: /\p{sc=Common}/u,
  alphabets: /[^]/u,
};
type Kind = keyof typeof KINDS;
const KIND_NAMES = Object.keys(KINDS) as Kind[];

/** A character's shape is twice the number of its kind, and one more for a capital. */
export const SHAPES = 2 * KIND_NAMES.length;
export const MARK_SHAPE = 2 * KIND_NAMES.indexOf('mark');
const EMOJI_SHAPE = 2 * KIND_NAMES.indexOf('emoji');
const KEYCAP = 0x20e3;
let shapes: Uint8Array | undefined;

function findShape(codePoint: number): number {
  if (isCommonHan(codePoint)) return 2 * KIND_NAMES.indexOf('japanese');
  const character = String.fromCodePoint(normalizeCodePoint(codePoint));
  return 2 * KIND_NAMES.findIndex((kind) => KINDS[kind].test(character)) + Number(/\p{Lu}/u.test(character));
}

export function shapeOf(codePoint: number): number {
  shapes ??= new Uint8Array(EDGE);
  return (shapes[codePoint] ||= findShape(codePoint) + 1) - 1;
}

function isSpaced(kind: Kind): kind is SpacedScript {
  return SPACED_SCRIPTS.some((script) => script === kind);
}

function isUnspaced(kind: Kind): boolean {
  return kind === 'japanese' || kind === 'lengthener' || kind === 'repeater' || kind === 'unspaced';
}

function isLetter(kind: Kind): boolean {
  return isSpaced(kind) || isUnspaced(kind);
}

/** The rules that speak of the gap between two shapes, given as `first * SHAPES + second`. They never disagree. */
export function rulesOfPair(pair: number): WritingRule[] {
  const [first, second] = [Math.floor(pair / SHAPES), pair % SHAPES];
  const [left, right] = [KIND_NAMES[first >> 1], KIND_NAMES[second >> 1]];
  if (left === 'space' || right === 'space') return [];
  if (left === 'emoji' || right === 'emoji') return ['emoji'];
  if (left === 'bracket' || right === 'bracket') return ['symbols'];
  if ((left === 'symbol' && isUnspaced(right)) || (isUnspaced(left) && right === 'symbol')) return ['symbols'];
  if (right === 'lengthener' && (left === 'japanese' || left === 'lengthener')) return ['kana'];
  if (left === 'latin' && right === 'digit') return ['alphanumerics'];
  if (left === 'repeater' && right === 'repeater') return ['repetition'];
  // A capital after a small letter may start a word whose space was lost, so the model decides.
  if (left === right) return isSpaced(left) && (first & 1) >= (second & 1) ? [left] : [];
  if (!isLetter(left) || !isLetter(right)) return [];
  // Latin letters mix with Greek and Cyrillic ones inside words, as in `μm`.
  const kinds = [left, right].filter(isSpaced);
  const isMixed = kinds.length === 2 && kinds.every((kind) => ['latin', 'greek', 'cyrillic'].includes(kind));
  const edges: WritingRule[] = isMixed ? [] : kinds.map((kind) => `${kind} edges` as const);
  return left === 'repeater' || right === 'repeater' ? [...edges, 'repetition edges'] : edges;
}

export function markOfRule(rule: WritingRule): number {
  return rule === 'emoji' || rule === 'symbols' || rule.endsWith('edges') ? BOUNDARY : NO_BOUNDARY;
}

/** Visits the gap before each character that is not a mark, with the pair of shapes around it. */
export function forEachPair(text: string, visit: (gap: number, pair: number) => void): void {
  // Not `includes`, which the optimiser may move into the loop, where it scans the text once for each character.
  const hasKeycap = /\u20e3/.test(text);
  let previous = 0;
  for (let index = 0; index < text.length; index++) {
    const codePoint = codePointAt(text, index);
    const isKeycap = hasKeycap && text.charCodeAt(index + (text[index + 1] === '\ufe0f' ? 2 : 1)) === KEYCAP;
    const shape = isKeycap ? EMOJI_SHAPE : shapeOf(codePoint);
    if (shape !== MARK_SHAPE) {
      visit(index, previous * SHAPES + shape);
      previous = shape;
    }
    if (codePoint > 0xffff) index++;
  }
}

function markIdentifier({ text, marks }: Sentence, start: number, end: number): void {
  for (let gap = start + 1; gap < end; gap++) marks[gap] ||= NO_BOUNDARY;
  for (const [gap, neighbour] of [
    [start, start - 1],
    [end, end],
  ]) {
    if (marks[gap] !== UNKNOWN) continue;
    const kind = KIND_NAMES[shapeOf(text.charCodeAt(neighbour)) >> 1];
    if (isLetter(kind) && kind !== 'latin') marks[gap] = BOUNDARY;
  }
}

function markAccentedWords({ text, marks }: Sentence): void {
  for (const { index, 0: word } of text.matchAll(ACCENTED_WORD)) {
    forEachPair(
      word,
      (gap, pair) => void (rulesOfPair(pair).includes('latin') && (marks[index + gap] ||= NO_BOUNDARY)),
    );
  }
}

const NOT_YET = 255;

/** One model's rules. */
export class WritingRules {
  /** In a text with none of these, each gap's mark depends only on the two characters around it. */
  readonly telltalePairs: readonly Pair[];
  private readonly telltale: RegExp | undefined;
  private readonly marks = new Uint8Array(SHAPES * SHAPES).fill(NOT_YET);

  constructor(readonly names: readonly WritingRule[]) {
    this.telltalePairs = names.flatMap((name) => TELLTALE_PAIRS[name] ?? []);
    if (this.telltalePairs.length > 0) this.telltale = new RegExp(anyPair(this.telltalePairs));
  }

  markOfPair(pair: number): number {
    if (this.marks[pair] === NOT_YET) {
      const rule = rulesOfPair(pair).find((rule) => this.names.includes(rule));
      this.marks[pair] = rule ? markOfRule(rule) : UNKNOWN;
    }
    return this.marks[pair];
  }

  /** Marks the gaps of a respelled sentence that are still unknown, by the rules that look further than a pair. */
  markSpans(sentence: Sentence, keepsIdentifiers: boolean): void {
    if (!this.telltale?.test(sentence.text)) return;
    if (keepsIdentifiers) {
      forEachIdentifier(sentence.text, (kind, start, end) => {
        if (this.names.includes(kind)) markIdentifier(sentence, start, end);
      });
    }
    if (this.names.includes('soft latin') && ACCENT.test(sentence.text)) markAccentedWords(sentence);
  }

  /** The same for the other rules. */
  markPairs({ text, marks }: Sentence): void {
    if (this.names.length > 0) forEachPair(text, (gap, pair) => void (marks[gap] ||= this.markOfPair(pair)));
  }
}
