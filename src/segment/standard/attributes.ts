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
const ATTRIBUTES = [
  'nothing',
  ...SPANS.flatMap((span) => FIELDS.map((field) => `${span}.${field}`)),
  // How common the whole is: by itself, against its rarer part, and against both parts.
  ...['commonness', 'cohesion', 'association'],
  // The base's words before and after the whole.
  ...['before', 'after'],
];

/** Where each span's fields start among the attributes, where each field is among those, and where the rest are. */
export const [LEFT, RIGHT, WHOLE, LAST, NEXT] = SPANS.map((span) => ATTRIBUTES.indexOf(`${span}.word`));
export const [WORD, TAG, OTHER_TAG, FREQUENCY, LISTS, IS_LISTED, OWN, LENGTH, SHAPE] = FIELDS.keys();
export const [COMMONNESS, BEFORE, AFTER] = ['commonness', 'before', 'after'].map((name) => ATTRIBUTES.indexOf(name));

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

/**
 * The groups of templates, each with the attributes that it may read. The limits let the kernel work out most of a gap's
 * score from what it remembers of single words.
 */
const GROUPS = {
  /** For a gap inside one of the base's words. */
  inside: /^( (?!before|after)\S+)*$/,
  insideContext: /^( (before|after|left\.word|right\.word))*$/,
  /** For a gap between two of them. Those of `listed` count only if the word table has the whole. */
  left: /^( (left|last)\.\w+)*$/,
  right: /^( (right|next)\.\w+)*$/,
  pairs: /^ left\.\w+ right\.\w+$/,
  listed: /^( ((left|right|whole)\.\w+|(last|next)\.word|\w+))*$/,
  betweenContext: /^( ((left|right)\.\w+|\w+\.word|before|after))*$/,
  /** For the score of the next character as a word by itself. */
  single: /^( next\.\w+)*$/,
};

export type Templates = Readonly<Record<keyof typeof GROUPS, TemplateGroup>>;

/**
 * A template is its group and up to three attributes, as in `pairs left.tag right.tag`. One that names two groups, with
 * a comma between them, has the same weights in both.
 */
export function compileTemplates(names: readonly string[]): Templates {
  const groups = Object.entries(GROUPS).map(([group, allowed]): [string, TemplateGroup] => {
    const own = names.filter((name) => name.split(' ')[0].split(',').includes(group));
    const numbers = own.flatMap((name) => {
      const parts = name.split(' ').slice(1);
      const attributes = [0, 1, 2].map((index) => ATTRIBUTES.indexOf(parts[index] ?? 'nothing'));
      if (attributes.includes(-1) || !allowed.test(name.replace(/^\S+/, ''))) throw malformed('a template is unknown');
      return [hashOfText(name), ...attributes];
    });
    return [group, { names: own, numbers: Int32Array.from(numbers) }];
  });
  return Object.fromEntries(groups) as Templates;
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

  /** Fills in the fields of the span whose attributes start at `at`, and says whether the table has it. */
  describeSpan(at: number, start: number, end: number): boolean {
    const { values, codePoints, table } = this;
    const hash = this.hash(start, end);
    const entry = table.entryOf(hash);
    const { classes } = table.wordClasses;
    const row = 4 * (entry >> FLAG_BITS);
    const tag = classes[row];
    const lists = classes[row + 3];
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
    values[at + OTHER_TAG] = classes[row + 1] || (tag ? -tag : FIRST_SHAPE_TAG + shape);
    values[at + FREQUENCY] = classes[row + 2];
    values[at + LISTS] = lists;
    values[at + IS_LISTED] = lists ? 1 : 0;
    values[at + OWN] = entry & (2 ** FLAG_BITS - 1);
    values[at + LENGTH] = length;
    values[at + SHAPE] = shape;
    return entry !== 0;
  }

  /** Fills in all but `before` and `after`, and says whether the table has the whole. */
  describeGap(start: number, gap: number, end: number): boolean {
    this.describeSpan(LEFT, start, gap);
    this.describeSpan(RIGHT, gap, end);
    this.describeSpan(LAST, gap - 1, gap);
    this.describeSpan(NEXT, gap, gap + 1);
    const isListed = this.describeSpan(WHOLE, start, end);
    const { values } = this;
    const left = values[LEFT + FREQUENCY];
    const right = values[RIGHT + FREQUENCY];
    const whole = values[WHOLE + FREQUENCY];
    values[COMMONNESS] = (whole + 1) >> 1;
    values[COMMONNESS + 1] = whole && 64 + whole - Math.min(left, right);
    values[COMMONNESS + 2] = whole && 64 + ((whole - left - right) >> 1);
    return isListed;
  }

  /** The key of the two characters at a gap. */
  pairAt(gap: number): number {
    return (this.hash(gap - 1, gap + 1) << 1) | 1;
  }

  /** The key of the text within `radius` characters of a gap. */
  window(gap: number, radius: number): number {
    const end = Math.min(this.codePoints.length, gap + radius);
    return keyOf(radius, this.hash(Math.max(0, gap - radius), gap), this.hash(gap, end), 0);
  }
}
