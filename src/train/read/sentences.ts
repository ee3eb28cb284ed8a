import { BLOCKS, type TrainingSentence } from '../../features/source.js';
import { viewFor } from '../../segment/crf-decoder.js';
import type { ModelFile } from '../../model/model-file.js';
import { Constraints } from '../../segment/rules/constraints.js';
import { oncePer } from '../../support/memo.js';
import { Slabs } from '../../support/shared-arrays.js';
import type { CharacterView } from '../../text/character-view.js';
import { markGraphemes } from '../../text/graphemes.js';
import { BOUNDARY, NO_BOUNDARY, rawSentence, UNKNOWN, type Sentence } from '../../text/sentence.js';

/** A step of training is one sentence, so a much longer one is trained on in pieces. */
const LONGEST_PIECE = 1000;

/** Those of a model's settings that say how it sees text: its unit, normalisation, writing rules and protections. */
export type ViewSettings = ModelFile['settings'];

const constraintsOf = oncePer((settings: ViewSettings) => Constraints.of({ settings }));

function unitOf({ unit }: ViewSettings): 'word' | 'morph' {
  return unit === 'morph' ? unit : 'word';
}

/** A text as a model with these settings hands it to its CRF, with every mark that its rules give. */
export function rawView(settings: ViewSettings, text: string): CharacterView {
  const { respelled = text, marks } = constraintsOf(settings).mark(text);
  return viewFor(unitOf(settings), { text: respelled, marks });
}

/** As `rawView` for each line that is not blank, but much faster on short lines. The views have no offsets. */
export function rawViews(settings: ViewSettings, lines: readonly string[]): CharacterView[] {
  const { codePoints, offsets, marks } = rawView(settings, lines.join('\n'));
  const allMarks = new Uint8Array(marks.length + lines.length);
  const views: CharacterView[] = [];
  const none = new Uint32Array(0);
  let start = 0;
  let lineEnd = -1;
  for (const line of lines) {
    lineEnd += line.length + 1;
    let end = start;
    for (; offsets[end] < lineEnd; end++) allMarks[views.length + end] = marks[end];
    if (end === start) continue;
    const own = allMarks.subarray(views.length + start, views.length + end + 1);
    own[0] = own[end - start] = BOUNDARY;
    views.push({ codePoints: codePoints.subarray(start, end), offsets: none, marks: own });
    start = end;
  }
  return views;
}

function pieceEnd(labels: Uint8Array, start: number): number {
  const length = labels.length - 1;
  if (length - start <= 2 * LONGEST_PIECE) return length;
  const found = labels.subarray(start + LONGEST_PIECE, start + 2 * LONGEST_PIECE).indexOf(BOUNDARY);
  return start + LONGEST_PIECE + Math.max(0, found);
}

/** Keeps the pieces of many sentences in a few large arrays. Views may share arrays, and so must not be changed. */
class Pieces {
  private readonly codePoints = new Slabs<Int32Array>(Int32Array);
  private readonly bytes = new Slabs<Uint8Array>(Uint8Array);
  // By length, what most sentences have in common: each character is one unit, and the text itself marks no gap.
  private readonly plainOffsets: Uint32Array[] = [];
  private readonly plainMarks: Uint8Array[] = [];

  marks(marks: Uint8Array, start: number, end: number): Uint8Array {
    const own = this.bytes.copy(marks, start, end + 1);
    own[0] = own[end - start] = BOUNDARY;
    return own;
  }

  view({ codePoints, offsets, marks }: CharacterView, start: number, end: number): CharacterView {
    const isPlain = start === 0 && offsets[end] === end;
    let unmarked = start + 1;
    while (unmarked < end && marks[unmarked] === UNKNOWN) unmarked++;
    return {
      codePoints: this.codePoints.copy(codePoints, start, end),
      offsets: isPlain ? (this.plainOffsets[end] ??= offsets.slice(0, end + 1)) : offsets.slice(start, end + 1),
      marks:
        unmarked === end
          ? (this.plainMarks[end - start] ??= this.marks(marks, start, end))
          : this.marks(marks, start, end),
    };
  }
}

/** Where a label contradicts a rule, the label stands, and the CRF may learn from it. One inside a grapheme is overruled. */
function labelsFor(view: CharacterView, { text, marks }: Sentence, settings: ViewSettings): Uint8Array {
  const inView = (own: Uint8Array): Uint8Array =>
    view.codePoints.length === text.length
      ? new Uint8Array(own)
      : viewFor(unitOf(settings), { text, marks: own }).marks;
  const labels = inView(marks);
  let graphemes: Uint8Array | undefined;
  for (let gap = 0; gap < labels.length; gap++) {
    if (labels[gap] === BOUNDARY && view.marks[gap] === NO_BOUNDARY) {
      graphemes ??= inView(graphemeMarks(text));
      if (graphemes[gap] === NO_BOUNDARY) labels[gap] = NO_BOUNDARY;
      else view.marks[gap] = UNKNOWN;
    }
    if (labels[gap] === NO_BOUNDARY && view.marks[gap] === BOUNDARY && !followsSpace(text, view.offsets[gap])) {
      view.marks[gap] = UNKNOWN;
    }
    if (labels[gap] === UNKNOWN) labels[gap] = view.marks[gap];
  }
  return labels;
}

function graphemeMarks(text: string): Uint8Array {
  const sentence = rawSentence(text);
  markGraphemes(sentence);
  return sentence.marks;
}

function followsSpace(text: string, offset: number): boolean {
  return /\s/.test(text.charAt(offset - 1));
}

/** Normalises sentences, and deals them into contiguous blocks. */
export function prepareSentences(sentences: readonly Sentence[], settings: ViewSettings): TrainingSentence[] {
  const pieces = new Pieces();
  const prepared: (TrainingSentence & { block: number })[] = [];
  for (const sentence of sentences) {
    const { text, annotations } = sentence;
    const view = rawView(settings, text);
    const length = view.codePoints.length;
    const labels = labelsFor(view, sentence, settings);
    for (let start = 0, end; start < length; start = end) {
      end = pieceEnd(labels, start);
      prepared.push({
        view: pieces.view(view, start, end),
        labels: pieces.marks(labels, start, end),
        annotations,
        block: 0,
      });
    }
  }
  prepared.forEach((sentence, index) => (sentence.block = Math.floor((BLOCKS * index) / prepared.length)));
  return prepared;
}
