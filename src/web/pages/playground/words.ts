// A line as one model cuts it: a box for each word, with its confidence, tags and furigana.
import type { Alternative } from '../../../segment/segmenter.js';
import type { Token } from '../../../segment/tokens.js';
import { isUnseen } from '../../../text/sentence.js';
import { element } from '../dom.js';

export interface Cut {
  readonly tokens: readonly Token[];
  /** The same model's cut without user words. */
  readonly plain: readonly Token[];
  /** The other model's cut, or this one's if it is alone. */
  readonly other: readonly Token[];
}

/** When only differences are shown, this many words stay on either side of each. */
const CONTEXT_WORDS = 2;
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

function spelling(token: Token): HTMLElement {
  const { text } = token;
  const furigana = furiganaOf(token);
  if (!furigana) return element('span', 'spelling', text);
  const { from, to, reading } = furigana;
  const ruby = element('ruby', '', text.slice(from, to), element('rt', '', reading));
  return element('span', 'spelling', text.slice(0, from), ruby, text.slice(to));
}

export function renderCut({ tokens, plain, other }: Cut, differencesOnly: boolean): HTMLElement {
  const [isPlain, isShared] = [among(plain), among(other)];
  const words = tokens.filter(isWord);
  const isShown = (index: number): boolean =>
    !differencesOnly || !words.slice(Math.max(0, index - CONTEXT_WORDS), index + CONTEXT_WORDS + 1).every(isShared);
  const boxes = words.flatMap((token, index) => {
    if (!isShown(index)) return index === 0 || isShown(index - 1) ? [element('span', 'omitted', '…')] : [];
    const { text, confidence, tag, fineTag, lemma } = token;
    const box = element('span', `token ${isPlain(token) ? toneOf(confidence) : 'changed'}`, spelling(token));
    box.dataset.text = text;
    box.classList.toggle('continues', token.continues === true);
    box.classList.toggle('differs', !isShared(token));
    if (confidence !== undefined) box.dataset.confidence = String(Math.round(100 * confidence));
    if (tag !== undefined) box.append(element('span', 'tag', tag));
    if (lemma !== undefined && lemma !== text) box.append(element('span', 'lemma', lemma));
    box.title = [tag, fineTag, confidence === undefined ? '' : `${box.dataset.confidence}% sure`].join(' ').trim();
    return [box];
  });
  const line = element('div', tokens.some(furiganaOf) ? 'line furigana' : 'line', ...boxes);
  line.dir = 'auto';
  return line;
}

/** Each alternative, with the words marked in which it differs from the best. */
export function renderAlternatives(alternatives: readonly Alternative[]): HTMLElement[] {
  const isBest = among(alternatives[0].tokens);
  return alternatives.map(({ probability, tokens }) => {
    const words = tokens
      .filter(isWord)
      .flatMap((token) => [element('span', '', isBest(token) ? token.text : element('mark', '', token.text)), ' ']);
    const percent = element('span', 'probability', `${(100 * probability).toFixed(1)}%`);
    return element('li', '', percent, element('span', 'words', ...words));
  });
}
