import { ByteReader } from '../../model/bytes.js';
import type { SentenceEvidence } from '../../segment/sentence-evidence.js';
import { KiremeError } from '../../support/errors.js';
import { ABSENT, childOf, ROOT } from '../../text/trie.js';
import type { FrontEnd } from '../front-end.js';
import { branchingEntropies, EVIDENCE_ORDER, type EntropyTable } from './entropy-table.js';
import { readMdlModel, wordCutter, writeMdlModel } from './mdl-decoder.js';

/** By whether the gap before a character is cut (2) and the gap after (1). */
const LABELS = ['M', 'E', 'B', 'S'];
const TOP_LEVEL = 10;
const UNKNOWN_LEVEL = TOP_LEVEL + 1;
const LEVELS = [...Array.from({ length: TOP_LEVEL + 1 }, (_, level) => String(level)), '?'];
/** The gaps on either side of a character, and the predicted boundaries nearest to it. */
const GAPS = ['before', 'after', 'previousBoundary', 'nextBoundary'];

const ATTRIBUTES = [
  ...LABELS.map((label) => `unsupervisedLabel=${label}`),
  ...GAPS.flatMap((gap) => LEVELS.map((level) => `branchingEntropy[${gap}]=${level}`)),
];

/** What a CRF model carries for this evidence: the lexicon and the entropies, but no sentence. */
export function unsupervisedTables({ lexicon }: FrontEnd): Uint8Array {
  if (!lexicon) throw new KiremeError('the unsupervised label needs a front end with a lexicon');
  return writeMdlModel(lexicon).finish();
}

/** No gap's H″ exceeds this. */
function highestEntropy({ trie, left, right }: EntropyTable): number {
  const lengths = new Uint8Array(trie.size);
  const highestLeft = new Uint8Array(EVIDENCE_ORDER + 1);
  const highestRight = new Uint8Array(EVIDENCE_ORDER + 1);
  for (let node = 1; node < trie.size; node++) {
    const length = lengths[trie.parents[node]] + 1;
    lengths[node] = length;
    if (length > EVIDENCE_ORDER) continue;
    highestLeft[length] = Math.max(highestLeft[length], left[node]);
    highestRight[length] = Math.max(highestRight[length], right[node]);
  }
  return [...highestLeft, ...highestRight].reduce((sum, entropy) => sum + entropy, 1);
}

/**
 * The contextual features of Zhikov's 3.2.2: the unsupervised model's label, and H″ as a level from 0 to 10. It is
 * unknown at a line end and next to a character that the raw text lacks.
 */
export function openUnsupervisedEvidence(tables: Uint8Array): SentenceEvidence {
  const model = readMdlModel(new ByteReader(tables));
  const cut = wordCutter(model);
  const highest = highestEntropy(model.table);
  const isSeen = (codePoint: number): boolean => childOf(model.table.trie, ROOT, codePoint) !== ABSENT;
  return {
    attributes: ATTRIBUTES,
    describe(codePoints, marks, emit) {
      const corpus = { codePoints, marks };
      const cuts = cut(corpus);
      const entropies = branchingEntropies(model.table, corpus, EVIDENCE_ORDER);
      const levels = new Uint8Array(marks.length).fill(UNKNOWN_LEVEL);
      for (let gap = 1; gap < codePoints.length; gap++) {
        if (!isSeen(codePoints[gap - 1]) || !isSeen(codePoints[gap])) continue;
        levels[gap] = Math.round((TOP_LEVEL * entropies[gap]) / highest);
      }
      const emitLevel = (character: number, kind: number, gap: number): void =>
        emit(character, LABELS.length + kind * LEVELS.length + levels[gap]);
      for (let start = 0, end; start < codePoints.length; start = end) {
        end = cuts.indexOf(1, start + 1);
        for (let character = start; character < end; character++) {
          emit(character, 2 * cuts[character] + cuts[character + 1]);
          emitLevel(character, 0, character);
          emitLevel(character, 1, character + 1);
          emitLevel(character, 2, start);
          emitLevel(character, 3, end);
        }
      }
    },
  };
}
