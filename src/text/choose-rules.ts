import { markGraphemes } from './graphemes.js';
import { forEachIdentifier, IDENTIFIER_KINDS } from './identifiers.js';
import { BOUNDARY, NO_BOUNDARY, rawSentence, UNKNOWN, type Sentence } from './sentence.js';
import { forEachPair, markOfRule, rulesOfPair, SHAPES, WRITING_RULES, type WritingRule } from './writing-rules.js';

interface Tally {
  /** How many gaps a rule decides. The other counts are of those where a label agrees or disagrees. */
  places: number;
  agreed: number;
  contradicted: number;
}

/** Corpora that have lost the spaces of their foreign words contradict a rule about once in 1,000 characters. */
const CHARACTERS_FOR_A_STRAY = 400;
/** This many contradictions show a different standard, however large the corpus is. */
const MOST_STRAYS = 1500;
/** A rule also goes if it is wrong this often, on enough cases to tell a standard from a slip. */
const TOLERATED_SHARE = 0.15;
const FEW_CASES = 3;
const MANY_CASES = 50;
const CHARACTERS_FOR_A_CASE = 2000;
/** With this many adjacent Latin words, a CRF learns to cut between them, since it never sees their spaces. */
const ENOUGH_TO_LEARN_FROM = 100;
const SPACE_BETWEEN_LATIN = /[a-zａ-ｚ]\s(?=[a-zａ-ｚ])/g;
/** Unlabelled text with more of a script than this is in that script, and its words are there to be found. */
const FOREIGN_SHARE = 0.1;
/** The size of the sample. A larger one would change no decision. */
const MOST_CHARACTERS = 2_000_000;

function tallyRules(sentences: readonly Sentence[]): { tallies: Record<WritingRule, Tally>; characters: number } {
  const entries = WRITING_RULES.map((rule) => [rule, { places: 0, agreed: 0, contradicted: 0 }]);
  const tallies = Object.fromEntries(entries) as Record<WritingRule, Tally>;
  const count = (rule: WritingRule, label: number): void => {
    tallies[rule].places++;
    if (label !== UNKNOWN) tallies[rule][label === markOfRule(rule) ? 'agreed' : 'contradicted']++;
  };
  const byPair = Array.from({ length: SHAPES * SHAPES }, (_, pair) => rulesOfPair(pair));
  const stride = Math.ceil(sentences.reduce((sum, { text }) => sum + text.length, 1) / MOST_CHARACTERS);
  let characters = 0;
  for (let index = 0; index < sentences.length; index += stride) {
    const { text, marks } = sentences[index];
    const graphemes = rawSentence(text);
    markGraphemes(graphemes);
    characters += text.length;
    forEachPair(text, (gap, pair) => {
      if (graphemes.marks[gap] === UNKNOWN) for (const rule of byPair[pair]) count(rule, marks[gap]);
    });
    forEachIdentifier(text, (rule, start, end) => {
      const inside = marks.subarray(start + 1, end);
      count(rule, inside.includes(BOUNDARY) ? BOUNDARY : inside.includes(UNKNOWN) ? UNKNOWN : NO_BOUNDARY);
    });
  }
  return { tallies, characters };
}

function enoughCases(rule: WritingRule, characters: number): number {
  // Standards really differ on these.
  if (rule === 'alphanumerics' || rule === 'codes' || rule === 'apostrophes' || rule === 'camel case') return FEW_CASES;
  const cases = Math.max(FEW_CASES, characters / CHARACTERS_FOR_A_CASE);
  // Most of the identifiers in a corpus without spaces are phrases, such as `theEast`, however large it is.
  return rule === 'identifiers' ? cases : Math.min(cases, MANY_CASES);
}

/** The writing rules that respelled labels do not contradict, out of those that a continued model had. */
export function rulesForLabels(
  sentences: readonly Sentence[],
  candidates: readonly WritingRule[],
  isCrf: boolean,
): WritingRule[] {
  const { tallies, characters } = tallyRules(sentences);
  const kept = candidates.filter((rule) => {
    const { agreed, contradicted } = tallies[rule === 'soft latin' ? 'latin' : rule];
    // A model learns the edges of Latin words from few cases, and with them the exceptions, such as Tシャツ.
    if (rule === 'latin edges' && agreed + contradicted >= MANY_CASES) return false;
    if (contradicted > characters / CHARACTERS_FOR_A_STRAY) return false;
    if (contradicted > MOST_STRAYS && !rule.endsWith('latin')) return false;
    return contradicted < enoughCases(rule, characters) || contradicted <= TOLERATED_SHARE * (agreed + contradicted);
  });
  const spaced = sentences.reduce((sum, { text }) => sum + (text.match(SPACE_BETWEEN_LATIN)?.length ?? 0), 0);
  const isSoft = isCrf && tallies.latin.contradicted + spaced >= ENOUGH_TO_LEARN_FROM;
  return kept.map((rule) => (isSoft && rule === 'latin' ? 'soft latin' : rule));
}

/** The writing rules for a model that learns from respelled raw text alone. */
export function rulesForRawText(lines: readonly string[], candidates: readonly WritingRule[]): WritingRule[] {
  const stride = Math.ceil(lines.reduce((sum, line) => sum + line.length, 1) / MOST_CHARACTERS);
  const { tallies, characters } = tallyRules(lines.filter((_, index) => index % stride === 0).map(rawSentence));
  return candidates.filter((rule) => {
    if (rule === 'kana' || rule === 'emoji' || rule === 'symbols') return true;
    const script = ['alphanumerics', ...IDENTIFIER_KINDS].includes(rule) ? 'latin' : rule.split(' ')[0];
    return tallies[script as WritingRule].places <= FOREIGN_SHARE * characters;
  });
}
