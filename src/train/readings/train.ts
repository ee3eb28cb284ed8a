/** Trains the reading model of a model that has tags. */
import { openModel } from '../../loading/open.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { checkpoint } from '../../support/task.js';
import type { DictionaryEntry } from '../../text/resources.js';
import type { Sentence } from '../../text/sentence.js';
import type { Lexicon } from '../../words/lexicon/lexicon.js';
import { readCounted } from '../../words/readings/counters.js';
import { entriesOf, READING_TAGS, ReadingDictionary } from '../../words/readings/dictionary.js';
import { READINGS_SECTION, writeReadingModel, type ReadingModel } from '../../words/readings/model.js';
import { MOST_WORDS_IN_PHRASE, Reader } from '../../words/readings/reader.js';
import { Needs, type Word } from '../../words/readings/word.js';
import type { TaggingDecoder } from '../../words/tagging/tagging-decoder.js';
import type { SeededTask } from '../fit/fit.js';
import { addUnlisted, LEAST_EVIDENCE, phraseDecisions, wordDecisions, type ReadCorpus } from './decisions.js';
import { ChoiceTrainer, type Decision } from './fit.js';
import { learnGuesses } from './guesses.js';
import { Labeller, type ReadSentence } from './labels.js';
import { TableBuilder, type Readings } from './table.js';

export interface ReadingCorpus {
  readonly sentences: readonly Pick<Sentence, 'text' | 'annotations' | 'source' | 'line'>[];
  /** How much each label counts; the default is 1. Those of another program, or of another age, count for less. */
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

/** The dictionary's compounds show how words are read inside others, but many are rare. */
const COMPOUND_WEIGHT = 0.25;
const SENTENCES_BETWEEN_CHECKPOINTS = 2048;

/** The same model with another reading model, or with none. */
export function withReadingModel(model: Segmenter, readings?: ReadingModel): Promise<Segmenter> {
  const sections = new Map(model.file.sections);
  if (readings) sections.set(READINGS_SECTION, writeReadingModel(readings));
  else sections.delete(READINGS_SECTION);
  return openModel({ ...model.file, version: undefined, sections });
}

async function readCorpus(
  { sentences, weight = 1 }: ReadingCorpus,
  domain: number,
  labeller: Labeller,
  task: SeededTask,
): Promise<ReadCorpus> {
  const read: ReadSentence[] = [];
  for (const sentence of sentences) {
    if (read.length % SENTENCES_BETWEEN_CHECKPOINTS === 0)
      await checkpoint(task, 'aligning readings', read.length, sentences.length);
    read.push(labeller.label(sentence));
  }
  const misfits = sentences.filter((_, index) => read[index].misfits > 0);
  if (misfits.length > 0) {
    const [{ source, line, text }] = misfits;
    const place = source === undefined ? text : `${source}:${line}`;
    task.onWarning?.(
      `${place}: the kana cannot be a reading of the text, so they teach nothing (${misfits.length} of ${read.length} sentences)`,
    );
  }
  return { sentences: read, weight, domain };
}

function hasTag(readings: Readings, test: (tag: string) => boolean): boolean {
  return [...readings.values()].some((tags) => tags.some(test));
}

const isCommon = (tag: string): boolean => tag === READING_TAGS.common;
const isNoName = (tag: string): boolean => tag !== READING_TAGS.person && tag !== READING_TAGS.place;

/** The common readings of a form, or else those that are not only names, or else all. */
function preferredReadings(readings: Readings): string[] {
  const test = [isCommon, isNoName].find((each) => hasTag(readings, each));
  return [...readings].filter(([, tags]) => !test || tags.some(test)).map(([reading]) => reading);
}

/**
 * Drops the forms for which the table only repeats the tagger's lexicon. One that the labels lack may be cut all the
 * same, as 八百屋 is, so it stays as a phrase unless its parts give its reading.
 */
function dropRepeated(table: TableBuilder, dictionary: ReadingDictionary): void {
  const { lexicon } = dictionary;
  for (const [form, readings] of table.forms) {
    if (readings.size > 1 || form.length === 1) continue;
    const entries = entriesOf(lexicon, form);
    const [reading, other] = new Set(entries.flatMap((entry) => lexicon.reading(entry, form) ?? []));
    if (other !== undefined || !readings.has(reading)) continue;
    const isKeptWhole = entries.some(
      (entry) => lexicon.count(entry) ?? lexicon.parts[lexicon.partIds[entry]].inflectionType,
    );
    if (isKeptWhole || dictionary.guess(form, false, form.length - 1) === reading) table.forms.delete(form);
  }
}

/** The table's forms that the tagger cuts into several words, labelled where they have one reading. */
function listedPhrases(table: TableBuilder, lexicon: Lexicon, labeller: Labeller): Map<string, ReadSentence> {
  const phrases = new Map<string, ReadSentence>();
  for (const [form, readings] of table.forms) {
    if (form.length === 1 || (entriesOf(lexicon, form).length > 0 && readCounted(form) === undefined)) continue;
    const [reading, other] = preferredReadings(readings);
    const teaches = other === undefined && hasTag(readings, isNoName);
    const sentence = labeller.label({
      text: form,
      annotations: teaches ? [{ start: 0, end: form.length, reading }] : [],
    });
    if (sentence.words.length > 1) phrases.set(form, sentence);
  }
  return phrases;
}

/** The weight of the labels that give a phrase each of its listed readings. */
function evidenceOf(decisions: readonly Decision[] = []): Map<string, number> {
  const evidence = new Map<string, number>();
  for (const { choices, isRight, weight } of decisions) {
    const { reading } = choices[isRight.indexOf(true)];
    if (!isRight[0]) evidence.set(reading, (evidence.get(reading) ?? 0) + weight);
  }
  return evidence;
}

/** Drops the phrases that need no entry. `reader` has no weights for phrases yet, so it reads each word by word. */
function dropRegular(
  table: TableBuilder,
  phrases: ReadonlyMap<string, ReadSentence>,
  decisions: ReadonlyMap<string, Decision[]>,
  reader: Reader,
): void {
  const copies = new Map<Word, Word>();
  const places = Array.from({ length: 64 }, (_, at) => at);
  const isNeeded = (form: string, readings: Readings, words: readonly Word[]): boolean => {
    const read = words.map((word) => copies.get(word) ?? (copies.set(word, { ...word }).get(word) as Word));
    reader.read(read, places, places.slice(1));
    const plain = read.map(({ reading }) => reading).join('');
    const isOther = [...evidenceOf(decisions.get(form))].some(
      ([reading, sum]) => reading !== plain && sum >= LEAST_EVIDENCE,
    );
    if (isOther || !preferredReadings(readings).includes(plain)) return true;
    // In a sentence, the tagger may keep a short phrase whole, and another context may mislead a word.
    if (form.length === 2 && reader.dictionary.guess(form, false, 1) !== plain) return true;
    return read.some(
      ({ guessedReading, needs }) => guessedReading ?? (needs & Needs.Choice && hasTag(readings, isCommon)),
    );
  };
  for (const [form, { words }] of phrases) {
    const readings = table.forms.get(form);
    const counted = readCounted(form);
    if (readings && counted !== undefined) {
      // Rules read a number better than a dictionary does, which has 八百 as やお and 何人 as なんぴと.
      const evidence = evidenceOf(decisions.get(form));
      const isRegular = readings.has(counted);
      for (const [reading, tags] of readings) {
        const isUsed = (evidence.get(reading) ?? 0) >= 2 * LEAST_EVIDENCE || (!isRegular && tags.some(isCommon));
        if (reading === counted || !isUsed) readings.delete(reading);
      }
    } else if (readings && !isNeeded(form, readings, words)) table.forms.delete(form);
  }
}

export async function trainReadingModel(
  model: Segmenter,
  corpora: readonly ReadingCorpus[],
  { dictionary, base, ...task }: ReadingOptions = {},
): Promise<ReadingModel> {
  const tagger = await withReadingModel(model);
  const { lexicon } = (tagger.decoder as TaggingDecoder).analyzer.model;
  const table = new TableBuilder();
  await checkpoint(task, 'listing readings');
  table.addEntries(base?.table.entries() ?? dictionary ?? []);
  const listed = new ReadingDictionary(lexicon, base?.table ?? table.build());
  const labeller = new Labeller(tagger, listed.aligner);
  const labelled: ReadCorpus[] = [];
  for (const corpus of corpora)
    labelled.push(await readCorpus(corpus, corpus.hasHabits ? labelled.length + 1 : 0, labeller, task));

  const compounds: ReadCorpus[] = [];
  let phrases = new Map<string, ReadSentence>();
  if (!base) {
    await checkpoint(task, 'learning the readings of kanji');
    const known = dictionary
      ? table.entries()
      : lexicon.entries().filter(({ form, lemma }) => (lemma ?? form) === form);
    const guesses = learnGuesses(known, listed);
    phrases = listedPhrases(table, lexicon, labeller);
    table.addEntries(guesses);
    dropRepeated(table, new ReadingDictionary(lexicon, table.build()));
    compounds.push({
      sentences: [...phrases.values()],
      weight: COMPOUND_WEIGHT,
      domain: labelled.length + 1,
      isCompounds: true,
    });
  }
  addUnlisted(table, [...labelled, ...compounds], listed, dictionary ? 1 : MOST_WORDS_IN_PHRASE);

  const full = new ReadingDictionary(lexicon, table.build());
  const trainer = new ChoiceTrainer(base?.weights);
  await trainer.fit(wordDecisions([...labelled, ...compounds], full), 'learning readings', task);
  let final = full;
  if (phrases.size > 0) {
    const reader = new Reader(lexicon, { table: full.table, weights: trainer.weights() });
    dropRegular(table, phrases, phraseDecisions(labelled, full), reader);
    final = new ReadingDictionary(lexicon, table.build());
  }
  await trainer.fit([...phraseDecisions(labelled, final).values()].flat(), 'learning the readings of phrases', task);
  return { table: final.table, weights: trainer.weights() };
}
