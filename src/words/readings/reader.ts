/** The pass over a tagged sentence that gives each Japanese word the reading that it has there. */
import { CLASS, classOf } from '../../text/characters.js';
import { hasKanji, isKana } from '../../text/kana.js';
import { ABSENT, ROOT } from '../../text/trie.js';
import type { Lexicon } from '../lexicon/lexicon.js';
import {
  attestedKey,
  choicesOf,
  Inflection,
  listContexts,
  MOST_CONTEXTS,
  phraseChoices,
  SHARED_CONTEXTS,
  type Choice,
} from './choices.js';
import { follow, ReadingDictionary } from './dictionary.js';
import type { ReadingModel } from './model.js';
import { prepareNumber, readNumber } from './numbers.js';
import { readNumeral } from './numerals.js';
import { pronounce } from './pronunciation.js';
import { STEP, type SparseWeights } from './weights.js';
import { Needs, Notes, withChoice, withReading, type Scored, type Word } from './word.js';

interface Phrase {
  readonly notes: readonly Notes[];
  readonly choices: readonly Scored[];
}

/** A choice that was never right in training is dropped if it is this many steps under the best, out of context. */
const BEAM = 3.5 / STEP;
export const MOST_WORDS_IN_PHRASE = 6;
const MOST_CUTS_OF_PHRASE = 8;
const START_BITS = 20;
const LATIN_WORD = /^\p{L}[\p{L}\d.&'+-]+$/u;
const NAME_TAGS = /人名|地名/;

const enum Script {
  Kana = 1,
  Kanji = 2,
  Other = 4,
}

function scriptsOf(form: string): Script {
  // The mark of repetition has a sound only after a kanji.
  if (form === '々') return Script.Other;
  let scripts = 0;
  for (let index = 0; index < form.length; index++) {
    // The sign ○ is of the class of numerals, since it often stands for 〇.
    const kind = form[index] === '○' ? CLASS.symbol : classOf(form.codePointAt(index) ?? 0);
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
      const { needs, node } = words[at];
      if (needs === Needs.Nothing) continue;
      let end =
        needs & Needs.Phrase && this.mayStartPhrase(words, at)
          ? this.readPhrase(words, starts, ends, at, at + 1, node)
          : 0;
      if (end === 0 && needs & Needs.Number) end = readNumber(words, starts, ends, at, this.dictionary.aligner);
      if (end === 0 && needs & Needs.Choice) words[at] = this.chosenWord(words, at);
      if (end !== 0) at = end - 1;
    }
  }

  private mayStartPhrase(words: readonly Word[], at: number): boolean {
    if (at + 1 === words.length) return false;
    const bit = startBit(words[at].node, words[at + 1].first);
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
    word.needs = Needs.Nothing;
    notes.base = baseOf(word);
    word.node = scripts === Script.Other ? ABSENT : follow(table, ROOT, form);
    if (word.node !== ABSENT && table.hasChildren(word.node)) {
      word.needs |= Needs.Phrase;
      this.notePhraseStarts(word.node);
    }

    if (!prepareNumber(word)) this.prepareReading(word, scripts);
    word.conjugationType = word.part?.inflectionType;
    word.conjugationForm = word.part?.inflectionForm;
    word.pronunciation = word.reading && pronounce(word, word.reading, this.dictionary.aligner);
  }

  private prepareReading(word: Word, scripts: Script): void {
    const { table } = this;
    const { form, notes, reading } = word;
    if (scripts === Script.Kana) {
      if (word.tag === '動詞') this.prepareChoices(word);
    } else if (scripts !== Script.Other) {
      const isListed = table.hasEntries(notes.base === form ? word.node : follow(table, ROOT, notes.base));
      if (isListed || !hasOneReading(this.dictionary.lexicon, word)) this.prepareChoices(word);
    } else if (reading !== undefined && !(LATIN_WORD.test(form) && isKana(reading))) {
      // The dictionary reads ？ as はてな, and A as あんぺあ.
      word.reading = undefined;
    }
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
      label: choice.label,
      sort: choice.sort,
      score: choice.traits.reduce((sum, trait) => sum + weights.get(trait), 0),
      isAttested: weights.get(attestedKey(choice.label)) !== 0,
      words: undefined,
      choice,
    }));
    if (all.length < 2) return all;
    all.sort((one, other) => other.score - one.score);
    return all.filter(({ score, isAttested }) => isAttested || score >= all[0].score - BEAM);
  }

  private choose(choices: readonly Scored[], words: readonly Word[], from: number, to: number): Scored {
    if (choices.length === 1) return choices[0];
    const { contexts, weights } = this;
    const size = listContexts(words, from, to, contexts);
    let best = choices[0];
    let bestScore = -0x40000000;
    for (let index = 0; index < choices.length; index++) {
      const { label, sort, isAttested } = choices[index];
      const inContext =
        weights.sum(sort, contexts, SHARED_CONTEXTS) + (isAttested ? weights.sum(label, contexts, size) : 0);
      const score = choices[index].score + inContext;
      if (score <= bestScore) continue;
      best = choices[index];
      bestScore = score;
    }
    return best;
  }

  private chosenWord(words: readonly Word[], at: number): Word {
    const word = words[at];
    const chosen = this.choose(word.notes.choices, words, at, at + 1);
    return (chosen.words ??= [withChoice(word, chosen.choice, this.dictionary.aligner)])[0];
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
    if (table.child(node, words[next].first) === ABSENT) return 0;
    const { form, notes } = words[next];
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
      return own === '' ? word : withReading(word, own, this.dictionary.aligner);
    });
  }
}
