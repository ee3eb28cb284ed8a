/** A longer line is sampled in pieces, so that a text of few lines is thinned like any other. */
export const PIECE_LENGTH = 4096;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export function lengthOf(lines: readonly string[]): number {
  return lines.reduce((sum, line) => sum + line.length, 0);
}

export function pieceEnd(line: string, start: number): number {
  const end = Math.min(line.length, start + PIECE_LENGTH);
  const splitsPair = (line.codePointAt(end - 1) as number) > 0xffff;
  return splitsPair ? end + 1 : end;
}

/** Chooses a share of some items. An irrational step spreads the choices evenly, and falls in with no period. */
export class EvenChooser {
  private phase = 0;

  constructor(public share: number) {}

  chooses(): boolean {
    const isChosen = this.phase < this.share;
    this.phase += GOLDEN_RATIO;
    if (this.phase >= 1) this.phase--;
    return isChosen;
  }

  /** The chosen pieces of lines, as far as they fit in `room`. */
  among(lines: readonly string[], room = Infinity): readonly string[] {
    if (this.share >= 1) return lines;
    const chosen: string[] = [];
    for (const line of lines) {
      for (let start = 0, end; start < line.length; start = end) {
        end = pieceEnd(line, start);
        if (!this.chooses() || end - start > room) continue;
        chosen.push(line.slice(start, end));
        room -= end - start;
      }
    }
    return chosen;
  }
}

/** Lines from all through a text, at most `limit` UTF-16 units in all. A text within the limit comes back as it is. */
export function sampleEvenly(lines: readonly string[], limit: number): readonly string[] {
  const total = lengthOf(lines);
  return total <= limit ? lines : new EvenChooser(limit / total).among(lines, limit);
}

/** What holding a line costs besides its text, in UTF-16 units. */
const LINE_OVERHEAD = 16;
/** Lines too short to be worth their overhead are held only up to so many times the limit. */
const MOST_OVERHEAD = 4;

/** As `sampleEvenly`, for a text that comes in batches and whose length is not known. It holds twice the limit. */
export class StreamSample {
  /** Until `isThinned`, the whole text. */
  lines: string[] = [];
  private length = 0;
  private readonly chooser = new EvenChooser(1);

  constructor(private readonly limit: number) {}

  get isThinned(): boolean {
    return this.chooser.share < 1;
  }

  get isFull(): boolean {
    return this.length > 2 * this.limit || LINE_OVERHEAD * this.lines.length > MOST_OVERHEAD * this.limit;
  }

  add(lines: readonly string[]): void {
    while (this.isFull) {
      const held = this.lines;
      [this.lines, this.length] = [[], 0];
      this.chooser.share /= 2;
      this.hold(new EvenChooser(1 / 2).among(held));
    }
    this.hold(this.chooser.among(lines));
  }

  private hold(lines: readonly string[]): void {
    // A line cut from a batch keeps the whole batch alive, and a copy does not.
    for (const line of this.isThinned ? structuredClone(lines) : lines) this.lines.push(line);
    this.length += lengthOf(lines);
  }

  finish(): readonly string[] {
    return sampleEvenly(this.lines, this.limit);
  }
}
