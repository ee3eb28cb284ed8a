// The gaps that the user has corrected. They outlast a reload of the tab, and edits to the text.
import { formatPartial } from '../../../formats/write.js';
import { rawSentence, UNKNOWN, type Sentence } from '../../../text/sentence.js';

/** A later one for the same gap overrides it, and an unknown mark takes it back. */
type Answer = readonly [line: string, gap: number, mark: number];

const STORAGE_KEY = 'kireme-answers';

export class Answers {
  readonly #history: Answer[] = [];
  #saved = '';

  constructor() {
    try {
      this.#history = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '[]') as Answer[];
    } catch {
      // A browser may deny storage. The warning before leaving the page still guards the answers.
    }
  }

  get canUndo(): boolean {
    return this.#history.length > 0;
  }

  get count(): number {
    const marked = ({ marks }: Sentence): number => marks.slice(1, -1).filter((mark) => mark !== UNKNOWN).length;
    return this.#sentences().reduce((sum, sentence) => sum + marked(sentence), 0);
  }

  get isSaved(): boolean {
    return ['', this.#saved].includes(this.#file());
  }

  /** A line with the answers as its marks. */
  sentenceOf(text: string): Sentence {
    const sentence = rawSentence(text);
    for (const [line, gap, mark] of this.#history) if (line === text) sentence.marks[gap] = mark;
    return sentence;
  }

  add(answer: Answer): void {
    this.#history.push(answer);
    this.#store();
  }

  undo(): void {
    this.#history.pop();
    this.#store();
  }

  /** Hands the browser a file in the partial format. */
  save(name: string): void {
    this.#saved = this.#file();
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([this.#saved], { type: 'application/octet-stream' }));
    link.download = name;
    link.click();
  }

  #sentences(): Sentence[] {
    return [...new Set(this.#history.map(([line]) => line))]
      .map((line) => this.sentenceOf(line))
      .filter(({ marks }) => marks.slice(1, -1).some((mark) => mark !== UNKNOWN));
  }

  #file(): string {
    return this.#sentences()
      .map((sentence) => `${formatPartial(sentence)}\n`)
      .join('');
  }

  #store(): void {
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify(this.#history));
    } catch {
      // As above.
    }
  }
}
