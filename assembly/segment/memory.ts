// A line's characters are numbered from 1. Numbers 0 and length + 1 are the edges.

export const CUT: u32 = 1;
export const JOIN: u32 = 2;
/** Added to the mark of a gap that held whitespace. */
export const SPACED: u32 = 4;
export const MAX_PATTERN_LENGTH = 32;
export const EDGE_ID: u16 = 1;

/** The base and the row have 24 bits each. The fields lie so that vectors of 32 bits can take them apart. */
export function slotOf(label: u32, base: u32, row: u32): u64 {
  return u64((base >>> 8) | (label << 16)) | (u64(row | (base << 24)) << 32);
}

export function rowOf(slot: u64): u32 {
  return u32(slot >>> 32) & 0xffffff;
}

/** For each UTF-16 unit, what `describe` said of it, or 0. */
export let descriptions: usize = 0;
/** For each two kinds of character, at `first << 7 | second`, the mark of the gap between them. */
export let pairs: usize = 0;
/** The double array, whose slots `slotOf` makes. */
export let slots: usize = 0;
/** A row for each run of classes, and the bits of the run that count. */
export let classRows: usize = 0;
export let classMask: u32 = 0;
/** Room for one block of matching: each search's row and then its base, and the vectors of searches that go on. */
export let matches: usize = 0;
export let active: usize = 0;

/** For each character: its id in the model's alphabet (u16), class (u8) and offset in the input (u32). */
export let ids: usize = 0;
export let classes: usize = 0;
export let offsets: usize = 0;
/** For a character after whitespace, where that starts (u32). */
export let spaceStarts: usize = 0;
/** For the gap before each character: its mark (u8), its score beside the single score (2 i16), its decision (u8). */
export let marks: usize = 0;
export let scores: usize = 0;
export let cuts: usize = 0;

export function setModel(
  descriptionsAt: usize,
  pairsAt: usize,
  slotsAt: usize,
  classRowsAt: usize,
  classBits: u32,
  matchesAt: usize,
  activeAt: usize,
): void {
  descriptions = descriptionsAt;
  pairs = pairsAt;
  slots = slotsAt;
  classRows = classRowsAt;
  classMask = classBits;
  matches = matchesAt;
  active = activeAt;
}

export function setLine(
  idsAt: usize,
  classesAt: usize,
  offsetsAt: usize,
  marksAt: usize,
  scoresAt: usize,
  cutsAt: usize,
  spaceStartsAt: usize,
): void {
  ids = idsAt;
  classes = classesAt;
  offsets = offsetsAt;
  marks = marksAt;
  scores = scoresAt;
  cuts = cutsAt;
  spaceStarts = spaceStartsAt;
}
