import { ByteWriter, malformed } from '../../model/bytes.js';
import { readSection, type ModelFile } from '../../model/model-file.js';
import { KiremeError } from '../../support/errors.js';
import { ROOT } from '../../text/trie.js';
import { Counts } from '../../words/lexicon/counts.js';
import type { Lexicon } from '../../words/lexicon/lexicon.js';
import { readStoredDictionary, writeStoredDictionary } from '../analysis/dictionary.js';
import { Language } from '../analysis/language.js';

/** `main` is UPOS in CoNLL-U, and `fine` is XPOS. */
export const TAG_COLUMNS = ['main', 'fine'] as const;
export type TagColumn = (typeof TAG_COLUMNS)[number];

/** The first number of each context in a tagger's counts. A tag is its index, and a word its number. */
export const TABLE = {
  /** A tag after the tag before it. */
  bigram: 0,
  /** A tag after the tag before it, and the one before that. */
  trigram: 1,
  /** A tag after the word before it. */
  afterWord: 2,
  /** A tag after the word before it, and the tag before that. */
  afterWordAndTag: 3,
  /** A word, given the tag before it and its own. */
  word: 4,
  /** Whether a delimiter follows a tag, and a word. */
  delimiterAfterTag: 5,
  delimiterAfterWord: 6,
} as const;

/** Counts and no probabilities, so that a model is small and holds no number that could be out of range. */
export interface TaggerModel {
  readonly order: 2 | 3;
  readonly column: TagColumn;
  readonly language: Language;
  /** The index after the last stands for either end of a sentence. */
  readonly tags: readonly string[];
  readonly sentences: number;
  /** An entry for each form and tag of the treebank, with its count and the lemma that it most often had. */
  readonly lexicon: Lexicon;
  /** By entry of the lexicon, its number in `counts`. They differ only in format 1. */
  readonly wordNumbers: Int32Array;
  readonly dictionary: Lexicon;
  readonly counts: Counts;
  /** Whether only the words that a unigram model shortlists are tagged. */
  readonly shortlists: boolean;
}

export function toModelFile(model: Omit<TaggerModel, 'wordNumbers'>, more: ModelFile['settings']): ModelFile {
  const { order, column, tags, sentences, lexicon, dictionary, shortlists } = model;
  const settings = { order, column, language: model.language.definition, sentences, tags: tags.length };
  return {
    kind: 'tagger',
    settings: { ...settings, dictionaryEntries: dictionary.size, shortlists, ...more },
    sections: new Map([
      ['lexicon', writeStoredDictionary(new ByteWriter().json(tags), lexicon).finish()],
      ['dictionary', writeStoredDictionary(new ByteWriter(), dictionary).finish()],
      ['counts', model.counts.write(new ByteWriter()).finish()],
    ]),
  };
}

function readLanguage(definition: unknown): Language {
  try {
    return new Language(definition);
  } catch (error) {
    throw error instanceof KiremeError ? malformed('its language is not a definition') : error;
  }
}

function isCount(value: unknown): value is number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= 1;
}

export function fromModelFile(file: ModelFile): TaggerModel {
  const { order, sentences } = file.settings;
  const column = TAG_COLUMNS.find((name) => name === file.settings.column);
  if ((order !== 2 && order !== 3) || !column || !isCount(sentences)) throw malformed('its settings are wrong');
  const reader = readSection(file, 'lexicon');
  const tags = reader.strings();
  const language = readLanguage(file.settings.language);
  const { lexicon, sources } = readStoredDictionary(reader, language);
  const entries = new Int32Array(lexicon.size).map((_, entry) => entry);
  const used = new Set(Array.from(entries, (entry) => lexicon.tags(entry)[0]));
  if (lexicon.hasEntries(ROOT) || !entries.every((entry) => isCount(lexicon.count(entry))))
    throw malformed('its lexicon is wrong');
  if (used.size === 0 || used.size !== tags.length || !tags.every((tag) => used.delete(tag)))
    throw malformed('its tags are wrong');
  const dictionary = readStoredDictionary(readSection(file, 'dictionary'), language).lexicon;
  const counts = Counts.read(readSection(file, 'counts'));
  const [wordNumbers, shortlists] = [sources ?? entries, file.settings.shortlists === true];
  return { order, column, language, tags, sentences, lexicon, wordNumbers, dictionary, counts, shortlists };
}
