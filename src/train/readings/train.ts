/** Trains the reading model of a model that has tags. */
import { openModel } from '../../loading/open.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { checkpoint } from '../../support/task.js';
import { hasKanji, isKana } from '../../text/kana.js';
import type { DictionaryEntry } from '../../text/resources.js';
import type { Sentence } from '../../text/sentence.js';
import { ABSENT, ROOT } from '../../text/trie.js';
import type { Lexicon } from '../../words/lexicon/lexicon.js';
import { soundsAt } from '../../words/readings/alignment.js';
import {
  choicesOf,
  Inflection,
  listContexts,
  MOST_CONTEXTS,
  phraseChoices,
  type Choice,
} from '../../words/readings/choices.js';
import { counterOf, readCounted } from '../../words/readings/counters.js';
import { entriesOf, follow, READING_TAGS, ReadingDictionary } from '../../words/readings/dictionary.js';
import { READINGS_SECTION, writeReadingModel, type ReadingModel } from '../../words/readings/model.js';
import { MOST_WORDS_IN_PHRASE, Needs, Reader, type Word } from '../../words/readings/reader.js';
import type { TaggingDecoder } from '../../words/tagging/tagging-decoder.js';
import type { SeededTask } from '../fit/fit.js';
import { ChoiceTrainer, type Decision } from './fit.js';
import { learnGuesses } from './guesses.js';
import { Labeller, type ReadSentence } from './labels.js';
import { TableBuilder } from './table.js';

export interface ReadingCorpus {
  readonly sentences: readonly Pick<Sentence, 'text' | 'annotations' | 'source' | 'line'>[];
  /** How far its labels are trusted, up to 1. Those of another program, or of another age, count for less. */
  readonly weight?: number;
  /** Whether it prefers readings that everyday text does not. */
  readonly hasHabits?: boolean;
}

export interface ReadingOptions extends SeededTask {
  /** Forms with readings, each tagged with what speaks for it. Verbs and adjectives are in their dictionary forms. */
  readonly dictionary?: readonly DictionaryEntry[];
  /** A reading model to go on from. */
  readonly base?: ReadingModel;
}

interface Labelled {
  readonly sentences: readonly ReadSentence[];
  readonly weight: number;
  readonly domain: number;
}

/** The dictionary's compounds show how words are read inside others, but many are rare. */
const COMPOUND_WEIGHT = Number(process.env.CW ?? 0.3);
/** A word gains a reading once its labels weigh this much. */
const LEAST_EVIDENCE = 1;
/** A corpus gives no more decisions than this for one form, since the commonest words would take most of the time. */
const MOST_DECISIONS = Number(process.env.MD ?? 1500);
const SENTENCES_BETWEEN_CHECKPOINTS = 2048;

function isReadAs(reading: string, kana: string): boolean {
  return reading.length === kana.length && soundsAt(reading, kana, 0);
}

/** The kana of the words from `from` up to `to`, if the labels are sure of them. */
function kanaBetween({ kana, isParted }: ReadSentence, from: number, to: number): string | undefined {
  const own = kana.slice(from, to);
  return isParted[from] && isParted[to] && !own.includes(undefined) ? own.join('') : undefined;
}

/** Whether a word is a number with a counter, or that counter. Rules read those. */
function isCounted(words: readonly Word[], at: number): boolean {
  const counts = (number: number): boolean =>
    words[number]?.fineTag === '数詞' &&
    words[number + 1] !== undefined &&
    counterOf(words[number + 1].form) !== undefined;
  return counts(at) || counts(at - 1) || (words[at].fineTag === '数詞' && words[at].form.length > 1);
}

function contextsOf(words: readonly Word[], from: number, to: number): Int32Array {
  const hashes = new Int32Array(MOST_CONTEXTS);
  return hashes.slice(0, listContexts(words, from, to, hashes));
}

/** Reads words as a model would, and leaves them as they are. */
class Trial {
  private readonly reader: Reader;
  private readonly copies = new Map<Word, Word>();

  constructor(lexicon: Lexicon, model: ReadingModel) {
    this.reader = new Reader(lexicon, model);
  }

  read(words: readonly Word[]): Word[] {
    const read = words.map((word) => this.copies.get(word) ?? (this.copies.set(word, { ...word }).get(word) as Word));
    const starts = words.map((_, at) => at);
    this.reader.read(
      read,
      starts,
      starts.map((start) => start + 1),
    );
    return read;
  }
}

function readingOf(words: readonly Word[]): string {
  return words.map(({ reading }) => reading ?? '').join('');
}

/** Drops the forms for which the table only repeats the tagger's lexicon. */
function dropRepeated(table: TableBuilder, lexicon: Lexicon): void {
  for (const [form, readings] of table.forms) {
    if (readings.size > 1 || form.length === 1) continue;
    const listed = new Set(entriesOf(lexicon, form).flatMap((entry) => lexicon.reading(entry, form) ?? []));
    if (listed.size === 1 && readings.has([...listed][0])) table.forms.delete(form);
  }
}

function preferredReadings(readings: ReadonlyMap<string, readonly string[]>): string[] {
  const common = [...readings].filter(([, tags]) => tags.includes(READING_TAGS.common));
  const notNames = [...readings].filter(([, tags]) => tags.some((tag) => tag !== READING_TAGS.person));
  return (common.length > 0 ? common : notNames).map(([reading]) => reading);
}

/** Lists the readings that the labels have and the dictionaries lack, such as the voiced ones of compounds. */
function addUnlisted(
  table: TableBuilder,
  corpora: readonly Labelled[],
  dictionary: ReadingDictionary,
  teachesPhrases: boolean,
): void {
  const choices = new Map<Word, Choice[]>();
  const evidence = new Map<string, number>();
  const note = (words: readonly Word[], kana: string, weight: number): void => {
    const last = words[words.length - 1];
    const inflection = new Inflection(last.form, last.lemma, last.part);
    const form = words.map((word) => (word === last ? inflection.base : word.form)).join('');
    const reading = inflection.toBase(kana);
    // A transcript's ー does not tell how a long vowel is spelt.
    if (!isKana(kana) || (kana.includes('ー') && !form.includes('ー')) || inflection.fromBase(reading) !== kana) return;
    const key = `${form} ${reading}`;
    const sum = (evidence.get(key) ?? 0) + weight;
    evidence.set(key, sum);
    if (sum >= LEAST_EVIDENCE) table.add(form, reading, [READING_TAGS.labels]);
  };
  for (const { sentences, weight } of corpora) {
    for (const sentence of sentences) {
      const { words, isParted } = sentence;
      for (let at = 0, end = 1; at < words.length; at = end++) {
        while (!isParted[end]) end++;
        const kana = kanaBetween(sentence, at, end);
        const word = words[at];
        if (
          !kana ||
          !hasKanji(word.form) ||
          end - at > (teachesPhrases ? MOST_WORDS_IN_PHRASE : 1) ||
          isCounted(words, at)
        )
          continue;
        if (!choices.has(word)) choices.set(word, choicesOf(word, dictionary));
        if (end > at + 1 || !choices.get(word)?.some(({ reading }) => isReadAs(reading, kana)))
          note(words.slice(at, end), kana, weight);
      }
    }
  }
}

function wordDecisions(corpora: readonly Labelled[], dictionary: ReadingDictionary): Decision[] {
  const cache = new Map<Word, Choice[]>();
  const decisions: Decision[] = [];
  for (const { sentences, weight, domain } of corpora) {
    const counts = new Map<string, number>();
    for (const sentence of sentences) {
      sentence.words.forEach((word, at, words) => {
        const lemma = sentence.lemmas[at];
        const inKana = !hasKanji(word.form);
        if (inKana && (lemma === undefined || word.tag !== '動詞')) return;
        const kana = kanaBetween(sentence, at, at + 1);
        const count = counts.get(word.form) ?? 0;
        if (kana === undefined || count >= MOST_DECISIONS || isCounted(words, at)) return;
        let choices = cache.get(word);
        if (!choices) cache.set(word, (choices = choicesOf(word, dictionary)));
        const isRight = choices.map((choice) => (inKana ? choice.lemma === lemma : isReadAs(choice.reading, kana)));
        if (!isRight.includes(true) || !isRight.includes(false)) return;
        counts.set(word.form, count + 1);
        decisions.push({ choices, isRight, contexts: contextsOf(words, at, at + 1), weight, domain });
      });
    }
  }
  return decisions;
}

/** Visits each run of words that the table lists as a phrase, and whose kana the labels give. */
function forEachPhrase(
  sentence: ReadSentence,
  table: Lexicon,
  visit: (from: number, to: number, kana: string, base: string) => void,
): void {
  const { words } = sentence;
  words.forEach((first, from) => {
    let [node, text] = [follow(table, ROOT, first.form), first.form];
    for (let last = from + 1; node !== ABSENT && last < Math.min(words.length, from + MOST_WORDS_IN_PHRASE); last++) {
      const { form, lemma, part } = words[last];
      if (table.child(node, form.charCodeAt(0)) === ABSENT) return;
      const { base } = new Inflection(form, lemma, part);
      const kana = table.hasEntries(follow(table, node, base)) ? kanaBetween(sentence, from, last + 1) : undefined;
      if (kana !== undefined) visit(from, last + 1, kana, text + base);
      [node, text] = [follow(table, node, form), text + form];
    }
  });
}

/** The decisions between phrases and their words, and the phrases of which the labels show that their words mislead. */
function phraseDecisions(
  corpora: readonly Labelled[],
  dictionary: ReadingDictionary,
  trial: Trial,
): Map<string, Decision[]> {
  const byPhrase = new Map<string, Decision[]>();
  for (const { sentences, weight, domain } of corpora) {
    for (const sentence of sentences) {
      const { words } = sentence;
      let apart: Word[] | undefined;
      forEachPhrase(sentence, dictionary.table, (from, to, kana, base) => {
        const choices = phraseChoices(words.slice(from, to), dictionary);
        const isRight = choices.map(({ reading }) => isReadAs(reading, kana));
        // Where no listed reading is right, the words have the better chance.
        isRight[0] =
          !isRight.includes(true) || isReadAs(readingOf((apart ??= trial.read(words)).slice(from, to)), kana);
        if (!isRight.includes(false)) return;
        if (!byPhrase.has(base)) byPhrase.set(base, []);
        byPhrase.get(base)?.push({ choices, isRight, contexts: contextsOf(words, from, to), weight, domain });
      });
    }
  }
  return byPhrase;
}

/** Whether a phrase is worth its room: its words alone are misread, or it is common and a context could mislead them. */
function isWorthListing(
  form: string,
  readings: ReadonlyMap<string, readonly string[]>,
  read: readonly Word[],
): boolean {
  const preferred = preferredReadings(readings);
  if (!preferred.includes(readingOf(read)) || read.some(({ guessedReading }) => guessedReading)) return true;
  const isCommon = [...readings.values()].some((tags) => tags.includes(READING_TAGS.common));
  return isCommon && readCounted(form) === undefined && read.some(({ needs }) => needs & Needs.Choice);
}

/** The same model with another reading model, or with none. */
export function withReadingModel(model: Segmenter, readings?: ReadingModel): Promise<Segmenter> {
  const sections = new Map(model.file.sections);
  if (readings) sections.set(READINGS_SECTION, writeReadingModel(readings));
  else sections.delete(READINGS_SECTION);
  return openModel({ ...model.file, version: undefined, sections });
}

export async function trainReadingModel(
  model: Segmenter,
  corpora: readonly ReadingCorpus[],
  { dictionary = [], base, ...task }: ReadingOptions = {},
): Promise<ReadingModel> {
  const tagger = await withReadingModel(model);
  const { lexicon } = (tagger.decoder as TaggingDecoder).analyzer.model;
  const table = new TableBuilder();
  const open = (): ReadingDictionary => new ReadingDictionary(lexicon, table.build());
  await checkpoint(task, 'listing readings');
  table.addEntries(base?.table.entries() ?? []);
  table.addEntries(dictionary);
  const listed = open();
  const known =
    dictionary.length > 0 || base
      ? table.entries()
      : lexicon.entries().filter(({ form, lemma }) => (lemma ?? form) === form);
  const guesses = base ? [] : learnGuesses(known, listed.aligner);
  if (!base) dropRepeated(table, lexicon);

  const labeller = new Labeller(tagger, listed.aligner);
  const labelled: Labelled[] = [];
  for (const { sentences, weight = 1, hasHabits } of corpora) {
    const read: ReadSentence[] = [];
    for (const sentence of sentences) {
      if (read.length % SENTENCES_BETWEEN_CHECKPOINTS === 0)
        await checkpoint(task, 'aligning readings', read.length, sentences.length);
      read.push(labeller.label(sentence));
    }
    const first = sentences[read.findIndex(({ misfits }) => misfits > 0)];
    if (first?.source !== undefined) {
      const count = read.filter(({ misfits }) => misfits > 0).length;
      task.onWarning?.(
        `${first.source}:${first.line}: the kana do not fit the text, and teach nothing (${count} of ${read.length} sentences)`,
      );
    }
    labelled.push({ sentences: read, weight, domain: hasHabits ? labelled.length + 1 : 0 });
  }
  const phrases = new Map<string, ReadSentence>();
  for (const [form, readings] of base ? [] : table.forms) {
    if (form.length === 1 || entriesOf(lexicon, form).length > 0) continue;
    const [reading, other] = preferredReadings(readings);
    const annotations = other === undefined ? [{ start: 0, end: form.length, reading }] : [];
    const sentence = reading === undefined ? undefined : labeller.label({ text: form, annotations });
    if (sentence && sentence.words.length > 1) phrases.set(form, sentence);
  }
  const isWord = ([form]: [string, ReadSentence]): boolean =>
    [...(table.forms.get(form)?.values() ?? [])].some((tags) => !tags.includes(READING_TAGS.place));
  const compounds = {
    sentences: [...phrases].filter(isWord).map(([, sentence]) => sentence),
    weight: COMPOUND_WEIGHT,
    domain: labelled.length + 1,
  };

  addUnlisted(table, labelled, listed, base !== undefined);
  addUnlisted(table, [compounds], listed, false);
  table.addEntries(guesses);
  const full = open();
  const trainer = new ChoiceTrainer(base?.weights);
  await trainer.fit(wordDecisions([...labelled, compounds], full), 'learning readings', task);

  // Until phrases have weights, every one of them is read word by word.
  const trial = new Trial(lexicon, { table: full.table, weights: trainer.weights() });
  const decisions = phraseDecisions(labelled, full, trial);
  for (const [form, { words }] of phrases) {
    const misleads = (decisions.get(form) ?? []).reduce(
      (sum, { isRight, weight }) => sum + (isRight[0] ? 0 : weight),
      0,
    );
    const readings = table.forms.get(form);
    if (!readings || misleads >= LEAST_EVIDENCE || isWorthListing(form, readings, trial.read(words))) continue;
    table.forms.delete(form);
    decisions.delete(form);
  }
  await trainer.fit([...decisions.values()].flat(), 'learning the readings of phrases', task);
  return { table: table.build(), weights: trainer.weights() };
}
