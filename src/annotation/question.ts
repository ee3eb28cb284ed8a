/** Is there a boundary at this gap? */
export interface Question {
  /** A line of the raw text, or an excerpt of a long one. */
  text: string;
  /** The gap before this UTF-16 unit. */
  gap: number;
  /** The model's probability of a boundary there. */
  probability: number;
  /** The words that each answer would make. The option `guidance` gives them, and `similar` too. */
  choices?: Choices;
  similar?: SimilarStrings;
}

/** Two cuts of the same stretch of the text. */
export interface Choices {
  /** If there is a boundary: the words before it, and those after. */
  cut: [before: string[], after: string[]];
  join: string[];
}

/** How the model's standard treats strings that share a word with the question, the most alike first. */
export interface SimilarStrings {
  /** Pairs of words of the model's labels that it is sure to cut apart in the raw text. */
  cut: [string, string][];
  /** Words of the model's labels. */
  whole: string[];
}

/** The question as people read it: its stretch unbroken among the text around it, and what each answer means. */
export interface Wording {
  readonly before: string;
  readonly stretch: readonly [left: string, right: string];
  readonly after: string;
  readonly cut: string;
  readonly join: string;
  readonly similarCut: string;
  readonly similarWhole: string;
}

export function wordingOf({ text, gap, choices, similar }: Question): Wording {
  const [left, right] = choices?.cut ?? [[text.slice(0, gap)], [text.slice(gap)]];
  const stretch = [left.join(''), right.join('')] as const;
  return {
    before: text.slice(0, gap - stretch[0].length),
    stretch,
    after: text.slice(gap + stretch[1].length),
    cut: `${left.join(' ')} | ${right.join(' ')}`,
    join: choices?.join.join(' ') ?? text,
    similarCut: similar?.cut.map((pair) => pair.join('|')).join('  ') ?? '',
    similarWhole: similar?.whole.join('  ') ?? '',
  };
}
