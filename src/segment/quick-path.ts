// Most lines go from a string straight to a decoder's kernel. This decides which may, and leaves the rest to the general
// path, which makes a `Sentence` and applies every rule to it.
import { hasInvisibles } from '../text/respelling.js';
import type { Decoder, QuickWords } from './decoder.js';
import { marginalsOfLastLine, setConfidence, tokensWithConfidence } from './probabilities.js';
import type { Compounds } from './rules/compounds.js';
import type { Constraints } from './rules/constraints.js';
import { endsByLine, tokensFromEnds, tokensFromWords, type OffsetUnit, type Token } from './tokens.js';

/** What the quick path needs of the segmenter that it serves. */
interface GeneralPath {
  readonly ends: (text: string) => Uint32Array;
  readonly isBlank: (token: string) => boolean;
  /** Whether probabilities must be rounded as the general path rounds them. */
  readonly keepsRounding: boolean;
}

export class QuickPath {
  /** Whether it serves, and the model's own rules are all that it has. */
  readonly isPlain: boolean;
  /** Whether it gives the right ends, and whether it knows all that tokens have besides. */
  private readonly givesEnds: boolean;
  private readonly givesTokens: boolean;

  constructor(
    private readonly decoder: Decoder,
    private readonly constraints: Constraints,
    private readonly compounds: Compounds | undefined,
    private readonly general: GeneralPath,
  ) {
    const hasOwnMarks = constraints.dictionaries.length > 0 || constraints.hasExpressions;
    // Compounds yield to user words and protected expressions, whose marks the quick path does not keep.
    this.givesEnds = decoder.quickEnds !== undefined && constraints.suitsQuickPath && !(compounds && hasOwnMarks);
    this.givesTokens = this.givesEnds && !compounds && !constraints.hasTags;
    this.isPlain = this.givesEnds && !hasOwnMarks && !compounds;
  }

  /** The token ends of any text, in an array that the next call may overwrite. */
  ends(text: string): Uint32Array {
    const { constraints, general } = this;
    if (!this.givesEnds) return general.ends(text);
    if (text.includes('\n')) {
      // Either of these may match across a line feed.
      const crossesLines =
        constraints.hasExpressions || constraints.dictionaries.some(({ hasWhitespace }) => hasWhitespace);
      return crossesLines ? general.ends(text) : endsByLine(text, (line) => this.ends(line), general.isBlank);
    }
    const ends = this.endsOfLine(text);
    if (!ends) return general.ends(text);
    return this.compounds?.joinEnds(constraints.respell(text), ends) ?? ends;
  }

  /** The tagged words of a line, if the model has tags and neither the line nor the rules need more. */
  words(text: string): QuickWords | undefined {
    return this.givesTokens && !text.includes('\n') ? this.decoder.quickWords?.(text, this.constraints) : undefined;
  }

  /** The tokens of a text, unless they need the general path. */
  tokens(text: string, offsets?: OffsetUnit, confidence = false): Token[] | undefined {
    if (!this.givesTokens) return undefined;
    if (this.decoder.annotate) {
      const words = confidence ? undefined : this.words(text);
      return words && tokensFromWords(text, words, offsets);
    }
    if (!confidence) return tokensFromEnds(text, this.ends(text), offsets);
    const ends = text.includes('\n') ? undefined : this.endsOfLine(text);
    const marginals = ends && marginalsOfLastLine(this.decoder, this.general.keepsRounding);
    if (!ends || !marginals) return undefined;
    if (offsets === undefined || offsets === 'utf16') return tokensWithConfidence(text, ends, marginals);
    const tokens = tokensFromEnds(text, ends, offsets);
    setConfidence(tokens, marginals);
    return tokens;
  }

  /** Tries a line as it is, and then respelled, unless it has invisible characters to detach. */
  private endsOfLine(line: string): Uint32Array | undefined {
    const { constraints, decoder } = this;
    // Compounds yield to addresses too.
    const ends = decoder.quickEnds?.(line, this.compounds ? undefined : constraints);
    if (ends || hasInvisibles(line) || constraints.protectsSome(line)) return ends;
    const respelled = constraints.respell(line);
    return respelled === line ? undefined : decoder.quickEnds?.(respelled, { dictionaries: constraints.dictionaries });
  }
}
