// Makes an overlay cut the user's own sentences as they were labelled, and says where it cannot.
import { CUT, FREE, JOIN } from '../../crf/chain.js';
import { viterbi } from '../../crf/viterbi.js';
import { isInsideLatinRun } from '../../segment/rules/user-words.js';
import type { Attributes } from '../../segment/standard/attributes.js';
import type { StandardModel } from '../../segment/standard/model.js';
import { RADII, StandardScorer } from '../../segment/standard/scorer.js';
import { overlayChain } from '../../segment/standard/standard-decoder.js';
import { markGraphemes } from '../../text/graphemes.js';
import { rawSentence, type Sentence } from '../../text/sentence.js';
import type { LabelledLine } from './examples.js';
import type { UnlearnedLabel } from './report.js';

/** Each round fixes every wrong gap, but that may turn a gap beside it. */
const MOST_ROUNDS = 8;
const ODD_SHARE = 0.1;
const CONTEXT_SHOWN = 6;
/** A longer one would be a piece of the user's text, which a model does not keep. */
const LONGEST_PHRASE = 80;

interface Place {
  readonly line: LabelledLine;
  readonly gap: number;
}

function forEachLabel(lines: readonly LabelledLine[], attributes: Attributes, visit: (place: Place) => void): void {
  for (const line of lines) {
    attributes.setLine(line.view.codePoints);
    line.labels.forEach((label, gap) => label !== FREE && line.view.marks[gap] === FREE && visit({ line, gap }));
  }
}

function wrongGaps(lines: readonly LabelledLine[], scorer: StandardScorer): Place[] {
  return lines.flatMap((line) => {
    const { marks } = line.view;
    const path = viterbi(overlayChain(line, scorer, scorer.step), marks);
    const isWrong = (gap: number): boolean =>
      marks[gap] === FREE && line.labels[gap] !== FREE && line.labels[gap] !== path[gap];
    return [...marks.keys()].filter(isWrong).map((gap) => ({ line, gap }));
  });
}

/** The labelled gaps that share each window of some wrong gap. */
function placesByWindow(
  lines: readonly LabelledLine[],
  wrong: readonly Place[],
  attributes: Attributes,
): Map<number, Place[]> {
  const byWindow = new Map<number, Place[]>();
  wrong.forEach(({ line, gap }, index) => {
    if (line !== wrong[index - 1]?.line) attributes.setLine(line.view.codePoints);
    byWindow.set(attributes.pairAt(gap), []);
    for (const radius of RADII) byWindow.set(attributes.window(gap, radius), []);
  });
  forEachLabel(lines, attributes, (place) => {
    if (!byWindow.get(attributes.pairAt(place.gap))?.push(place)) return;
    for (const radius of RADII) byWindow.get(attributes.window(place.gap, radius))?.push(place);
  });
  return byWindow;
}

function labelAt({ line, gap }: Place): number {
  return line.labels[gap];
}

function unlearned({ text, marks, source, line }: Sentence, offset: number, reason: string): UnlearnedLabel {
  const before = [...text.slice(Math.max(0, offset - 4 * CONTEXT_SHOWN), offset)].slice(-CONTEXT_SHOWN).join('');
  const after = [...text.slice(offset, offset + 4 * CONTEXT_SHOWN)].slice(0, CONTEXT_SHOWN).join('');
  return { source, line, offset, cut: marks[offset] !== JOIN, before, after, reason };
}

function graphemeMarks({ constrained: { text } }: LabelledLine): Uint8Array {
  const sentence = rawSentence(text);
  markGraphemes(sentence);
  return sentence.marks;
}

/** The gaps between graphemes at which a label and a rule disagree. */
function overruledGaps(line: LabelledLine): number[] {
  const { labels, view } = line;
  const gaps = [...labels.keys()].filter((gap) => (labels[gap] | view.marks[gap]) === (CUT | JOIN));
  const graphemes = gaps.length > 0 ? graphemeMarks(line) : [];
  return gaps.filter((gap) => graphemes[view.offsets[gap]] !== JOIN);
}

/** The words at a gap, and all the others in their run of Latin letters and digits, inside which no user word ends. */
function phraseAt({ labels, path, view, constrained: { text } }: LabelledLine, gap: number): string[] {
  const isCut = (at: number): boolean => (labels[at] || path[at]) === CUT;
  const isEdge = (at: number): boolean =>
    isCut(at) && (view.marks[at] === CUT || (view.marks[at] === FREE && !isInsideLatinRun(view.codePoints, at)));
  let [start, end] = [gap - 1, gap + 1];
  while (!isEdge(start)) start--;
  while (!isEdge(end)) end++;
  const cuts = Array.from({ length: end - start + 1 }, (_, index) => start + index).filter(isCut);
  const words = cuts.slice(1).map((cut, index) => text.slice(view.offsets[cuts[index]], view.offsets[cut]));
  return words.flatMap((word) => word.split(/(\s+)$/, 2)).slice(0, /\s$/.test(words.join('')) ? -1 : undefined);
}

/** User words that make the labels win where the model's rules, or its earlier phrases, would overrule them. */
export function phrasesFor(lines: readonly LabelledLine[], earlier: readonly string[][]): string[][] {
  const phrases = lines.flatMap((line) => overruledGaps(line).map((gap) => phraseAt(line, gap)));
  const short = phrases.filter((words) => words.join('').length <= LONGEST_PHRASE);
  return [...new Map([...earlier, ...short].map((words) => [words.join(''), words])).values()];
}

/** The labels that the rules or the phrases overrule, whatever a model would decide. */
export function overruledLabels(lines: readonly LabelledLine[]): UnlearnedLabel[] {
  return lines.flatMap((line) => {
    const { sentence, view } = line;
    const graphemes = graphemeMarks(line);
    const inGraphemes = [...graphemes.keys()].filter((at) => graphemes[at] === JOIN && sentence.marks[at] === CUT);
    const reasonAt = (gap: number): string =>
      phraseAt(line, gap).join('').length > LONGEST_PHRASE
        ? `it goes against a writing rule in a word of more than ${LONGEST_PHRASE} characters`
        : 'the labels cut these foreign words, numbers or symbols in two ways';
    return [
      ...inGraphemes.map((at) => unlearned(sentence, at, 'a letter is never cut from its marks, nor an emoji apart')),
      ...overruledGaps(line).map((gap) => unlearned(sentence, view.offsets[gap], reasonAt(gap))),
    ];
  });
}

/**
 * Gives each labelled gap that the model gets wrong an exception, with the narrowest window in which the labels agree.
 * Labels that disagree on a whole line get none, and are returned.
 */
export function addExceptions(
  lines: readonly LabelledLine[],
  { attributes: { table }, step }: StandardScorer,
  model: StandardModel,
): { exceptions: Map<number, number>; contradicted: UnlearnedLabel[] } {
  const exceptions = new Map(model.exceptions);
  for (let round = 1; ; round++) {
    const scorer = new StandardScorer(table, { ...model, exceptions }, step);
    const { attributes } = scorer;
    const wrong = wrongGaps(lines, scorer);
    const byWindow = placesByWindow(lines, wrong, attributes);
    const contradicted: UnlearnedLabel[] = [];
    wrong.forEach((place, index) => {
      if (place.line !== wrong[index - 1]?.line) attributes.setLine(place.line.view.codePoints);
      const windows = RADII.map((radius) => attributes.window(place.gap, radius));
      const rivalIn = (window: number): Place | undefined =>
        byWindow.get(window)?.find((other) => labelAt(other) !== labelAt(place));
      const rival = rivalIn(windows[windows.length - 1])?.line.sentence;
      if (rival || round === MOST_ROUNDS) {
        const where = rival?.line === undefined ? 'another sentence' : `${rival.source}:${rival.line}`;
        const reason = rival
          ? `${where} has the same text, labelled the other way`
          : 'it conflicts with its neighbours';
        return void contradicted.push(unlearned(place.line.sentence, place.line.view.offsets[place.gap], reason));
      }
      const agreed = windows.filter((window) => !rivalIn(window));
      // A label that nearly all others on the same two characters speak against may be a slip, and must not spread.
      const alike = byWindow.get(attributes.pairAt(place.gap)) ?? [];
      const isOdd = alike.filter((other) => labelAt(other) === labelAt(place)).length <= ODD_SHARE * alike.length;
      // A gap that is still wrong is outranked by a wider exception, such as one from an earlier training.
      const window = agreed[isOdd || round > 1 ? agreed.length - 1 : 0];
      exceptions.set(attributes.pairAt(place.gap), 1).set(window, labelAt(place) === CUT ? 1 : -1);
    });
    if (contradicted.length === wrong.length) return { exceptions, contradicted };
  }
}
