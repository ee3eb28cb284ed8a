// The words overlay: the user's word list, kept whole. A model stores the list, and builds the overlay from it again
// whenever the list grows or something below it changes.
import type { TrainingSentence } from '../../features/source.js';
import { ByteWriter } from '../../model/bytes.js';
import { readSection } from '../../model/model-file.js';
import { MAX_PATTERN_LENGTH } from '../../model/pattern-tree.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { quote } from '../../support/terminal.js';
import { normalizeString } from '../../text/normalize.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { BOUNDARY, NO_BOUNDARY } from '../../text/sentence.js';
import { addString, createTrie, forEachOccurrence } from '../../text/trie.js';
import { packOverlay, type Base, type Overlay } from '../base.js';
import type { SeededTask } from '../fit/fit.js';
import { contextDrawer } from './contexts.js';
import { wordPatterns } from './patterns.js';
import { WORD_LIST } from './settings.js';

/** The normalised words of the overlay. The standard overlay reads them too, and leaves them whole. */
const LISTED_SECTION = 'listed';

/** The forms that a pattern can keep whole, as a model reads them. */
function termsOf(dictionary: readonly DictionaryEntry[]): string[] {
  const forms = dictionary.map(({ form }) => normalizeString(form));
  return forms.filter((form) => !/\s/.test(form) && form.length > 1 && form.length <= MAX_PATTERN_LENGTH);
}

/** Drops the words that labels show cut apart more often than whole. */
export function uncontradicted(
  words: readonly string[],
  sentences: readonly Pick<TrainingSentence, 'view' | 'labels'>[],
): string[] {
  const trie = createTrie();
  const nodes = words.map((word) => addString(trie, word));
  const votes = new Int32Array(trie.size);
  for (const { view, labels } of sentences) {
    forEachOccurrence(trie, view.codePoints, (node, start, end) => {
      if (labels[start] === NO_BOUNDARY || labels[end] === NO_BOUNDARY) return;
      const inside = labels.subarray(start + 1, end);
      votes[node] += inside.includes(BOUNDARY) ? -1 : Number(inside.includes(NO_BOUNDARY));
    });
  }
  return words.filter((_, index) => votes[nodes[index]] >= 0);
}

/** The overlay for the model's earlier words and the new ones, if there are any. */
export async function learnWords(
  base: Base,
  added: readonly DictionaryEntry[],
  { sentences, hasWordModel }: { readonly sentences: readonly TrainingSentence[]; readonly hasWordModel: boolean },
  task: SeededTask,
): Promise<Overlay | undefined> {
  const { file, vocabulary } = base;
  const earlier = base.overlay('words') ? readSection(file, LISTED_SECTION).strings() : [];
  if (earlier.length + added.length === 0) return undefined;
  const words = uncontradicted([...new Set([...earlier, ...termsOf(added)])].sort(), sentences);
  const margin = hasWordModel ? WORD_LIST.marginBeforeWordModel : WORD_LIST.margin;
  const below = { chainOf: base.chainOf(['domain', 'characters']), vocabulary };
  return {
    record: { kind: 'words', words: words.length },
    model: packOverlay(await wordPatterns(words, below, margin, task)),
    sections: [[LISTED_SECTION, new ByteWriter().json(words).finish()]],
  };
}

/** Each word is tried in so many contexts, drawn with another seed than training's. Of a long list, a sample is tried. */
const CHECK = { contexts: 3, seed: 7919, mostWords: 30_000, examples: 3 };

/** A warning, if the model cuts some listed words apart in most ordinary contexts. */
export function unlearnedWarning(
  model: Segmenter,
  dictionary: readonly DictionaryEntry[],
  vocabulary: readonly string[],
): string | undefined {
  const drawContext = contextDrawer(vocabulary, CHECK.seed);
  const forms = [...new Set(dictionary.map(({ form }) => form))];
  const isCutApart = (form: string): boolean => {
    const [before, after] = drawContext();
    const ends = model.boundaries(before + form + after);
    return ends.some((end) => end > before.length && end < before.length + form.length);
  };
  const step = Math.ceil(forms.length / CHECK.mostWords);
  const unlearned = forms.filter((form, index) => {
    if (index % step !== 0) return false;
    let cut = 0;
    for (let trial = 0; trial < CHECK.contexts; trial++) cut += Number(isCutApart(form));
    return cut > CHECK.contexts / 2;
  });
  if (unlearned.length === 0) return undefined;
  const examples = unlearned.slice(0, CHECK.examples).map((form) => quote(form));
  return (
    `${step > 1 ? 'about ' : ''}${step * unlearned.length} of the ${forms.length} listed words were not learned and are still cut apart, such as ` +
    `${examples.join(', ')}; to keep a word whole wherever it occurs, segment with \`userWords\``
  );
}
