import { KiremeError, UsageError } from '../../support/errors.js';
import { createRandom, shuffle } from '../../support/random.js';
import type { TaskOptions } from '../../support/task.js';
import { normalizeString } from '../../text/normalize.js';
import { isFullyLabelled, type Labelled, type Sentence } from '../../text/sentence.js';
import { cutOf, scorableSentences, withoutWhitespace, type Cut } from '../pairing.js';

export interface TestSet {
  readonly name: string;
  readonly gold: readonly Labelled[];
}

export interface OpenTest {
  readonly name: string;
  /** What the systems are given. */
  readonly texts: readonly string[];
  readonly gold: readonly Cut[];
  readonly overlap: number;
}

const HELD_OUT_SHARE = 0.1;
/** Text without documents is dealt into this many contiguous blocks. */
const BLOCKS = 50;

/** Groups the sentences by document, and those of no document, or all if there is just one, by block. */
function groupsOf(sentences: readonly Sentence[]): Sentence[][] {
  const keys = sentences.map(({ source, document }) => (document === undefined ? undefined : `${source}\n${document}`));
  const hasDocuments = new Set(keys).size > 1;
  const groups = new Map<string | number, Sentence[]>();
  sentences.forEach((sentence, index) => {
    const key = (hasDocuments ? keys[index] : undefined) ?? Math.floor((index * BLOCKS) / sentences.length);
    if (!groups.get(key)?.push(sentence)) groups.set(key, [sentence]);
  });
  return [...groups.values()];
}

/**
 * Holds out about a tenth of the text as whole documents, since sentences of one document share its rare words.
 * Partly labelled sentences cannot be scored, and stay in the training data.
 */
export function holdOut(sentences: readonly Sentence[], seed: number): { training: Sentence[]; test: TestSet } {
  const groups = shuffle(groupsOf(sentences.filter(isFullyLabelled)), createRandom(seed));
  if (groups.length < 2) {
    throw new KiremeError('there is too little fully labelled text to hold some out; give a test set (`tests`)');
  }
  const target = HELD_OUT_SHARE * groups.reduce((sum, group) => sum + group.length, 0);
  const held = new Set<Sentence>();
  for (const group of groups) {
    if (held.size < target && held.size + group.length <= 2 * target) group.forEach((one) => held.add(one));
  }
  if (held.size === 0) {
    groups.reduce((least, group) => (group.length < least.length ? group : least)).forEach((one) => held.add(one));
  }
  return {
    training: sentences.filter((sentence) => !held.has(sentence)),
    test: { name: 'held-out', gold: sentences.filter((sentence) => held.has(sentence)) },
  };
}

/** Two sentences with the same key are the same to a model. */
export function sentenceKey(text: string): string {
  return normalizeString(withoutWhitespace(text));
}

/** Checks the test sets, and warns of sentences that they share with the training data. */
export function openTests(tests: readonly TestSet[], training: readonly Sentence[], task: TaskOptions): OpenTest[] {
  const trained = new Set(training.map(({ text }) => sentenceKey(text)));
  return tests.map(({ name, gold }, index) => {
    if (tests.findIndex((other) => other.name === name) < index)
      throw new UsageError(`the test set ${name} is given twice`);
    const sentences = scorableSentences(gold);
    if (sentences.length === 0) throw new KiremeError('the test set has no sentences', { source: name });
    const texts = sentences.map(({ text }) => text);
    const overlap = texts.filter((text) => trained.has(sentenceKey(text))).length;
    if (overlap > 0) {
      task.onWarning?.(
        `${name}: ${overlap} of ${texts.length} test sentences also occur in the training data, which inflates the scores`,
      );
    }
    return { name, texts, gold: sentences.map(cutOf), overlap };
  });
}
