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
const LINE_BYTES = 40;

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
let lineWords: usize = 0;
let totals: usize = 0;
/** The words or the gaps that one step leaves to the next. */
let list: usize = 0;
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
  totals = starts + 4 * capacity;
  list = totals + 4 * capacity;
  lineWords = list + 8 * capacity;
  records = lineWords + 16 * capacity;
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

/** A vector whose lanes add up to a key's value. It takes no branch on whether the key is there, which none could predict. */
function lanesOf(table: usize, shift: i32, key: i32): v128 {
  const check = i16x8.splat(i16((key ^ (key >>> 15)) & 0xffff || 1));
  let lanes = i32x4.splat(0);
  for (let bucket = (key * GOLDEN) >>> shift; ; bucket = (bucket + 1) & (-1 >>> shift)) {
    const at = table + 32 * bucket;
    lanes = i16x8.add(lanes, v128.and(i16x8.eq(v128.load(at), check), v128.load(at, 16)));
    if (load<u16>(at, 14) == 0) break;
  }
  return i32x4.extadd_pairwise_i16x8_s(lanes);
}

function sumOfLanes(lanes: v128): i32 {
  const halves = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

function sum(group: usize): i32 {
  const table = weights;
  const shift = weightShift;
  let lanes = i32x4.splat(0);
  for (let at = load<usize>(group), end = load<usize>(group, 4); at < end; at += 16) {
    const first = load<i32>(4 * load<usize>(at, 4));
    const second = load<i32>(4 * load<usize>(at, 8));
    const third = load<i32>(4 * load<usize>(at, 12));
    lanes = i32x4.add(lanes, lanesOf(table, shift, keyOf(load<i32>(at), first, second, third)));
  }
  return sumOfLanes(lanes);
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

/** What is known of one of the base's words in the line. */
@unmanaged
class Word {
  hash!: i32;
  record!: usize;
  /** 1 if the table may have it joined to the word before. */
  mayBeListed!: i32;
  /** What the two records give the gap before it. */
  score!: i32;
}

function wordAt(word: i32): Word {
  return changetype<Word>(lineWords + 16 * word);
}

function slotOf(hash: i32): usize {
  return INDEX + 4 * ((hash * GOLDEN) >>> (32 - INDEX_BITS));
}

// Each step below is a loop over the line with few branches, so that its reads of far memory overlap.

/** Fills in `prefixes` and `starts`, and returns how many words there are. */
function findWords(length: i32): i32 {
  const codePointsAt = codePoints;
  const foldingAt = folding;
  const prefixesAt = prefixes;
  const startsAt = starts;
  const cutsAt = cuts;
  let next = 1;
  for (let index = 0, hash = 0; index < length; index++) {
    const codePoint = load<i32>(codePointsAt + 4 * index);
    const folded = i32(load<u16>(foldingAt + 2 * (codePoint & 0xffff)));
    hash = hash * HASH_BASE + select(codePoint, folded, codePoint > 0xffff);
    store<i32>(prefixesAt + 4 * index, hash, 4);
    store<i32>(startsAt + 4 * next, index);
    next += load<u8>(cutsAt + index, 1);
  }
  store<i32>(startsAt + 4 * next, length);
  store<i32>(startsAt + 4 * next, length, 4);
  wordAt(0).hash = wordAt(next).hash = 0;
  return next - 1;
}

function findRecords(count: i32): void {
  const filterAt = filter;
  const filterShift = wordShift + 3;
  for (let word = 1, before = 0; word <= count; word++) {
    const own = wordAt(word);
    const start = startOf(word);
    const end = startOf(word + 1);
    const power = load<i32>(powers + 4 * (end - start));
    const hash = load<i32>(prefixes + 4 * end) - load<i32>(prefixes + 4 * start) * power;
    const mixed = (before * power + hash) * GOLDEN;
    const bits = load<i32>(filterAt + 4 * (mixed >>> filterShift));
    own.hash = before = hash;
    own.record = load<usize>(slotOf(hash));
    own.mayBeListed = (bits >> mixed) & (bits >> (mixed >> 5)) & 1;
  }
  const listAt = list;
  let listEnd = listAt;
  for (let word = 1; word <= count; word++) {
    const own = wordAt(word);
    store<i32>(listEnd, word);
    listEnd += 4 * (i32(own.record == 0) | i32(load<i32>(own.record) != own.hash));
  }
  for (let at = listAt; at < listEnd; at += 4) {
    const word = load<i32>(at);
    const own = wordAt(word);
    // The line may have had the word before.
    own.record = load<usize>(slotOf(own.hash));
    if (own.record != 0 && load<i32>(own.record) == own.hash) continue;
    own.record = addRecord(startOf(word), startOf(word + 1));
    store<usize>(slotOf(own.hash), own.record);
  }
}

function scorePairs(count: i32): void {
  const table = weights;
  const shift = weightShift;
  const first = load<usize>(PAIRS);
  const last = load<usize>(PAIRS, 4);
  for (let word = 2; word <= count; word++) {
    const left = wordAt(word - 1).record;
    const right = wordAt(word).record;
    let lanes = i32x4.splat(0);
    for (let at = first; at < last; at += 16) {
      const ofLeft = load<i32>(left + 4 * load<usize>(at, 4) - LEFT);
      const ofRight = load<i32>(right + 4 * load<usize>(at, 8) - RIGHT);
      lanes = i32x4.add(lanes, lanesOf(table, shift, keyOf(load<i32>(at), ofLeft, ofRight, 0)));
    }
    wordAt(word).score = load<i32>(left, AS_LEFT) + load<i32>(right, AS_RIGHT) + sumOfLanes(lanes);
  }
}

function inSteps(score: i32): i32 {
  return i32(floor(scale * f64(score) + 0.5));
}

/** Writes the single scores, and in `totals` the gaps' scores so far. Lists the gaps that need more, and returns the list's end. */
function scoreGaps(length: i32): usize {
  const scoresAt = scores;
  const cutsAt = cuts;
  const marksAt = marks;
  const totalsAt = totals;
  let listEnd = list;
  // `before` is what the base's single score of the character before a gap adds to a cut there.
  for (let gap = 0, word = 0, offset = 0, before = 0; gap < length; gap++) {
    const at = scoresAt + 4 * gap;
    const isCut = i32(load<u8>(cutsAt + gap, 1));
    word += isCut;
    offset = (offset + 4) & (isCut - 1);
    const own = wordAt(word);
    const both = load<i32>(own.record + offset, CHARACTERS);
    const single = i32(load<i16>(at, 6));
    const lead = i32(load<i16>(at, 4)) + before + i32(load<u8>(cutsAt + gap, 2)) * single;
    const sign = 2 * isCut - 1;
    const prior = min(GREATEST_PRIOR, LEAST_PRIOR + i32(f64(max(0, sign * lead)) * priorScale));
    const score = sign * prior + (own.score & -isCut) + ((both << 16) >> 16);
    const isFree = i32(load<u8>(marksAt + gap) == 0);
    before = single & -isCut;
    store<i32>(totalsAt + 4 * gap, score & -isFree);
    store<i16>(at, inSteps(both >> 16), 6);
    store<i32>(listEnd, gap);
    store<i32>(listEnd, word, 4);
    listEnd += 8 * (isFree & (i32(abs(score) < DOUBTFUL) | (isCut & own.mayBeListed)));
  }
  return listEnd;
}

/** What the templates of context and those of a listed whole add to a gap before or inside a word. */
function lookCloser(gap: i32, word: i32, score: i32): i32 {
  const start = startOf(word);
  const end = startOf(word + 1);
  store<i32>(AFTER, wordAt(word + 1).hash);
  if (gap > start) {
    store<i32>(BEFORE, wordAt(word - 1).hash);
    store<i32>(LEFT, hashOf(start, gap));
    store<i32>(RIGHT, hashOf(gap, end));
    return sum(INSIDE_CONTEXT);
  }
  store<i32>(WHOLE, hashOf(startOf(word - 1), end));
  const isListed = wordAt(word).mayBeListed != 0 && describeSpan(WHOLE, startOf(word - 1), end);
  if (!isListed && abs(score) >= DOUBTFUL) return 0;
  copySpan(LEFT, wordAt(word - 1).record);
  copySpan(RIGHT, wordAt(word).record);
  store<i32>(BEFORE, wordAt(word - 2).hash);
  store<i32>(LAST, hashOf(gap - 1, gap));
  store<i32>(NEXT, hashOf(gap, gap + 1));
  if (!isListed) return sum(BETWEEN_CONTEXT);
  compareFrequencies();
  return sum(BETWEEN_CONTEXT) + sum(LISTED);
}

function exceptionOf(key: i32): i32 {
  return sumOfLanes(lanesOf(exceptions, exceptionShift, key));
}

function exceptionWithin(gap: i32, length: i32, radius: i32): i32 {
  return exceptionOf(keyOf(radius, hashOf(max(0, gap - radius), gap), hashOf(gap, min(length, gap + radius)), 0));
}

function addExceptions(length: i32): void {
  for (let gap = 1; gap < length; gap++) {
    if (exceptionOf((hashOf(gap - 1, gap + 1) << 1) | 1) == 0 || load<u8>(marks + gap) != 0) continue;
    let sign = exceptionWithin(gap, length, 1 << 24);
    if (sign == 0) sign = exceptionWithin(gap, length, 24);
    if (sign == 0) sign = exceptionWithin(gap, length, 8);
    if (sign == 0) sign = exceptionWithin(gap, length, 3);
    store<i32>(totals + 4 * gap, load<i32>(totals + 4 * gap) + sign * EXCEPTION_SCORE);
  }
}

/** Overwrites the base's scores of a line with the overlay's. */
export function rescore(length: i32): void {
  if (recordsEnd - records > RECORDS_BYTES) forgetRecords();
  const count = findWords(length);
  findRecords(count);
  scorePairs(count);
  for (let at = list, end = scoreGaps(length); at < end; at += 8) {
    const total = totals + 4 * load<i32>(at);
    store<i32>(total, load<i32>(total) + lookCloser(load<i32>(at), load<i32>(at, 4), load<i32>(total)));
  }
  if (exceptions != 0) addExceptions(length);
  for (let gap = 0; gap < length; gap++) store<i16>(scores + 4 * gap, inSteps(load<i32>(totals + 4 * gap)), 4);
}
