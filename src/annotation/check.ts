// Finds the likeliest mistakes in labelled text.
import type { ScoredView } from '../segment/decoder.js';
import type { Segmenter } from '../segment/segmenter.js';
import { UsageError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import { checkpoint, type TaskOptions } from '../support/task.js';
import {
  BOUNDARY,
  isFullyLabelled,
  NO_BOUNDARY,
  toSentence,
  UNKNOWN,
  type Labelled,
  type Sentence,
} from '../text/sentence.js';
import { checkShape, hasLabels } from '../train/read/labels.js';
import { train } from '../train/pipeline.js';
import { inContext, wordsBetween, type InContext, type Precedent } from './precedents.js';
import { Variations, type Recut, type Weight } from './variations.js';

export interface CheckOptions extends TaskOptions {
  /** A model to start from. It helps a corpus that is too small to train a good one alone. */
  readonly from?: Segmenter;
  /** The most findings to return. The default is 50. */
  readonly top?: number;
}

/** A stretch of a sentence that may be cut wrongly. `words` is its cut in the labels. */
export interface Finding extends InContext {
  readonly file?: string;
  /** The sentence's line in its file, or else its number among the sentences, from 1. */
  readonly line: number;
  /** The sentence's index among the sentences. */
  readonly index: number;
  readonly text: string;
  /** The stretch's offsets in `text`, in UTF-16 units. */
  readonly start: number;
  readonly end: number;
  /** The cut that is likelier. */
  readonly suggestion: string[];
  /**
   * The probability that a model trained on the other sentences gives the suggestion, against the labels' cut. It is
   * not the chance that the labels are wrong, which is usually far lower.
   */
  readonly probability: number;
  /** How often the labels cut the same string in the same way elsewhere. */
  readonly agreeing: number;
  /** How often they cut it as suggested, with the example whose context is most alike. */
  readonly elsewhere?: Precedent & { readonly file?: string; readonly line: number };
}

export const FINDINGS_SHOWN = 50;
const FOLDS = 5;
/** A model learns nothing of use from fewer, unless it starts from a base. */
const FEWEST_SENTENCES = 10;
/**
 * A finding's score is the model's log odds for the suggestion, plus these weights times the other evidence. They come
 * from a logistic regression on mistakes that were planted in four corpora.
 */
const WEIGHTS = { base: 0.4, variation: 5, furtherGap: -4 };
/** Log odds above this mean little: the model may only be repeating one slip in the labels that it was trained on. */
const SUREST = 10;
const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const TWO_LATIN_LETTERS = /\p{sc=Latin}{2}/u;

/** Where a cut differs from the labels, from one shared boundary to the next. If several gaps differ, also each alone. */
function disagreements(marks: Uint8Array, predicted: Uint8Array): Recut[] {
  const recuts: Recut[] = [];
  const add = (gaps: readonly number[]): void => {
    const [start, end] = [marks.lastIndexOf(BOUNDARY, gaps[0] - 1), marks.indexOf(BOUNDARY, gaps[gaps.length - 1] + 1)];
    const changed = marks.slice();
    for (const gap of gaps) changed[gap] = predicted[gap];
    recuts.push({ start, end, marks: changed });
  };
  const differing: number[] = [];
  for (let gap = 1; gap < marks.length; gap++) {
    if (marks[gap] !== predicted[gap]) differing.push(gap);
    if (marks[gap] !== BOUNDARY || predicted[gap] !== BOUNDARY || differing.length === 0) continue;
    if (differing.length > 1) differing.forEach((alone) => add([alone]));
    add(differing.splice(0));
  }
  return recuts;
}

/** The CRF's score of a cut, which is its log probability but for a constant. */
function scoreOf({ view, chain }: ScoredView, marks: Uint8Array): number {
  const isCut = (gap: number): boolean => view.marks[gap] === BOUNDARY || marks[view.offsets[gap]] === BOUNDARY;
  let score = 0;
  for (let gap = 1; gap < view.offsets.length; gap++) {
    if (isCut(gap)) score += chain.gap[gap] + (isCut(gap - 1) ? chain.single[gap - 1] : 0);
  }
  return score;
}

/** Returns a function that gives a model's log odds for a recut against `marks`, up to `limit` either way. */
function judgeWith(
  model: Segmenter | undefined,
  text: string,
  marks: Uint8Array,
  limit: number,
): (recut: Recut) => number {
  if (!model) return () => 0;
  const constrained = model.constrain(text);
  const scored = model.score(constrained);
  const own = scoreOf(scored, marks);
  return ({ start, end, marks: other }) => {
    const breaksRule = (cut: Uint8Array): boolean =>
      constrained.marks
        .subarray(start + 1, end)
        .some((ruled, at) => ruled !== UNKNOWN && ruled !== cut[start + 1 + at]);
    // The scores of a gap that a rule decides were never trained. A rule that the labels oppose has been dropped.
    const byRule = Number(breaksRule(marks)) - Number(breaksRule(other));
    return byRule === 0 ? Math.max(-limit, Math.min(limit, scoreOf(scored, other) - own)) : byRule * SUREST;
  };
}

/** The spaced format loses the spaces between foreign words, and a model would then join those words. */
function joinsForeignWords({ text, marks }: Sentence, { start, end, marks: other }: Recut): boolean {
  const isJoined = (gap: number): boolean => marks[gap] === BOUNDARY && other[gap] !== BOUNDARY;
  const gaps = Array.from({ length: end - start }, (_, at) => start + at).filter(isJoined);
  return UNSPACED_SCRIPT.test(text) && gaps.some((gap) => TWO_LATIN_LETTERS.test(text.slice(gap - 1, gap + 1)));
}

interface Suspect extends Recut, Weight {
  readonly index: number;
  readonly odds: number;
  readonly score: number;
}

interface Judges {
  /** Trained without the sentence. There is none for a very small corpus. */
  readonly model?: Segmenter;
  readonly base?: Segmenter;
  readonly variations: Variations;
}

/** The suspect stretches of a sentence, no two of which overlap. Gaps that it leaves unknown are taken as the model cuts them. */
function suspectsIn(sentence: Sentence, index: number, { model, base = model, variations }: Judges): Suspect[] {
  const { text } = sentence;
  const decide = (input: string | Sentence): Uint8Array =>
    (model?.label(input) ?? sentence).marks.map((mark) => mark || NO_BOUNDARY);
  const marks = isFullyLabelled(sentence) ? sentence.marks : decide(sentence);
  const recuts = [...disagreements(marks, decide(text)), ...variations.recutsOf(index, marks)];
  if (recuts.length === 0) return [];
  const [oddsOf, baseOddsOf] = [judgeWith(model, text, marks, SUREST), judgeWith(base, text, marks, 2 * SUREST)];
  const suspects = recuts.flatMap((recut): Suspect[] => {
    const isChanged = (mark: number, at: number): boolean => mark !== UNKNOWN && mark !== recut.marks[recut.start + at];
    const changes = sentence.marks.subarray(recut.start, recut.end).filter(isChanged).length;
    const weight = variations.weigh(index, recut);
    const odds = oddsOf(recut);
    const isMinority = weight.evidence > 0 && (weight.elsewhere?.count ?? 0) > weight.agreeing;
    if (changes === 0 || !(isMinority || (odds > 0 && !joinsForeignWords(sentence, recut)))) return [];
    const score =
      odds +
      WEIGHTS.base * baseOddsOf(recut) +
      WEIGHTS.variation * weight.evidence +
      WEIGHTS.furtherGap * (changes - 1);
    return [{ ...recut, ...weight, index, odds, score }];
  });
  const kept: Suspect[] = [];
  for (const suspect of suspects.sort(likeliestFirst)) {
    if (kept.every(({ start, end }) => end <= suspect.start || suspect.end <= start)) kept.push(suspect);
  }
  return kept;
}

function likeliestFirst(one: Suspect, other: Suspect): number {
  return other.score - one.score || one.index - other.index;
}

function describe(sentences: readonly Sentence[], suspect: Suspect): Finding {
  const placeOf = (at: number): { file?: string; line: number } => ({
    file: sentences[at].source,
    line: sentences[at].line ?? at + 1,
  });
  const { index, start, end, marks, odds, agreeing, elsewhere } = suspect;
  const { text } = sentences[index];
  return {
    ...placeOf(index),
    index,
    text,
    start,
    end,
    ...inContext(sentences[index], start, end),
    suggestion: wordsBetween({ text, marks }, start, end),
    probability: 1 / (1 + Math.exp(-odds)),
    agreeing,
    elsewhere: elsewhere && { ...placeOf(elsewhere.index), ...elsewhere },
  };
}

/** One slip makes the right cuts of its string look odd. They are left out once every such slip has been listed. */
function withoutOpposites(findings: readonly Finding[]): Finding[] {
  const listed = new Map<string, number>();
  return findings.filter(({ words, suggestion, elsewhere }) => {
    const [change, opposite] = [JSON.stringify([words, suggestion]), JSON.stringify([suggestion, words])];
    if (elsewhere && (listed.get(opposite) ?? 0) >= elsewhere.count) return false;
    listed.set(change, (listed.get(change) ?? 0) + 1);
    return true;
  });
}

/**
 * The likeliest mistakes in labelled sentences, the likeliest first. It weighs two kinds of evidence: a model that was
 * trained on the other sentences would cut a stretch another way, or the labels themselves do so in like contexts.
 */
export async function check(labelled: readonly Labelled[], options: CheckOptions = {}): Promise<Finding[]> {
  checkOptions('check', options, ['from', 'top']);
  const { from, top = FINDINGS_SHOWN, signal } = options;
  if (!Array.isArray(labelled)) throw new UsageError('check takes an array of labelled sentences');
  if (!Number.isSafeInteger(top) || top < 1) throw new UsageError('`top` must be a whole number, 1 or more');
  from?.requireProbabilities();
  const sentences = labelled.map(toSentence);
  sentences.forEach(checkShape);
  const variations = new Variations(sentences);
  // All the copies of a sentence are in one fold, so that none vouches for another. Only the first is trained on.
  const firstWithText = new Map(sentences.map(({ text }, index) => [text, index] as const).reverse());
  const foldOf = ({ text }: Sentence): number => (firstWithText.get(text) ?? 0) % FOLDS;
  const hasModel = from !== undefined || firstWithText.size >= FEWEST_SENTENCES;
  if (!hasModel)
    options.onWarning?.('there are too few sentences to train a model on; name one to start from with `from`');

  const suspects: Suspect[] = [];
  for (let fold = 0; fold < FOLDS; fold++) {
    await checkpoint(options, 'cross-validating', fold, FOLDS);
    const heldOut = [...sentences.keys()].filter((index) => foldOf(sentences[index]) === fold);
    if (heldOut.length === 0) continue;
    const rest = sentences.filter(
      (sentence, index) => foldOf(sentence) !== fold && firstWithText.get(sentence.text) === index,
    );
    const model = hasModel && hasLabels(rest) ? await train(rest, { from, search: false, signal }) : from;
    for (const index of heldOut)
      suspects.push(...suspectsIn(sentences[index], index, { model, base: from, variations }));
  }
  return withoutOpposites(suspects.sort(likeliestFirst).map((suspect) => describe(sentences, suspect))).slice(0, top);
}
