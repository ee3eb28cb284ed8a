// What training learns from raw text before it looks at the labels.
import { needOf, type Need } from '../../features/catalogue.js';
import type { FeatureSet } from '../../features/feature-set.js';
import type { RawResources } from '../../features/resources.js';
import { Segmenter } from '../../segment/segmenter.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import { checkpoint } from '../../support/task.js';
import { plainCodePoint } from '../../text/characters.js';
import { normalize, stringFromCodePoints } from '../../text/normalize.js';
import { isRawText, rawLines, type RawText } from '../../text/resources.js';
import { isBlank } from '../../text/sentence.js';
import {
  reportSampling,
  statisticsOf,
  storedLexicon,
  withShares,
  type FrontEnd,
  type InducedLexicon,
} from '../../methods/front-end.js';
import { morphLexiconOf, wordCountsOf } from '../../methods/morphs/morph-decoder.js';
import { countWords, learnMorphs } from '../../methods/morphs/learn.js';
import { mostCounted, readRawCorpus, SAMPLE_LENGTH, storedLines, type RawPart } from '../../statistics/raw-corpus.js';
import { lengthOf, sampleEvenly } from '../../statistics/sample.js';
import { ngramsSuiting } from '../../statistics/settings.js';
import { learnWords, LEXICON_SAMPLE } from '../../methods/mdl/learn.js';
import type { SeededTask } from '../fit/fit.js';
import { runAside, together, type Job } from '../jobs.js';
import type { RawCheck } from './memory.js';

/** Raw text, a stream of it in batches of whole lines, or a model that `induce` learnt from it. */
export type RawSource = RawText | AsyncIterable<RawText> | Segmenter;

/** The sources one after another, with each stream in its batches. */
export type RawParts = AsyncIterable<RawText | Segmenter> | Iterable<RawText | Segmenter>;

export interface RawTask extends SeededTask {
  /** Roughly the most bytes that counting the raw text may take. Of a longer text, a sample is counted. */
  readonly memoryBudget?: number;
}

/** Passes the parts on, and stops at the first with which the text no longer fits in memory. */
export async function* withinMemory(
  parts: RawParts,
  check: RawCheck,
  { memoryBudget }: RawTask,
): AsyncIterable<RawText | Segmenter> {
  let read = 0;
  let nextCheck = 0;
  for await (const part of parts) {
    if (part instanceof Segmenter) read += Math.min(SAMPLE_LENGTH, Number(part.file.settings.characters) || 0);
    else read += typeof part === 'string' ? part.length : lengthOf(rawLines(part));
    if (read >= nextCheck) {
      check(read, mostCounted(memoryBudget));
      nextCheck = read + CHARACTERS_BETWEEN_CHECKS;
    }
    yield part;
  }
}

/** Inducing a lexicon from so many characters takes about a second. */
const LONG_INDUCTION = 300_000;
const CHARACTERS_BETWEEN_CHECKS = 2 ** 18;

function checked(text: unknown): RawText {
  if (isRawText(text)) return text;
  throw new UsageError(
    'raw text, and each batch of a stream of it, must be a string, an array of lines or a Map of counts',
  );
}

/** Each batch of text goes through `spell`. */
export async function* partsOf(
  raw: RawSource | readonly RawSource[],
  spell: (text: RawText) => RawText,
): AsyncIterable<RawText | Segmenter> {
  const isSeveral = Array.isArray(raw) && raw.some((item) => typeof item !== 'string');
  for (const source of (isSeveral ? raw : [raw]) as readonly RawSource[]) {
    if (source instanceof Segmenter) yield source;
    else if (!(Symbol.asyncIterator in Object(source))) yield spell(checked(source));
    else for await (const batch of source as AsyncIterable<RawText>) yield spell(checked(batch));
  }
}

export function textOf(part: RawText | Segmenter): RawText {
  if (!(part instanceof Segmenter)) return part;
  return part.file.kind === 'morphs' ? wordCountsOf(part.file) : storedLines(part.file);
}

/** The lines of each part, for a learner that counts them itself. */
export async function* linesOf(parts: RawParts): AsyncIterable<readonly string[]> {
  let isEmpty = true;
  for await (const part of parts) {
    const lines = rawLines(textOf(part));
    isEmpty &&= lines.every(isBlank);
    yield lines;
  }
  if (isEmpty) throw new KiremeError('the raw text is empty');
}

export function uses(featureSets: readonly FeatureSet[], need: Need): boolean {
  return featureSets.some(({ groups }) => groups.some((group) => needOf(group) === need));
}

export const inducing: Job<undefined, readonly string[], InducedLexicon> = {
  name: 'inducing words',
  open: () => async (lines, task) => withShares(await learnWords(lines, {}, task)),
};

/** Counts the n-grams that the most demanding of the sets asks for, and induces a lexicon if any reads one. */
async function learnFrontEnd(
  parts: AsyncIterable<RawPart> | Iterable<RawPart>,
  featureSets: readonly FeatureSet[],
  task: RawTask,
): Promise<FrontEnd> {
  const { memoryBudget } = task;
  const corpus = await readRawCorpus(parts, { memoryBudget }, task);
  const { sample } = corpus;
  if (sample.every(isBlank)) throw new KiremeError('the raw text is empty');
  reportSampling(corpus, task);
  const suitable = ngramsSuiting(sample, corpus.countedLength);
  const maxLength = Math.max(...featureSets.map(({ ngrams }) => ngrams?.maxLength ?? suitable.maxLength));
  const minCount = Math.min(...featureSets.map(({ ngrams }) => ngrams?.minCount ?? suitable.minCount));
  const count = (): Promise<FrontEnd['statistics']> =>
    statisticsOf(corpus, { maxLength, minCount, memoryBudget }, task);
  if (!uses(featureSets, 'lexicon')) return { statistics: await count(), sample };
  const stored = storedLexicon(corpus);
  if (stored) return { statistics: await count(), lexicon: stored, sample };
  const lines = sampleEvenly(sample, LEXICON_SAMPLE);
  const isLong = lengthOf(lines) >= LONG_INDUCTION;
  const [lexicon, statistics] = await together((own) => runAside(inducing, lines, isLong, own), count, task);
  return { statistics, lexicon, sample };
}

export function learnForWords(
  parts: RawParts,
  featureSets: readonly FeatureSet[],
  task: RawTask,
): Promise<RawResources> {
  async function* linesAndModels(): AsyncIterable<RawPart> {
    for await (const part of parts) {
      yield part instanceof Segmenter && part.file.kind !== 'morphs' ? part.file : rawLines(textOf(part));
    }
  }
  return learnFrontEnd(linesAndModels(), featureSets, task);
}

/** The statistics for morphs are over word types, since a few common words would drown the rest. */
export async function learnForMorphs(
  parts: RawParts,
  featureSets: readonly FeatureSet[],
  task: RawTask,
): Promise<RawResources> {
  const words = new Map<string, number>();
  let only: Segmenter | undefined;
  let partCount = 0;
  for await (const part of parts) {
    only = partCount++ === 0 && part instanceof Segmenter && part.unit === 'morph' ? part : undefined;
    await checkpoint(task, 'counting words');
    for (const [word, count] of countWords([textOf(part)])) {
      const plain = stringFromCodePoints(normalize(word).codePoints.map(plainCodePoint));
      words.set(plain, (words.get(plain) ?? 0) + count);
    }
  }
  const frontEnd = await learnFrontEnd([[...words.keys()]], featureSets, task);
  const { seed, onProgress, onWarning, signal } = task;
  let morphs = only && morphLexiconOf(only.file);
  if (uses(featureSets, 'morphs')) morphs ??= await learnMorphs(words, { seed, onProgress, onWarning, signal });
  return { ...frontEnd, words, morphs };
}
