// Teaching a model a list of words. Each gets a pattern that is just strong enough to keep it whole in ordinary
// contexts, and a longer pattern cancels that one wherever a known word has the better claim.
import type { Chain } from '../../crf/chain.js';
import { marginals } from '../../crf/marginals.js';
import { MAX_PATTERN_LENGTH } from '../../model/pattern-tree.js';
import { DEFAULT_SEED } from '../../support/random.js';
import { checkpoint } from '../../support/task.js';
import type { CharacterView } from '../../text/character-view.js';
import { addString, createTrie, forEachOccurrence } from '../../text/trie.js';
import type { SeededTask } from '../fit.js';
import type { GapPatterns } from '../pattern-sums.js';
import { rawView } from '../sentences.js';
import { contextDrawer, type Context } from './made-up-contexts.js';
import { Rivals } from './rivals.js';

/** The log odds by which each of a listed word's gaps should be right. A word model that follows can overrule more. */
export const LEADS = { alone: 3, beforeWordModel: 10 };
/** Its edges get this much more, since a real neighbour, such as a suffix, clings harder than a random one. */
const EXTRA_AT_EDGES = 4;
/** In this share of contexts. In the others the word has most likely met a rival. */
const SHARE_OF_CONTEXTS = 0.85;
const LARGEST_LEAD = 30;
const ROUNDS = 3;
/** A long list has fewer contexts and rivals for each word, so that it takes no more time and room than these. */
const BUDGET = { contexts: 200_000, rivals: 200_000 };
const WORDS_BETWEEN_CHECKPOINTS = 512;

function addMatches({ trie, scores }: GapPatterns, text: Int32Array, gaps: Float64Array): Float64Array {
  forEachOccurrence(trie, text, (node, start) =>
    scores.get(node)?.forEach((score, gap) => (gaps[start + gap] += score)),
  );
  return gaps;
}

/** A listed word in one context. */
interface Trial {
  readonly marks: Uint8Array;
  readonly chain: Chain;
  readonly start: number;
}

/** For each gap of the word, the log odds that it is right. */
function leadsOf({ marks, chain, start }: Trial, scores: Float32Array): Float32Array {
  const gap = chain.gap.slice();
  scores.forEach((score, at) => (gap[start + at] += score));
  const { cut } = marginals({ gap, single: chain.single }, marks);
  return scores.map((_, at) => {
    const right = at === 0 || at === scores.length - 1 ? cut[start + at] : 1 - cut[start + at];
    return Math.max(-LARGEST_LEAD, Math.log(right / (1 - right)) || 0);
  });
}

/** The least that must be added to a word's gaps for them to have the lead, or nothing if it is whole already. */
function calibrate(trials: readonly Trial[], length: number, lead: number, isKnown: boolean): Float32Array | undefined {
  // The labels have already shown when a known word is one, so it is left alone unless it is mostly cut.
  const [enough, least] = isKnown ? [0.5, 0] : [SHARE_OF_CONTEXTS, lead];
  const scores = new Float32Array(length + 1);
  for (let round = 0; round < ROUNDS; round++) {
    const leads = trials.map((trial) => leadsOf(trial, scores));
    const whole = leads.filter((own) => own.every((value) => value > least)).length;
    if (round === 0 && whole >= enough * trials.length) return undefined;
    scores.forEach((_, at) => {
      const sorted = Float32Array.from(leads, (own) => own[at]).sort();
      const lack = Math.max(0, lead - sorted[Math.floor((1 - SHARE_OF_CONTEXTS) * trials.length)]);
      scores[at] += at === 0 || at === length ? lack : -lack;
    });
  }
  // Edges as strong as the inside, so that two listed words that overlap cancel, rather than fuse.
  scores[0] = Math.max(scores[0] + EXTRA_AT_EDGES, -scores[1]);
  scores[length] = Math.max(scores[length] + EXTRA_AT_EDGES, -scores[length - 1]);
  return scores;
}

/** `chainOf` is the model so far, and `vocabulary` its labelled words, commonest first. */
export async function learnWordList(
  words: readonly string[],
  chainOf: (view: CharacterView) => Chain,
  vocabulary: readonly string[],
  lead: number,
  task: SeededTask,
): Promise<GapPatterns> {
  const patterns = { trie: createTrie(), scores: new Map<number, Float32Array>() };
  const [listed, known, rivals] = [new Set(words), new Set(vocabulary), new Rivals(vocabulary)];
  const contextsEach = Math.min(16, Math.max(2, Math.floor(BUDGET.contexts / words.length)));
  const rivalsEach = Math.min(200, Math.max(2, Math.floor(BUDGET.rivals / words.length)));
  const drawContext = contextDrawer(vocabulary, task.seed ?? DEFAULT_SEED);
  const trialOf = (word: string, [before, after]: Context): Trial => {
    const view = rawView('word', before + word + after);
    const chain = chainOf(view);
    addMatches(patterns, view.codePoints, chain.gap);
    return { marks: view.marks, chain, start: view.offsets.findIndex((offset) => offset >= before.length) };
  };

  // Shorter strings come first, so that a longer one has the last word on what lies inside it.
  const byLength = Array.from({ length: MAX_PATTERN_LENGTH + 1 }, () => new Set<string>());
  for (const word of [...words, ...vocabulary]) byLength[word.length]?.add(word);
  let done = 0;
  for (const text of inOrder(byLength)) {
    const { codePoints } = rawView('word', text);
    let scores: Float32Array | undefined;
    if (listed.has(text)) {
      if (done++ % WORDS_BETWEEN_CHECKPOINTS === 0)
        await checkpoint(task, 'learning the listed words', done, words.length);
      const trials = Array.from({ length: contextsEach }, () => trialOf(text, drawContext()));
      scores = calibrate(trials, codePoints.length, lead, known.has(text));
      for (const rival of scores ? rivals.of(text, rivalsEach) : []) byLength[rival.length]?.add(rival);
    } else {
      const added = addMatches(patterns, codePoints, new Float64Array(codePoints.length + 1));
      added[0] = added[codePoints.length] = 0;
      if (added.some(Boolean)) scores = Float32Array.from(added, (score) => -score);
    }
    if (scores) patterns.scores.set(addString(patterns.trie, text), scores);
  }
  return patterns;
}

/** Later sets may grow meanwhile. */
function* inOrder(sets: readonly ReadonlySet<string>[]): Generator<string> {
  for (const set of sets) yield* set;
}
