import { normalizeString } from '../text/normalize.js';
import type { DictionaryEntry } from '../text/resources.js';

const COMMON_WORDS = 1000;

/** Whether a dictionary is of the whole language, with most of the common words. `vocabulary` is commonest first. */
export function isGeneral(dictionary: readonly DictionaryEntry[], vocabulary: readonly string[]): boolean {
  const missing = new Set(vocabulary.filter((word) => word.length > 1).slice(0, COMMON_WORDS));
  const common = missing.size;
  for (const { form } of dictionary) missing.delete(normalizeString(form));
  return missing.size < common / 2;
}
