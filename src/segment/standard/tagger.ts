// Tags the words of a standard overlay in the user's own scheme, from left to right, with the base's tags as evidence.
import { ByteWriter, malformed } from '../../model/bytes.js';
import { readSection, type ModelFile } from '../../model/model-file.js';
import type { WordAnnotation } from '../../text/sentence.js';
import { hashOfText, keyOf, LAST, LEFT, NEXT, OTHER_TAG, SHAPE, TAG, type Attributes } from './attributes.js';
import { KeyedTable, readKeyed, TAGGER_SECTION, writeKeyed } from './model.js';

export interface TaggerModel {
  /** Each is a main tag and a fine one, either of which may be empty. */
  readonly tags: readonly (readonly string[])[];
  /** By `weightKey`. */
  readonly weights: ReadonlyMap<number, number>;
  /** By `lemmaKey`, the lemmas of the labels that the base would not give. */
  readonly lemmas: ReadonlyMap<string, string>;
}

/** A word of the overlay, with what the base says of it. */
export interface TaggableWord {
  /** Its characters in the line's view. */
  readonly first: number;
  readonly last: number;
  /** Its place in the text, and any tags that the base gives it, as one word. */
  readonly annotation: WordAnnotation;
  /** The base's analysis of its first part, and the base's own word in which it starts. */
  readonly firstPart?: WordAnnotation;
  readonly baseWord?: WordAnnotation;
}

export function weightKey(feature: number, tag: number): number {
  return keyOf(0, feature >> 1, tag, 0);
}

export function lemmaKey(form: string, [tag]: readonly string[]): string {
  return `${form}\t${tag}`;
}

export function writeTagger({ tags, weights, lemmas }: TaggerModel): Uint8Array {
  return writeKeyed(new ByteWriter().json(tags.flat()).json([...lemmas].flat()), weights).finish();
}

function pairsOf(strings: readonly string[]): [string, string][] {
  return Array.from({ length: strings.length >> 1 }, (_, index) => [strings[2 * index], strings[2 * index + 1]]);
}

export function readTagger(file: ModelFile): TaggerModel | undefined {
  if (!file.sections.has(TAGGER_SECTION)) return undefined;
  const reader = readSection(file, TAGGER_SECTION);
  const [tags, lemmas] = [pairsOf(reader.strings()), new Map(pairsOf(reader.strings()))];
  if (tags.length === 0) throw malformed('its tagger has no tags');
  return { tags, lemmas, weights: readKeyed(reader) };
}

const EDGE = { word: 0, tag: 0, otherTag: 0, shape: 0, start: 0, end: 0, endTag: 0, main: 0, fine: 0, context: 0 };

function hashOfTags({ tag, fineTag }: Partial<WordAnnotation> = {}): number {
  return hashOfText(`${tag} ${fineTag}`);
}

/** The features of each word of the line that `attributes` has, but for those that need the tag before it. */
export function tagFeatures(attributes: Attributes, words: readonly TaggableWord[]): number[][] {
  const { values } = attributes;
  const described = words.map(({ first, last, annotation, firstPart, baseWord }): typeof EDGE => {
    attributes.describeSpan(LEFT, first, last);
    attributes.describeSpan(NEXT, first, first + 1);
    attributes.describeSpan(LAST, last - 1, last);
    const place = Number(baseWord?.start === annotation.start) + 2 * Math.sign(annotation.end - (baseWord?.end ?? 0));
    return {
      word: values[LEFT],
      tag: values[LEFT + TAG],
      otherTag: values[LEFT + OTHER_TAG],
      shape: keyOf(0, values[LEFT + SHAPE], Math.min(4, last - first), 0),
      start: values[NEXT],
      end: values[LAST],
      endTag: values[LAST + OTHER_TAG],
      main: hashOfText(annotation.tag ?? ''),
      fine: keyOf(0, hashOfTags(annotation), hashOfTags(firstPart), 0),
      context: keyOf(0, hashOfTags(baseWord), place, 0),
    };
  });
  return described.map((own, index) => {
    const [before, after] = [described[index - 1] ?? EDGE, described[index + 1] ?? EDGE];
    const features = [
      ...Object.values(own).map((value) => [value, 0]),
      [own.word, own.context],
      [own.otherTag, own.context],
      [own.tag, own.otherTag],
      ...[before, after].flatMap((beside) => [
        [beside.word, 0],
        [beside.otherTag, 0],
        [beside.context, 0],
        [beside.word, own.word],
        [beside.word, own.otherTag],
        [beside.otherTag, own.word],
      ]),
    ];
    return features.map(([first, second], template) => keyOf(Math.imul(template + 1, 0x2545f491), first, second, 0));
  });
}

/** A word's features with those of the tag before it, which is -1 at the start of a line. */
export function withTagBefore(features: readonly number[], before: number): number[] {
  return [...features, keyOf(1, before, 0, 0), keyOf(2, before, features[0], 0), keyOf(3, before, features[2], 0)];
}

export class Tagger {
  private readonly weights: KeyedTable;

  constructor(private readonly model: TaggerModel) {
    this.weights = new KeyedTable(model.weights);
  }

  private bestTag(features: readonly number[]): number {
    let [best, bestScore] = [0, -Infinity];
    for (let tag = 0; tag < this.model.tags.length; tag++) {
      let score = 0;
      for (const feature of features) score += this.weights.get(weightKey(feature, tag));
      if (score > bestScore) [best, bestScore] = [tag, score];
    }
    return best;
  }

  /** The base's lemmas and readings stay. Its names of conjugations belong to its own scheme, and go. */
  annotate(text: string, attributes: Attributes, words: readonly TaggableWord[]): WordAnnotation[] {
    let before = -1;
    return tagFeatures(attributes, words).map((features, index) => {
      const { start, end, lemma, reading, pronunciation, guessedReading } = words[index].annotation;
      const tags = this.model.tags[(before = this.bestTag(withTagBefore(features, before)))];
      return {
        start,
        end,
        tag: tags[0] || undefined,
        fineTag: tags[1] || undefined,
        lemma: this.model.lemmas.get(lemmaKey(text.slice(start, end), tags)) ?? lemma,
        reading,
        pronunciation,
        guessedReading,
      };
    });
  }
}
