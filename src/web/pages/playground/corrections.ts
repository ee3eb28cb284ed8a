// The lines that the user has corrected or confirmed. Each is labelled whole, exactly as the page shows it.
import { formatPartial } from '../../../formats/labelled/partial.js';
import { sentenceFromEnds, tokenEnds, type Sentence } from '../../../text/sentence.js';
import { recall, remember } from './storage.js';

type Stored = [text: string, ends: number[]][];

/** The corrections of one language. They are read afresh for each change, since another tab may have added some. */
export class Corrections {
  readonly #key: string;
  readonly fileName: string;

  constructor(language: string) {
    this.#key = `corrections-${language}`;
    this.fileName = `corrections-${language.replace(/[^\p{L}\p{N}]+/gu, '-')}.partial`;
  }

  all(): Map<string, Sentence> {
    return new Map(recall<Stored>(this.#key, []).map(([text, ends]) => [text, sentenceFromEnds(text, ends)]));
  }

  set(sentence: Sentence): void {
    this.#store(this.all().set(sentence.text, sentence));
  }

  remove(text: string): void {
    const sentences = this.all();
    sentences.delete(text);
    this.#store(sentences);
  }

  clear(): void {
    this.#store(new Map());
  }

  download(): void {
    const lines = Array.from(this.all().values(), (sentence) => `${formatPartial(sentence)}\n`);
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob(lines, { type: 'application/octet-stream' }));
    link.download = this.fileName;
    link.click();
  }

  #store(sentences: ReadonlyMap<string, Sentence>): void {
    const stored: Stored = Array.from(sentences, ([text, sentence]) => [text, [...tokenEnds(sentence)]]);
    remember(this.#key, stored);
  }
}
