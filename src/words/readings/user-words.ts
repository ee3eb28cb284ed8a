/** What a model with tags makes of a user's entries. */
import { hasKanji, isKana, toHiragana } from '../../text/kana.js';
import { normalizeString } from '../../text/normalize.js';
import type { TaggedWord, UserEntry } from '../../text/resources.js';
import type { Aligner } from './alignment.js';
import { conjugate } from './conjugation.js';
import { pronounce } from './pronunciation.js';

/** A verb or an adjective in its dictionary form stands for all its forms. Later entries win, so the commonest is last. */
function withForms(word: TaggedWord): TaggedWord[] {
  const { form, tag = '', lemma = form, reading, conjugationType } = word;
  const forms = lemma === form ? conjugate(form, tag, reading, conjugationType) : [];
  // A stem of one character, as 見 is of 見る, would cut every word that holds it.
  const safe = forms.filter(
    (each) => each.form.length > 1 && (each.conjugationForm !== '語幹' || !hasKanji(each.form)),
  );
  // IPADIC's fine tag for a plain verb says nothing here.
  const fineTag = word.fineTag === '自立' ? undefined : word.fineTag;
  return safe.length === 0 ? [word] : safe.map((each) => ({ tag, fineTag, lemma, ...each })).reverse();
}

/**
 * The entries with their readings in hiragana. A model that reads Japanese gives its `aligner`, and then they also
 * get pronunciations, and verbs and adjectives conjugate.
 */
export function prepareUserWords(entries: readonly UserEntry[], aligner?: () => Aligner): UserEntry[] {
  const inHiragana = (word: TaggedWord): TaggedWord => {
    const reading = word.reading && normalizeString(word.reading);
    return reading && isKana(reading) ? { ...word, reading: toHiragana(reading) } : word;
  };
  const pronounced = (word: TaggedWord): TaggedWord =>
    aligner && word.reading && isKana(word.reading) && !word.pronunciation
      ? { ...word, pronunciation: pronounce(word, word.reading, aligner()) }
      : word;
  return entries.flatMap((entry): UserEntry[] => {
    if (typeof entry === 'string') return [entry];
    if (!('form' in entry) && entry.length !== 1) {
      return [entry.map((piece) => (typeof piece === 'string' ? piece : pronounced(inHiragana(piece))))];
    }
    const word = 'form' in entry ? entry : entry[0];
    if (typeof word === 'string') return [entry];
    return (aligner ? withForms(inHiragana(word)) : [inHiragana(word)]).map(pronounced);
  });
}
