// Makes an overlay cut the user's own sentences as they were labelled, and says where it cannot.
import { CUT, FREE } from '../../crf/chain.js';
import { viterbi } from '../../crf/viterbi.js';
import { markProtectedSpans } from '../../segment/rules/protected-spans.js';
import type { Attributes } from '../../segment/standard/attributes.js';
import type { StandardModel } from '../../segment/standard/model.js';
import { RADII, StandardScorer } from '../../segment/standard/scorer.js';
import { overlayChain } from '../../segment/standard/standard-decoder.js';
import { markGraphemes } from '../../text/graphemes.js';
import { rawSentence, UNKNOWN, type Sentence } from '../../text/sentence.js';
import type { LabelledLine } from './examples.js';
import type { UnlearnedLabel } from './report.js';

/** Each round fixes every wrong gap, but that may turn a gap beside it. */
const MOST_ROUNDS = 8;
const CONTEXT_SHOWN = 6;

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
    if (!byWindow.has(attributes.pairAt(place.gap))) return;
    for (const radius of RADII) byWindow.get(attributes.window(place.gap, radius))?.push(place);
  });
  return byWindow;
}

function labelAt({ line, gap }: Place): number {
  return line.labels[gap];
}

function unlearned({ line: { sentence, view, labels }, gap }: Place, reason: string): UnlearnedLabel {
  const { text, source, line } = sentence;
  const offset = view.offsets[gap];
  const before = [...text.slice(Math.max(0, offset - 4 * CONTEXT_SHOWN), offset)].slice(-CONTEXT_SHOWN).join('');
  const after = [...text.slice(offset, offset + 4 * CONTEXT_SHOWN)].slice(0, CONTEXT_SHOWN).join('');
  return { source, line, offset, cut: labels[gap] === CUT, before, after, reason };
}

function ruleAt({ text }: Sentence, offset: number, isCut: boolean): string {
  const isMarkedBy = (mark: (sentence: Sentence) => void): boolean => {
    const sentence = rawSentence(text);
    mark(sentence);
    return sentence.marks[offset] !== UNKNOWN;
  };
  if (isMarkedBy(markGraphemes)) return 'a character is never cut from its marks';
  if (/\s/.test(text[offset - 1])) return 'whitespace always parts words; only a user word can hold it';
  if (isMarkedBy((sentence) => markProtectedSpans(sentence, ['addresses']))) return 'an address is always one word';
  if (isMarkedBy((sentence) => markProtectedSpans(sentence, ['numbers']))) return 'the model keeps numbers whole';
  const rule = isCut ? 'keeps foreign words, codes and small kana together' : 'parts symbols, emoji and other scripts';
  return `a writing rule ${rule}, and too few labels speak against it`;
}

/** The labels that the rules overrule, whatever a model would decide. */
export function overruledLabels(lines: readonly LabelledLine[]): UnlearnedLabel[] {
  return lines.flatMap((line) => {
    const { labels, view, constrained } = line;
    const isOverruled = (gap: number): boolean =>
      labels[gap] !== FREE && view.marks[gap] !== FREE && labels[gap] !== view.marks[gap];
    const describe = (gap: number): UnlearnedLabel =>
      unlearned({ line, gap }, ruleAt(constrained, view.offsets[gap], labels[gap] === CUT));
    return [...labels.keys()].filter(isOverruled).map(describe);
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
        return void contradicted.push(unlearned(place, reason));
      }
      // An earlier training may have left an exception that these labels correct.
      for (const window of windows) if (!rivalIn(window)) exceptions.delete(window);
      exceptions
        .set(attributes.pairAt(place.gap), 1)
        .set(windows.find((window) => !rivalIn(window)) as number, labelAt(place) === CUT ? 1 : -1);
    });
    if (contradicted.length === wrong.length) return { exceptions, contradicted };
  }
}
