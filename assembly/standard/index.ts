// The kernel of a standard overlay. Its twin in JavaScript is `StandardScorer`, which explains the scores, and its host
// is src/segment/standard/kernel.ts.
//
// All that depends on one word alone is worked out once, and kept in a record: the word's fields, what it adds to the
// gaps after and before it, and for each character the score of the gap before it and its single score.

declare function classOf(codePoint: u32): u32;

// The places of the attributes, in bytes, as src/segment/standard/attributes.ts lists them.
const SPAN_BYTES = 36;
const LEFT = 4;
const RIGHT = LEFT + SPAN_BYTES;
const WHOLE = RIGHT + SPAN_BYTES;
const LAST = WHOLE + SPAN_BYTES;
const NEXT = LAST + SPAN_BYTES;
const COMMONNESS = NEXT + SPAN_BYTES;
const BEFORE = COMMONNESS + 12;
const AFTER = BEFORE + 4;
const FREQUENCY = 12;
const OWN = 24;

// The memory starts with the attributes, and then each group's first and last template.
const GROUPS = 256;
const INSIDE = GROUPS;
const INSIDE_CONTEXT = GROUPS + 8;
const AS_LEFT_GROUP = GROUPS + 16;
const AS_RIGHT_GROUP = GROUPS + 24;
const PAIRS = GROUPS + 32;
const LISTED = GROUPS + 40;
const BETWEEN_CONTEXT = GROUPS + 48;
const SINGLE = GROUPS + 56;
/** For each UTF-16 unit, one more than its class, once it is known. */
const CLASSES = 1024;
/** By a word's hash, where its record may be. */
const INDEX = CLASSES + (1 << 16);
const INDEX_BITS = 17;
/** Where the host may put the model. */
export const MODEL: usize = INDEX + (4 << INDEX_BITS);

const AS_LEFT = SPAN_BYTES;
const AS_RIGHT = SPAN_BYTES + 4;
const CHARACTERS = SPAN_BYTES + 8;
/** Once the records take more bytes than this, all are forgotten. */
const RECORDS_BYTES: usize = 1 << 22;
/** The kernel's own bytes for each character of a line, beside those of records. */
const LINE_BYTES = 20;

const HASH_BASE = 0x2f0b4c47;
const GOLDEN: i32 = 0x9e3779b1;
const DIGIT = 5;
const CONSONANT = 13;
const TERM = 4;
const LEAST_PRIOR = 16;
const GREATEST_PRIOR = 106;
const DOUBTFUL = 128;
const TERM_PRIOR = 256;
const EXCEPTION_SCORE = 1024;

let folding: usize = 0;
let wordClasses: usize = 0;
let words: usize = 0;
let wordShift = 0;
let filter: usize = 0;
let weights: usize = 0;
let weightShift = 0;
let exceptions: usize = 0;
let exceptionShift = 0;
let priorScale: f64 = 0;
let scale: f64 = 0;

let codePoints: usize = 0;
let marks: usize = 0;
let cuts: usize = 0;
let scores: usize = 0;
let prefixes: usize = 0;
let powers: usize = 0;
/** Where each of the base's words starts, after one more 0, and then the line's length twice. */
let starts: usize = 0;
/** For each word: where its record may be, and whether it may be listed with the word before. */
let guesses: usize = 0;
let records: usize = 0;
let recordsEnd: usize = 0;

/** `exceptionsAt` is 0 if there are none. */
export function setModel(
  foldingAt: usize,
  classesAt: usize,
  wordsAt: usize,
  filterAt: usize,
  weightsAt: usize,
  exceptionsAt: usize,
  wordBits: i32,
  weightBits: i32,
  exceptionBits: i32,
  marginScale: f64,
  scoreScale: f64,
): void {
  folding = foldingAt;
  wordClasses = classesAt;
  words = wordsAt;
  filter = filterAt;
  weights = weightsAt;
  exceptions = exceptionsAt;
  wordShift = 32 - wordBits;
  weightShift = 32 - weightBits;
  exceptionShift = 32 - exceptionBits;
  priorScale = marginScale;
  scale = scoreScale;
}

function forgetRecords(): void {
  memory.fill(INDEX, 0, 4 << INDEX_BITS);
  recordsEnd = records;
}

/** The bytes that `setLine` needs from `free` on. */
export function roomFor(capacity: i32): f64 {
  return f64(RECORDS_BYTES) + f64(LINE_BYTES + CHARACTERS + 4) * f64(capacity);
}

/** The arrays have room for `capacity` characters, a few more than any line has. */
export function setLine(
  codePointsAt: usize,
  scoresAt: usize,
  marksAt: usize,
  cutsAt: usize,
  free: usize,
  capacity: i32,
): void {
  codePoints = codePointsAt;
  scores = scoresAt;
  marks = marksAt;
  cuts = cutsAt;
  prefixes = free;
  powers = prefixes + 4 * capacity;
  starts = powers + 4 * capacity;
  guesses = starts + 4 * capacity;
  records = guesses + 8 * capacity;
  store<i32>(prefixes, 0);
  store<i32>(starts, 0);
  for (let index = 0, power = 1; index < capacity; index++, power *= HASH_BASE) store<i32>(powers + 4 * index, power);
  forgetRecords();
}

function hashOf(start: i32, end: i32): i32 {
  return load<i32>(prefixes + 4 * end) - load<i32>(prefixes + 4 * start) * load<i32>(powers + 4 * (end - start));
}

function startOf(word: i32): i32 {
  return load<i32>(starts + 4 * word);
}

function keyOf(seed: i32, first: i32, second: i32, third: i32): i32 {
  return ((seed + first * 0x6b43a9b5 + second * 0x3d4d51cb + third * 0x52dce729) << 1) | 1;
}

function valueOf(table: usize, shift: i32, key: i32): i32 {
  let slot = (key * GOLDEN) >>> shift;
  let found = load<i32>(table + 8 * slot);
  // One branch, since whether the key is there cannot be predicted.
  while (i32(found != key) & i32(found != 0)) {
    slot = (slot + 1) & (-1 >>> shift);
    found = load<i32>(table + 8 * slot);
  }
  return load<i32>(table + 8 * slot, 4);
}

function sum(group: usize): i32 {
  const table = weights;
  const shift = weightShift;
  let total = 0;
  for (let at = load<usize>(group), end = load<usize>(group, 4); at < end; at += 16) {
    const first = load<i32>(4 * load<usize>(at, 4));
    const second = load<i32>(4 * load<usize>(at, 8));
    const third = load<i32>(4 * load<usize>(at, 12));
    total += valueOf(table, shift, keyOf(load<i32>(at), first, second, third));
  }
  return total;
}

function entryOf(hash: i32): i32 {
  const check = ((hash ^ (hash >>> 13)) * i32(0x85ebca6b)) >>> 16 || 0xffff;
  let slot = (hash * GOLDEN) >>> wordShift;
  let found = load<i32>(words + 4 * slot);
  while (i32(found >>> 16 != check) & i32(found != 0)) {
    slot = (slot + 1) & (-1 >>> wordShift);
    found = load<i32>(words + 4 * slot);
  }
  return found & 0xffff;
}

function classAt(index: i32): i32 {
  const codePoint = load<u32>(codePoints + 4 * index);
  if (codePoint > 0xffff) return classOf(codePoint);
  if (load<u8>(codePoint, CLASSES) == 0) store<u8>(codePoint, classOf(codePoint) + 1, CLASSES);
  return i32(load<u8>(codePoint, CLASSES)) - 1;
}

function describeSpan(at: usize, start: i32, end: i32): bool {
  const hash = hashOf(start, end);
  const entry = entryOf(hash);
  const row = load<i32>(wordClasses + 4 * (entry >> 3));
  const tag = row & 255;
  const otherTag = (row >> 8) & 255;
  const lists = row >>> 24;
  const first = classAt(start);
  const last = classAt(end - 1);
  const length = min(5, select((end - start + 2) / 3, end - start, first >= CONSONANT));
  const shape = (first << 4) | last | select(length << 8, 0, i32(first == DIGIT) & i32(last == DIGIT));
  store<i32>(at, hash);
  store<i32>(at, select(tag, 256 + shape + (i32(lists != 0) << 12), tag), 4);
  store<i32>(at, select(otherTag, select(-tag, 256 + shape, tag), otherTag), 8);
  store<i32>(at, (row >> 16) & 255, FREQUENCY);
  store<i32>(at, lists, 16);
  store<i32>(at, i32(lists != 0), 20);
  store<i32>(at, entry & 7, OWN);
  store<i32>(at, length, 28);
  store<i32>(at, shape, 32);
  return entry != 0;
}

function copySpan(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  store<i32>(to, load<i32>(from, 32), 32);
}

function compareFrequencies(): void {
  const left = load<i32>(LEFT + FREQUENCY);
  const right = load<i32>(RIGHT + FREQUENCY);
  const whole = load<i32>(WHOLE + FREQUENCY);
  store<i32>(COMMONNESS, (whole + 1) >> 1);
  store<i32>(COMMONNESS, select(64 + whole - min(left, right), 0, whole), 4);
  store<i32>(COMMONNESS, select(64 + ((whole - left - right) >> 1), 0, whole), 8);
}

function addRecord(start: i32, end: i32): usize {
  const record = recordsEnd;
  recordsEnd += CHARACTERS + 4 * (end - start);
  describeSpan(WHOLE, start, end);
  describeSpan(NEXT, start, start + 1);
  copySpan(record, WHOLE);
  copySpan(RIGHT, WHOLE);
  const termPrior = select(TERM_PRIOR, 0, load<i32>(WHOLE + OWN) & TERM);
  store<i32>(record, sum(AS_RIGHT_GROUP) + termPrior, AS_RIGHT);
  store<i32>(record, sum(SINGLE) << 16, CHARACTERS);
  for (let gap = start + 1; gap < end; gap++) {
    copySpan(LAST, NEXT);
    describeSpan(LEFT, start, gap);
    describeSpan(RIGHT, gap, end);
    describeSpan(NEXT, gap, gap + 1);
    compareFrequencies();
    store<i32>(record + 4 * (gap - start), (sum(SINGLE) << 16) | ((sum(INSIDE) - termPrior) & 0xffff), CHARACTERS);
  }
  copySpan(LAST, NEXT);
  copySpan(LEFT, WHOLE);
  store<i32>(record, sum(AS_LEFT_GROUP) + termPrior, AS_LEFT);
  return record;
}

function describeContext(first: i32, gap: i32, last: i32): void {
  store<i32>(BEFORE, hashOf(startOf(first - 1), startOf(first)));
  store<i32>(LEFT, hashOf(startOf(first), gap));
  store<i32>(RIGHT, hashOf(gap, startOf(last + 1)));
  store<i32>(AFTER, hashOf(startOf(last + 1), startOf(last + 2)));
}

/** What the templates of a listed whole and those of context add to the gap before a word. */
function lookCloser(word: i32, left: usize, right: usize, mayBeListed: bool, isDoubtful: bool): i32 {
  const gap = startOf(word);
  const isListed = mayBeListed && describeSpan(WHOLE, startOf(word - 1), startOf(word + 1));
  if (!isListed && !isDoubtful) return 0;
  copySpan(LEFT, left);
  copySpan(RIGHT, right);
  describeContext(word - 1, gap, word);
  store<i32>(WHOLE, hashOf(startOf(word - 1), startOf(word + 1)));
  store<i32>(LAST, hashOf(gap - 1, gap));
  store<i32>(NEXT, hashOf(gap, gap + 1));
  if (!isListed) return sum(BETWEEN_CONTEXT);
  compareFrequencies();
  return sum(BETWEEN_CONTEXT) + sum(LISTED);
}

function exceptionWithin(gap: i32, length: i32, radius: i32): i32 {
  const key = keyOf(radius, hashOf(max(0, gap - radius), gap), hashOf(gap, min(length, gap + radius)), 0);
  return valueOf(exceptions, exceptionShift, key);
}

function exceptionAt(gap: i32, length: i32): i32 {
  let exception = exceptionWithin(gap, length, 1 << 24);
  if (exception == 0) exception = exceptionWithin(gap, length, 24);
  if (exception == 0) exception = exceptionWithin(gap, length, 8);
  if (exception == 0) exception = exceptionWithin(gap, length, 3);
  return exception * EXCEPTION_SCORE;
}

/** Finds the base's words, and returns how many there are. The reads of far memory start together, so that they overlap. */
function read(length: i32): i32 {
  let next = 1;
  for (let index = 0, hash = 0; index < length; index++) {
    const codePoint = load<i32>(codePoints + 4 * index);
    const folded = i32(load<u16>(folding + 2 * (codePoint & 0xffff)));
    hash = hash * HASH_BASE + select(codePoint, folded, codePoint > 0xffff);
    store<i32>(prefixes + 4 * index, hash, 4);
    store<i32>(starts + 4 * next, index);
    next += load<u8>(cuts + index, 1);
  }
  store<i32>(starts + 4 * next, length);
  store<i32>(starts + 4 * next, length, 4);
  for (let word = 1; word < next; word++) {
    const end = startOf(word + 1);
    const slot = (hashOf(startOf(word), end) * GOLDEN) >>> (32 - INDEX_BITS);
    store<usize>(guesses + 8 * word, load<usize>(4 * slot, INDEX));
    const mixed = hashOf(startOf(word - 1), end) * GOLDEN;
    const bits = load<i32>(filter + 4 * (mixed >>> (wordShift + 3)));
    store<i32>(guesses + 8 * word, (bits >> mixed) & (bits >> (mixed >> 5)) & 1, 4);
  }
  return next - 1;
}

function recordOf(word: i32, start: i32, end: i32): usize {
  const hash = hashOf(start, end);
  let record = load<usize>(guesses + 8 * word);
  if (record != 0 && load<i32>(record) == hash) return record;
  const slot = INDEX + 4 * ((hash * GOLDEN) >>> (32 - INDEX_BITS));
  record = load<usize>(slot);
  if (record == 0 || load<i32>(record) != hash) store<usize>(slot, (record = addRecord(start, end)));
  return record;
}

function priorOf(margin: i32): i32 {
  return min(GREATEST_PRIOR, LEAST_PRIOR + i32(f64(max(0, margin)) * priorScale));
}

function scoreBetween(word: i32, left: usize, right: usize, lead: i32): i32 {
  let score = priorOf(lead) + load<i32>(left, AS_LEFT) + load<i32>(right, AS_RIGHT);
  for (let at = load<usize>(PAIRS), end = load<usize>(PAIRS, 4); at < end; at += 16) {
    const first = load<i32>(left + 4 * load<usize>(at, 4) - LEFT);
    const second = load<i32>(right + 4 * load<usize>(at, 8) - RIGHT);
    score += valueOf(weights, weightShift, keyOf(load<i32>(at), first, second, 0));
  }
  const mayBeListed = load<i32>(guesses + 8 * word, 4) != 0;
  const isDoubtful = abs(score) < DOUBTFUL;
  return i32(mayBeListed) | i32(isDoubtful) ? score + lookCloser(word, left, right, mayBeListed, isDoubtful) : score;
}

function scoreInside(word: i32, gap: i32, own: i32, lead: i32): i32 {
  const score = ((own << 16) >> 16) - priorOf(-lead);
  if (abs(score) >= DOUBTFUL) return score;
  describeContext(word, gap, word);
  return score + sum(INSIDE_CONTEXT);
}

/** Overwrites the base's scores of a line with the overlay's. */
export function rescore(length: i32): void {
  if (recordsEnd - records > RECORDS_BYTES) forgetRecords();
  const count = read(length);
  let left: usize = 0;
  // What the base's single score of the character before a gap adds to a cut there.
  let before = 0;
  for (let word = 1; word <= count; word++) {
    const start = startOf(word);
    const end = startOf(word + 1);
    const right = recordOf(word, start, end);
    for (let gap = start; gap < end; gap++) {
      const at = scores + 4 * gap;
      const own = load<i32>(right + 4 * (gap - start), CHARACTERS);
      const single = i32(load<i16>(at, 6));
      const lead = i32(load<i16>(at, 4)) + before + i32(load<u8>(cuts + gap, 2)) * single;
      before = select(single, 0, gap == start);
      let score = 0;
      if (load<u8>(marks + gap) == 0) {
        score = gap == start ? scoreBetween(word, left, right, lead) : scoreInside(word, gap, own, lead);
        if (exceptions != 0 && valueOf(exceptions, exceptionShift, (hashOf(gap - 1, gap + 1) << 1) | 1) != 0) {
          score += exceptionAt(gap, length);
        }
      }
      store<i16>(at, i32(floor(scale * f64(score) + 0.5)), 4);
      store<i16>(at, i32(floor(scale * f64(own >> 16) + 0.5)), 6);
    }
    left = right;
  }
}
