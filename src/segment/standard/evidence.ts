// The features behind a standard overlay's scores, in words, for `explain`.
import { CUT } from '../../crf/chain.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import type { Sentence } from '../../text/sentence.js';
import { featureOf, FIRST_SHAPE_TAG, type TemplateGroup } from './attributes.js';
import { WEIGHT_STEP } from './model.js';
import { baseLineOf, type StandardDecoder } from './standard-decoder.js';

export interface StandardEvidence {
  readonly source: 'base' | 'standard';
  readonly text: string;
  /** In nats. */
  readonly weight: number;
}

/** For each gap of a line's view, what adds up to its log odds, with the other gaps as `isCut` says. */
export function standardEvidence(
  { below, scorer }: StandardDecoder,
  sentence: Sentence,
  isCut: (gap: number) => boolean,
): StandardEvidence[][] {
  const line = baseLineOf(below, sentence);
  const { view, path } = line;
  const { values, table } = scorer.attributes;
  const byGap = Array.from(path, (): StandardEvidence[] => []);
  const add = (gap: number, source: StandardEvidence['source'], text: string, steps: number): void => {
    if (steps !== 0) byGap[gap].push({ source, text, weight: WEIGHT_STEP * steps });
  };
  const slice = (start: number, end: number): string => stringFromCodePoints(view.codePoints, start, end);

  scorer.visit(line, (gap, prior, groups) => {
    const [start, end] = [gap && path.lastIndexOf(CUT, gap - 1), path.indexOf(CUT, gap + 1)];
    const texts: Record<string, string> = {
      left: slice(start, gap),
      right: slice(gap, end),
      whole: slice(start, end),
      last: slice(Math.max(0, gap - 1), gap),
      next: slice(gap, gap + 1),
      before: slice(start && path.lastIndexOf(CUT, start - 1), start) || '^',
      after: slice(end, path.indexOf(CUT, end + 1)) || '$',
    };
    const describe = (attribute: string, value: number): string => {
      const [span, field = 'word'] = attribute.split('.');
      if (field === 'word' && span in texts) return `${span} ${texts[span]}`;
      const isTag = /tag/i.test(field);
      if (isTag && value > 0 && value < FIRST_SHAPE_TAG) return `${attribute} ${table.wordClasses.tags[value]}`;
      return isTag || field === 'shape' ? `${attribute} of ${texts[span]}` : `${attribute} ${value}`;
    };
    const addGroup = (to: number, { names, numbers }: TemplateGroup, prefix = ''): void =>
      names.forEach((name, index) => {
        const [group, ...attributes] = name.split(' ');
        const parts = attributes.map((attribute, at) => describe(attribute, values[numbers[4 * index + 1 + at]]));
        const text = prefix + (parts.join(', ') || `any gap of the kind "${group}"`);
        add(to, 'standard', text, scorer.weights.get(featureOf(numbers, 4 * index, values)));
      });

    if (isCut(gap + 1)) addGroup(gap, scorer.templates.single, `${texts.next} alone: `);
    if (isCut(gap)) addGroup(gap + 1, scorer.templates.single, `${texts.next} alone: `);
    if (groups.length === 0) return;
    add(gap, 'base', `${texts.left}${path[gap] === CUT ? '|' : ''}${texts.right}`, prior);
    add(gap, 'standard', 'as labelled in this very context', scorer.exceptionAt(gap));
    for (const group of scorer.countedGroups(prior, groups)) addGroup(gap, group);
  });
  return byGap;
}
