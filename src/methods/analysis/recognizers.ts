import { packageJson } from '../../platform/package.js';
import { checkChoice } from '../../support/options.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import type { Dictionary } from '../../text/resources.js';
import { parseTransducer } from '../transducer/att.js';
import { TransducerRecognizer } from '../transducer/recognizer.js';
import { DictionaryRecognizer, indexDictionary } from './dictionary.js';
import { ANY_LANGUAGE, Language, type LanguageDefinition } from './language.js';
import type { Recognizer } from './recognizer.js';

export const LANGUAGE_NAMES = ['ja', 'zh', 'th', 'en', 'ko', 'ar'] as const;
export type LanguageName = (typeof LANGUAGE_NAMES)[number];

export function resolveLanguage(language?: LanguageName | LanguageDefinition): Language {
  if (language === undefined) return ANY_LANGUAGE;
  if (typeof language !== 'string') return new Language(language);
  checkChoice('language', language, LANGUAGE_NAMES);
  return new Language(packageJson(`data/languages/${language}.json`));
}

/** The sources of the words in a lattice. */
export interface RecognizerOptions extends TaskOptions {
  readonly dictionary?: Dictionary;
  /** A transducer in AT&T's text format. */
  readonly transducer?: string;
  /** The transducer's file, for errors to name. @internal */
  readonly transducerSource?: string;
  /** Recognizers that you wrote yourself. */
  readonly recognizers?: readonly Recognizer[];
  /** By default a word may start at any character. */
  readonly language?: LanguageName | LanguageDefinition;
}

export const RECOGNIZER_OPTIONS = ['dictionary', 'transducer', 'transducerSource', 'recognizers', 'language'] as const;

export async function createRecognizers(options: RecognizerOptions, language: Language): Promise<Recognizer[]> {
  const recognizers: Recognizer[] = [];
  if (options.dictionary) {
    await checkpoint(options, 'indexing the dictionary');
    recognizers.push(new DictionaryRecognizer(indexDictionary(options.dictionary, language).lexicon));
  }
  if (options.transducer !== undefined) {
    await checkpoint(options, 'reading the transducer');
    recognizers.push(new TransducerRecognizer(parseTransducer(options.transducer, options.transducerSource)));
  }
  return [...recognizers, ...(options.recognizers ?? [])];
}
