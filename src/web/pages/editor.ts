// The editor of one sentence's cut, which the playground and the workbench share.
import { shorten } from '../../support/terminal.js';
import { markGraphemes, markWhitespace } from '../../text/graphemes.js';
import { BOUNDARY, isUnseen, NO_BOUNDARY, rawSentence, UNKNOWN, type Sentence } from '../../text/sentence.js';
import { element } from './dom.js';

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The gaps that the user may change: those that are neither inside a grapheme nor beside whitespace. */
function openGaps(text: string): number[] {
  const sentence = rawSentence(text);
  markGraphemes(sentence);
  markWhitespace(sentence);
  return [...sentence.marks.keys()].filter((gap) => sentence.marks[gap] === UNKNOWN);
}

/** Says that a model may not learn the user's cut of these stretches. */
export function ruleNotices(stretches: readonly string[]): HTMLElement[] {
  const reason =
    'It always keeps an address whole, and drops a rule for numbers or symbols only if several labels oppose it.';
  return stretches.map((stretch) =>
    element('p', 'notice', `The model will not learn “${shorten(stretch)}” from this cut alone. ${reason}`),
  );
}

/** All the gaps are one stop of the Tab key. The arrow keys move among them, and Space changes one. */
export class CutEditor {
  readonly element = element('div', 'editor');
  #sentence: Sentence = rawSentence('');
  #offered = this.#sentence.marks;
  #gaps: number[] = [];
  #doubtful: readonly number[] = [];
  #flagged: readonly Span[] = [];
  #history: (readonly [gap: number, mark: number])[] = [];
  #cursor = 0;

  /** `onUpdate` is called when the cut has changed or the cursor has moved. */
  constructor(private readonly onUpdate: (hasChanged: boolean) => void) {
    Object.assign(this.element, { role: 'group', ariaLabel: 'The gaps of the sentence', dir: 'auto', tabIndex: -1 });
    this.element.addEventListener('click', ({ target }) => {
      const { gap, end } = (target as HTMLElement).dataset;
      if (gap !== undefined) this.toggle(Number(gap));
      else if (end !== undefined) this.moveTo(Number(end));
    });
    this.element.addEventListener('keydown', (event) => this.handleKey(event));
  }

  get sentence(): Sentence {
    return this.#sentence;
  }

  /** The word that has the cursor inside it or at its end. A single character is taken with the next word. */
  get stringAtCursor(): string {
    const { text, marks } = this.#sentence;
    const start = marks.lastIndexOf(BOUNDARY, Math.max(0, this.#cursor - 1));
    return text.slice(start, marks.indexOf(BOUNDARY, Math.min(text.length, Math.max(this.#cursor, start + 2)))).trim();
  }

  /** Starts on a sentence. The gaps where it differs from the `offered` marks are shown as the user's changes. */
  open({ text, marks }: Sentence, doubtful: readonly number[] = [], offered = marks): void {
    this.#sentence = { text, marks: marks.slice() };
    this.#offered = offered;
    this.#gaps = openGaps(text);
    this.#doubtful = doubtful.filter((gap) => this.#gaps.includes(gap));
    this.#flagged = [];
    this.#history = [];
    this.#cursor = this.#doubtful[0] ?? this.#gaps[0] ?? 0;
    this.#draw();
  }

  /** Underlines the stretches that need a second look. */
  flag(spans: readonly Span[]): void {
    this.#flagged = spans;
    for (const letter of this.element.querySelectorAll<HTMLElement>('.letter')) {
      letter.classList.toggle('flagged', this.#isFlagged(Number(letter.dataset.end)));
    }
  }

  focus(): void {
    (this.element.querySelector<HTMLElement>('.current') ?? this.element).focus({ preventScroll: true });
  }

  toggle(gap = this.#cursor): void {
    if (!this.#gaps.includes(gap)) return;
    const { marks } = this.#sentence;
    this.#history.push([gap, marks[gap]]);
    this.#set(gap, marks[gap] === BOUNDARY ? NO_BOUNDARY : BOUNDARY);
  }

  /** Gives a stretch these marks, from the gap at `start` on. */
  recut(start: number, marks: ArrayLike<number>): void {
    for (let at = 0; at < marks.length; at++) {
      while (this.#gaps.includes(start + at) && this.#sentence.marks[start + at] !== marks[at]) this.toggle(start + at);
    }
  }

  /** Takes back the last change, and returns whether there was one. */
  undo(): boolean {
    const last = this.#history.pop();
    if (last) this.#set(...last);
    return last !== undefined;
  }

  /** Moves the cursor if the key is one that does. */
  handleKey(event: KeyboardEvent): void {
    if (event.defaultPrevented || event.altKey || event.metaKey) return;
    const isWordStep = event.shiftKey || event.ctrlKey;
    const stops = isWordStep ? this.#gaps.filter((gap) => this.#sentence.marks[gap] === BOUNDARY) : this.#gaps;
    const after = (gaps: readonly number[]): number | undefined => gaps.find((gap) => gap > this.#cursor);
    const before = (gaps: readonly number[]): number | undefined => gaps.findLast((gap) => gap < this.#cursor);
    const [left, right] = this.element.matches(':dir(rtl)') ? [after, before] : [before, after];
    const targets = new Map([
      ['ArrowLeft', left(stops)],
      ['ArrowRight', right(stops)],
      ['ArrowUp', before(this.#doubtful) ?? this.#doubtful.at(-1)],
      ['ArrowDown', after(this.#doubtful) ?? this.#doubtful[0]],
      ['Home', this.#gaps[0]],
      ['End', this.#gaps.at(-1)],
    ]);
    if (!targets.has(event.key)) return;
    event.preventDefault();
    this.moveTo(targets.get(event.key));
    this.element.querySelector('.current')?.scrollIntoView({ block: 'nearest' });
  }

  /** Puts the cursor on the first open gap from this one on, or else on the last. */
  moveTo(gap: number | undefined): void {
    if (gap === undefined) return;
    this.#cursor = this.#gaps.find((open) => open >= gap) ?? this.#gaps.at(-1) ?? 0;
    this.#draw();
    this.focus();
    this.onUpdate(false);
  }

  #set(gap: number, mark: number): void {
    this.#sentence.marks[gap] = mark;
    this.#cursor = gap;
    this.#draw();
    this.focus();
    this.onUpdate(true);
  }

  #isFlagged(letterEnd: number): boolean {
    return this.#flagged.some(({ start, end }) => start < letterEnd && letterEnd <= end);
  }

  #gapButton(gap: number): HTMLElement {
    const { text, marks } = this.#sentence;
    const state = ['unlabelled', 'cut', 'joined'][marks[gap]];
    const isDoubtful = this.#doubtful.includes(gap);
    const node = element('button', `gap ${state}`);
    node.classList.toggle('doubtful', isDoubtful);
    node.classList.toggle('changed', marks[gap] !== this.#offered[gap]);
    node.classList.toggle('current', gap === this.#cursor);
    node.tabIndex = gap === this.#cursor ? 0 : -1;
    node.dataset.gap = String(gap);
    const left = shorten(text.slice(marks.lastIndexOf(BOUNDARY, gap - 1), gap));
    const right = shorten(text.slice(gap, marks.indexOf(BOUNDARY, gap + 1)));
    node.ariaLabel = `Between ${left} and ${right}: ${state}${isDoubtful ? ', doubtful' : ''}`;
    return node;
  }

  #draw(): void {
    const { text, marks } = this.#sentence;
    const open = new Set(this.#gaps);
    const words: HTMLElement[] = [];
    let pieces: HTMLElement[] = [];
    for (let wordStart = 0, start = 0, end = 1; end <= text.length; end++) {
      if (marks[end] !== BOUNDARY && !open.has(end)) continue;
      const letter = element('span', this.#isFlagged(end) ? 'letter flagged' : 'letter', text.slice(start, end));
      letter.dataset.end = String(end);
      pieces.push(letter, ...(open.has(end) ? [this.#gapButton(end)] : []));
      start = end;
      if (marks[end] !== BOUNDARY) continue;
      const form = text.slice(wordStart, end);
      const word = isUnseen(form) ? element('span', 'space') : element('span', 'word', ...pieces);
      word.dataset.text = form;
      words.push(word);
      pieces = [];
      wordStart = end;
    }
    this.element.replaceChildren(...words);
  }
}
