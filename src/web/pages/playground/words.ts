// A line as one model cuts it: a box for each word, and a button on each gap that can be corrected.
import type { Alternative } from '../../../segment/segmenter.js';
import type { Token } from '../../../segment/tokens.js';
import { displayWidth, shorten } from '../../../support/terminal.js';
import { markGraphemes, markWhitespace } from '../../../text/graphemes.js';
import { isUnseen, rawSentence, UNKNOWN, type Sentence } from '../../../text/sentence.js';
import { element } from './dom.js';

export interface Cut {
  /** The line, with the user's answers as its marks. */
  readonly answered: Sentence;
  readonly tokens: readonly Token[];
  /** The same model's cut without user words. */
  readonly plain: readonly Token[];
  /** The other model's cut, or this one's if it is alone. */
  readonly other: readonly Token[];
}

const KANJI = /\p{Script=Han}/u;

export function isWord({ text }: Token): boolean {
  return !isUnseen(text);
}

/** Returns a test of whether a token is among these. */
export function among(tokens: readonly Token[]): (token: Token) => boolean {
  const ends = new Map(tokens.map(({ start, end }) => [start, end]));
  return ({ start, end }) => ends.get(start) === end;
}

function toneOf(confidence: number | undefined): string {
  if (confidence === undefined) return '';
  if (confidence >= 0.9) return 'sure';
  return confidence >= 0.6 ? 'likely' : 'doubtful';
}

/** The part of a word that takes furigana, without the kana at either end, and the reading of that part. */
function furiganaOf({ text, reading }: Token): { from: number; to: number; reading: string } | undefined {
  if (reading === undefined || !KANJI.test(text)) return undefined;
  let [before, after] = [0, 0];
  while (before < reading.length - 1 && text[before] === reading[before]) before++;
  while (before + after < reading.length - 1 && text.at(-after - 1) === reading.at(-after - 1)) after++;
  return { from: before, to: text.length - after, reading: reading.slice(before, reading.length - after) };
}

function gapButton({ text, marks }: Sentence, gap: number, isCut: boolean, left: string, right: string): HTMLElement {
  const button = element('button', isCut ? 'gap cut' : 'gap');
  const isAnswered = marks[gap] !== UNKNOWN;
  const state = `${isCut ? 'cut' : 'joined'}${isAnswered ? ' by you' : ''}`;
  button.classList.toggle('narrow', displayWidth(text.slice(gap - 1, gap + 1)) < 3);
  button.tabIndex = -1;
  button.dataset.gap = String(gap);
  button.ariaPressed = String(isAnswered);
  button.ariaLabel = `Between ${shorten(left)} and ${shorten(right)}: ${state}`;
  return button;
}

/** A word's characters with the buttons between them. These take no room, so the word reads as it would without. */
function spelling(token: Token, answered: Sentence, open: Uint8Array): HTMLElement {
  const { text, start } = token;
  const characters = (from: number, to: number): (Node | string)[] => {
    const nodes: (Node | string)[] = [];
    let passed = from;
    for (let at = Math.max(1, from); at < to; at++) {
      if (open[start + at] !== UNKNOWN) continue;
      nodes.push(text.slice(passed, at), gapButton(answered, start + at, false, text.slice(0, at), text.slice(at)));
      passed = at;
    }
    return [...nodes, text.slice(passed, to)];
  };
  const furigana = furiganaOf(token);
  if (!furigana) return element('span', 'spelling', ...characters(0, text.length));
  const { from, to, reading } = furigana;
  const ruby = element('ruby', '', ...characters(from, to), element('rt', '', reading));
  return element('span', 'spelling', ...characters(0, from), ruby, ...characters(to, text.length));
}

export function renderCut({ answered, tokens, plain, other }: Cut): HTMLElement {
  const open = rawSentence(answered.text);
  markGraphemes(open);
  markWhitespace(open);
  const [isPlain, isShared] = [among(plain), among(other)];
  const words = tokens.flatMap((token, index) => {
    if (!isWord(token)) return [];
    const { text, end, confidence, tag, fineTag, lemma } = token;
    const box = element('span', `token ${isPlain(token) ? toneOf(confidence) : 'changed'}`);
    box.append(spelling(token, answered, open.marks));
    box.dataset.text = text;
    box.classList.toggle('continues', token.continues === true);
    box.classList.toggle('differs', !isShared(token));
    if (confidence !== undefined) box.dataset.confidence = String(Math.round(100 * confidence));
    if (tag !== undefined) box.append(element('span', 'tag', tag));
    if (lemma !== undefined && lemma !== text) box.append(element('span', 'lemma', lemma));
    box.title = [tag, fineTag, confidence === undefined ? '' : `${box.dataset.confidence}% sure`].join(' ').trim();
    if (open.marks[end] === UNKNOWN) box.append(gapButton(answered, end, true, text, tokens[index + 1].text));
    return [box];
  });
  const line = element('div', tokens.some(furiganaOf) ? 'line furigana' : 'line', ...words);
  line.dir = 'auto';
  return line;
}

/** Each alternative, with the words marked in which it differs from the best. */
export function renderAlternatives(alternatives: readonly Alternative[]): HTMLElement[] {
  const isBest = among(alternatives[0].tokens);
  return alternatives.map(({ probability, tokens }) => {
    const words = tokens
      .filter(isWord)
      .flatMap((token) => [isBest(token) ? token.text : element('mark', '', token.text), ' ']);
    const percent = element('span', 'probability', `${(100 * probability).toFixed(1)}%`);
    return element('li', '', percent, element('span', '', ...words));
  });
}
