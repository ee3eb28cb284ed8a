// The strings that a corpus cuts in more than one way.
import { BOUNDARY, UNKNOWN, type Sentence } from '../text/sentence.js';
import { inContext, type Precedent } from './precedents.js';

/** Another cut of a stretch of a sentence. The marks are the whole sentence's. */
export interface Recut {
  readonly start: number;
  readonly end: number;
  readonly marks: Uint8Array;
}

/** One cut of a string, and where the corpus has it. */
interface Variant {
  /** The marks of the string's gaps, the two ends included. */
  readonly marks: Uint8Array;
  /** By context: how many occurrences have it, and the first of them. */
  readonly contexts: Map<string, { count: number; index: number; start: number }>;
}

export interface Weight {
  /** Like log odds: above 0 if the corpus speaks for the other cut. */
  readonly evidence: number;
  readonly agreeing: number;
  readonly elsewhere?: Precedent;
}

const MOST_WORDS = 4;
const LONGEST_STRING = 24;
/** Added to each count, so that a single occurrence is weak evidence. */
const SMOOTHING = 0.5;

/** Visits each run of up to a few labelled words that has no whitespace. */
function forEachRun(
  { text, marks }: Sentence,
  visit: (string: string, start: number, end: number, words: number) => void,
): void {
  for (let start = 0; start < text.length; start++) {
    if (marks[start] !== BOUNDARY) continue;
    const last = Math.min(text.length, start + LONGEST_STRING);
    for (let end = start + 1, words = 0; end <= last && words < MOST_WORDS; end++) {
      if (marks[end] === UNKNOWN || /\s/.test(text[end - 1])) break;
      if (marks[end] === BOUNDARY && ++words && end - start > 1) visit(text.slice(start, end), start, end, words);
    }
  }
}

/** From the least alike to the most: any context, the same character before, the same after, and both. */
function contextsOf(text: string, start: number, end: number): string[] {
  const [before, after] = [text[start - 1] ?? '', text[end] ?? ''];
  return ['', `<${before}`, `>${after}`, `=${before}\n${after}`];
}

function shareBoundary(one: Uint8Array, other: Uint8Array): boolean {
  return one.some((mark, gap) => gap > 0 && gap < one.length - 1 && mark === BOUNDARY && other[gap] === BOUNDARY);
}

export class Variations {
  /** By string, and then by cut. It holds the strings that are one or two words somewhere, and are cut another way too. */
  readonly #variants = new Map<string, Map<string, Variant>>();

  constructor(private readonly sentences: readonly Sentence[]) {
    const cutOf = ({ marks }: Sentence, start: number, end: number): string => marks.subarray(start, end).join('');
    const firstCuts = new Map<string, string>();
    for (const sentence of sentences) {
      forEachRun(
        sentence,
        (string, start, end, words) => words <= 2 && firstCuts.set(string, cutOf(sentence, start, end)),
      );
    }
    for (const sentence of sentences) {
      forEachRun(sentence, (string, start, end) => {
        if (firstCuts.has(string) && firstCuts.get(string) !== cutOf(sentence, start, end))
          this.#variants.set(string, new Map());
      });
    }
    sentences.forEach((sentence, index) => {
      forEachRun(sentence, (string, start, end) => {
        const variants = this.#variants.get(string);
        if (!variants) return;
        const cut = cutOf(sentence, start, end);
        const variant: Variant = variants.get(cut) ?? {
          marks: sentence.marks.subarray(start, end + 1),
          contexts: new Map(),
        };
        variants.set(cut, variant);
        for (const context of contextsOf(sentence.text, start, end)) {
          const seen = variant.contexts.get(context) ?? { count: 0, index, start };
          variant.contexts.set(context, { ...seen, count: seen.count + 1 });
        }
      });
    });
  }

  /** The other ways in which the corpus cuts the strings of a sentence, each as a change to the marks `cut`. */
  recutsOf(index: number, cut: Uint8Array): Recut[] {
    const sentence = this.sentences[index];
    const recuts: Recut[] = [];
    forEachRun(sentence, (string, start, end) => {
      const own = sentence.marks.subarray(start, end + 1);
      for (const variant of this.#variants.get(string)?.values() ?? []) {
        if (variant.marks.every((mark, gap) => mark === own[gap]) || shareBoundary(variant.marks, own)) continue;
        const marks = cut.slice();
        marks.set(variant.marks, start);
        recuts.push({ start, end, marks });
      }
    });
    return recuts;
  }

  /** How the rest of the corpus cuts a stretch: as its sentence does, or as the recut does. */
  weigh(index: number, { start, end, marks }: Recut): Weight {
    const sentence = this.sentences[index];
    const variants = this.#variants.get(sentence.text.slice(start, end));
    const [own, other] = [sentence.marks, marks].map(
      (cut) => variants?.get(cut.subarray(start, end).join(''))?.contexts,
    );
    const contexts = contextsOf(sentence.text, start, end);
    const agreeing = contexts.map((context) => (own?.get(context)?.count ?? 1) - 1);
    const opposed = contexts.map((context) => other?.get(context)?.count ?? 0);
    const evidence = contexts.reduce(
      (sum, _, at) => sum + Math.log((opposed[at] + SMOOTHING) / (agreeing[at] + SMOOTHING)),
      0,
    );
    const example = contexts.map((context) => other?.get(context)).findLast((seen) => seen !== undefined);
    return {
      evidence: evidence / contexts.length,
      agreeing: agreeing[0],
      elsewhere: example && {
        count: opposed[0],
        index: example.index,
        ...inContext(this.sentences[example.index], example.start, example.start + end - start),
      },
    };
  }
}
