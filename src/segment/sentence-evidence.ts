/**
 * Evidence that depends on more than the string of a span, and so cannot be compiled into patterns. It is worked out
 * for each sentence, in training and in segmenting alike, from tables that the model carries.
 */
export interface SentenceEvidence {
  /** The names of all the attributes that it can give. */
  readonly attributes: readonly string[];

  /** Gives characters their attributes. The text is normalised and has no whitespace; `marks` says where that was. */
  describe(codePoints: Int32Array, marks: Uint8Array, emit: (character: number, attribute: number) => void): void;
}
