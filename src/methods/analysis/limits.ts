/** Bounds that keep every step linear in the text. docs/methods.md lists them for users. */
export const LATTICE_LIMITS = {
  /** Characters in one lexeme. A transducer with a cycle would otherwise give n² edges on n digits. */
  lexemeLength: 256,
  /** Characters in an unknown word that filling or the tagger pieces together from several fragments. */
  guessLength: 24,
  /** Partial paths that a transducer may follow for one word. */
  transducerPaths: 100_000,
} as const;
