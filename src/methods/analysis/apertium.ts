import type { AnalyzedWord } from './builder.js';
import type { Analysis } from './recognizer.js';

const RESERVED = /[\\^$/<>@[\]{}]|^\*/g;

function escape(text: string): string {
  return text.replace(RESERVED, '\\$&');
}

function formatAnalysis({ lemma, tags, rest = [], guessed }: Analysis): string {
  const parts = [{ lemma, tags }, ...rest].map(
    (part) => escape(part.lemma) + part.tags.map((tag) => `<${escape(tag)}>`).join(''),
  );
  return (guessed ? '*' : '') + parts.join('');
}

/** A line of an Apertium stream: `^form/lemma<tag>$` for each word, `^form/*form$` if it is unknown. */
export function formatApertium(text: string, words: readonly AnalyzedWord[]): string {
  let stream = '';
  let written = 0;
  for (const word of words) {
    const form = escape(word.text);
    const analyses = word.analyses.length > 0 ? word.analyses.map(formatAnalysis).join('/') : `*${form}`;
    stream += `${escape(text.slice(written, word.start))}^${form}/${analyses}$`;
    written = word.end;
  }
  return stream + escape(text.slice(written));
}
