// What a model can tell the person who corrects its cut. The playground runs this in a browser.
import { marginals } from '../crf/marginals.js';
import type { Segmenter } from '../segment/segmenter.js';
import { BOUNDARY, UNKNOWN, type Sentence } from '../text/sentence.js';

/** A gap is marked as doubtful if the model gives the other choice at least this chance. */
const DOUBTFUL = 0.1;
const WORDS_LOOKED_AT = 100;
const SCRIPTS = { ja: /\p{Script=Hiragana}/gu, zh: /\p{Script=Han}/gu, th: /\p{Script=Thai}/gu };

/** The model's probability of a boundary at each gap, by UTF-16 offset. It is 0 or 1 where a rule or a mark decides. */
export function cutProbabilities(model: Segmenter, input: string | Sentence): Float64Array {
  const constrained = model.constrain(input);
  const { view, chain } = model.score(constrained);
  const { cut } = marginals(chain, view.marks);
  const probabilities = Float64Array.from(constrained.marks, (mark) => Number(mark === BOUNDARY));
  view.offsets.forEach((offset, gap) => {
    if (constrained.marks[offset] === UNKNOWN) probabilities[offset] = cut[gap];
  });
  return probabilities;
}

export function doubtfulGaps(model: Segmenter, text: string): number[] {
  if (!model.hasProbabilities) return [];
  const probabilities = cutProbabilities(model, text);
  return [...probabilities.keys()].filter((gap) => Math.abs(probabilities[gap] - 0.5) <= 0.5 - DOUBTFUL);
}

/** The words of a sentence's labels that go against one of the model's rules, such as that a URL stays whole. */
export function wordsAgainstRules(model: Segmenter, { text, marks }: Sentence): string[] {
  const ruled = model.constrain(text).marks;
  const stretches: string[] = [];
  const isEdge = (gap: number): boolean => marks[gap] === BOUNDARY && (ruled[gap] || BOUNDARY) === BOUNDARY;
  let isAgainst = false;
  for (let start = 0, gap = 1; gap <= text.length; gap++) {
    isAgainst ||= ruled[gap] !== UNKNOWN && marks[gap] !== UNKNOWN && ruled[gap] !== marks[gap];
    if (!isEdge(gap)) continue;
    if (isAgainst) stretches.push(text.slice(start, gap));
    [start, isAgainst] = [gap, false];
  }
  return stretches;
}

/** Japanese, Chinese or Thai, by the script of the model's commonest words. Browsers choose a font by it. */
export function languageOf(model: Segmenter): string | undefined {
  const words = [...(model.decoder.vocabulary?.() ?? [])].slice(0, WORDS_LOOKED_AT).join('');
  return Object.entries(SCRIPTS).find(([, script]) => (words.match(script)?.length ?? 0) > words.length / 10)?.[0];
}
