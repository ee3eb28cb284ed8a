import { codePointAt } from '../../text/characters.js';
import { createTrie, spell } from '../../text/trie.js';
import type { Analysis, Recognizer } from '../analysis/recognizer.js';
import { FIRST_TAG, type Transducer } from './att.js';
import { placeOf, Walk, type Path } from './walk.js';

/** A state of the determinised transducer: all the states that a prefix reaches. These are built on demand. */
interface Subset {
  readonly paths: readonly Path[];
  readonly accepts: boolean;
  readonly next: Map<number, Subset>;
}

/** The caches are dropped when they hold this many paths, moves and analyses, so that endless text fits in memory. */
const CACHE_SIZE = 1_000_000;

/** Gives a lemma the capitals of a word that was matched in small letters, as lt-proc does. */
function restoreCase(lemmas: { lemma: string }[], form: string): void {
  if (/^\p{Lu}(?:.*\p{Lu})?$/su.test(form)) {
    for (const part of lemmas) part.lemma = part.lemma.toUpperCase();
  } else if (/^\p{Lu}/u.test(form)) {
    lemmas[0].lemma = lemmas[0].lemma.replace(/^./u, (first) => first.toUpperCase());
  }
}

export class TransducerRecognizer implements Recognizer<Subset> {
  private readonly subsets = new Map<string, Subset>();
  private readonly analysesByForm = new Map<string, Analysis[]>();
  private cached = 0;
  private initial: Subset;

  constructor(readonly transducer: Transducer) {
    this.initial = this.subsetOf(new Walk(transducer).start());
  }

  start(): Subset {
    if (this.cached > CACHE_SIZE) {
      this.subsets.clear();
      this.analysesByForm.clear();
      this.cached = 0;
      this.initial = this.subsetOf(this.initial.paths);
    }
    return this.initial;
  }

  step(subset: Subset, codePoint: number): Subset | undefined {
    let next = subset.next.get(codePoint);
    if (!next) {
      next = this.subsetOf(new Walk(this.transducer).read(subset.paths, codePoint));
      subset.next.set(codePoint, next);
      this.cached++;
    }
    return next.paths.length > 0 ? next : undefined;
  }

  accepts(subset: Subset): boolean {
    return subset.accepts;
  }

  analyses(_subset: Subset, form: string): Analysis[] {
    let analyses = this.analysesByForm.get(form);
    if (!analyses) {
      analyses = this.transduce(form);
      this.analysesByForm.set(form, analyses);
      this.cached += form.length * analyses.length;
    }
    return analyses;
  }

  private subsetOf(paths: readonly Path[]): Subset {
    const byPlace = new Map(paths.map((path) => [placeOf(path), path]));
    const key = [...byPlace.keys()].sort().join(' ');
    let subset = this.subsets.get(key);
    if (!subset) {
      const accepts = paths.some(({ state }) => this.transducer.finalWeights.has(state));
      subset = { paths: [...byPlace.values()], accepts, next: new Map() };
      this.subsets.set(key, subset);
      this.cached += byPlace.size;
    }
    return subset;
  }

  private transduce(form: string): Analysis[] {
    const outputs = createTrie();
    const walk = new Walk(this.transducer, outputs);
    let paths = walk.start();
    for (const character of form) paths = walk.read(paths, codePointAt(character, 0));
    return paths.flatMap(({ state, output, weight, lowered }) => {
      const finalWeight = this.transducer.finalWeights.get(state);
      if (finalWeight === undefined) return [];
      const symbols: number[] = [];
      spell(outputs, output, symbols);
      const parts = this.splitAtTags(symbols);
      if (lowered) restoreCase(parts, form);
      const [first, ...rest] = parts;
      return { ...first, ...(rest.length > 0 && { rest }), weight: weight + finalWeight };
    });
  }

  private splitAtTags(symbols: readonly number[]): { lemma: string; tags: string[] }[] {
    let part = { lemma: '', tags: [] as string[] };
    const parts = [part];
    for (const symbol of symbols) {
      if (symbol >= FIRST_TAG) part.tags.push(this.transducer.tags[symbol - FIRST_TAG]);
      else if (part.tags.length === 0) part.lemma += String.fromCodePoint(symbol);
      else parts.push((part = { lemma: String.fromCodePoint(symbol), tags: [] }));
    }
    return parts;
  }
}
