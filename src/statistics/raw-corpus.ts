// Raw text as training holds it: read once, in bounded memory.
import { readSection, type ModelFile } from '../model/model-file.js';
import { KiremeError } from '../support/errors.js';
import { checkpoint, type TaskOptions } from '../support/task.js';
import { lengthOf, sampleEvenly, StreamSample } from './sample.js';
import { checkBudget, DEFAULT_MEMORY_BUDGET } from './collect.js';
import { SymbolTextBuilder, type SymbolText } from './symbol-text.js';

/** The most raw text that is held as lines, in UTF-16 units. */
export const SAMPLE_LENGTH = 16_000_000;
export const TEXT_SECTION = 'text';
export const STATISTICS_SECTION = 'statistics';
/** Of the memory budget: two bytes hold a character, and the rest go to sorting and to the n-grams. */
const BYTES_PER_COUNTED_CHARACTER = 12;
/** The suffix array's positions are 32-bit. */
const MOST_COUNTED = 2 ** 31 - 2;
const LINES_BETWEEN_CHECKPOINTS = 4096;
/** A batch is this share of the sample's length. */
const BATCH_SHARE = 1 / 64;

/** Lines, or a model of words from `induce`. */
export type RawPart = readonly string[] | ModelFile;

export interface RawCorpus {
  /** Lines from all through the text, up to `SAMPLE_LENGTH`. */
  readonly sample: readonly string[];
  /** Of the whole text, and of the part of it that the statistics will cover. */
  readonly length: number;
  readonly countedLength: number;
  /** The text that is still to be counted, and the models that hold the counts of theirs. */
  readonly uncounted: readonly string[] | SymbolText;
  readonly counted: readonly ModelFile[];
  /** The model that is the only part, whose lexicon therefore serves. */
  readonly only?: ModelFile;
}

export function checkHoldsText(file: ModelFile): void {
  if (file.kind !== 'mdl' && file.kind !== 'entropy') {
    throw new KiremeError(`a model of kind ${file.kind} cannot stand in for raw text; give the text itself`);
  }
  if (!file.sections.has(TEXT_SECTION)) {
    throw new KiremeError(
      'the model was saved without its text (`keepText: false`), so nothing more can be learned from it',
    );
  }
}

/** The raw lines that a model from `induce` holds. */
export function storedLines(file: ModelFile): readonly string[] {
  checkHoldsText(file);
  return readSection(file, TEXT_SECTION).strings();
}

/** How many characters of a stream are counted within a budget. */
export function mostCounted(memoryBudget = DEFAULT_MEMORY_BUDGET): number {
  return Math.min(MOST_COUNTED, Math.floor(memoryBudget / BYTES_PER_COUNTED_CHARACTER));
}

/** Holds lines while they are few, and then a sample of them, and as many as the budget allows as symbols. */
class TextReader {
  length = 0;
  readonly sample: StreamSample;
  symbols?: SymbolTextBuilder;
  private batch: string[] = [];
  private batchLength = 0;

  constructor(
    private readonly memoryBudget: number,
    private readonly sampleLength: number,
  ) {
    this.sample = new StreamSample(sampleLength);
  }

  /** Lines go on in batches of its own, so that the samples do not depend on how a pipe happened to deliver them. */
  add(lines: readonly string[]): void {
    for (const line of lines) {
      this.batch.push(line);
      this.batchLength += line.length + 1;
      if (this.batchLength >= BATCH_SHARE * this.sampleLength) this.flush();
    }
  }

  flush(): void {
    const lines = this.batch;
    [this.batch, this.batchLength] = [[], 0];
    if (!this.symbols && this.sample.isFull) {
      checkBudget(BYTES_PER_COUNTED_CHARACTER * this.sampleLength, this.memoryBudget);
      this.symbols = new SymbolTextBuilder(mostCounted(this.memoryBudget));
      this.symbols.add(this.sample.lines);
    }
    this.symbols?.add(lines);
    this.sample.add(lines);
    this.length += lengthOf(lines);
  }
}

function statedLength({ settings: { characters } }: ModelFile): number {
  return typeof characters === 'number' && characters > 0 ? characters : SAMPLE_LENGTH;
}

export async function readRawCorpus(
  parts: AsyncIterable<RawPart> | Iterable<RawPart>,
  {
    memoryBudget = DEFAULT_MEMORY_BUDGET,
    sampleLength = SAMPLE_LENGTH,
  }: { memoryBudget?: number; sampleLength?: number },
  task: TaskOptions = {},
): Promise<RawCorpus> {
  const reader = new TextReader(memoryBudget, sampleLength);
  const counted: ModelFile[] = [];
  let only: ModelFile | undefined;
  let partCount = 0;
  for await (const part of parts) {
    const isModel = 'kind' in part;
    only = partCount++ === 0 && isModel ? part : undefined;
    if (isModel && part.sections.has(STATISTICS_SECTION)) {
      counted.push(part);
      continue;
    }
    const lines = isModel ? storedLines(part) : part;
    for (let line = 0; line < lines.length; line += LINES_BETWEEN_CHECKPOINTS) {
      await checkpoint(task, 'reading raw text');
      reader.add(lines.slice(line, line + LINES_BETWEEN_CHECKPOINTS));
    }
  }
  reader.flush();
  const storedLength = counted.reduce((sum, file) => sum + statedLength(file), 0);
  const length = reader.length + storedLength;
  // Each part has its share of the sample, however much of its text is at hand.
  const shareOf = (lines: readonly string[], own: number): readonly string[] =>
    sampleEvenly(lines, own === length ? sampleLength : (sampleLength * own) / length);
  return {
    sample: shareOf(reader.sample.lines, reader.length).concat(
      ...counted.map((file) => shareOf(storedLines(file), statedLength(file))),
    ),
    length,
    countedLength: storedLength + reader.length * (reader.symbols?.share ?? 1),
    uncounted: reader.symbols?.finish() ?? reader.sample.lines,
    counted,
    only,
  };
}
