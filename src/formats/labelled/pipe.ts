/** A sentence on each line, with bars between its tokens, as in the BEST corpus. */
import { isBlank, type Sentence } from '../../text/sentence.js';
import { escaper, unescape } from '../escapes.js';
import { sampleOf, shareOf } from '../sample.js';
import { buildSentence, lineByLine, tokenTexts, type CorpusFormat } from './builder.js';
import { taggedWordReader } from './tagged.js';

/** BEST marks names, abbreviations and poems, each of which is one word. */
const BEST_MARKUP = /<\/?(NE|AB|POEM)>/g;
const escapeToken = escaper('[|\\r\\n]|<(?=/?(?:NE|AB|POEM)>)');

function count(sample: readonly string[], expression: RegExp): number {
  return sample.reduce((sum, line) => sum + (line.match(expression)?.length ?? 0), 0);
}

/** The spaces that have no bar beside them. */
function countGaps(sample: readonly string[]): number {
  return count(sample, /[^\s|]\s+(?=[^\s|])/g);
}

/** Whether bars are too common to be mere words of spaced text. */
export function hasManyBars(sample: readonly string[]): boolean {
  return count(sample, /\|/g) > 0.5 * countGaps(sample) && shareOf(sample, /\|/) > 0.5;
}

export function withoutBestMarkup(line: string): string {
  return line.replace(BEST_MARKUP, '');
}

function tokensOf(line: string): string[] {
  return withoutBestMarkup(line).split('|').map(unescape);
}

export const pipe: CorpusFormat = {
  recognises(sample) {
    const lines = sample.map((line) => line.replace(/<(NE|AB|POEM)>[^<|]*<\/\1>/g, 'word'));
    return count(lines, /[^\s|]\||\|(?=[^\s|])/g) > 3 * countGaps(lines) && shareOf(lines, /\|/) > 0.1;
  },

  read(lines, file) {
    const sample = file.format === 'pipe' ? [] : sampleOf(lines).flatMap(tokensOf);
    const readWord = taggedWordReader(sample.filter((token) => !isBlank(token)));
    // A space after the last word of most lines is an editor's doing, and no part of the word.
    const isPadded = lines.length > 1 && shareOf(sampleOf(lines), /[^\s|] +$/) > 0.5;
    return lineByLine(lines, file, (text, place) => {
      const words = tokensOf(isPadded ? text.trimEnd() : text).map((token) =>
        readWord && !isBlank(token) ? readWord(token, place) : token,
      );
      return buildSentence(words, place);
    });
  },
};

/** Writes a sentence with bars between its tokens, and keeps its whitespace as tokens. */
export function formatPipe(sentence: Sentence): string {
  return tokenTexts(sentence).map(escapeToken).join('|');
}
