import { KiremeError, UsageError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { markGraphemes, markWhitespace } from '../../text/graphemes.js';
import type { UserEntry } from '../../text/resources.js';
import { respell } from '../../text/respelling.js';
import { BOUNDARY, rawSentence, type Sentence } from '../../text/sentence.js';
import type { QuickRules } from '../decoder.js';
import type { ModelFile } from '../../model/model-file.js';
import { defaultProtections, markProtectedSpans, type ProtectedPattern } from './protected-spans.js';
import { readTextSettings, type TextSettings } from '../../model/text-settings.js';
import { createUserDictionary, markUserWords, type UserDictionary } from './user-words.js';

export function checkText(text: unknown, place?: Sentence): void {
  if (typeof text !== 'string') throw new UsageError('the text to segment must be a string');
  if (text.length > LIMITS.lineLength) {
    const cause = `the text has ${text.length} UTF-16 units, over the limit of ${LIMITS.lineLength} for a line`;
    throw new KiremeError(`${cause}; break it up`, place);
  }
}

function copyToMark(input: string | Sentence): Sentence {
  if (typeof input !== 'object' || input === null) {
    checkText(input);
    return rawSentence(input);
  }
  checkText(input.text, input);
  if (input.marks?.length !== input.text.length + 1) {
    throw new UsageError('a sentence must have one mark more than its text has UTF-16 units', input);
  }
  const marks = new Uint8Array(input.marks);
  marks[0] = BOUNDARY;
  marks[input.text.length] = BOUNDARY;
  const copy = { ...input, marks };
  delete copy.annotations;
  delete copy.respelled;
  return copy;
}

/** All that is settled before a model decides: by the model's own settings, and by its user. */
export class Constraints implements QuickRules {
  /** Whether the user protects a regular expression. */
  readonly hasExpressions: boolean;
  /** Whether any user word brings tags. */
  readonly hasTags: boolean;

  private constructor(
    readonly text: TextSettings,
    private readonly defaults: readonly ProtectedPattern[],
    readonly dictionaries: readonly UserDictionary[] = [],
    private readonly protections = defaults,
    private readonly keepsIdentifiers = true,
  ) {
    this.hasExpressions = protections.some((protection) => typeof protection !== 'string');
    this.hasTags = dictionaries.some(({ hasTags }) => hasTags);
  }

  static of({ settings }: Pick<ModelFile, 'settings'>): Constraints {
    return new Constraints(readTextSettings(settings), defaultProtections(settings));
  }

  with(words: readonly UserEntry[], protect: readonly ProtectedPattern[] | false): Constraints {
    const { text, defaults, dictionaries, protections, keepsIdentifiers } = this;
    const all = words.length === 0 ? dictionaries : [...dictionaries, createUserDictionary(words, text.respells)];
    return new Constraints(
      text,
      defaults,
      all,
      protect ? [...protections, ...protect] : [],
      keepsIdentifiers && protect !== false,
    );
  }

  /** A decoder's quick path joins the model's numbers unasked, and no others. */
  get suitsQuickPath(): boolean {
    const { protections, defaults } = this;
    return protections.includes('numbers') === defaults.includes('numbers');
  }

  protectsSome(text: string): boolean {
    const { protections } = this;
    for (let index = 0; index < protections.length; index++) {
      if (typeof protections[index] !== 'string' && text.search(protections[index]) >= 0) return true;
    }
    return false;
  }

  respell(text: string): string {
    return this.text.respells ? respell(text) : text;
  }

  /** A sentence as the model reads it, with the same marks. Its graphemes may be longer than the original's. */
  asRead(sentence: Sentence): Sentence {
    const text = this.respell(sentence.text);
    if (text === sentence.text) return sentence;
    const read = { text, marks: sentence.marks };
    markGraphemes(read);
    return read;
  }

  spanMarks(text: string): Uint8Array {
    const sentence = rawSentence(text);
    markProtectedSpans(
      sentence,
      this.protections.filter((protection) => protection !== 'numbers'),
    );
    this.text.rules.markSpans(this.asRead(sentence), this.keepsIdentifiers);
    return sentence.marks;
  }

  /**
   * A copy with every mark that the rules give, and the tags of user words. Each rule yields to those before it.
   * `onFirm` is shown the marks that outrank compounds.
   */
  mark(input: string | Sentence, onFirm?: (marks: Uint8Array) => void): Sentence {
    let sentence = copyToMark(input);
    markGraphemes(sentence);
    const read = this.asRead(sentence);
    if (read !== sentence) sentence = { ...sentence, respelled: read.text };
    const annotations = this.dictionaries.length > 0 ? markUserWords(read, this.dictionaries) : [];
    if (annotations.length > 0) sentence = { ...sentence, annotations };
    markProtectedSpans(sentence, this.protections);
    onFirm?.(sentence.marks);
    this.text.rules.markSpans(read, this.keepsIdentifiers);
    this.text.rules.markPairs(read);
    markWhitespace(read);
    return sentence;
  }
}
