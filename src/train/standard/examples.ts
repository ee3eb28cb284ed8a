// Labelled sentences as the overlay's trainer takes them.
import { CUT, FREE } from '../../crf/chain.js';
import type { Decoder } from '../../segment/decoder.js';
import type { Constraints } from '../../segment/rules/constraints.js';
import { featureOf, type TemplateGroup } from '../../segment/standard/attributes.js';
import { WEIGHT_STEP } from '../../segment/standard/model.js';
import type { BaseLine, StandardScorer } from '../../segment/standard/scorer.js';
import { baseLineOf } from '../../segment/standard/standard-decoder.js';
import { hashOfWord, LABELLED } from '../../segment/standard/word-classes.js';
import { characterView } from '../../text/character-view.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import { forEachKnownSpan, type Sentence } from '../../text/sentence.js';
import { addChild, createTrie, ROOT, type Trie } from '../../text/trie.js';
import { TEMPLATES } from './settings.js';

/** A labelled sentence as the model below cuts it, when it is not told the labels. */
export interface LabelledLine extends BaseLine {
  readonly sentence: Sentence;
  readonly path: Uint8Array;
  /** Its text as the model reads it, with the marks of the model's rules. */
  readonly constrained: Sentence;
  /** For each gap of the view. They may disagree with its marks. */
  readonly labels: Uint8Array;
  /** Its normalised words that have no unknown gap, once each. */
  readonly words: ReadonlySet<string>;
}

export function readLine(sentence: Sentence, below: Decoder, constraints: Constraints): LabelledLine {
  const { respelled: text = sentence.text, marks } = constraints.mark(sentence.text);
  const line = baseLineOf(below, { text, marks });
  const labels = characterView({ text, marks: sentence.marks }).marks;
  const words = new Set<string>();
  forEachKnownSpan(labels, (start, end) => words.add(stringFromCodePoints(line.view.codePoints, start, end)));
  return { ...line, sentence, constrained: { text, marks }, labels, words };
}

/** A line of n characters, or a piece of a long one. */
export interface Example {
  readonly line: LabelledLine;
  /** The gap of the line at which it starts. */
  readonly start: number;
  /** For each of the n + 1 gaps: what the rules say, and what the rules or else the labels say. */
  readonly marks: Uint8Array;
  readonly labels: Uint8Array;
  readonly priors: Float32Array;
  /** The features of the gap before character i start at `bounds[2i]`, and those of its single score at `bounds[2i + 1]`. */
  readonly bounds: Int32Array;
  readonly features: Int32Array;
}

/** Numbers the features that the examples have. The numbers start from 1. */
export class FeatureIndex {
  private readonly trie: Trie = createTrie(2 ** 14);
  readonly rates: number[] = [0];

  get keys(): Int32Array {
    return this.trie.symbols.subarray(0, this.trie.size);
  }

  numberOf(key: number, template: string): number {
    const number = addChild(this.trie, ROOT, key);
    // A template that only an earlier release had keeps its weights as they are.
    if (number === this.rates.length) this.rates.push(TEMPLATES.get(template) ?? 0);
    return number;
  }
}

/** Training takes a step after each example, and cross-validation deals them out, so a paragraph makes several. */
const LONGEST_PIECE = 100;
/** The prior of a cut of which the base is sure, in nats. */
const SURE = 2.6;

function examplesOfLine(line: LabelledLine, scorer: StandardScorer, index: FeatureIndex): Example[] {
  const { marks, codePoints } = line.view;
  const { length } = codePoints;
  const priors = new Float32Array(length + 1);
  const bounds = new Int32Array(2 * length + 1);
  const found: number[] = [];
  const add = ({ names, numbers }: TemplateGroup): void => {
    for (let at = 0; at < names.length; at++) {
      found.push(index.numberOf(featureOf(numbers, 4 * at, scorer.attributes.values), names[at]));
    }
  };
  scorer.visit(line, (gap, prior, groups) => {
    priors[gap] = WEIGHT_STEP * prior;
    groups.forEach(add);
    bounds[2 * gap + 1] = found.length;
    add(scorer.templates.single);
    bounds[2 * gap + 2] = found.length;
  });
  const features = Int32Array.from(found);
  const labels = line.labels.map((label, gap) => (marks[gap] === FREE ? label : marks[gap]));
  // A piece ends at a gap that has little to teach: the base is sure of a cut there, and no label denies it.
  const isSure = (gap: number): boolean =>
    marks[gap] === CUT || (priors[gap] > SURE && (labels[gap] === CUT || labels[gap] === FREE));
  const examples: Example[] = [];
  for (let start = 0, end = 0; start < length; start = end) {
    end = length - start < 1.5 * LONGEST_PIECE ? length : start + LONGEST_PIECE;
    while (!isSure(end)) end++;
    const [ownMarks, ownLabels] = [marks, labels].map((all) =>
      all
        .slice(start, end + 1)
        .fill(CUT, 0, 1)
        .fill(CUT, -1),
    );
    const [ownPriors, ownBounds] = [priors.subarray(start, end + 1), bounds.subarray(2 * start, 2 * end + 1)];
    examples.push({ line, start, marks: ownMarks, labels: ownLabels, priors: ownPriors, bounds: ownBounds, features });
  }
  return examples;
}

/**
 * The scorer's table must flag the words of all the lines, and those of `earlierWords`. While a line is read, the words
 * that only it has lose that flag. Otherwise every labelled word would be known, and the overlay would trust no other.
 */
export function exampleMaker(
  lines: readonly LabelledLine[],
  earlierWords: readonly string[],
  scorer: StandardScorer,
  index: FeatureIndex,
): (line: LabelledLine) => Example[] {
  const { table } = scorer.attributes;
  const hashesOf = (words: Iterable<string>): Set<number> =>
    new Set(Array.from(words, (word) => hashOfWord(word, table.wordClasses)));
  const counts = new Map<number, number>();
  for (const words of [earlierWords, ...lines.map((line) => line.words)]) {
    for (const hash of hashesOf(words)) counts.set(hash, (counts.get(hash) ?? 0) + 1);
  }
  return (line) => {
    const own = [...hashesOf(line.words)].filter((hash) => counts.get(hash) === 1);
    for (const hash of own) table.toggle(hash, LABELLED);
    const examples = examplesOfLine(line, scorer, index);
    for (const hash of own) table.toggle(hash, LABELLED);
    return examples;
  };
}
