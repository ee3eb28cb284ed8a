import { newTextSettings } from '../../model/text-settings.js';
import { Segmenter } from '../../segment/segmenter.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import { checkChoice, checkOptions } from '../../support/options.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import { quote } from '../../support/terminal.js';
import { rulesForLabels } from '../../text/choose-rules.js';
import { toEntry, type Dictionary, type DictionaryEntry } from '../../text/resources.js';
import { respellEntry, respellSentence } from '../../text/respelling.js';
import { forEachWord, isFullyLabelled, sentenceFromTokens, type Sentence } from '../../text/sentence.js';
import { ROOT } from '../../text/trie.js';
import { Counts } from '../../words/lexicon/counts.js';
import { indexDictionary } from '../analysis/dictionary.js';
import type { Span } from '../analysis/fragments.js';
import type { Language, LanguageDefinition } from '../analysis/language.js';
import { resolveLanguage, type LanguageName } from '../analysis/recognizers.js';
import { TABLE, TAG_COLUMNS, toModelFile, type TagColumn } from './model.js';
import { openDecoder } from './tagger.js';

/** A `Sentence` with annotations, or `[word, tag]` pairs. Whitespace between words may be a pair with no tag. */
export type Tagged = Sentence | readonly (readonly [word: string, tag?: string])[];

export interface TaggerOptions extends TaskOptions {
  /** A dictionary of further words. Its tags need not be the treebank's. */
  readonly dictionary?: Dictionary;
  /** The length of the model's tag n-grams. The default is 3. */
  readonly order?: 2 | 3;
  /** Which tags to learn. `main` by default. */
  readonly column?: TagColumn;
  readonly language?: LanguageName | LanguageDefinition;
}

interface TrainingWord extends Span {
  readonly form: string;
  readonly tag: string;
  readonly lemma?: string;
}

interface NumberedWord extends Span {
  readonly tag: number;
  readonly entry: number;
}

function toTaggedSentence(tagged: Tagged): Sentence {
  if ('marks' in tagged) return tagged;
  let end = 0;
  const annotations = tagged.map(([word, tag]) => ({ start: end, end: (end += word.length), tag, fineTag: tag }));
  return { ...sentenceFromTokens(tagged.map(([word]) => word)), annotations };
}

function trainingWords(sentence: Sentence, column: TagColumn, language: Language): TrainingWord[] {
  if (!isFullyLabelled(sentence)) throw new KiremeError('a tagger cannot learn from partly labelled text', sentence);
  const annotations = new Map(sentence.annotations?.map((annotation) => [annotation.start, annotation]));
  const words: TrainingWord[] = [];
  forEachWord(sentence, (word, start, end) => {
    const form = language.keyOf(word);
    const annotation = annotations.get(start);
    const tag = column === 'fine' ? annotation?.fineTag : annotation?.tag;
    if (form === '') return;
    if (!tag) {
      const advice = annotations.size > 0 ? 'fill it in, or choose the other column' : 'give CoNLL-U, KNP or word/TAG';
      throw new KiremeError(`the word ${quote(word)} has no ${column} tag; ${advice}`, sentence);
    }
    words.push({ form, tag, lemma: annotation?.lemma, start, end });
  });
  return words;
}

function keyOf({ form, tag }: TrainingWord): string {
  return `${form}\t${tag}`;
}

/** An entry for each form and tag, by its key, with the lemma that it most often had. */
function countEntries(words: readonly TrainingWord[]): Map<string, DictionaryEntry> {
  const tallies = new Map<string, { word: TrainingWord; count: number; lemmas: Map<string, number> }>();
  for (const word of words) {
    const tally = tallies.get(keyOf(word)) ?? { word, count: 0, lemmas: new Map<string, number>() };
    if (tally.count++ === 0) tallies.set(keyOf(word), tally);
    if (word.lemma !== undefined) tally.lemmas.set(word.lemma, (tally.lemmas.get(word.lemma) ?? 0) + 1);
  }
  return new Map(
    Array.from(tallies, ([key, { word, count, lemmas }]) => {
      const commonest = [...lemmas].sort((first, second) => second[1] - first[1]).at(0);
      return [key, { form: word.form, tags: [word.tag], count, lemma: commonest?.[0] }];
    }),
  );
}

function countSentence(counts: Counts, words: readonly NumberedWord[], order: number, edge: number): void {
  const tagAt = (index: number): number => words[index]?.tag ?? edge;
  const open = (wider: number, symbol: number): number => counts.open(wider, symbol);
  const count = (context: number[], outcome: number): void => counts.add(context.reduce(open, ROOT), outcome);
  for (let index = 0; index <= words.length; index++) {
    count([TABLE.bigram, tagAt(index - 1)], tagAt(index));
    if (index > 0) count([TABLE.afterWord, words[index - 1].entry], tagAt(index));
    if (index < words.length) count([TABLE.word, tagAt(index - 1), tagAt(index)], words[index].entry);
    if (order < 3 || index === 0) continue;
    count([TABLE.trigram, tagAt(index - 1), tagAt(index - 2)], tagAt(index));
    count([TABLE.afterWordAndTag, words[index - 1].entry, tagAt(index - 2)], tagAt(index));
  }
  const follows = words.slice(1).map((next, index) => Number(next.start > words[index].end));
  // As in tagging, a sentence with no delimiter at all is no evidence on where delimiters go.
  if (!follows.includes(1)) return;
  follows.forEach((outcome, index) => {
    count([TABLE.delimiterAfterTag, words[index].tag], outcome);
    count([TABLE.delimiterAfterWord, words[index].entry], outcome);
  });
}

/** Learns a hidden Markov model that cuts text into words and tags them at once. */
export async function trainTagger(treebank: readonly Tagged[], options: TaggerOptions = {}): Promise<Segmenter> {
  checkOptions('trainTagger', options, ['dictionary', 'order', 'column', 'language']);
  const { order = 3, column = 'main' } = options;
  if (order !== 2 && order !== 3) throw new UsageError('the order of a tagger is 2 or 3');
  checkChoice('column', column, TAG_COLUMNS);
  const language = resolveLanguage(options.language);
  const sentences: TrainingWord[][] = [];
  const labelled = treebank.map((tagged) => respellSentence(toTaggedSentence(tagged)));
  for (const [index, sentence] of labelled.entries()) {
    await checkpoint(options, 'reading tags', index, treebank.length);
    const words = trainingWords(sentence, column, language);
    if (words.length > 0) sentences.push(words);
  }
  if (sentences.length === 0) throw new KiremeError('there is no tagged word to learn from');

  const tokens = sentences.flat();
  const tags = [...new Set(tokens.map(({ tag }) => tag))].sort();
  const tagIndexes = new Map(tags.map((tag, index) => [tag, index]));
  const entries = countEntries(tokens);
  const { lexicon, sources } = indexDictionary([...entries.values()], language);
  const keys = [...entries.keys()];
  const entryIds = new Map(Array.from(sources, (source, entry) => [keys[source], entry]));
  const counts = new Counts();
  for (const [index, words] of sentences.entries()) {
    await checkpoint(options, 'counting tags', index, sentences.length);
    const numbered = words.map((word) => ({
      ...word,
      tag: tagIndexes.get(word.tag) ?? 0,
      entry: entryIds.get(keyOf(word)) ?? 0,
    }));
    countSentence(counts, numbered, order, tags.length);
  }
  const dictionary = indexDictionary(options.dictionary?.map(toEntry).map(respellEntry) ?? [], language).lexicon;
  // A large dictionary fills the lattice with rare words. Without one, a shortlist saves little and loses accuracy.
  const shortlists = dictionary.size > lexicon.size;
  const model = { order, column, language, tags, counts, lexicon, dictionary, shortlists, sentences: sentences.length };
  // Fragments already keep the words of a spaced language whole, and know where its clitics may be cut off.
  const isNeeded = (rule: string): boolean => !language.definition.segmented || ['emoji', 'identifiers'].includes(rule);
  const text = newTextSettings((rules) => rulesForLabels(labelled, rules.filter(isNeeded), false));
  const file = toModelFile(model, { tokens: tokens.length, ...text });
  return new Segmenter(openDecoder(file), file);
}
