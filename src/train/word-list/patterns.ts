// The patterns for a list of words. Each word gets a pattern that is just strong enough to keep it whole in ordinary
// contexts, and a longer pattern cancels that one wherever a known word has the better claim.
import type { Chain } from '../../crf/chain.js';
import { marginals } from '../../crf/marginals.js';
import { MAX_PATTERN_LENGTH } from '../../model/pattern-tree.js';
import { DEFAULT_SEED } from '../../support/random.js';
import { checkpoint } from '../../support/task.js';
import type { CharacterView } from '../../text/character-view.js';
import type { SeededTask } from '../fit/fit.js';
import { gapVector, StringPatterns } from '../compile/string-patterns.js';
import { rawView } from '../read/sentences.js';
import { contextDrawer, type Context } from './contexts.js';
import { Overlaps } from './overlaps.js';
import { WORD_LIST } from './settings.js';

const LARGEST_MARGIN = 30;
/** The made-up contexts need no rules, since only the model's scores are wanted. */
const PLAIN = { unit: 'word' };
const WORDS_BETWEEN_CHECKPOINTS = 512;

/** A listed word in one context. */
interface Trial {
  readonly marks: Uint8Array;
  readonly chain: Chain;
  readonly start: number;
}

/** For each gap of the word, the log odds that it is right. */
function marginsOf({ marks, chain, start }: Trial, scores: Float32Array): Float32Array {
  const gap = chain.gap.slice();
  scores.forEach((score, at) => (gap[start + at] += score));
  const { cut } = marginals({ gap, single: chain.single }, marks);
  return scores.map((_, at) => {
    const right = at === 0 || at === scores.length - 1 ? cut[start + at] : 1 - cut[start + at];
    return Math.max(-LARGEST_MARGIN, Math.log(right / (1 - right)) || 0);
  });
}

/** The least that must be added to a word's gaps for them to have the margin, or nothing if it is whole already. */
function calibrate(
  trials: readonly Trial[],
  length: number,
  margin: number,
  isKnown: boolean,
): Float32Array | undefined {
  // The labels have already shown when a known word is one, so it is left alone unless it is mostly cut.
  const [enough, least] = isKnown ? [0.5, 0] : [WORD_LIST.shareOfContexts, margin];
  const scores = new Float32Array(length + 1);
  for (let round = 0; round < WORD_LIST.rounds; round++) {
    const margins = trials.map((trial) => marginsOf(trial, scores));
    const whole = margins.filter((own) => own.every((value) => value > least)).length;
    if (round === 0 && whole >= enough * trials.length) return undefined;
    scores.forEach((_, at) => {
      const sorted = Float32Array.from(margins, (own) => own[at]).sort();
      const lack = Math.max(0, margin - sorted[Math.floor((1 - WORD_LIST.shareOfContexts) * trials.length)]);
      scores[at] += at === 0 || at === length ? lack : -lack;
    });
  }
  // Edges as strong as the inside, so that two listed words that overlap cancel, rather than fuse.
  scores[0] = Math.max(scores[0], -scores[1]);
  scores[length] = Math.max(scores[length], -scores[length - 1]);
  return scores;
}

/** `chainOf` is the model so far, and `vocabulary` its labelled words, commonest first. */
export async function wordPatterns(
  words: readonly string[],
  { chainOf, vocabulary }: { chainOf: (view: CharacterView) => Chain; vocabulary: readonly string[] },
  margin: number,
  task: SeededTask,
): Promise<StringPatterns> {
  const patterns = new StringPatterns();
  const [listed, known, overlaps] = [new Set(words), new Set(vocabulary), new Overlaps(vocabulary)];
  const contextsEach = Math.min(16, Math.max(2, Math.floor(WORD_LIST.budget / words.length)));
  const overlapsEach = Math.min(200, Math.max(2, Math.floor(WORD_LIST.budget / words.length)));
  const drawContext = contextDrawer(vocabulary, task.seed ?? DEFAULT_SEED);
  const trialOf = (word: string, [before, after]: Context): Trial => {
    const view = rawView(PLAIN, before + word + after);
    const chain = chainOf(view);
    const added = patterns.scoresOf(view.codePoints);
    chain.gap.forEach((_, gap) => (chain.gap[gap] += added[2 * gap]));
    return { marks: view.marks, chain, start: view.offsets.findIndex((offset) => offset >= before.length) };
  };

  // Shorter strings come first, so that a longer one has the last word on what lies inside it.
  const byLength = Array.from({ length: MAX_PATTERN_LENGTH + 1 }, () => new Set<string>());
  for (const word of [...words, ...vocabulary]) byLength[word.length]?.add(word);
  let done = 0;
  for (const text of inOrder(byLength)) {
    const { codePoints } = rawView(PLAIN, text);
    if (!listed.has(text)) {
      patterns.add(text, patterns.protect(codePoints, new Float32Array(2 * codePoints.length + 1)));
      continue;
    }
    if (done++ % WORDS_BETWEEN_CHECKPOINTS === 0)
      await checkpoint(task, 'learning the listed words', done, words.length);
    const trials = Array.from({ length: contextsEach }, () => trialOf(text, drawContext()));
    const scores = calibrate(trials, codePoints.length, margin, known.has(text));
    if (!scores) continue;
    patterns.add(text, gapVector(scores));
    for (const overlap of overlaps.of(text, overlapsEach)) byLength[overlap.length]?.add(overlap);
  }
  return patterns;
}

/** Later sets may grow meanwhile. */
function* inOrder(sets: readonly ReadonlySet<string>[]): Generator<string> {
  for (const set of sets) yield* set;
}
