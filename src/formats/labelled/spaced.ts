/** A sentence on each line with spaces between its words, and Morfessor's files of a word and its morphs on each line. */
import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import { blankTestOf, splitAtSpaces, type Sentence } from '../../text/sentence.js';
import { escaper, unescape } from '../escapes.js';
import { shareOf, thinned } from '../sample.js';
import { buildSentence, lineByLine, tokenTexts, type CorpusFormat } from './builder.js';

const SPACE_OR_BACKSLASH = /[\s\x85\\]/;
const escapeWord = escaper('\\p{White_Space}');

export const spaced: CorpusFormat = {
  // Any text fits, so the words that come of it are checked instead.
  recognises: () => true,
  read: (lines, file) =>
    lineByLine(lines, file, (text, place) => buildSentence(splitAtSpaces(text).map(unescape), place)),
};

/** One word as the spaced format holds it. */
export function spacedWord(word: string): string {
  return SPACE_OR_BACKSLASH.test(word) ? escapeWord(word) : word;
}

/** Writes a sentence with spaces between its words. Whitespace tokens are left out. */
export function formatSpaced(sentence: Sentence): string {
  const isBlank = blankTestOf(sentence);
  return tokenTexts(sentence)
    .filter((token) => !isBlank(token))
    .map(spacedWord)
    .join(' ');
}

const SAMPLE_LINES = 300;
const MORFESSOR_SEGMENTATION = /^\d+ (\S+(?: \+ \S+)*)\s*$/;
/** In Morpho Challenge's gold standards, a colon puts a label after each morph, and `~` is an empty morph. */
const MORPH_LABEL = /(?<!\\):.*/;

/** The morphs on a line of Morfessor's: `3 un + lock` as it saves them, or `unlock un lock, unl ock` as annotations. */
function morfessorMorphs(text: string): string[] | undefined {
  const saved = MORFESSOR_SEGMENTATION.exec(text);
  if (saved) return saved[1].split(' + ');
  const [word, ...rest] = splitAtSpaces(text);
  const morphs = rest.join(' ').split(', ')[0].split(' ');
  const unlabelled = morphs.map((morph) => morph.replace(MORPH_LABEL, '').replaceAll('\\:', ':').replace(/^~$/, ''));
  return [morphs, rest.join(' ').split(',')[0].split(' '), unlabelled].find((analysis) => analysis.join('') === word);
}

export const morfessor: CorpusFormat = {
  recognises(sample) {
    const analyses = thinned(sample, SAMPLE_LINES)
      .filter((line) => !line.startsWith('#'))
      .map(morfessorMorphs);
    return shareOf(analyses, Boolean) > 0.5 && analyses.some((morphs) => morphs !== undefined && morphs.length > 1);
  },

  read: (lines, file) =>
    lineByLine(lines, file, (text, place) => {
      const morphs = text.startsWith('#') ? [] : morfessorMorphs(text);
      if (morphs) return buildSentence(morphs, place);
      throw new KiremeError(`${quote(text)} is not a word and then its morphs, as in Morfessor's annotations`, place);
    }),
};
