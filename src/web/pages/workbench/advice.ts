// What the page says about a cut: how the corpus cut it before, and what the check found.
import type { Finding } from '../../../annotation/check.js';
import type { Contradiction, Precedent } from '../../../annotation/precedents.js';
import { sentenceFromTokens } from '../../../text/sentence.js';
import { button, element, wordList } from '../dom.js';
import type { CutEditor } from '../editor.js';

/** Words with a bar between them, which shows the cut more plainly than a space does. */
function cutOf(words: readonly string[]): HTMLElement {
  return element('bdi', 'cut-of', ...words.flatMap((word, at) => (at > 0 ? [element('i', '', '|'), word] : word)));
}

function times(count: number): string {
  return ['never', 'once', 'twice'][count] ?? `${count} times`;
}

function offer(editor: CutEditor, start: number, words: readonly string[], ...reason: (Node | string)[]): HTMLElement {
  const take = button('Cut it so', 'small take', () => editor.recut(start, sentenceFromTokens(words).marks));
  take.append(' ', element('kbd', '', 'C'));
  return element('div', 'notice', element('span', '', ...reason), take);
}

export function renderContradiction(editor: CutEditor, { start, words, agreeing, other }: Contradiction): HTMLElement {
  const rest = agreeing > 0 ? `, which you chose ${times(agreeing)}.` : '.';
  const reason = [
    'You chose ',
    cutOf(other.words),
    ` ${times(other.count)} before, and here it is `,
    cutOf(words),
    rest,
  ];
  return offer(editor, start, other.words, ...reason);
}

export function renderFinding(editor: CutEditor, finding: Finding): HTMLElement {
  const { start, words, suggestion, probability, elsewhere } = finding;
  const reasons = [
    probability > 0.5 ? ' A model trained on the other sentences prefers this cut.' : '',
    elsewhere ? ` The corpus cuts it so ${times(elsewhere.count)}, as in line ${elsewhere.line}.` : '',
  ];
  return offer(editor, start, suggestion, 'Should ', cutOf(words), ' be ', cutOf(suggestion), '?', ...reasons);
}

export function renderPrecedents(
  string: string,
  precedents: readonly Precedent[],
  open: (index: number) => void,
): HTMLElement[] {
  if (precedents.length === 0)
    return string === '' ? [] : [element('li', 'hint', `No other sentence has “${string}”.`)];
  return precedents.map(({ count, before, words, after, index }) => {
    const example = button('', '', () => open(index));
    example.title = 'Open this sentence';
    example.append(wordList(before.slice(-3)), ' ', cutOf(words), ' ', wordList(after.slice(0, 3)));
    return element('li', '', element('small', '', `${count}×`), example);
  });
}
