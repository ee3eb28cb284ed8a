/** The output of MeCab, and of ChaSen, CaboCha and Sudachi, which follow it. */
import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import { splitRow } from '../lists/table.js';
import { featureValue, readingValue, readMecabFeatures, unidicReading } from '../mecab-features.js';
import { shareOf } from '../sample.js';
import {
  BLANK_LINE,
  blocks,
  buildSentence,
  END_OF_SENTENCE,
  type CorpusFormat,
  type Row,
  type Word,
} from './builder.js';
import { unescape } from '../escapes.js';

/** CaboCha puts these among MeCab's lines. */
const CHUNK_HEADING = /^\* \d+ -?\d+[A-Z]/;
const WORD_AND_FEATURES = /^[^\t]+\t([^\t,]*,){3}/;

function mecabWord({ text, place }: Row): Word[] {
  const [written, ...columns] = text.split('\t');
  const form = unescape(written);
  if (columns.length === 0 && CHUNK_HEADING.test(text)) return [];
  // Sudachi reads `…` as three full stops, and gives all its text to the first.
  if (form === '' && columns.length > 1 && columns[0].includes(',')) return [];
  if (columns.length === 0 || form === '') {
    throw new KiremeError(`${quote(text)} is not MeCab's output: a word, a tab and its features, or EOS`, place);
  }
  if (columns.length < 3 || columns[0].includes(',')) {
    const features = splitRow(columns[0], ',').map(unescape);
    const { tags, ...word } = readMecabFeatures(features);
    // Sudachi follows its six tags with columns: the normalised form, and with -a the lemma and the reading.
    const isSudachi = features.length === 6 && columns.length > 3;
    return [
      { form, ...word, tag: tags[0], ...(isSudachi && { lemma: columns[2], reading: readingValue(columns[3]) }) },
    ];
  }
  // ChaSen's layout has the lemma third and the tags fourth, and UniDic's has each one column later.
  const isUnidic = columns.length > 5;
  const [lemma, tags = '', ...inflection] = columns.slice(isUnidic ? 2 : 1);
  const [tag, fineTag] = tags.split('-');
  const [inflectionType, inflectionForm] = inflection.map(featureValue);
  const reading = isUnidic ? unidicReading(columns[0], columns[1], inflectionType) : readingValue(columns[0]);
  return [{ form, lemma, tag, fineTag, reading, inflectionType, inflectionForm }];
}

export const mecab: CorpusFormat = {
  recognises(sample) {
    const rows = sample.filter(
      (line) => !END_OF_SENTENCE.test(line) && !CHUNK_HEADING.test(line) && !/^\t[^\t]*,/.test(line),
    );
    const isEnded = sample.some((line) => END_OF_SENTENCE.test(line) || CHUNK_HEADING.test(line));
    return shareOf(rows, isEnded ? /^[^\t]+\t/ : WORD_AND_FEATURES) > 0.5;
  },

  *read(lines, file) {
    const hasEnds = lines.some((line) => END_OF_SENTENCE.test(line));
    for (const rows of blocks(lines, file, hasEnds ? END_OF_SENTENCE : BLANK_LINE)) {
      yield buildSentence(rows.flatMap(mecabWord), rows[0].place);
    }
  },
};
