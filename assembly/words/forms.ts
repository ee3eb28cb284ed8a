// A cache of the candidates of each form that has been met. The host works them out, once.
import { allocate, Candidate, CANDIDATE_BYTES, CODE_POINT } from './memory';

/** The host answers with a call of `addForm`, and then one of `addCandidate` for each candidate. */
declare function lookUp(start: i32, end: i32, mayGuess: bool): void;

/** Its code points follow it, padded with zeros to a multiple of four, and then its candidates. */
@unmanaged
export class Form {
  length!: i32;
  /** 0 for a form that the lexicon lacks, until a guess at it is wanted. */
  count!: i32;
  isListed!: i32;
  hash!: i32;
}

const HEADER_BYTES: usize = 16;
const SLOT_BITS = 19;
const SLOTS_BYTES: usize = 4 << SLOT_BITS;
const MOST_FORMS = 3 << (SLOT_BITS - 2);

/** An open hash table of the forms' addresses. */
let slots: usize = 0;
let filled = 0;
/** The characters of the form that the host is asked about, and then its answer. */
let asked: usize = 0;
let answer: usize = 0;

export function allocateForms(): void {
  slots = allocate(SLOTS_BYTES);
}

export function forgetForms(): void {
  memory.fill(slots, 0, SLOTS_BYTES);
  filled = 0;
}

function spellingBytes(length: i32): usize {
  return ((length + 3) & ~3) << 2;
}

export function candidatesOf(form: Form): usize {
  return changetype<usize>(form) + HEADER_BYTES + spellingBytes(form.length);
}

/** The code points of four characters, with zeros after the first `count`. */
function fourAt(characters: usize, count: i32): v128 {
  const wanted = i32x4.gt_s(i32x4.splat(count), i32x4(0, 1, 2, 3));
  return v128.and(v128.and(v128.load(characters), i32x4.splat(CODE_POINT)), wanted);
}

function spells(form: usize, characters: usize, length: i32): bool {
  let differs = changetype<Form>(form).length != length;
  for (let at = 0; at < length && !differs; at += 4) {
    differs = v128.any_true(
      v128.xor(v128.load(form + (at << 2), HEADER_BYTES), fourAt(characters + (at << 2), length - at)),
    );
  }
  return !differs;
}

export function addForm(length: i32, count: i32, isListed: i32, hash: i32): void {
  answer = allocate(HEADER_BYTES + spellingBytes(length));
  const form = changetype<Form>(answer);
  form.length = length;
  form.count = count;
  form.isListed = isListed;
  form.hash = hash;
  for (let at = 0; at < length; at += 4) {
    v128.store(answer + (at << 2), fourAt(asked + (at << 2), length - at), HEADER_BYTES);
  }
}

export function addCandidate(
  id: i32,
  score: i32,
  tag: i32,
  conjugationForm: i32,
  common: i32,
  reading: i32,
  sound: i32,
  leftClass: u16,
  rightClass: u16,
): void {
  const candidate = changetype<Candidate>(allocate(CANDIDATE_BYTES));
  candidate.id = id;
  candidate.score = score;
  candidate.tag = tag;
  candidate.conjugationFormOrTag = conjugationForm ? conjugationForm : tag;
  candidate.common = common;
  candidate.reading = reading;
  candidate.sound = sound;
  candidate.leftClass = leftClass;
  candidate.rightClass = rightClass;
}

export function extendHash(hash: u32, character: u32): u32 {
  return (rotl(hash, 5) ^ (character & CODE_POINT)) * 0x9e3779b1;
}

function askHost(slot: usize, characters: usize, start: i32, end: i32, mayGuess: bool): usize {
  asked = characters;
  lookUp(start, end, mayGuess);
  // Only a line with this many forms of its own fills the table. Its forms stay where they are, since edges use them.
  if (++filled > MOST_FORMS) forgetForms();
  else store<usize>(slot, answer);
  return answer;
}

function homeOf(hash: u32): usize {
  return usize(hash >>> (32 - SLOT_BITS)) << 2;
}

/** The form that a hash most likely stands for, or 0. */
export function likelyForm(hash: u32): usize {
  return load<usize>(slots + homeOf(hash));
}

/** The form of a span, whose characters are at an address, or 0 if the lexicon lacks it and no guess is wanted. */
export function formOf(characters: usize, hash: u32, start: i32, end: i32, mayGuess: bool): usize {
  let offset = homeOf(hash);
  let form = load<usize>(slots + offset);
  while (form && !spells(form, characters, end - start)) {
    offset = (offset + 4) & (SLOTS_BYTES - 1);
    form = load<usize>(slots + offset);
  }
  if (!form || (changetype<Form>(form).count == 0 && mayGuess)) {
    form = askHost(slots + offset, characters, start, end, mayGuess);
  }
  return select<usize>(form, 0, changetype<Form>(form).isListed | i32(mayGuess));
}
