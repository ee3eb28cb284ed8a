import type { QuickWord } from '../../segment/decoder.js';
import { ABSENT } from '../../text/trie.js';
import { NO_ENTRY } from '../lattice/lattice.js';
import { toHiragana } from '../lexicon/lexicon.js';
import { Field, NO_TAG, type Candidates } from './candidates.js';

const KANA = /^[ぁ-ゖゝゞァ-ヶヽヾー]+$/;

export function isKana(text: string): boolean {
  return KANA.test(text);
}

/** What is known of a candidate, whose normalised form is given. What is not known is left out. */
export function describe({ vocabulary, fields, tagsOfParts }: Candidates, candidate: number, form: string): QuickWord {
  const { lexicon, tags } = vocabulary;
  const [tag, fineTag] = tags[fields[candidate + Field.Tag]];
  const node = fields[candidate + Field.Node];
  const entries: number[] = [];
  if (node !== ABSENT)
    for (let at = lexicon.firstEntry[node]; at < lexicon.firstEntry[node + 1]; at++) entries.push(at);
  // A guess at the tag may still be a listed word: one with that main tag, or with tags of another scheme.
  const fits = (entry: number): boolean =>
    (lexicon.tags(entry)[0] === tag || tagsOfParts[lexicon.partIds[entry]] === NO_TAG) &&
    (lexicon.lemma(entry, form) ?? lexicon.reading(entry, form)) !== undefined;
  const own = fields[candidate + Field.Entry];
  const entry = own === NO_ENTRY ? entries.find(fits) : own;
  const lemma = entry === undefined ? undefined : lexicon.lemma(entry, form);
  let reading = entry === undefined ? undefined : lexicon.reading(entry, form);
  if (reading === undefined && isKana(form)) reading = toHiragana(form);
  if (reading === undefined && entries.length > 0) {
    const readings = new Set(entries.flatMap((other) => lexicon.reading(other, form) ?? []));
    if (readings.size === 1) [reading] = readings;
  }
  return {
    form,
    tag: tag || undefined,
    fineTag: fineTag || undefined,
    lemma: lemma === form ? form : lemma,
    reading,
    mecabLine: undefined,
    variant: undefined,
  };
}
