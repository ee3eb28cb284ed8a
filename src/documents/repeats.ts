/** Headers, footers and menus, which a folder repeats in every document and which should count once. */
import { isBlank } from '../text/sentence.js';
import type { DocumentInfo, LineReader, Passage } from './passage.js';

/** How many lines at each end of a page of plain text may be its header or footer. */
const EDGE_LINES = 3;
/** Boilerplate is met early, so the table stops growing here. */
const MOST_REMEMBERED = 2 ** 20;

/** A line this long that comes this often among lines that differ was put there by a program. */
const BOILERPLATE = { length: 8, count: 10, distinctShare: 0.8 };

/** The headers and footers of a file that was joined from many, as its first lines show them. */
export function findBoilerplate(lines: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const line of lines) if (!isBlank(line)) counts.set(line, (counts.get(line) ?? 0) + 1);
  const found = [...counts].filter(
    ([line, count]) => count >= BOILERPLATE.count && line.trim().length >= BOILERPLATE.length,
  );
  for (const [line] of found) counts.delete(line);
  const others = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const isVaried = counts.size >= Math.max(BOILERPLATE.count, found.length / 4, BOILERPLATE.distinctShare * others);
  return isVaried ? found.map(([line]) => line) : [];
}

/** Gives each of some lines only the first time. */
export function onlyOnce(reader: LineReader, lines: readonly string[]): LineReader {
  const wasSeen = new Map(lines.map((line) => [line, false]));
  return filtered(reader, ({ text }) => {
    const isRepeated = wasSeen.get(text);
    if (isRepeated === false) wasSeen.set(text, true);
    return !isRepeated;
  });
}

function filtered(reader: LineReader, keep: (passage: Passage) => boolean): LineReader {
  return { read: (lines) => reader.read(lines).filter(keep), end: () => reader.end().filter(keep) };
}

/** 53 bits, so that a text need not be kept, and two texts almost never collide. */
function hashOf(text: string): number {
  let [low, high] = [0x811c9dc5, text.length];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ text.charCodeAt(at), 0x5bd1e995);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Remembers the passages of the files of one input. */
export class Repeats {
  /** The number of the page on which each text was first seen. */
  private readonly firstPages = new Map<number, number>();
  private page = 0;

  constructor(readonly hasManyFiles: boolean) {}

  private isRepeated(text: string): boolean {
    const hash = hashOf(text);
    const first = this.firstPages.get(hash);
    if (first === undefined && this.firstPages.size < MOST_REMEMBERED) this.firstPages.set(hash, this.page);
    return first !== undefined && first !== this.page;
  }

  /** In markup, a menu may stand anywhere, so every passage that an earlier document had is left out. */
  inMarkup(reader: LineReader): LineReader {
    let current: DocumentInfo | undefined;
    const isNew = ({ text, document }: Passage): boolean => {
      if (document !== current) this.page++;
      current = document;
      return !this.isRepeated(text);
    };
    return filtered(reader, isNew);
  }

  /**
   * In plain text, people repeat themselves, so only the lines at the edges of a page are left out. A page is a file,
   * or what lies between form feeds, and there the page's number may differ.
   */
  inText(reader: LineReader, isPaged: boolean): LineReader {
    /** The lines that may yet turn out to be the last of their page. */
    const held: Passage[] = [];
    let heldFilled = 0;
    let filled = 0;
    const isNew = ({ text }: Passage): boolean =>
      isBlank(text) || !this.isRepeated(isPaged ? text.trim().replace(/[\d０-９]+/g, '0') : text.trim());
    const endPage = (): Passage[] => {
      // One line alone is neither a header nor a footer.
      const rest = filled > 1 ? held.splice(0).filter(isNew) : held.splice(0);
      heldFilled = filled = 0;
      this.page++;
      return rest;
    };
    const take = (passages: readonly Passage[]): Passage[] => {
      const done: Passage[] = [];
      for (const passage of passages) {
        if (passage.text.startsWith('\f')) for (const line of endPage()) done.push(line);
        held.push(passage);
        if (isBlank(passage.text)) continue;
        filled++;
        if (++heldFilled <= EDGE_LINES) continue;
        heldFilled--;
        const oldest = held.splice(0, held.findIndex(({ text }) => !isBlank(text)) + 1);
        for (const line of oldest) if (filled > 2 * EDGE_LINES || isNew(line)) done.push(line);
      }
      return done;
    };
    this.page++;
    return { read: (lines) => take(reader.read(lines)), end: () => take(reader.end()).concat(endPage()) };
  }
}
