// The workbench's corpus on disk: a sentence on each line, in a format that train and eval read.
import { readFile, stat } from 'node:fs/promises';
import { locate, type Passage } from '../../documents/passage.js';
import { errorCode, fileError } from '../../formats/file-errors.js';
import { extensionOf } from '../../formats/input.js';
import { parseCorpus } from '../../formats/labelled/corpus.js';
import { writeWhole } from '../../formats/output.js';
import { readLabelled } from '../../formats/read.js';
import { formatPartial, formatPipe, formatSpaced } from '../../formats/write.js';
import { KiremeError } from '../../support/errors.js';
import { isRecord } from '../../support/options.js';
import { isBlank, tokenEnds, type Sentence } from '../../text/sentence.js';

/** A sentence's passage says where it came from. Only JSONL has room for that. */
export type CorpusRecord = Partial<Passage> & {
  readonly corrections?: number;
  readonly tokens?: readonly { start: number; end: number }[];
};

interface Row {
  readonly line: string;
  readonly sentence?: Sentence;
  /** How many gaps the user changed when the sentence was first offered. */
  readonly corrections?: number;
}

export interface Entry extends Row {
  readonly sentence: Sentence;
}

const LINE_END = /\r\n?|\n/;
const WRITERS = { partial: formatPartial, pipe: formatPipe, spaced: formatSpaced };
type CorpusFormat = keyof typeof WRITERS | 'jsonl';

export const CORPUS_EXTENSIONS: ReadonlyMap<string, CorpusFormat> = new Map([
  ['jsonl', 'jsonl'],
  ['partial', 'partial'],
  ['pipe', 'pipe'],
  ['txt', 'spaced'],
]);

export function haveSameCut(one: Sentence | undefined, other: Sentence | undefined): boolean {
  return one?.text === other?.text && one?.marks.join('') === other?.marks.join('');
}

function isPassage(record: CorpusRecord): record is Passage {
  return isRecord(record.document) && typeof record.line === 'number' && Array.isArray(record.runs);
}

/** A line of JSONL. A token that the record already has keeps its fields, such as its tag. */
function formatRecord(sentence: Sentence, record: CorpusRecord): string {
  const { tokens: earlier = [], ...fields } = record;
  const { text } = sentence;
  const tokens = Array.from(tokenEnds(sentence)).map((end, index, ends) => {
    const start = ends[index - 1] ?? 0;
    const source = isPassage(record) ? locate(record, start, end) : undefined;
    const kept = earlier.find((token) => token.start === start && token.end === end);
    return kept ?? { text: text.slice(start, end), start, end, source };
  });
  return JSON.stringify({ text, tokens, ...fields });
}

/**
 * Every change writes a new file and renames it, so a crash leaves either the old corpus or the new one. Lines that the
 * change does not concern stay exactly as they were. The caller makes one change at a time.
 */
export class CorpusFile {
  /** The sentences in the file's order. Each change makes a new array. */
  entries: readonly Entry[] = [];
  readonly #format: CorpusFormat;
  #rows: readonly Row[] = [];
  #lineEnd = '\n';
  #stamp = '';

  constructor(readonly path: string) {
    this.#format = CORPUS_EXTENSIONS.get(extensionOf(path)) ?? 'spaced';
  }

  /** Reads the file if this is the first call, or if another program has changed it since the last one. */
  async refresh(): Promise<void> {
    const stamp = await this.#currentStamp();
    if (stamp === this.#stamp) return;
    const contents = stamp === '' ? '' : await this.#read();
    const lines = contents === '' ? [] : contents.replace(/(\r\n?|\n)$/, '').split(LINE_END);
    const sentences = isBlank(contents)
      ? []
      : await readLabelled(this.path, { encoding: 'utf-8', allowUnsegmented: true });
    const rows: Row[] = lines.map((line) => ({ line }));
    for (const sentence of sentences) {
      const index = (sentence.line ?? 0) - 1;
      const row = index in lines ? this.#tryRow(lines[index]) : undefined;
      if (!row || !haveSameCut(row.sentence, sentence)) throw this.#unsuitable(sentence.line);
      rows[index] = row;
    }
    this.#lineEnd = LINE_END.exec(contents)?.[0] ?? '\n';
    this.#use(rows, stamp);
  }

  /** A sentence as it would be read back. The spaced format leaves its whitespace out. */
  asStored(sentence: Sentence): Sentence {
    return this.#format === 'spaced' ? this.#parse(formatSpaced(sentence)) : sentence;
  }

  /** The last line with this text. */
  find(text: string): Entry | undefined {
    return this.entries.findLast(({ sentence }) => sentence.text === text);
  }

  /** Where a sentence came from, if its line says so. */
  passageOf({ line }: Entry): Passage | undefined {
    const record = this.#format === 'jsonl' ? (JSON.parse(line) as CorpusRecord) : {};
    return isPassage(record) ? record : undefined;
  }

  /** Gives this cut to every line with the sentence's text, or adds a line if there is none. */
  async save(sentence: Sentence, record: CorpusRecord): Promise<void> {
    const rowFor = (old?: Row): Row => {
      const line =
        this.#format === 'jsonl'
          ? formatRecord(sentence, old ? (JSON.parse(old.line) as CorpusRecord) : record)
          : WRITERS[this.#format](sentence);
      return { line, sentence, corrections: (old ?? record).corrections };
    };
    const rows = this.#rows.map((row) => (row.sentence?.text === sentence.text ? rowFor(row) : row));
    await this.#write(this.find(sentence.text) ? rows : [...rows, rowFor()]);
  }

  async remove(text: string): Promise<void> {
    await this.#write(this.#rows.filter(({ sentence }) => sentence?.text !== text));
  }

  async #write(rows: readonly Row[]): Promise<void> {
    await writeWhole(this.path, rows.map(({ line }) => line + this.#lineEnd).join(''));
    this.#use(rows, await this.#currentStamp());
  }

  #use(rows: readonly Row[], stamp: string): void {
    this.#rows = rows;
    this.#stamp = stamp;
    this.entries = rows.flatMap(({ sentence, ...row }, index) =>
      sentence ? { ...row, sentence: { ...sentence, source: this.path, line: index + 1 } } : [],
    );
  }

  #parse(line: string): Sentence {
    return parseCorpus([line], this.#format, { name: this.path, format: this.#format, warn() {} })[0];
  }

  /** Nothing, unless the line can be written again without loss. */
  #tryRow(line: string): Row | undefined {
    try {
      const sentence = this.#parse(line);
      if (this.#format !== 'jsonl') return { line, sentence };
      const { tokens, corrections } = JSON.parse(line) as Record<string, unknown>;
      if (!Array.isArray(tokens) || !tokens.every(isRecord)) return undefined;
      return { line, sentence, corrections: typeof corrections === 'number' ? corrections : undefined };
    } catch {
      return undefined;
    }
  }

  #unsuitable(line?: number): KiremeError {
    const formats = "spaced text, .pipe, .partial, or Kireme's own .jsonl";
    const cause = `the workbench cannot rewrite this file without loss; it changes only ${formats}, in UTF-8`;
    return new KiremeError(cause, { source: this.path, line });
  }

  async #read(): Promise<string> {
    try {
      return new TextDecoder('utf-8', { fatal: true }).decode(await readFile(this.path));
    } catch (error) {
      throw error instanceof TypeError ? this.#unsuitable() : fileError(error, this.path, 'read');
    }
  }

  async #currentStamp(): Promise<string> {
    try {
      const { ino, size, mtimeMs } = await stat(this.path);
      return `${ino} ${size} ${mtimeMs}`;
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return '';
      throw fileError(error, this.path, 'read');
    }
  }
}
