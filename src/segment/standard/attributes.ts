// What a standard overlay sees of a gap, and the features that templates make of it. All of it is part of the format.
import { malformed } from '../../model/bytes.js';
import { CLASS, classOf } from '../../text/characters.js';
import { FLAG_BITS, HASH_BASE, type WordTable } from './word-classes.js';

/**
 * The spans around a gap. Where the base cuts, `left` and `right` are its words on either side, and inside a word they
 * are its two parts. `whole` is both together. `last` and `next` are the characters on either side, taken as words.
 */
export const SPANS = ['left', 'right', 'whole', 'last', 'next'] as const;
const FIELDS = ['word', 'tag', 'otherTag', 'frequency', 'lists', 'isListed', 'own', 'length', 'shape'] as const;
/** These depend on more than the two words at the gap: the base's words before and after those, and its certainty. */
const CONTEXT = ['before', 'after', 'certainty'] as const;
const ATTRIBUTES = [
  'nothing',
  ...SPANS.flatMap((span) => FIELDS.map((field) => `${span}.${field}`)),
  // How common the whole is: by itself, against its rarer part, and against both parts.
  ...['commonness', 'cohesion', 'association'],
  ...CONTEXT,
];

/** Where each span's fields start among the attributes, where each field is among those, and where the rest are. */
export const [LEFT, RIGHT, WHOLE, LAST, NEXT] = SPANS.map((span) => ATTRIBUTES.indexOf(`${span}.word`));
export const [WORD, TAG, OTHER_TAG, FREQUENCY, LISTS, IS_LISTED, OWN, LENGTH, SHAPE] = FIELDS.keys();
const COMMONNESS = ATTRIBUTES.indexOf('commonness');
export const [BEFORE, AFTER, CERTAINTY] = CONTEXT.map((name) => ATTRIBUTES.indexOf(name));

/** A word without a tag has its shape in place of one, counted from here. */
export const FIRST_SHAPE_TAG = 256;
const LONGEST_LENGTH = 5;
/** Thai and its neighbours take about this many characters to a syllable. */
const CHARACTERS_A_SYLLABLE = 3;

export function hashOfText(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

/** A feature: a template's seed and up to three values. It is odd, so that 0 can mark a free slot. */
export function keyOf(seed: number, first: number, second: number, third: number): number {
  const sum = seed + Math.imul(first, 0x6b43a9b5) + Math.imul(second, 0x3d4d51cb) + Math.imul(third, 0x52dce729);
  return (sum << 1) | 1;
}

/** Templates that are used together. Each takes four numbers: its seed, and the places of three attributes. */
export interface TemplateGroup {
  readonly names: readonly string[];
  readonly numbers: Int32Array;
}

export interface Templates {
  /** Each has the group for a gap inside one of the base's words, and then the group for a gap between two. */
  readonly local: readonly TemplateGroup[];
  readonly context: readonly TemplateGroup[];
  /** For the score of the next character as a word by itself. */
  readonly single: TemplateGroup;
}

/**
 * A template is a place and up to three attributes, as in `between left.tag right.tag`. The place is `inside` a word of
 * the base, `between` two, `anywhere`, or `single`.
 */
export function compileTemplates(names: readonly string[]): Templates {
  const parsed = names.map((name) => {
    const [place, ...parts] = name.split(' ');
    const attributes = [0, 1, 2].map((index) => ATTRIBUTES.indexOf(parts[index] ?? 'nothing'));
    if (attributes.includes(-1)) throw malformed('its standard has an unknown attribute');
    return { name, place, attributes, isLocal: attributes.every((attribute) => attribute < BEFORE) };
  });
  const groupOf = (places: readonly string[], isLocal: boolean): TemplateGroup => {
    const own = parsed.filter((template) => places.includes(template.place) && template.isLocal === isLocal);
    const numbers = Int32Array.from(own.flatMap(({ name, attributes }) => [hashOfText(name), ...attributes]));
    return { names: own.map(({ name }) => name), numbers };
  };
  const [local, context] = [true, false].map((isLocal) =>
    ['inside', 'between'].map((place) => groupOf([place, 'anywhere'], isLocal)),
  );
  return { local, context, single: groupOf(['single'], true) };
}

/** The feature of the template whose numbers start at `at`. */
export function featureOf(numbers: Int32Array, at: number, values: Int32Array): number {
  return keyOf(numbers[at], values[numbers[at + 1]], values[numbers[at + 2]], values[numbers[at + 3]]);
}

/** One line with the base's words in it, and the attributes of one of its gaps at a time. */
export class Attributes {
  readonly values = new Int32Array(ATTRIBUTES.length);
  codePoints: Int32Array = new Int32Array(0);
  /** The hash of each prefix of the line, and the powers of the base. */
  private prefixes = new Int32Array(1);
  private powers = Int32Array.of(1);

  constructor(readonly table: WordTable) {}

  setLine(codePoints: Int32Array): void {
    const { length } = (this.codePoints = codePoints);
    if (this.powers.length <= length) {
      this.prefixes = new Int32Array(2 * length + 1);
      const powers = (this.powers = new Int32Array(2 * length + 1).fill(1));
      for (let index = 1; index < powers.length; index++) powers[index] = Math.imul(powers[index - 1], HASH_BASE);
    }
    const { prefixes } = this;
    const { folding } = this.table.wordClasses;
    for (let index = 0, hash = 0; index < length; index++) {
      const codePoint = codePoints[index];
      hash = (Math.imul(hash, HASH_BASE) + (codePoint > 0xffff ? codePoint : folding[codePoint])) | 0;
      prefixes[index + 1] = hash;
    }
  }

  hash(start: number, end: number): number {
    return (this.prefixes[end] - Math.imul(this.prefixes[start], this.powers[end - start])) | 0;
  }

  /** Fills in the fields of the span whose attributes start at `at`. */
  describeSpan(at: number, start: number, end: number): void {
    const { values, codePoints, table } = this;
    const hash = this.hash(start, end);
    const entry = table.entryOf(hash);
    const { tag, otherTag, frequency, lists } = table.wordClasses.classes[entry >> FLAG_BITS];
    const first = classOf(codePoints[start]);
    const last = classOf(codePoints[end - 1]);
    const isSyllabic = first >= CLASS.consonant;
    const length = Math.min(
      LONGEST_LENGTH,
      isSyllabic ? Math.ceil((end - start) / CHARACTERS_A_SYLLABLE) : end - start,
    );
    // A number's length tells a year from a count.
    const shape = (first << 4) | last | (first === CLASS.digit && last === CLASS.digit ? length << 8 : 0);
    values[at + WORD] = hash;
    values[at + TAG] = tag || FIRST_SHAPE_TAG + shape + (lists ? 1 << 12 : 0);
    values[at + OTHER_TAG] = otherTag || (tag ? -tag : FIRST_SHAPE_TAG + shape);
    values[at + FREQUENCY] = frequency;
    values[at + LISTS] = lists;
    values[at + IS_LISTED] = lists ? 1 : 0;
    values[at + OWN] = entry & (2 ** FLAG_BITS - 1);
    values[at + LENGTH] = length;
    values[at + SHAPE] = shape;
  }

  /** Fills in all but the context, for a gap whose `whole` runs from `start` to `end`. */
  describeGap(start: number, gap: number, end: number): void {
    const { values } = this;
    this.describeSpan(LEFT, start, gap);
    this.describeSpan(RIGHT, gap, end);
    this.describeSpan(WHOLE, start, end);
    this.describeSpan(LAST, gap - 1, gap);
    this.describeSpan(NEXT, gap, gap + 1);
    const left = values[LEFT + FREQUENCY];
    const right = values[RIGHT + FREQUENCY];
    const whole = values[WHOLE + FREQUENCY];
    values[COMMONNESS] = (whole + 1) >> 1;
    values[COMMONNESS + 1] = whole && 64 + whole - Math.min(left, right);
    values[COMMONNESS + 2] = whole && 64 + ((whole - left - right) >> 1);
  }

  /** The hash of the text within `radius` characters of a gap. */
  window(gap: number, radius: number): number {
    const end = Math.min(this.codePoints.length, gap + radius);
    return keyOf(radius, this.hash(Math.max(0, gap - radius), gap), this.hash(gap, end), 0);
  }
}
