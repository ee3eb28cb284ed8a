import { checkpoint, type TaskOptions } from '../../support/task.js';
import type { Dictionary } from '../../text/resources.js';
import { DictionaryRecognizer, indexDictionary } from './dictionary.js';
import type { Language, LanguageDefinition } from './language.js';
import type { Recognizer } from './recognizer.js';
import type { LanguageName } from './shipped-languages.js';
import { parseTransducer } from '../transducer/att.js';
import { TransducerRecognizer } from '../transducer/recognizer.js';

/** Where words come from. */
export interface RecognizerOptions extends TaskOptions {
  readonly dictionary?: Dictionary;
  /** AT&T text. */
  readonly transducer?: string;
  /** The transducer's file, for errors to name. @internal */
  readonly transducerSource?: string;
  /** Your own. */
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
