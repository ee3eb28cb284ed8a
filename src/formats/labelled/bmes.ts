/** A character on each line, with its place in its word. */
import { KiremeError, type Place } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import { shareOf } from '../sample.js';
import { buildSentence, paragraphs, type CorpusFormat, type Row, type Word } from './builder.js';

/** A character and its place in a word. A part of speech may follow, and other columns may come between. */
const BMES_ROW =
  /^(.[\p{M}\u1161-\u11ff]*|[^\t ]+(?=\t))[\t ]+(?:[^\t ]+[\t ]+){0,8}([BMESIbmesi][23]?(?:[-_][^\t ]+)?)[\t ]*$/su;

interface LabelledCharacter {
  readonly character: string;
  readonly label: string;
  readonly place: Place;
}

function parseRow({ text, place }: Row): LabelledCharacter {
  const [, character, label] = BMES_ROW.exec(text) ?? [];
  if (character !== undefined) return { character, label, place };
  const advice = /\sO\s*$/.test(text) ? 'O marks named entities, not words' : 'a tag is B, M, E, S or I';
  throw new KiremeError(`${quote(text)} is not a character and its tag; ${advice}`, place);
}

/** `hasEnds` says that the labels have an E, so that a word without one is an error. */
export function spellWords(rows: readonly LabelledCharacter[], hasEnds: boolean): Word[] {
  const words: { form: string; tag?: string }[] = [];
  let isOpen = false;
  for (const { character, label, place } of rows) {
    const [position, tag] = [label[0].toUpperCase(), /[-_](.+)/.exec(label)?.[1]];
    // B2 and B3 are the second and third characters, where six tags are used.
    const starts = 'BS'.includes(position) && !/^B[23]/.test(label);
    if (starts && isOpen && hasEnds) throw new KiremeError(`${position} comes before the last word has its E`, place);
    if (!starts && !isOpen) throw new KiremeError(`${position} continues a word, but no B has begun one`, place);
    if (starts) words.push({ form: character, tag });
    else words[words.length - 1].form += character;
    isOpen = !'ES'.includes(position);
  }
  if (isOpen && hasEnds) throw new KiremeError('the sentence ends before its last word has an E', rows.at(-1)?.place);
  return words;
}

export const bmes: CorpusFormat = {
  recognises(sample) {
    const share = shareOf(sample, BMES_ROW);
    // Named entities' rows count too, so that they get the reader's message.
    const outside = shareOf(sample, /^.[\t ]+O\s*$/u);
    if (share === 0 || share + outside <= 0.5) return false;
    // Letters such as `s` and `e` also end words that are cut into morphs, but rarely after one character.
    const characters = shareOf(sample, /^\S\p{M}*[\t ]/u);
    const labelsWords = characters < 0.9 && sample.some((line) => /[\t ]O([\t ]|$)/.test(line));
    return characters > 0.5 && !labelsWords && sample.some((line) => /[\t ][BbS]/.test(line));
  },

  *read(lines, file) {
    const hasEnds = lines.some((line) => BMES_ROW.exec(line)?.[2][0].toUpperCase() === 'E');
    for (const rows of paragraphs(lines, file))
      yield buildSentence(spellWords(rows.map(parseRow), hasEnds), rows[0].place);
  },
};
