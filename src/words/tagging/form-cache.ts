import { doubled } from '../../support/arrays.js';

/** A slot holds a value, and its form's hash, length and place among the spellings. */
const SLOT = 4;
const FIRST_SLOTS = 2 ** 12;

/** A number for each form met so far, found straight from a span. Most words recur, and this is far smaller than a lexicon. */
export class FormCache {
  /** The value of the slot that `slotOf` gave is at that index, and starts as 0. */
  slots = new Int32Array(SLOT * FIRST_SLOTS);
  size = 0;
  private spellings = new Int32Array(FIRST_SLOTS);
  private spellingsEnd = 0;

  /** The slot of a span's form, made if it is new. It is good until the next call. */
  slotOf(codePoints: Int32Array, start: number, end: number): number {
    const { slots, spellings } = this;
    const length = end - start;
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ codePoints[at], 0x9e3779b1) ^ (hash >>> 15);
    for (let slot = this.home(hash); slots[slot + 2] !== 0; slot = (slot + SLOT) & (slots.length - 1)) {
      if (slots[slot + 1] !== hash || slots[slot + 2] !== length) continue;
      let same = 0;
      while (same < length && spellings[slots[slot + 3] + same] === codePoints[start + same]) same++;
      if (same === length) return slot;
    }
    return this.add(hash, codePoints, start, end);
  }

  private home(hash: number): number {
    return (hash >>> 6) & (this.slots.length - SLOT);
  }

  private place(value: number, hash: number, length: number, spelling: number): number {
    const { slots } = this;
    let slot = this.home(hash);
    while (slots[slot + 2] !== 0) slot = (slot + SLOT) & (slots.length - 1);
    slots[slot] = value;
    slots[slot + 1] = hash;
    slots[slot + 2] = length;
    slots[slot + 3] = spelling;
    return slot;
  }

  private add(hash: number, codePoints: Int32Array, start: number, end: number): number {
    if (++this.size * 2 * SLOT > this.slots.length) {
      const old = this.slots;
      this.slots = new Int32Array(2 * old.length);
      for (let slot = 0; slot < old.length; slot += SLOT) {
        if (old[slot + 2] !== 0) this.place(old[slot], old[slot + 1], old[slot + 2], old[slot + 3]);
      }
    }
    while (this.spellingsEnd + end - start > this.spellings.length) this.spellings = doubled(this.spellings);
    const spelling = this.spellingsEnd;
    for (let at = start; at < end; at++) this.spellings[this.spellingsEnd++] = codePoints[at];
    return this.place(0, hash, end - start, spelling);
  }
}
