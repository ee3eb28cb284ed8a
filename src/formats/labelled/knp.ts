/** The output of KNP and JUMAN, and the Kyoto corpora. */
import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import { featureValue, readingValue } from '../mecab-features.js';
import { shareOf } from '../sample.js';
import { blocks, buildSentence, END_OF_SENTENCE, type CorpusFormat, type Row, type Word } from './builder.js';

/**
 * Form, reading and lemma; then the tag, the finer tag and the inflection's type and form, each with its number.
 * A space is escaped with a backslash, which JUMAN leaves out at the start of a row.
 */
const KNP_MORPHEME = /^(\\? |[^ ]+) (\\ |[^ ]+) (\\ |[^ ]+) ([^ ]+) \d+ ([^ ]+) \d+ (?:([^ ]+) \d+ ([^ ]+))?/;
/** Comments, phrases, and the other analyses that JUMAN offers. */
const KNP_STRUCTURE = /^(#|[*+]( -?\d|\s*$)|@ )/;

function knpWord({ text, place }: Row): Word[] {
  const match = KNP_MORPHEME.exec(text);
  if (!match) {
    if (KNP_STRUCTURE.test(text)) return [];
    throw new KiremeError(`${quote(text)} is not a line of KNP: a morpheme has 11 or more fields`, place);
  }
  const [form, readings, lemma, tag] = match.slice(1, 5).map((field) => field.replace(/^\\[ ␣]$/, ' '));
  const [fineTag, inflectionType, inflectionForm] = match.slice(5).map(featureValue);
  // The Kyoto corpora write `にほん/にっぽん` where either is right.
  const [first, ...others] = form.includes('/') ? [readings] : readings.split('/');
  const otherReadings = others.length > 0 ? others : undefined;
  return [{ form, lemma, tag, fineTag, reading: readingValue(first), otherReadings, inflectionType, inflectionForm }];
}

export const knp: CorpusFormat = {
  recognises(sample) {
    const morphemes = sample.filter((line) => !END_OF_SENTENCE.test(line) && !KNP_STRUCTURE.test(line));
    return shareOf(morphemes, KNP_MORPHEME) > 0.5;
  },

  *read(lines, file) {
    for (const rows of blocks(lines, file, END_OF_SENTENCE)) {
      const stray = rows.find(
        ({ text }, index) => text.startsWith('# S-ID:') && index > 0 && !rows[index - 1].text.startsWith('#'),
      );
      if (stray) throw new KiremeError('a sentence starts here, but the last one has no EOS', stray.place);
      // An identifier is the document's, and then short numbers for the sentence and its parts.
      const document = /^# S-ID:(\S+)/.exec(rows[0].text)?.[1].replace(/(-\d{1,3}){1,3}$/, '');
      const { place } = rows[0];
      yield buildSentence(rows.flatMap(knpWord), document === undefined ? place : { ...place, document });
    }
  },
};
