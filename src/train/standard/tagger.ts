// Learns the user's own tags, by an averaged perceptron with a margin.
import { FREE } from '../../crf/chain.js';
import type { Decoder } from '../../segment/decoder.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { TAGGER_SECTION } from '../../segment/standard/model.js';
import type { Attributes } from '../../segment/standard/attributes.js';
import { taggableWords } from '../../segment/standard/standard-decoder.js';
import { lemmaKey, tagFeatures, weightKey, withTagBefore, type TaggerModel } from '../../segment/standard/tagger.js';
import { createRandom, DEFAULT_SEED, shuffle } from '../../support/random.js';
import { checkpoint } from '../../support/task.js';
import { normalizeString } from '../../text/normalize.js';
import type { Sentence, WordAnnotation } from '../../text/sentence.js';
import { addChild, childOf, createTrie, ROOT, type Trie } from '../../text/trie.js';
import type { SeededTask } from '../fit/fit.js';
import { isTagged } from '../tags/words.js';
import type { LabelledLine } from './examples.js';

/** In its own scheme a model agrees on more than 0.9 of the words, and in one with some of the same names on about 0.7. */
const LEAST_AGREEMENT = 0.8;
const SENTENCES_COMPARED = 200;

const EPOCHS = 8;
/** What one update adds to a weight, and by how much the right tag should win. */
const STEP = 16;
const MARGIN = 20 * STEP;

interface TaggedWord {
  readonly features: readonly number[];
  readonly tag: number;
}

/** Weights by key that keep their average over the steps of training. */
class AveragedWeights {
  private readonly numbers: Trie = createTrie();
  private readonly values = [0];
  /** Each update times the number of steps before it. */
  private readonly weighted = [0];
  steps = 0;

  get(key: number): number {
    return this.values[Math.max(0, childOf(this.numbers, ROOT, key))];
  }

  add(key: number, change: number): void {
    const number = addChild(this.numbers, ROOT, key);
    this.values[number] = (this.values[number] ?? 0) + change;
    this.weighted[number] = (this.weighted[number] ?? 0) + change * this.steps;
  }

  average(): Map<number, number> {
    const averages = this.values.map((value, number): [number, number] => [
      this.numbers.symbols[number],
      Math.round(value - this.weighted[number] / this.steps),
    ]);
    return new Map(averages.filter(([, value]) => value !== 0));
  }
}

function taggedWordsOf({ annotations = [] }: Sentence): WordAnnotation[] {
  return annotations.filter(isTagged);
}

/** Whether a model gives the labels' own tags to nearly all of their words that it knows. */
function isInSchemeOf(model: Segmenter, labelled: readonly Sentence[]): boolean {
  const vocabulary = model.decoder.vocabulary?.() ?? new Set();
  const sample = labelled.filter((sentence) => taggedWordsOf(sentence).length > 0).slice(0, SENTENCES_COMPARED);
  const compared = sample.flatMap((sentence) => {
    const own = new Map(model.annotate(sentence).annotations?.map((word) => [word.start, word]));
    return taggedWordsOf(sentence).map(({ start, end, tag, fineTag }) => ({
      isKnown: vocabulary.has(normalizeString(sentence.text.slice(start, end))),
      agrees: (tag ?? own.get(start)?.tag) === own.get(start)?.tag && (!fineTag || fineTag === own.get(start)?.fineTag),
    }));
  });
  const known = compared.filter(({ isKnown }) => isKnown);
  const counted = known.length > 0 ? known : compared;
  return counted.filter(({ agrees }) => agrees).length >= LEAST_AGREEMENT * counted.length;
}

/** Who learns the labels' tags: the word model below, if they are in its scheme, or else the overlay's own tagger. */
export function learnerOfTags(
  labelled: readonly Sentence[],
  from: Segmenter,
  tags?: boolean,
): 'below' | 'overlay' | undefined {
  if (!(tags ?? from.decoder.annotate) || !labelled.some((sentence) => taggedWordsOf(sentence).length > 0))
    return undefined;
  const hasWordModel = from.decoder.annotate !== undefined && !from.file.sections.has(TAGGER_SECTION);
  return hasWordModel && isInSchemeOf(from, labelled) ? 'below' : 'overlay';
}

/** It goes on from the `inherited` tagger if that has most of the labels' tags, and otherwise replaces it. */
export async function trainTagger(
  lines: readonly LabelledLine[],
  below: Decoder,
  attributes: Attributes,
  inherited: TaggerModel | undefined,
  task: SeededTask,
): Promise<TaggerModel> {
  const given = lines.flatMap(({ sentence }) => taggedWordsOf(sentence));
  const isInherited = ({ tag = '', fineTag = '' }: WordAnnotation): boolean =>
    inherited?.tags.some(([main, fine]) => main === tag && fine === fineTag) ?? false;
  const earlier = 2 * given.filter(isInherited).length > given.length ? inherited : undefined;
  const tags = [...(earlier?.tags ?? [])];
  const lemmas = new Map(earlier?.lemmas);
  const examples: TaggedWord[] = [];
  for (const { sentence, constrained, labels, view, path: basePath } of lines) {
    const byStart = new Map(taggedWordsOf(sentence).map((word) => [word.start, word]));
    if (byStart.size === 0) continue;
    const path = labels.map((label, gap) => view.marks[gap] || (label === FREE ? basePath[gap] : label));
    const words = taggableWords(below, constrained, path);
    attributes.setLine(view.codePoints);
    let before = -1;
    tagFeatures(attributes, words).forEach((features, index) => {
      const { start, end, lemma: baseLemma } = words[index].annotation;
      const given = byStart.get(start);
      if (given?.end !== end) return;
      const own = [given.tag ?? '', given.fineTag ?? ''];
      let tag = tags.findIndex(([main, fine]) => main === own[0] && fine === own[1]);
      if (tag < 0) tag = tags.push(own) - 1;
      examples.push({ features: withTagBefore(features, before), tag });
      before = tag;
      const key = lemmaKey(constrained.text.slice(start, end), own);
      if (given.lemma !== undefined && given.lemma !== baseLemma) lemmas.set(key, given.lemma);
    });
  }

  const weights = new AveragedWeights();
  for (const [key, value] of earlier?.weights ?? []) weights.add(key, value);
  const random = createRandom(task.seed ?? DEFAULT_SEED);
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    await checkpoint(task, 'learning the tags', epoch, EPOCHS);
    for (const { features, tag } of shuffle(examples, random)) {
      const scores = tags.map((_, own) =>
        features.reduce((sum, feature) => sum + weights.get(weightKey(feature, own)), own === tag ? 0 : MARGIN),
      );
      const best = scores.indexOf(Math.max(...scores));
      for (const feature of best === tag ? [] : features) {
        weights.add(weightKey(feature, tag), STEP);
        weights.add(weightKey(feature, best), -STEP);
      }
      weights.steps++;
    }
  }
  return { tags, lemmas, weights: weights.average() };
}
