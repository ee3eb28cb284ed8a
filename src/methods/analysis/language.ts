import * as v from 'valibot';
import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import { isSpace } from '../../text/characters.js';
import { normalize, normalizeString } from '../../text/normalize.js';

/** How a language's text falls into morpho-fragments. Sets list their characters, or properties such as `\p{P}`. */
export interface LanguageDefinition {
  /** Whether a run of letters is one fragment, as in English. Otherwise each character is one. */
  readonly segmented: boolean;
  /** What stands between words and neither starts nor ends one. Whitespace always does. */
  readonly delimiters?: string;
  /** Characters that are fragments of their own, and never join an unknown word. */
  readonly punctuation?: string;
  /** Endings before which a word of a segmented language may be cut. */
  readonly clitics?: readonly string[];
}

const DEFINITION = v.strictObject({
  segmented: v.boolean(),
  delimiters: v.optional(v.string()),
  punctuation: v.optional(v.string()),
  clitics: v.optional(v.array(v.pipe(v.string(), v.nonEmpty()))),
});

const ORDINARY = 1;
const DELIMITER = 2;
const PUNCTUATION = 3;

function characterSet(members: string, source: string | undefined): RegExp {
  const escaped = normalizeString(members).replace(/\\p\{[\w=]+\}|[\\\][^-]/g, (item) =>
    item.length === 1 ? `\\${item}` : item,
  );
  try {
    return new RegExp(`[${escaped}]`, 'u');
  } catch {
    throw new KiremeError(`${quote(members)} names a Unicode property that does not exist`, { source });
  }
}

function checkDefinition(definition: unknown, source: string | undefined): LanguageDefinition {
  const result = v.safeParse(DEFINITION, definition);
  if (result.success) return result.output;
  const key = v.getDotPath(result.issues[0]);
  throw new KiremeError(
    `not a language definition${key ? ` (see ${quote(key)})` : ''}; it has "segmented" (true or false), ` +
      'and may have "delimiters" and "punctuation" (strings) and "clitics" (a list of strings)',
    { source },
  );
}

/** A checked definition, ready to classify normalised characters. */
export class Language {
  readonly definition: LanguageDefinition;
  readonly clitics: readonly Int32Array[];
  private readonly delimiters: RegExp;
  private readonly delimiterRun: RegExp;
  private readonly punctuation: RegExp;
  private readonly kinds = new Uint8Array(0x110000);

  constructor(definition: unknown, source?: string) {
    this.definition = checkDefinition(definition, source);
    this.delimiters = characterSet(this.definition.delimiters ?? '', source);
    this.delimiterRun = new RegExp(`(?:\\p{White_Space}|${this.delimiters.source})+`, 'u');
    this.punctuation = characterSet(this.definition.punctuation ?? '', source);
    this.clitics = (this.definition.clitics ?? []).map((clitic) => normalize(clitic).codePoints);
  }

  /** A word as fragments spell it: normalised, and with one space for each run of delimiters inside it. */
  keyOf(form: string): string {
    const key = normalizeString(form);
    return this.delimiterRun.test(key) ? key.split(this.delimiterRun).filter(Boolean).join(' ') : key;
  }

  isDelimiter(codePoint: number): boolean {
    return this.kindOf(codePoint) === DELIMITER;
  }

  isOrdinary(codePoint: number): boolean {
    return this.kindOf(codePoint) === ORDINARY;
  }

  private kindOf(codePoint: number): number {
    if (this.kinds[codePoint] !== 0) return this.kinds[codePoint];
    const character = String.fromCodePoint(codePoint);
    if (isSpace(codePoint) || this.delimiters.test(character)) return (this.kinds[codePoint] = DELIMITER);
    return (this.kinds[codePoint] = this.punctuation.test(character) ? PUNCTUATION : ORDINARY);
  }
}

/** Where no language is named, a word may start at any character. */
export const ANY_LANGUAGE = new Language({ segmented: false, punctuation: '\\p{P}\\p{S}' });
