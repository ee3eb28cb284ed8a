/**
 * Thai and Lao end no sentence with a full stop, so their corpora show one only in abbreviations, and a model learns
 * to cut the last letter off any word before one. People do type them, so the labels are given some.
 */
import { FILLER } from '../../text/respelling.js';
import { BOUNDARY, NO_BOUNDARY, UNKNOWN, type Sentence } from '../../text/sentence.js';

const LETTER = /[\u0e01-\u0e4e\u0e81-\u0ecd]/;
const STOP = /(?<=[\u0e01-\u0e4e\u0e81-\u0ecd])\./g;
/** So many sentences get a stop at their end, and as many one inside. With more, abbreviations lose theirs. */
const STOPS = 80;
const SHORTEST_PERIOD = 4;

function withStopAt(sentence: Sentence, gap: number): Sentence {
  const { text, marks } = sentence;
  const longer = new Uint8Array(marks.length + 1);
  longer.set(marks.subarray(0, gap + 1));
  longer.set(marks.subarray(gap), gap + 1);
  const annotations = sentence.annotations?.map((word) =>
    word.start < gap ? word : { ...word, start: word.start + 1, end: word.end + 1 },
  );
  return { ...sentence, text: `${text.slice(0, gap)}.${text.slice(gap)}`, marks: longer, annotations };
}

/** The gaps after a word of Thai or Lao. */
function wordEnds({ text, marks }: Sentence): number[] {
  return [...marks.keys()].filter(
    (gap) =>
      marks[gap] === BOUNDARY &&
      LETTER.test(text.charAt(gap - (text[gap - 1] === FILLER ? 2 : 1))) &&
      text[gap] !== '.',
  );
}

/** Each abbreviation at the end of a line, after the word before it, lest a stop there always be a sentence's. */
function finalAbbreviations({ text, marks }: Sentence): Sentence[] {
  return [...text.matchAll(STOP)].flatMap(({ index }) => {
    if (marks[index] !== NO_BOUNDARY || marks[index + 1] !== BOUNDARY) return [];
    const start = marks.lastIndexOf(BOUNDARY, Math.max(0, marks.lastIndexOf(BOUNDARY, index) - 1));
    return { text: text.slice(start, index + 1), marks: marks.slice(start, index + 2) };
  });
}

/** Returns the labels as they are if they have full stops of their own, or are in another script. */
export function withFullStops(sentences: readonly Sentence[]): readonly Sentence[] {
  const isCutOff = ({ text, marks }: Sentence): boolean =>
    [...text.matchAll(STOP)].some(({ index }) => marks[index] === BOUNDARY);
  const inScript = sentences.filter(({ text }) => LETTER.test(text));
  const period = Math.max(SHORTEST_PERIOD, Math.round(sentences.length / STOPS));
  if (inScript.length < sentences.length / 2 || inScript.filter(isCutOff).length > inScript.length / period)
    return sentences;
  return sentences.flatMap((sentence, index) => {
    const ends = index % period < 2 && !sentence.marks.includes(UNKNOWN) ? wordEnds(sentence) : [];
    const gap = ends[index % period === 0 ? ends.length - 1 : ends.length >> 1];
    return [gap === undefined ? sentence : withStopAt(sentence, gap), ...finalAbbreviations(sentence)];
  });
}
