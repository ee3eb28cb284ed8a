/** The pass over a tagged sentence that gives each Japanese word the reading that it has there. */
import { CLASS, classOf } from '../../text/characters.js';
import { hasKanji, isKana } from '../../text/kana.js';
import { ABSENT, ROOT } from '../../text/trie.js';
import type { Lexicon } from '../lexicon/lexicon.js';
import { mix } from '../tagging/hashes.js';
import {
  attestedKey,
  choicesOf,
  Inflection,
  listContexts,
  MOST_CONTEXTS,
  Neighbour,
  phraseChoices,
  SHARED_CONTEXTS,
  type Choice,
  type TaggerWord,
} from './choices.js';
import { count, counterBetween, counterOf, readCounted, type Counter } from './counters.js';
import { follow, ReadingDictionary } from './dictionary.js';
import type { ReadingModel } from './model.js';
import { NUMERAL, readDigits, readNumeral } from './numerals.js';
import { pronounce } from './pronunciation.js';
import { STEP, type SparseWeights } from './weights.js';

/** What a word needs of the pass. Most words need nothing. */
export const enum Needs {
  Nothing = 0,
  /** The reader has not seen it yet. */
  Preparing = 1,
  Choice = 2,
  /** It starts a listed phrase. */
  Phrase = 4,
  Number = 8,
}

/** A word of the tagger's, with room for what the reader works out about it once. */
export interface Word extends TaggerWord {
  needs: number;
  notes: Notes;
}

/** A choice with its score apart from any context, in steps. */
interface Scored {
  readonly choice: Choice;
  readonly score: number;
  readonly isAttested: boolean;
  /** The words that it gives, once they are wanted. A phrase's reading that cannot be shared out gives none. */
  words: readonly Word[] | undefined;
}

const NO_CHOICES: readonly Scored[] = [];

/** A word's notes are shared by its copies with other readings. */
export class Notes extends Neighbour {
  /** The form under which its readings are listed, and where the table is after its own form. */
  base = '';
  node = ABSENT;
  /** Whether it may continue a numeral. */
  isInNumeral = false;
  choices: readonly Scored[] = NO_CHOICES;
  /** What it is after a number, or `null` if nothing. */
  counter: Counter | null | undefined = undefined;
  /** Its copies by their readings. */
  copies: Map<string, Word> | undefined = undefined;
  /** For a numeral: the numeral and each word that has counted it, as they are read together. */
  counted: Map<Counter, readonly [Word, Word]> | undefined = undefined;
}

/** Stands in a word's notes until it is prepared. */
export const NO_NOTES = /* @__PURE__ */ new Notes({ form: '', part: undefined });

interface Phrase {
  readonly notes: readonly Notes[];
  readonly choices: readonly Scored[];
}

/** A choice that was never right in training is dropped if it is this many steps under the best, out of context. */
const BEAM = 3.5 / STEP;
export const MOST_WORDS_IN_PHRASE = 6;
const MOST_CUTS_OF_PHRASE = 8;
const START_BITS = 19;
const MOST_WORDS_IN_NUMBER = 16;
const WHOLE_NUMERAL = new RegExp(`^${NUMERAL}$`);
const IN_NUMERAL_STARTS = '0123456789,.・〇一二三四五六七八九十百千万億兆京数';
const IN_NUMERAL = new RegExp(`^[${IN_NUMERAL_STARTS}]+$`);
const NUMERAL_STARTS = '0123456789〇一二三四五六七八九十百千万億零何数幾';
const LATIN_WORD = /\p{L}.*[\p{L}\d]/u;
const NAME_TAGS = /人名|地名/;

const enum Script {
  Kana = 1,
  Kanji = 2,
  Other = 4,
}

function scriptsOf(form: string): number {
  let scripts = 0;
  for (let index = 0; index < form.length; index++) {
    const kind = classOf(form.codePointAt(index) ?? 0);
    if (kind === CLASS.hiragana || kind === CLASS.katakana) scripts |= Script.Kana;
    else scripts |= kind === CLASS.han || kind === CLASS.hanNumeral ? Script.Kanji : Script.Other;
  }
  return scripts;
}

function startBit(node: number, unit: number): number {
  return Math.imul(Math.imul(node, 0x10001) + unit, 0x9e3779b1) >>> (32 - START_BITS);
}

function baseOf({ form, lemma, part }: Word): string {
  return part?.inflectionType === undefined ? form : new Inflection(form, lemma, part).base;
}

/** Whether a word has a reading, and none of its form's entries has another. */
function hasOneReading(lexicon: Lexicon, { form, reading }: Word): boolean {
  const node = reading === undefined ? ABSENT : follow(lexicon, ROOT, form);
  if (node === ABSENT) return false;
  const [first, end] = [lexicon.firstEntry[node], lexicon.firstEntry[node + 1]];
  for (let entry = first; end > first + 1 && entry < end; entry++) {
    if ((lexicon.reading(entry, form) ?? reading) !== reading) return false;
  }
  return isKana(reading ?? '');
}

export class Reader {
  readonly dictionary: ReadingDictionary;
  private readonly table: Lexicon;
  private readonly weights: SparseWeights;
  private readonly contexts = new Int32Array(MOST_CONTEXTS);
  /** The features of the choices at one place, and then their weights. */
  private features = new Int32Array(0);
  /** A Bloom filter on a word's node in the table with a unit that leads on from it. Searching the table is slow. */
  private readonly phraseStarts = new Int32Array(2 ** (START_BITS - 5));
  /** By their node in the table, phrases in the last few ways in which they were cut and tagged. */
  private readonly phrases = new Map<number, Phrase[]>();

  constructor(lexicon: Lexicon, { table, weights }: ReadingModel) {
    this.dictionary = new ReadingDictionary(lexicon, table);
    this.table = table;
    this.weights = weights;
  }

  /** Replaces each word of a line by one that has its reading there. The offsets show where whitespace parts them. */
  read(words: Word[], starts: ArrayLike<number>, ends: ArrayLike<number>): void {
    for (let at = 0; at < words.length; at++) if (words[at].needs === Needs.Preparing) this.prepare(words[at]);
    for (let at = 0; at < words.length; at++) {
      const { needs, notes } = words[at];
      if (needs === Needs.Nothing) continue;
      let end =
        needs & Needs.Phrase && this.mayStartPhrase(words, at)
          ? this.readPhrase(words, starts, ends, at, at + 1, notes.node)
          : 0;
      if (end === 0 && needs & Needs.Number) end = this.readNumber(words, starts, ends, at);
      if (end === 0 && needs & Needs.Choice) words[at] = this.chosenWord(words, at);
      if (end !== 0) at = end - 1;
    }
  }

  private mayStartPhrase(words: readonly Word[], at: number): boolean {
    if (at + 1 === words.length) return false;
    const bit = startBit(words[at].notes.node, words[at + 1].notes.first);
    return ((this.phraseStarts[bit >> 5] >> bit) & 1) !== 0;
  }

  private notePhraseStarts(node: number): void {
    const units = this.table.unitsAfter(node);
    for (let at = 0; at < units.length; at++) {
      const bit = startBit(node, units[at]);
      this.phraseStarts[bit >> 5] |= 1 << bit;
    }
  }

  /** Gives a word its likeliest reading, and notes what the pass must do for it. It runs for every distinct word. */
  private prepare(word: Word): void {
    const { table } = this;
    const { form } = word;
    const notes = (word.notes = new Notes(word));
    const scripts = scriptsOf(form);
    const isJapanese = (scripts & (Script.Kana | Script.Kanji)) !== 0;
    word.needs = Needs.Nothing;
    notes.base = baseOf(word);
    notes.node = isJapanese ? follow(table, ROOT, form) : ABSENT;
    if (notes.node !== ABSENT && table.hasChildren(notes.node)) {
      word.needs |= Needs.Phrase;
      this.notePhraseStarts(notes.node);
    }
    notes.isInNumeral = IN_NUMERAL_STARTS.includes(form[0]) && IN_NUMERAL.test(form);

    if (NUMERAL_STARTS.includes(form[0]) && this.prepareNumber(word)) {
      // A rule has read it.
    } else if (scripts === Script.Kana) {
      if (word.tag === '動詞') this.prepareChoices(word);
    } else if (isJapanese) {
      const isListed = table.hasEntries(notes.base === form ? notes.node : follow(table, ROOT, notes.base));
      if (isListed || !hasOneReading(this.dictionary.lexicon, word)) this.prepareChoices(word);
    } else if (word.reading !== undefined && !(LATIN_WORD.test(form) && isKana(word.reading))) {
      // The dictionary reads ？ as はてな, and A as あんぺあ.
      word.reading = undefined;
    }
    word.conjugationType = word.part?.inflectionType;
    word.conjugationForm = word.part?.inflectionForm;
    word.pronunciation = word.reading && pronounce(word, word.reading, this.dictionary.aligner);
  }

  /** Returns whether the word is surely a number, or a number with its counter. 何 and 万一 are not. */
  private prepareNumber(word: Word): boolean {
    const { form } = word;
    const counted = readCounted(form);
    if (counted === undefined) return false;
    const isNumber = form < 'A' || (word.fineTag === '数詞' && !/^[何数幾]$/.test(form));
    const mayBeNumber = isNumber || form.length === 1 || word.reading === undefined;
    if (mayBeNumber && WHOLE_NUMERAL.test(form)) word.needs |= Needs.Number;
    if (isNumber) word.reading = counted;
    return isNumber;
  }

  private prepareChoices(word: Word): void {
    const { form, notes } = word;
    const choices = this.scored(choicesOf(word, this.dictionary));
    if (choices.length > 1) {
      notes.choices = choices;
      word.needs |= Needs.Choice;
    }
    if (choices.length > 0) {
      const { reading, lemma, part } = choices[0].choice;
      word.reading = reading;
      word.lemma = lemma ?? (word.tag === '名詞' ? form : undefined);
      word.part = part;
      notes.base = baseOf(word);
    } else if (!isKana(form)) {
      const spelt = form.replace(/\d+/g, (digits) => readNumeral(digits).join(''));
      word.reading = this.dictionary.guess(spelt, NAME_TAGS.test(word.fineTag ?? ''));
      word.guessedReading = word.reading !== undefined && hasKanji(form) ? true : undefined;
    }
  }

  /** The choices that may win in some context, the likeliest first. */
  private scored(choices: readonly Choice[]): Scored[] {
    const { weights } = this;
    const all = choices.map((choice) => ({
      choice,
      score: choice.traits.reduce((sum, trait) => sum + weights.get(trait), 0),
      isAttested: weights.get(attestedKey(choice.label)) !== 0,
      words: undefined,
    }));
    if (all.length < 2) return all;
    all.sort((one, other) => other.score - one.score);
    return all.filter(({ score, isAttested }) => isAttested || score >= all[0].score - BEAM);
  }

  private choose(choices: readonly Scored[], words: readonly Word[], from: number, to: number): Scored {
    if (choices.length === 1) return choices[0];
    const { contexts } = this;
    const size = listContexts(words, from, to, contexts);
    const room = choices.length * (SHARED_CONTEXTS + size);
    const features = room > this.features.length ? (this.features = new Int32Array(2 * room)) : this.features;
    let count = 0;
    for (const { choice, isAttested } of choices) {
      const { label, sort } = choice;
      for (let index = 0; index < SHARED_CONTEXTS; index++) features[count++] = mix(sort, contexts[index]);
      if (isAttested) for (let index = 0; index < size; index++) features[count++] = mix(label, contexts[index]);
    }
    this.weights.getAll(features, count);
    let best = choices[0];
    let bestScore = -0x40000000;
    let at = 0;
    for (const each of choices) {
      let { score } = each;
      for (const end = at + SHARED_CONTEXTS + (each.isAttested ? size : 0); at < end; at++) score += features[at];
      if (score <= bestScore) continue;
      best = each;
      bestScore = score;
    }
    return best;
  }

  private chosenWord(words: readonly Word[], at: number): Word {
    const word = words[at];
    const chosen = this.choose(word.notes.choices, words, at, at + 1);
    return (chosen.words ??= [this.copy(word, chosen.choice)])[0];
  }

  private copy(word: Word, { reading, lemma = word.lemma, part }: Pick<Choice, 'reading' | 'lemma' | 'part'>): Word {
    if (reading === word.reading && lemma === word.lemma && !word.guessedReading) return word;
    const copy = { ...word };
    copy.reading = reading;
    copy.lemma = lemma;
    copy.conjugationType = part?.inflectionType;
    copy.conjugationForm = part?.inflectionForm;
    copy.guessedReading = copy.mecabLine = copy.variant = undefined;
    copy.pronunciation = pronounce(copy, reading, this.dictionary.aligner);
    return copy;
  }

  /** A word with the reading that a phrase or a number gives it. */
  private readAs(word: Word, reading: string): Word {
    const { notes } = word;
    let copy = notes.copies?.get(reading);
    if (copy) return copy;
    const listed = notes.choices.find(({ choice }) => choice.reading === reading)?.choice;
    copy = this.copy(word, listed ?? { reading, lemma: word.lemma, part: word.part });
    (notes.copies ??= new Map()).set(reading, copy);
    return copy;
  }

  /**
   * Reads the longest listed phrase that starts at `from`, takes in the word at `next` and suits its context. The words
   * before `next` lead to `node`. Returns where the phrase ends, or 0.
   */
  private readPhrase(
    words: Word[],
    starts: ArrayLike<number>,
    ends: ArrayLike<number>,
    from: number,
    next: number,
    node: number,
  ): number {
    const { table } = this;
    if (next === words.length || starts[next] !== ends[next - 1] || next - from === MOST_WORDS_IN_PHRASE) return 0;
    const { form, notes } = words[next];
    if (table.child(node, notes.first) === ABSENT) return 0;
    const further = follow(table, node, form);
    const longer = further === ABSENT ? 0 : this.readPhrase(words, starts, ends, from, next + 1, further);
    const last = notes.base === form ? further : follow(table, node, notes.base);
    if (longer !== 0 || !table.hasEntries(last)) return longer;

    const phrase = this.phraseOf(last, words, from, next + 1);
    if (phrase.choices.length === 0) return 0;
    const chosen = this.choose(phrase.choices, words, from, next + 1);
    chosen.words ??= this.sharedOut(words.slice(from, next + 1), chosen.choice.reading);
    for (let index = 0; index < chosen.words.length; index++) words[from + index] = chosen.words[index];
    return chosen.words.length === 0 ? 0 : next + 1;
  }

  private phraseOf(node: number, words: readonly Word[], from: number, to: number): Phrase {
    const known = this.phrases.get(node) ?? [];
    for (const phrase of known) {
      const { notes } = phrase;
      let same = 0;
      while (same < notes.length && from + same < to && notes[same] === words[from + same].notes) same++;
      if (same === notes.length && from + same === to) return phrase;
    }
    const parts = words.slice(from, to);
    const phrase = {
      notes: parts.map((word) => word.notes),
      choices: this.scored(phraseChoices(parts, this.dictionary)),
    };
    this.phrases.set(node, [phrase, ...known.slice(0, MOST_CUTS_OF_PHRASE - 1)]);
    return phrase;
  }

  /** The words of a phrase, each with its part of the phrase's reading. */
  private sharedOut(words: readonly Word[], reading: string): Word[] {
    const pieces = this.dictionary.aligner.align(words.map(({ form }) => form).join(''), reading);
    if (!pieces) return [];
    return words.map((word) => {
      const own = pieces
        .splice(0, [...word.form].length)
        .map(({ kana }) => kana)
        .join('');
      return own === '' ? word : this.readAs(word, own);
    });
  }

  /** Reads the number that starts at a word, and its counter. Returns where they end, or 0 if the word is left as it is. */
  private readNumber(words: Word[], starts: ArrayLike<number>, ends: ArrayLike<number>, from: number): number {
    const first = words[from];
    let numeral = first.form;
    let end = from + 1;
    for (let next = end, text = numeral; next < Math.min(words.length, from + MOST_WORDS_IN_NUMBER); next++) {
      if (starts[next] !== ends[next - 1] || !words[next].notes.isInNumeral) break;
      // The 数 of 十数 is a digit, but not that of 三十一数える or of a name.
      if (words[next].form === '数' && !/[十百千]$/.test(text)) break;
      if (WHOLE_NUMERAL.test((text += words[next].form))) [numeral, end] = [text, next + 1];
    }
    const counter = end < words.length ? this.counterAt(words, from, end) : undefined;
    const known = counter && end === from + 1 ? first.notes.counted?.get(counter) : undefined;
    if (known?.[1].notes === words[end]?.notes && known) {
      words[from] = known[0];
      words[end] = known[1];
      return end + 1;
    }
    if (!counter && end === from + 1 && !isCode(words, from)) return 0;

    // 09時 is nine o'clock.
    const isPadded = counter !== undefined && /^0\d$/.test(numeral);
    const kana = isPadded
      ? ['', ...readNumeral(numeral[1])]
      : !counter && isCode(words, from) && /^\d+$/.test(numeral)
        ? readDigits(numeral)
        : readNumeral(numeral);
    if (counter) words[end] = this.readAs(words[end], count(kana, counter));
    for (let at = from; at < end; at++) {
      const own = kana.splice(0, words[at].form.length).join('');
      if (own !== '' || words[at].reading !== undefined) words[at] = this.readAs(words[at], own);
    }
    if (!counter) return end;
    if (end === from + 1 && counter === words[end].notes.counter) {
      (first.notes.counted ??= new Map()).set(counter, [words[from], words[end]]);
    }
    return end + 1;
  }

  /** The counter that the word at `at` is, after the number that starts at `from`. */
  private counterAt(words: readonly Word[], from: number, at: number): Counter | undefined {
    const { form, fineTag = '', notes, needs } = words[at];
    if (notes.counter === undefined) notes.counter = counterOf(form) ?? null;
    const { counter } = notes;
    if (counter === null) {
      if (!fineTag.endsWith('助数辞') || !hasKanji(form)) return undefined;
      const { reading } = needs & Needs.Choice ? this.chosenWord(words, at) : words[at];
      return reading === undefined ? undefined : { reading };
    }
    // 何カレー asks what sort, and not how many.
    if (counter.doubledBy && at === from + 1 && words[from].form === '何' && !fineTag.endsWith('助数辞'))
      return undefined;
    if (!counter.irregular && counter.reading !== 'ふん') return counter;
    const text = (one: number): string => (words[one]?.form ?? '') + (words[one + 1]?.form ?? '');
    return counterBetween(counter, text(from - 2), text(at + 1));
  }
}

/** Whether digits are a group of a telephone number or a postal code, which has a group that starts with 0. */
function isCode(words: readonly Word[], at: number): boolean {
  const isJoined = (hyphen: number): boolean => hyphen > 0 && hyphen < words.length && words[hyphen].form === '-';
  if (!isJoined(at - 1) && !isJoined(at + 1)) return false;
  return [-4, -2, 0, 2].some(
    (step) => /^0\d\d|^0\d$/.test(words[at + step]?.form ?? '') && (step <= 0 || words[at + step].form.length === 4),
  );
}
