import { isKana, toHiragana } from '../../text/kana.js';
import { ABSENT } from '../../text/trie.js';
import { NO_ENTRY } from '../lattice/lattice.js';
import type { Lexicon } from '../lexicon/lexicon.js';
import { Needs, NO_NOTES, type Word } from '../readings/word.js';
import { Field, NO_TAG, type Candidates } from './candidates.js';

/** A guess at the tag may still be a listed word: one with that main tag, or with tags of another scheme. */
function entryOfGuess(
  { vocabulary: { lexicon }, tagsOfParts }: Candidates,
  node: number,
  tag: string,
  form: string,
): number {
  for (let entry = lexicon.firstEntry[node]; entry < lexicon.firstEntry[node + 1]; entry++) {
    const fits = lexicon.tags(entry)[0] === tag || tagsOfParts[lexicon.partIds[entry]] === NO_TAG;
    if (fits && (lexicon.lemma(entry, form) ?? lexicon.reading(entry, form)) !== undefined) return entry;
  }
  return NO_ENTRY;
}

/** The reading on which all of a form's entries that have one agree. */
function onlyReading(lexicon: Lexicon, node: number, form: string): string | undefined {
  let only: string | undefined;
  for (let entry = lexicon.firstEntry[node]; entry < lexicon.firstEntry[node + 1]; entry++) {
    const reading = lexicon.reading(entry, form);
    if (reading !== undefined && reading !== (only ??= reading)) return undefined;
  }
  return only;
}

/** What the lexicon knows of a candidate, whose normalised form is given. A `Reader` may then add to it. */
export function describe(candidates: Candidates, candidate: number, form: string): Word {
  const { vocabulary, fields } = candidates;
  const { lexicon } = vocabulary;
  const [tag, fineTag] = vocabulary.tags[fields[candidate + Field.Tag]];
  const node = fields[candidate + Field.Node];
  let entry = fields[candidate + Field.Entry];
  if (entry === NO_ENTRY && node !== ABSENT) entry = entryOfGuess(candidates, node, tag, form);
  const lemma = entry === NO_ENTRY ? undefined : lexicon.lemma(entry, form);
  let reading = entry === NO_ENTRY ? undefined : lexicon.reading(entry, form);
  if (reading === undefined && isKana(form)) reading = toHiragana(form);
  if (reading === undefined && node !== ABSENT) reading = onlyReading(lexicon, node, form);
  // What is read of every token comes first, and so shares a cache line.
  return {
    needs: Needs.Preparing,
    first: form.charCodeAt(0),
    node: ABSENT,
    mecabLine: undefined,
    notes: NO_NOTES,
    form,
    tag: tag || undefined,
    fineTag: fineTag || undefined,
    lemma: lemma === form ? form : lemma,
    reading,
    pronunciation: undefined,
    conjugationType: undefined,
    conjugationForm: undefined,
    guessedReading: undefined,
    variant: undefined,
    part: entry === NO_ENTRY ? undefined : lexicon.parts[lexicon.partIds[entry]],
  };
}
