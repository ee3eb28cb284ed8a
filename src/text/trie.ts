import { codePointAt } from './characters.js';

/**
 * Gives each string of symbols a dense number, so that its data can live in typed arrays. A node's number is
 * greater than its parent's. It is plain data, and survives being posted to a worker.
 */
export interface Trie {
  size: number;
  /** By node. These may be longer than `size`, and are replaced when the trie grows. */
  parents: Int32Array;
  symbols: Int32Array;
  /** Open addressing from parent and symbol to node; 0 is a free slot. */
  slots: Int32Array;
}

/** The empty string. */
export const ROOT = 0;
export const ABSENT = -1;

export function createTrie(expectedSize = 8): Trie {
  const capacity = 2 ** Math.ceil(Math.log2(Math.max(8, expectedSize + 1)));
  return {
    size: 1,
    parents: new Int32Array(capacity),
    symbols: new Int32Array(capacity),
    slots: new Int32Array(2 * capacity),
  };
}

function hashOf(parent: number, symbol: number): number {
  const mixed = Math.imul(parent, 0x9e3779b1) + Math.imul(symbol, 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

/** The slot that holds a child, or the free one where it would go. */
function slotOf({ slots, parents, symbols }: Trie, parent: number, symbol: number): number {
  const mask = slots.length - 1;
  let slot = hashOf(parent, symbol) & mask;
  for (let node = slots[slot]; node !== 0; node = slots[slot]) {
    if (parents[node] === parent && symbols[node] === symbol) break;
    slot = (slot + 1) & mask;
  }
  return slot;
}

/** Makes room for so many nodes in all, at once. */
export function reserve(trie: Trie, size: number): void {
  if (size < trie.parents.length) return;
  const larger = createTrie(size);
  larger.parents.set(trie.parents);
  larger.symbols.set(trie.symbols);
  Object.assign(trie, larger, { size: trie.size });
  for (let node = 1; node < trie.size; node++) trie.slots[slotOf(trie, trie.parents[node], trie.symbols[node])] = node;
}

/** The node one symbol on, or `ABSENT`. The child of `ABSENT` is `ABSENT`. */
export function childOf(trie: Trie, parent: number, symbol: number): number {
  return trie.slots[slotOf(trie, parent, symbol)] || ABSENT;
}

/** The node one symbol on, made if it is new. */
export function addChild(trie: Trie, parent: number, symbol: number): number {
  if (trie.size === trie.parents.length) reserve(trie, trie.size);
  const slot = slotOf(trie, parent, symbol);
  if (trie.slots[slot] === 0) {
    trie.parents[trie.size] = parent;
    trie.symbols[trie.size] = symbol;
    trie.slots[slot] = trie.size++;
  }
  return trie.slots[slot];
}

export function findSpan(trie: Trie, symbols: ArrayLike<number>, start = 0, end = symbols.length): number {
  let node = ROOT;
  for (let index = start; index < end && node !== ABSENT; index++) node = childOf(trie, node, symbols[index]);
  return node;
}

/** Common-prefix search from each position: visits every span of a text that is in the trie. */
export function forEachOccurrence(
  trie: Trie,
  text: Int32Array,
  visit: (node: number, start: number, end: number) => void,
): void {
  for (let start = 0; start < text.length; start++) {
    for (let end = start + 1, node = ROOT; end <= text.length; end++) {
      node = childOf(trie, node, text[end - 1]);
      if (node === ABSENT) break;
      visit(node, start, end);
    }
  }
}

let matches = new Int32Array(0);
let starts = new Int32Array(0);
let guesses = new Int32Array(0);

/**
 * For each position, the node of the longest string, up to `maxLength`, that starts there. The next call overwrites
 * the result. All the walks take each step together, in loops without branches, so that their cache misses overlap.
 */
export function longestMatches(trie: Trie, text: Int32Array, maxLength: number): Int32Array {
  const count = text.length;
  if (matches.length < count) [matches, starts, guesses] = [0, 1, 2].map(() => new Int32Array(2 * count));
  return walkTogether(trie, text, maxLength, matches, starts, guesses);
}

function walkTogether(
  trie: Trie,
  text: Int32Array,
  maxLength: number,
  nodes: Int32Array,
  starts: Int32Array,
  guesses: Int32Array,
): Int32Array {
  const { slots, parents, symbols } = trie;
  const mask = slots.length - 1;
  const count = text.length;
  for (let start = 0; start < count; start++) {
    starts[start] = start;
    nodes[start] = ROOT;
  }
  for (let depth = 0, walking = count; walking > 0 && depth < maxLength; depth++) {
    if (starts[walking - 1] + depth === count) walking--;
    for (let walk = 0; walk < walking; walk++) {
      guesses[walk] = slots[hashOf(nodes[starts[walk]], text[starts[walk] + depth]) & mask];
    }
    // A guess that is another node, whose hash collides, turns negative.
    for (let walk = 0; walk < walking; walk++) {
      const guess = guesses[walk];
      const difference = (parents[guess] ^ nodes[starts[walk]]) | (symbols[guess] ^ text[starts[walk] + depth]);
      guesses[walk] = guess | (((difference | -difference) & -guess) >> 31);
    }
    let kept = 0;
    for (let walk = 0; walk < walking; walk++) {
      const start = starts[walk];
      const child = guesses[walk] < 0 ? slots[slotOf(trie, nodes[start], text[start + depth])] : guesses[walk];
      if (child === 0) continue;
      nodes[start] = child;
      starts[kept++] = start;
    }
    walking = kept;
  }
  return nodes;
}

export function addSpan(trie: Trie, symbols: ArrayLike<number>, start = 0, end = symbols.length): number {
  let node = ROOT;
  for (let index = start; index < end; index++) node = addChild(trie, node, symbols[index]);
  return node;
}

/** Adds a string's code points as they are; normalise it first if the trie is of normalised text. */
export function addString(trie: Trie, text: string): number {
  let node = ROOT;
  for (let index = 0; index < text.length; index++) {
    const codePoint = codePointAt(text, index);
    node = addChild(trie, node, codePoint);
    if (codePoint > 0xffff) index++;
  }
  return node;
}

/** Writes a node's symbols at the start of `symbols`, and returns how many there are. */
export function spell(trie: Trie, node: number, symbols: Int32Array | number[]): number {
  let length = 0;
  for (let at = node; at !== ROOT; at = trie.parents[at]) length++;
  for (let at = node, index = length; at !== ROOT; at = trie.parents[at]) symbols[--index] = trie.symbols[at];
  return length;
}
