/** What the quick paths know of each character, and of each pair of neighbours. */
import {
  CLASS,
  classOf,
  COMPOSES,
  IS_INTRICATE,
  IS_LETTER,
  IS_SPACE,
  JOINS_LETTER,
  JOINS_PREVIOUS,
  normalizeCodePoint,
  propertiesOf,
} from '../../text/characters.js';
import { FILLER, respellCharacters, RESPELLED_PAIRS, type Pair } from '../../text/respelling.js';
import { NO_BOUNDARY } from '../../text/sentence.js';
import { MARK_SHAPE, shapeOf, SHAPES } from '../../text/writing-rules.js';
import { ADDRESS_PAIRS } from '../rules/addresses.js';
import type { TextSettings } from '../../model/text-settings.js';

// A description is a character's id in 16 bits, its class in 4, four flags, and its kind in 7. It is negative if it has
// a flag. assembly/segment/read.ts has the same numbers.
export const CLASS_SHIFT = 16;
export const KIND_SHIFT = 24;
export const KINDS = 128;
export const SPACE = 1 << 20;
/** Its line needs the general path. */
export const REFUSED = 1 << 21;
/** Not cut from digits on both its sides. */
export const SEPARATOR = 1 << 22;
/** The reader of UTF-8 leaves its line to the reader of strings. */
const NOT_AS_BYTES = 1 << 23;
const FLAGS = SPACE | REFUSED | SEPARATOR | NOT_AS_BYTES;

/** Added to the mark of a gap that held whitespace. */
export const SPACED = 4;
/** Added to the mark of a gap inside a grapheme, which nothing overrules. */
export const IN_GRAPHEME = 8;
// These stand in place of a pair's mark.
export const REFUSED_PAIR = 16;
/** The second character is a variation selector, which the model does not see. */
export const SKIPPED_PAIR = 17;
/** The two halves of a flag, which count as one emoji. */
export const FLAG_PAIR = 18;
/** Added to a pair's mark: the line may hold an address, an identifier or another span to keep whole. */
export const SPAN_PAIR = 32;

/** What a character does in the sequence of an emoji. */
type Role = 'emoji' | 'flag' | 'joiner' | 'selector';
const ROLES: readonly (readonly [Role, RegExp])[] = [
  ['flag', /\p{Regional_Indicator}/u],
  ['emoji', /(?=[\u2190-\u2bff\u{1f000}-\u{1fbff}])\p{Extended_Pictographic}/u],
  ['joiner', /\u200d/],
  ['selector', new RegExp(`[${FILLER}\ufe0e\ufe0f]`)],
];

/** Characters of one kind are treated alike in every pair. */
interface Kind {
  readonly shape: number;
  readonly properties: number;
  readonly role?: Role;
  /** A bit for each of the telltale pairs that it can start, and that it can end. */
  readonly starts: number;
  readonly ends: number;
}

/** Whitespace, and either end of the line. */
const NOTHING: Kind = { shape: 0, properties: 0, starts: 0, ends: 0 };

function isAlike({ shape, properties, role, starts, ends }: Kind, other: Kind): boolean {
  const hasPairs = starts === other.starts && ends === other.ends;
  return shape === other.shape && properties === other.properties && role === other.role && hasPairs;
}

function bitsOf(classes: readonly RegExp[], characters: string): number {
  return classes.reduce((bits, members, index) => (members.test(characters) ? bits | (1 << index) : bits), 0);
}

function signed(description: number): number {
  return description & FLAGS ? description | (1 << 31) : description;
}

function roleOf(codePoint: number): Role | undefined {
  if (codePoint < 0x200d || propertiesOf(codePoint) & IS_LETTER) return undefined;
  return ROLES.find(([, members]) => members.test(String.fromCodePoint(codePoint)))?.[0];
}

/**
 * A quick path marks a gap from its two neighbours alone. Whatever needs more, such as an address or a spelling to
 * correct, holds a telltale pair.
 */
export class CharacterTable {
  /** For each UTF-16 unit that has been met: its description, and its normalised form. */
  readonly descriptions = new Int32Array(2 ** 16);
  readonly normalForms = new Uint16Array(2 ** 16);
  /** The mark between two kinds, at `first * KINDS + second`. It grows as characters are described. */
  readonly pairs = new Uint8Array(KINDS * KINDS);
  readonly unknownId: number;
  private readonly ids = new Map<number, number>();
  private readonly beyondBmp = new Map<number, number>();
  private readonly kinds: Kind[] = [NOTHING];
  private readonly telltale: RegExp;
  private readonly firsts: readonly RegExp[];
  private readonly seconds: readonly RegExp[];
  /** The bits of the pairs that have no first character. */
  private readonly unconditional: number;
  /** The bits of the pairs that tell of a spelling. */
  private readonly respelled: number;

  constructor(
    readonly alphabet: Int32Array,
    private readonly text: TextSettings,
    private readonly joinsNumbers: boolean,
  ) {
    for (let index = 0; index < alphabet.length; index++) this.ids.set(alphabet[index], index + 1);
    this.unknownId = alphabet.length + 1;
    const spellings = text.respells ? RESPELLED_PAIRS : [];
    const pairs: Pair[] = [...spellings, ...ADDRESS_PAIRS, ...text.rules.telltalePairs];
    this.respelled = 2 ** spellings.length - 1;
    this.telltale = new RegExp(`[${pairs.flat().join('')}]`);
    this.firsts = pairs.map(([first]) => new RegExp(`[${first}]`));
    this.seconds = pairs.map(([, second]) => new RegExp(`[${second}]`));
    this.unconditional = pairs.reduce((bits, [first], index) => (first === '' ? bits | (1 << index) : bits), 0);
  }

  get kindCount(): number {
    return this.kinds.length;
  }

  /** Never 0. */
  describe(codePoint: number): number {
    if (codePoint <= 0xffff) return (this.descriptions[codePoint] ||= signed(this.workOut(codePoint)));
    let description = this.beyondBmp.get(codePoint);
    if (description === undefined) this.beyondBmp.set(codePoint, (description = signed(this.workOut(codePoint))));
    return description;
  }

  private workOut(given: number): number {
    const original = String.fromCodePoint(given);
    const character = this.text.respells ? respellCharacters(original) : original;
    const codePoint = character === original ? given : character.charCodeAt(0);
    const normalized = normalizeCodePoint(codePoint);
    const properties = propertiesOf(codePoint);
    const role = roleOf(codePoint);
    const isTelltale = !role && this.telltale.test(original + character);
    const starts = isTelltale ? bitsOf(this.firsts, original + character) : 0;
    const ends = isTelltale ? bitsOf(this.seconds, original + character) : 0;
    const shape = this.text.rules.names.length > 0 ? shapeOf(codePoint) : 0;

    let description = (this.ids.get(normalized) ?? this.unknownId) | (classOf(codePoint) << CLASS_SHIFT);
    if (given <= 0xffff) this.normalForms[given] = normalized;
    if (role === 'joiner' || role === 'selector' || '\r\\'.includes(character)) description |= NOT_AS_BYTES;
    if (this.joinsNumbers && ',.，．'.includes(character)) description |= SEPARATOR;
    if (properties & IS_SPACE) return description | SPACE;
    const isHard = properties & (COMPOSES | IS_INTRICATE) || shape === MARK_SHAPE;
    const isHardBeyondBmp =
      (given > 0xffff || normalized > 0xffff) && (given !== normalized || classOf(given) === CLASS.digit);
    if ((isHard && !role) || isHardBeyondBmp) return description | REFUSED;
    const kind = this.numberOf({
      shape,
      properties: properties & (JOINS_PREVIOUS | JOINS_LETTER | IS_LETTER),
      role,
      starts,
      ends,
    });
    return description | (kind < KINDS ? kind << KIND_SHIFT : REFUSED);
  }

  private numberOf(kind: Kind): number {
    const known = this.kinds.findIndex((other) => other !== NOTHING && isAlike(kind, other));
    const number = known < 0 ? this.kinds.length : known;
    if (known >= 0 || number === KINDS) return number;
    this.kinds.push(kind);
    this.kinds.forEach((other, index) => {
      this.pairs[index * KINDS + number] = this.markBetween(other, kind);
      this.pairs[number * KINDS + index] = this.markBetween(kind, other);
    });
    return number;
  }

  /** The rules of text/graphemes.ts, as far as two characters decide them, and then the model's writing rules. */
  private markBetween(first: Kind, second: Kind): number {
    const joined = NO_BOUNDARY | IN_GRAPHEME;
    const isInEmoji = first.role === 'emoji' || (first.properties & JOINS_PREVIOUS) !== 0;
    if (first.role === 'joiner') return second.role === 'emoji' ? joined : REFUSED_PAIR;
    if (second.role === 'joiner') return isInEmoji ? joined : REFUSED_PAIR;
    if (second.role === 'selector') {
      const isPlainLetter = first.properties === IS_LETTER;
      return isInEmoji || isPlainLetter ? SKIPPED_PAIR : REFUSED_PAIR;
    }
    if (first.role === 'flag' && second.role === 'flag') return FLAG_PAIR;
    const telltales = (first.starts | this.unconditional) & second.ends;
    if (telltales & this.respelled) return REFUSED_PAIR;
    const span = telltales ? SPAN_PAIR : 0;
    // A combining mark makes a grapheme with the space before it.
    if (second.properties & JOINS_PREVIOUS) return first === NOTHING ? REFUSED_PAIR : joined | span;
    if (first.properties & JOINS_LETTER && second.properties & IS_LETTER) return joined | span;
    return this.text.rules.markOfPair(first.shape * SHAPES + second.shape) | span;
  }
}
