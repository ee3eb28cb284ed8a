/** The text of a document, and the way back from each of its characters to the file. */
import { isUnseen } from '../text/sentence.js';
import { splitSentences } from '../segment/sentences.js';

/** A file, or one record of it: a row of a table, a JSON object, or a document of a corpus. */
export interface DocumentInfo {
  /** The file's name. */
  readonly source: string;
  /** The id that the file gives the document. */
  readonly id?: string;
  /** The rest of its record, the attributes of its element, or its title and front matter. */
  readonly fields?: Readonly<Record<string, unknown>>;
}

/** A text that knows where it came from. */
export interface Traced {
  readonly text: string;
  /**
   * The map that `locate` reads. Each stretch of the text has four numbers: its offset in the text, and its line, column
   * and length in the file.
   */
  readonly runs?: readonly number[];
}

/** A paragraph, heading, cell or line of a document. It is plain data, so it can be stored as JSON. */
export interface Passage extends Traced {
  readonly document: DocumentInfo;
  /** The line of the file on which it starts, from 1. */
  readonly line: number;
  /** A treebank's id for the sentence. */
  readonly id?: string;
  /** A treebank's other comments, each with its `#`. */
  readonly comments?: readonly string[];
  /** How often it occurs, if it is a word of a file of counts. */
  readonly count?: number;
  /** The start and end of each piece of inline code. */
  readonly code?: readonly (readonly [number, number])[];
}

/** A stretch of a file. Lines and columns count from 1, columns are UTF-16 units, and `endColumn` is past the end. */
export interface SourceRange {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

const RUN = 4;

/** Where in `runs` the run that holds an offset starts. */
function runAt(runs: readonly number[], offset: number): number {
  let low = 0;
  for (let high = runs.length / RUN - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (runs[RUN * middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return RUN * low;
}

type Visit = (from: number, to: number, line: number, column: number, length: number) => void;

/** Visits the runs of a span, cut to fit it. A run that was written at another length, such as `&amp;`, stays whole. */
function visitRuns({ text, runs = [] }: Traced, start: number, end: number, visit: Visit): void {
  for (let run = runAt(runs, start); run < runs.length && runs[run] < end; run += RUN) {
    const runEnd = runs[run + RUN] ?? text.length;
    const from = Math.max(start, runs[run]);
    const to = Math.min(end, runEnd);
    if (runEnd - runs[run] === runs[run + 3])
      visit(from, to, runs[run + 1], runs[run + 2] + from - runs[run], to - from);
    else visit(from, to, runs[run + 1], runs[run + 2], runs[run + 3]);
  }
}

/** Where a span of a passage, such as a token, stands in its file. */
export function locate(passage: Passage, start: number, end: number): SourceRange {
  const { line, runs } = passage;
  // A passage without a map is a whole line of its file.
  if (!runs) return { line, column: start + 1, endLine: line, endColumn: end + 1 };
  let range: SourceRange | undefined;
  visitRuns(passage, start, end, (_from, _to, line, column, length) => {
    range = { line: range?.line ?? line, column: range?.column ?? column, endLine: line, endColumn: column + length };
  });
  return range ?? { line, column: 1, endLine: line, endColumn: 1 };
}

/** A pattern for the escapes of a format, which must be sticky, and what each one stands for. */
export interface Escapes {
  readonly pattern: RegExp;
  decode(escape: string): string;
}

/** Builds a text from parts of others, and keeps the place of each. */
export class TracedText implements Traced {
  text = '';
  readonly runs: number[] = [];

  /** Lines of a file, each with its line feed. */
  static ofLines(lines: readonly string[], firstLine = 1): TracedText {
    return new TracedText().addLines(lines, firstLine);
  }

  addLines(lines: readonly string[], firstLine: number): this {
    lines.forEach((text, index) => this.add(`${text}\n`, firstLine + index, 1, text.length + 1));
    return this;
  }

  /** Adds text that the file has at a place, in `length` units. */
  add(text: string, line: number, column: number, length: number): void {
    if (text === '') return;
    const { runs } = this;
    const last = runs.length - RUN;
    const isLiteral = text.length === length && this.text.length - runs[last] === runs[last + 3];
    if (isLiteral && runs[last + 1] === line && runs[last + 2] + runs[last + 3] === column) runs[last + 3] += length;
    else runs.push(this.text.length, line, column, length);
    this.text += text;
  }

  copy(source: Traced, start: number, end: number): this {
    visitRuns(source, start, end, (from, to, ...place) => this.add(source.text.slice(from, to), ...place));
    return this;
  }

  /** Adds text that stands for a span of the source, as a character does for its escape. */
  substitute(text: string, source: Traced, start: number, end: number): void {
    const from = Math.min(start, source.text.length - 1);
    let place: [number, number, number] | undefined;
    visitRuns(source, from, Math.max(end, from + 1), (_from, _to, line, column, length) => {
      place ??= [line, column, 0];
      if (line === place[0] && end > start) place[2] = column + length - place[1];
    });
    this.add(text, ...(place ?? [1, 1, 0]));
  }

  /** Adds the text that a parser read from a span of the source, by finding each of its characters there in turn. */
  align(text: string, source: Traced, start: number, end: number, escapes?: Escapes): this {
    const written = source.text;
    if (end - start === text.length && written.startsWith(text, start)) return this.copy(source, start, end);
    let index = 0;
    let matched = start;
    let at = start;
    while (at < end && index < text.length) {
      if (escapes) escapes.pattern.lastIndex = at;
      const escape = escapes?.pattern.exec(written)?.[0] ?? '';
      const meaning = escape === '' ? escape : (escapes?.decode(escape) ?? '');
      const isEscape = meaning !== escape && text.startsWith(meaning, index);
      if (!isEscape && written[at] === text[index]) {
        at++;
        index++;
        continue;
      }
      this.copy(source, matched, at);
      if (isEscape) this.substitute(meaning, source, at, at + escape.length);
      index += isEscape ? meaning.length : 0;
      matched = at += isEscape ? escape.length : 1;
    }
    this.copy(source, matched, at).substitute(text.slice(index), source, at, at);
    return this;
  }
}

/** A part of a passage, with its own line and map. */
export function slicePassage(passage: Passage, start: number, end: number): Passage {
  const { text, line } = passage;
  if (start === 0 && end === text.length) return passage;
  const { runs } = new TracedText().copy({ text, runs: passage.runs ?? [0, line, 1, text.length] }, start, end);
  const code = passage.code
    ?.filter(([from, to]) => from < end && to > start)
    .map(([from, to]) => [Math.max(from, start) - start, Math.min(to, end) - start] as const);
  return {
    ...passage,
    text: text.slice(start, end),
    line: runs[1] ?? line,
    runs,
    code: code?.length ? code : undefined,
  };
}

/** The text with something else in place of each piece of inline code. */
export function maskCode({ text, code = [] }: Passage, mask: (length: number) => string): string {
  let masked = '';
  let copied = 0;
  for (const [start, end] of code) {
    masked += text.slice(copied, start) + mask(end - start);
    copied = end;
  }
  return masked + text.slice(copied);
}

/** The start and end of each sentence, which cover the passage. A treebank's sentence stays one, and code ends none. */
export function sentenceSpans(passage: Passage): { start: number; end: number }[] {
  if (passage.id !== undefined || passage.comments) return [{ start: 0, end: passage.text.length }];
  return splitSentences(maskCode(passage, (length) => 'X'.repeat(length)));
}

/** The sentences of a passage, without the whitespace around them. */
export function sentencesOf(passage: Passage): Passage[] {
  return sentenceSpans(passage).flatMap(({ start, end }) => {
    const text = passage.text.slice(start, end);
    if (isUnseen(text)) return [];
    return slicePassage(passage, end - text.trimStart().length, start + text.trimEnd().length);
  });
}

/** Takes a file's lines a batch at a time, and gives what is complete so far. */
export interface LineReader<Item = Passage> {
  read(lines: readonly string[]): readonly Item[];
  end(): readonly Item[];
}

/** A reader for a format that can only be parsed whole. */
export function wholeReader<Item>(
  parse: (lines: string[]) => readonly Item[],
  check: (lineCount: number, length: number) => void,
): LineReader<Item> {
  const held: string[] = [];
  let length = 0;
  return {
    read(lines) {
      for (const line of lines) length += line.length + 1;
      for (const line of lines) held.push(line);
      check(held.length, length);
      return [];
    },
    end: () => parse(held),
  };
}
