import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import type { Question } from '../../annotation/questions/question.js';
import { fileError } from '../../formats/file-errors.js';
import { readLabelled } from '../../formats/read.js';
import { formatPartial } from '../../formats/write.js';
import { KiremeError } from '../../support/errors.js';
import { rawLines } from '../../text/resources.js';
import { isBlank, rawSentence, type Sentence } from '../../text/sentence.js';

function readExisting(path: string): string {
  if (!existsSync(path)) return '';
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw fileError(error, path, 'read');
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new KiremeError('answers are added in UTF-8, and this file is not; convert it or name another', {
      source: path,
    });
  }
}

/** A line is the same question whether or not the marks in its text are escaped. */
function withoutEscapes(line: string): string {
  return line.replaceAll('\\', '');
}

/** A partial file with a line for each answer. A skipped question keeps its `?`. Earlier lines are never touched. */
export class AnswerFile {
  /** Where each line that was added lies, in bytes. */
  readonly #added: { start: number; end: number }[] = [];
  readonly #earlierLines: ReadonlySet<string>;
  readonly #lacksLineEnd: boolean;

  private constructor(
    private readonly path: string,
    contents: string,
    readonly earlier: readonly Sentence[],
  ) {
    this.#earlierLines = new Set(rawLines(contents).map(withoutEscapes));
    this.#lacksLineEnd = /[^\r\n]$/.test(contents);
  }

  static async open(path: string): Promise<AnswerFile> {
    const contents = readExisting(path);
    const earlier = isBlank(contents) ? [] : await readLabelled({ path, format: 'partial', encoding: 'utf-8' });
    return new AnswerFile(path, contents, earlier);
  }

  /** No fewer than the questions that were skipped. */
  get mostSkipped(): number {
    return [...this.#earlierLines].filter((line) => line.includes('?')).length;
  }

  wasSkipped({ text, gap }: Question): boolean {
    return this.#earlierLines.has(withoutEscapes(formatPartial(rawSentence(text), [gap])));
  }

  add(sentence: Sentence, { gap }: Question): void {
    const separator = this.#lacksLineEnd && this.#added.length === 0 ? '\n' : '';
    this.#change('a', (file) => {
      const { size } = fstatSync(file);
      try {
        writeFileSync(file, `${separator}${formatPartial(sentence, [gap])}\n`);
      } catch (error) {
        // Half a line would be trained on as a whole sentence.
        ftruncateSync(file, size);
        throw error;
      }
      this.#added.push({ start: size, end: fstatSync(file).size });
    });
  }

  removeLast(): void {
    const last = this.#added.pop();
    if (!last) return;
    this.#change('r+', (file) => {
      if (fstatSync(file).size !== last.end) {
        throw new KiremeError('another program changed it, so nothing was undone; run again', { source: this.path });
      }
      ftruncateSync(file, last.start);
    });
  }

  #change(mode: string, edit: (file: number) => void): void {
    try {
      const file = openSync(this.path, mode);
      try {
        edit(file);
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
    } catch (error) {
      throw fileError(error, this.path, 'write');
    }
  }
}
