import { createRandom, DEFAULT_SEED } from '../support/random.js';
import { checkpoint, type TaskOptions } from '../support/task.js';
import { CLASS, classOf, EDGE, isSpace } from '../text/characters.js';
import { normalizeInto } from '../text/normalize.js';
import { EvenChooser, lengthOf, PIECE_LENGTH, pieceEnd } from './sample.js';

/** Stands for whitespace and line ends. */
export const END = 0;

/** Normalised text with its characters numbered densely, so that most texts take two bytes a character. */
export interface SymbolText {
  /** It starts and finishes with `END`. */
  readonly symbols: Uint16Array | Uint32Array;
  /** By symbol. */
  readonly codePoints: readonly number[];
  readonly counts: Uint32Array;
  readonly isBreak: Uint8Array;
}

const LINES_BETWEEN_CHECKPOINTS = 4096;
/** The share of a full text that stays when room is made. */
const THINNING = 3 / 4;

/** Turns lines into symbols as they come. Past its capacity, it holds an even sample of them. */
export class SymbolTextBuilder {
  private symbols: Uint16Array | Uint32Array;
  private size = 1;
  private readonly symbolOf = new Int32Array(EDGE).fill(-1);
  private readonly codePoints = [EDGE];
  private normalized = new Int32Array(0);
  private readonly chooser = new EvenChooser(1);
  /** Even steps would fall in with the ends that an earlier thinning left. */
  private readonly random = createRandom(DEFAULT_SEED);

  /** `capacity` counts characters and line ends. Pages that are never written take no memory. */
  constructor(capacity: number) {
    this.symbols = new Uint16Array(capacity + 1);
  }

  /** Of the text so far, the share that is held. */
  get share(): number {
    return this.chooser.share;
  }

  add(lines: readonly string[]): void {
    for (const line of lines) {
      if (this.share === 1 && this.size + line.length < this.symbols.length) {
        this.append(line);
        continue;
      }
      if (this.share === 1) this.thin();
      for (let start = 0, end; start < line.length; start = end) {
        end = pieceEnd(line, start);
        while (this.size + end - start >= this.symbols.length) this.thin();
        if (this.chooser.chooses()) this.append(line.slice(start, end));
      }
    }
  }

  private append(line: string): void {
    if (this.normalized.length < line.length) this.normalized = new Int32Array(line.length);
    const { symbolOf, codePoints, normalized } = this;
    let { symbols, size } = this;
    const length = normalizeInto(line, normalized);
    for (let index = 0; index < length; index++) {
      const codePoint = normalized[index];
      if (symbolOf[codePoint] < 0) {
        symbolOf[codePoint] = isSpace(codePoint) ? END : codePoints.push(codePoint) - 1;
        if (symbolOf[codePoint] === 2 ** 16) symbols = this.symbols = new Uint32Array(symbols);
      }
      symbols[size++] = symbolOf[codePoint];
    }
    symbols[size] = END;
    this.size = size + 1;
  }

  /** Drops some of the runs between ends. A long run goes in pieces, and a dropped piece leaves an end behind. */
  private thin(): void {
    const { symbols, size } = this;
    let kept = 1;
    for (let start = 1, end; start < size; start = end) {
      end = start + 1;
      while (symbols[end - 1] !== END && end - start < PIECE_LENGTH) end++;
      if (this.random() < THINNING) for (let at = start; at < end; at++) symbols[kept++] = symbols[at];
      else if (symbols[kept - 1] !== END) symbols[kept++] = END;
    }
    this.size = kept;
    this.chooser.share *= THINNING;
  }

  finish(): SymbolText {
    const { symbols, size, codePoints } = this;
    const counts = new Uint32Array(codePoints.length);
    for (let index = 0; index < size; index++) counts[symbols[index]]++;
    const isBreak = Uint8Array.from(codePoints, (code) => Number(code === EDGE || classOf(code) === CLASS.punctuation));
    return { symbols: symbols.subarray(0, size), codePoints, counts, isBreak };
  }
}

export async function toSymbolText(lines: readonly string[], task: TaskOptions): Promise<SymbolText> {
  const builder = new SymbolTextBuilder(lengthOf(lines) + lines.length);
  for (let line = 0; line < lines.length; line += LINES_BETWEEN_CHECKPOINTS) {
    await checkpoint(task, 'normalising raw text', line, lines.length);
    builder.add(lines.slice(line, line + LINES_BETWEEN_CHECKPOINTS));
  }
  return builder.finish();
}
