import { doubled } from '../../support/arrays.js';

/** A set of small integers that grows as needed, and can be read 32 at a time. */
class Bits {
  private words = new Int32Array(4096);

  add(index: number): void {
    while (index >> 5 >= this.words.length - 1) this.words = doubled(this.words);
    this.words[index >> 5] |= 1 << index;
  }

  /** Bit k tells whether `index + k` is in the set. */
  from(index: number): number {
    const word = index >> 5;
    if (word >= this.words.length - 1) return 0;
    return (this.words[word] >>> index) | ((this.words[word + 1] << 1) << ~index);
  }
}

/**
 * Gives each inner node of a breadth-first tree its own base, such that no two children share a slot, which is the
 * parent's base plus the child's label. Bases are distinct so that a slot need only hold its label.
 */
export function assignBases(parents: Int32Array, labels: Uint16Array): Int32Array {
  const bases = new Int32Array(parents.length);
  const slots = new Bits();
  const taken = new Bits();
  // Nodes with about as many children fit about the same holes, so each kind searches on from its last place.
  const lastPlaces = new Int32Array(64);
  for (let first = 1, end = 1; first < parents.length; first = end) {
    while (parents[end] === parents[first]) end++;
    const kind = Math.floor(3 * Math.log2(end - first));
    let base = parents[first] === 0 ? 0 : Math.max(1, lastPlaces[kind]);
    for (; ; base += 32) {
      let blocked = taken.from(base);
      for (let child = first; child < end && blocked !== -1; child++) blocked |= slots.from(base + labels[child]);
      if (blocked === -1) continue;
      base += 31 - Math.clz32(~blocked & (blocked + 1));
      break;
    }
    lastPlaces[kind] = Math.max(lastPlaces[kind], base);
    bases[parents[first]] = base;
    taken.add(base);
    for (let child = first; child < end; child++) slots.add(base + labels[child]);
  }
  return bases;
}
