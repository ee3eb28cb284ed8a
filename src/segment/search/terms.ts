/** A segmenter's terms for a search engine, and the places in a text that they match. */
import type { Compounds } from '../rules/compounds.js';
import type { Constraints } from '../rules/constraints.js';
import { cutLine, type Cutter } from './cut-line.js';
import { Indexer } from './index-terms.js';
import { queryTermsOf, TermLexicon, type TermSpan } from './query-terms.js';
import { HIRAGANA, kindsOf, type TermFilter } from './term-forms.js';
import { frequenciesOf } from './word-frequencies.js';

/** A stretch of a text that a query matched. Offsets are in UTF-16 units. */
export interface Highlight {
  text: string;
  start: number;
  end: number;
}

/** Of a model's commonest words, those in hiragana are particles and auxiliaries. */
const COMMONEST_WORDS = 400;

export class Terms {
  private readonly indexer: Indexer;
  private readonly lexicon: TermLexicon;
  private commonest: ReadonlySet<string> | undefined;

  constructor(
    private readonly cutter: Cutter,
    private readonly constraints: Constraints,
    compounds: Compounds | undefined,
    private readonly filter: TermFilter,
  ) {
    this.lexicon = new TermLexicon(compounds, frequenciesOf(cutter.decoder, cutter.file));
    this.indexer = new Indexer(
      this.lexicon,
      () => this.vocabulary(),
      (word) => this.queryLine(word),
    );
  }

  index(text: string): string[] {
    const terms: string[] = [];
    if (text.includes('\n')) for (const line of text.split('\n')) this.indexLine(line, terms);
    else this.indexLine(text, terms);
    return this.filter.applyAll(terms);
  }

  query(text: string): string[] {
    const terms = text.split('\n').flatMap((line) => this.queryLine(line).map(({ term }) => term));
    const content = terms.filter((term) => !this.isGrammar(term));
    return [...new Set(this.filter.applyAll(content.length > 0 ? content : terms))];
  }

  /** Where a text has any of some terms. Places that touch or overlap are joined. */
  highlights(text: string, wanted: ReadonlySet<string>): Highlight[] {
    const found: [start: number, end: number][] = [];
    let offset = 0;
    for (const line of text.split('\n')) {
      const [terms, places]: [string[], number[]] = [[], []];
      this.indexLine(line, terms, places);
      terms.forEach((term, index) => {
        if (wanted.has(this.filter.apply(term)))
          found.push([offset + places[2 * index], offset + places[2 * index + 1]]);
      });
      offset += line.length + 1;
    }
    const joined: typeof found = [];
    for (const place of found.sort((one, other) => one[0] - other[0])) {
      const last = joined.at(-1);
      if (last && place[0] <= last[1]) last[1] = Math.max(last[1], place[1]);
      else joined.push(place);
    }
    return joined.map(([start, end]) => ({ text: text.slice(start, end), start, end }));
  }

  private indexLine(line: string, terms: string[], places?: number[]): void {
    this.indexer.addLine(cutLine(this.cutter, this.constraints, line, true), terms, places);
  }

  private queryLine(line: string): TermSpan[] {
    return queryTermsOf(cutLine(this.cutter, this.constraints, line, false), this.lexicon);
  }

  private vocabulary(): ReadonlySet<string> {
    return this.cutter.decoder.vocabulary?.() ?? new Set();
  }

  private isGrammar(term: string): boolean {
    if (kindsOf(term) !== HIRAGANA) return false;
    this.commonest ??= new Set([...this.vocabulary()].slice(0, COMMONEST_WORDS));
    return term.length === 1 || this.commonest.has(term);
  }
}
