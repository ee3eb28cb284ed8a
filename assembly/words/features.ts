// Sums the weights of the features that depend on a word's place. src/words/tagging/features.ts defines them.
import { allocate, Candidate, classOf, CODE_POINT, SPACED } from './memory';

/** The weights are followed by their own start again, so that a tag can be added to a finished index, and by zeros. */
let weights: usize = 0;
let mask: u32 = 0;
let zeros: usize = 0;

/** Returns where the host is to put `count + tags` weights. */
export function allocateWeights(count: u32, tags: u32): usize {
  weights = allocate(count + tags);
  mask = count - 1;
  zeros = allocate(tags);
  return weights;
}

function mix(hash: v128, value: v128): v128 {
  const mixed = i32x4.mul(v128.xor(hash, value), i32x4.splat(0x9e3779b1));
  const spread = i32x4.mul(v128.xor(mixed, i32x4.shr_u(mixed, 15)), i32x4.splat(0x85ebca6b));
  return v128.xor(spread, i32x4.shr_u(mixed, 13));
}

/** The hashes of four features, from each one's template and values. */
function hashesOf(templates: v128, firsts: v128, seconds: v128): v128 {
  const seeds = i32x4.mul(templates, i32x4.splat(0x632be5ab));
  return mix(mix(seeds, firsts), i32x4.mul(seconds, i32x4.splat(0x3c6ef373)));
}

/** The addresses of their weights, or of zeros in the lanes where `present` is 0. */
function addressesOf(hashes: v128, present: v128): v128 {
  const addresses = i32x4.add(v128.and(hashes, i32x4.splat(mask)), i32x4.splat(i32(weights)));
  return v128.bitselect(i32x4.splat(i32(zeros)), addresses, i32x4.eq(present, i32x4.splat(0)));
}

/** Whether whitespace stands on either side of a span. */
export function isSpaced(first: usize, next: usize): bool {
  return ((load<u32>(first) | load<u32>(next)) & SPACED) != 0;
}

/** Stores the addresses of ten features' weights for tag 0. The last two are there only if the span `isSpaced`. */
export function listContext(list: usize, first: usize, next: usize, form: i32): void {
  const before = load<u32>(first - 4);
  const after = load<u32>(next);
  const classes = (classOf(before) << 4) | classOf(after);
  const outerClasses = (classOf(load<u32>(first)) << 4) | classOf(load<u32>(next - 4));
  const codePoints = i32x4.splat(CODE_POINT);
  const near = v128.and(i32x4(before, after, before, after), codePoints);
  const far = v128.and(i32x4(0, 0, load<u32>(first - 8), load<u32>(next, 4)), codePoints);
  v128.store(list, addressesOf(hashesOf(i32x4(30, 31, 32, 33), near, far), codePoints));
  const firsts = i32x4.replace_lane(i32x4.splat(form), 0, classes);
  const seconds = v128.and(i32x4(outerClasses, before, after, classes), codePoints);
  const hashes = hashesOf(i32x4(34, 35, 36, 37), firsts, seconds);
  v128.store(list, addressesOf(hashes, i32x4.replace_lane(firsts, 0, 1)), 16);
  if (!isSpaced(first, next)) return;
  const spacing = i32((load<u32>(first) & SPACED) != 0) | (i32((after & SPACED) != 0) << 1);
  const values = i32x4(spacing, form, 0, 0);
  const addresses = addressesOf(hashesOf(i32x4(50, 51, 0, 0), values, i32x4(0, spacing, 0, 0)), values);
  store<i64>(list, i64x2.extract_lane(addresses, 0), 32);
}

function sumAt(addresses: v128): i32 {
  return (
    i32(load<i8>(i32x4.extract_lane(addresses, 0))) +
    load<i8>(i32x4.extract_lane(addresses, 1)) +
    load<i8>(i32x4.extract_lane(addresses, 2)) +
    load<i8>(i32x4.extract_lane(addresses, 3))
  );
}

export function contextScore(list: usize, tag: i32, isSpaced: bool): i32 {
  let sum = 0;
  if (isSpaced) sum = i32(load<i8>(load<usize>(list, 32) + tag)) + load<i8>(load<usize>(list, 36) + tag);
  return (
    sum +
    load<i8>(load<usize>(list, 0) + tag) +
    load<i8>(load<usize>(list, 4) + tag) +
    load<i8>(load<usize>(list, 8) + tag) +
    load<i8>(load<usize>(list, 12) + tag) +
    load<i8>(load<usize>(list, 16) + tag) +
    load<i8>(load<usize>(list, 20) + tag) +
    load<i8>(load<usize>(list, 24) + tag) +
    load<i8>(load<usize>(list, 28) + tag)
  );
}

export function readingScore(candidate: Candidate, first: usize, next: usize): i32 {
  const reading = candidate.reading;
  const sound: u32 = candidate.sound;
  const before = classOf(load<u32>(first - 4));
  const after = classOf(load<u32>(next));
  let sum = 0;
  if (reading) {
    const readings = i32x4.splat(reading);
    const around = i32x4(load<u32>(first - 4) & CODE_POINT, load<u32>(next) & CODE_POINT, before, after);
    const hashes = hashesOf(i32x4(38, 39, 40, 41), readings, around);
    sum = sumAt(addressesOf(hashes, readings));
  }
  if (!sound) return sum;
  const own = classOf(load<u32>(first));
  const compounding = i32(before == own) | (i32(after == own) << 1);
  const firsts = i32x4.replace_lane(i32x4.splat(sound >>> 16), 2, sound & 0xffff);
  const seconds = i32x4((before << 4) | after, compounding, before, 0);
  const hashes = hashesOf(i32x4(42, 43, 44, 45), firsts, seconds);
  const tagged = i32x4.add(hashes, i32x4(0, 0, 0, candidate.tag));
  sum += sumAt(addressesOf(tagged, i32x4.splat(1)));
  const last = hashesOf(i32x4.splat(46), i32x4.splat(reading), i32x4.splat(compounding));
  return sum + weightIf(reading, i32x4.extract_lane(last, 0));
}

/** A feature's weight, or 0 if `present` is 0. A branch would often be mispredicted. */
function weightIf(present: i32, hash: i32): i32 {
  return load<i8>(select<usize>(weights + (hash & mask), zeros, present));
}

// A pair's features that depend only on tags and inflection are summed in the connection matrix. Each of the other
// four is a key from the left candidate plus one from the right, so one addition of vectors gives them all.

/** Stands for a key that the candidate lacks. It survives the masking of a sum, which then addresses a zero. */
const ABSENT = 1 << 29;

let matrix: usize = 0;
let rowBytes: usize = 0;

/** Returns where the host is to put the matrix, in 16 bits a cell. */
export function allocateMatrix(rows: u32, columns: u32): usize {
  rowBytes = columns << 1;
  return (matrix = allocate(rows * rowBytes));
}

export function matrixRowOf(candidate: Candidate): usize {
  return matrix + rowBytes * candidate.leftClass;
}

function absencesOf(fields: v128): v128 {
  return v128.and(i32x4.eq(fields, i32x4.splat(0)), i32x4(ABSENT, 0, 0, ABSENT));
}

/** The word, the tag, the conjugation form or else the tag, and 31 times the word. */
export function leftKeysOf(candidate: Candidate): v128 {
  const fields = v128.load(changetype<usize>(candidate));
  const absences = absencesOf(fields);
  const keys = i32x4.mul(i32x4.shuffle(fields, fields, 0, 1, 2, 0), i32x4(1, 1, 1, 31));
  return v128.or(v128.and(keys, i32x4.splat(mask)), i32x4.shuffle(absences, absences, 0, 1, 2, 0));
}

/** The tag, the reading, the word's complement, and the word. */
export function rightKeysOf(candidate: Candidate): v128 {
  const fields = v128.load(changetype<usize>(candidate));
  const absences = absencesOf(fields);
  const keys = v128.xor(i32x4.shuffle(fields, fields, 1, 3, 0, 0), i32x4(0, 0, -1, 0));
  return v128.or(v128.and(keys, i32x4.splat(mask)), i32x4.shuffle(absences, absences, 1, 3, 0, 0));
}

export function keysScore(left: v128, right: v128): i32 {
  const indexes = v128.and(i32x4.add(left, right), i32x4.splat(mask | (3 * ABSENT)));
  return sumAt(i32x4.min_u(i32x4.add(indexes, i32x4.splat(i32(weights))), i32x4.splat(i32(zeros))));
}
