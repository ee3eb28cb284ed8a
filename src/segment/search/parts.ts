/** The shorter words inside a long one, so that an index finds 東京都庁 by 東京. */
import { JOIN } from '../../crf/chain.js';
import { marginals } from '../../crf/marginals.js';
import { CLASS, classOf } from '../../text/characters.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import { markGraphemes, markWhitespace } from '../../text/graphemes.js';
import { rawSentence, UNKNOWN, type Sentence } from '../../text/sentence.js';
import type { Span } from '../rules/addresses.js';
import type { ScoredView } from '../decoder.js';
import { lengthIn, type OffsetUnit, type Token } from '../tokens.js';
import { isInsideLatinRun } from '../rules/user-words.js';

/** In characters. Single ones would match nearly every document. */
const SHORTEST_PART = 2;
/** In UTF-16 units. Longer tokens are no compounds, and the work on each is cubic. */
const LONGEST_TOKEN = 48;
/** The probability that a span needs, if it is a known word and if it is not. */
const LIKELY_IF_KNOWN = 0.05;
const LIKELY = 0.4;
/** Inside a longer word, hiragana alone is an ending and no word. */
const ENDING = /^\p{Script=Hiragana}+$/u;
const WORD_CHARACTERS = /^[\p{L}\p{M}\p{N}].*[\p{L}\p{M}\p{N}]$/u;

/** The spans that the model may well take for words when it sees the token alone, as it would see a query. */
function likelySpans({ view, chain }: ScoredView, vocabulary: ReadonlySet<string>): Span[] {
  const { cut, span } = marginals(chain, view.marks);
  const spans: Span[] = [];
  for (let start = 0; start < cut.length; start++) {
    for (let end = start + 1; end < cut.length && cut[start] >= LIKELY_IF_KNOWN; end++) {
      const probability = span(start, end);
      if (probability < LIKELY_IF_KNOWN) continue;
      const isKnown = vocabulary.has(stringFromCodePoints(view.codePoints, start, end));
      if (isKnown || probability >= LIKELY) spans.push([start, end]);
    }
  }
  return spans;
}

/** The model's best cut of a span into two or more known words, and the same again inside each of those. */
function knownSpans(scored: ScoredView, vocabulary: ReadonlySet<string>, [from, to]: Span): Span[] {
  const { view, chain } = scored;
  const isPiece = (start: number, end: number): boolean =>
    end - start < to - from &&
    (end - start > 1 || classOf(view.codePoints[start]) === CLASS.han) &&
    vocabulary.has(stringFromCodePoints(view.codePoints, start, end));
  const best = new Map([[from, { score: 0, start: from }]]);
  for (let end = from + 1; end <= to; end++) {
    if (view.marks[end] === JOIN) continue;
    for (const [start, before] of [...best]) {
      const score = before.score + chain.gap[end] + (end - start === 1 ? chain.single[start] : 0);
      if (score > (best.get(end)?.score ?? -Infinity) && isPiece(start, end)) best.set(end, { score, start });
    }
  }
  const spans: Span[] = [];
  for (let end = to, step = best.get(to); step && end > from; end = step.start, step = best.get(end)) {
    spans.push([step.start, end], ...knownSpans(scored, vocabulary, [step.start, end]));
  }
  return spans;
}

function scoreAlone(text: string, score: (sentence: Sentence) => ScoredView): ScoredView {
  const sentence = rawSentence(text);
  markGraphemes(sentence);
  markWhitespace(sentence);
  const { view, chain } = score(sentence);
  const marks = view.marks.map((mark, gap) =>
    mark === UNKNOWN && isInsideLatinRun(view.codePoints, gap) ? JOIN : mark,
  );
  return { view: { ...view, marks }, chain };
}

/** Sets a token's `parts`, in order of their starts, if it has any. */
export function addParts(
  token: Token,
  unit: OffsetUnit,
  score: (sentence: Sentence) => ScoredView,
  vocabulary: ReadonlySet<string>,
): void {
  if (token.text.length <= SHORTEST_PART || token.text.length > LONGEST_TOKEN) return;
  const scored = scoreAlone(token.text, score);
  const { codePoints, offsets } = scored.view;
  const spans = [...likelySpans(scored, vocabulary), ...knownSpans(scored, vocabulary, [0, codePoints.length])];
  spans.sort((one, other) => one[0] - other[0] || one[1] - other[1]);
  const parts: Token[] = [];
  for (const [from, to] of spans) {
    if (to - from < SHORTEST_PART || to - from === codePoints.length) continue;
    const text = token.text.slice(offsets[from], offsets[to]).trimEnd();
    const start = token.start + lengthIn(unit, token.text.slice(0, offsets[from]));
    const isRepeat = parts.at(-1)?.start === start && parts.at(-1)?.text === text;
    if (isRepeat || !WORD_CHARACTERS.test(text) || ENDING.test(text)) continue;
    parts.push({ text, start, end: start + lengthIn(unit, text) });
  }
  if (parts.length > 0) token.parts = parts;
}
