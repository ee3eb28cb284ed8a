import type { Segmenter } from '../../segment/segmenter.js';
import { quote } from '../../support/terminal.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { contextDrawer } from './made-up-contexts.js';

const TRIALS = 3;
const EXAMPLES = 3;
/** Of a longer list, an even sample is tried. */
const MOST_WORDS = 30_000;
/** Not the seed of training, so that the contexts are new. */
const SEED = 7919;

/** A warning, if the model cuts some listed words apart in most ordinary contexts. */
export function unlearnedWarning(
  model: Segmenter,
  dictionary: readonly DictionaryEntry[],
  vocabulary: readonly string[],
): string | undefined {
  const drawContext = contextDrawer(vocabulary, SEED);
  const forms = [...new Set(dictionary.map(({ form }) => form))];
  const isCutApart = (form: string): boolean => {
    const [before, after] = drawContext();
    const ends = model.boundaries(before + form + after);
    return ends.some((end) => end > before.length && end < before.length + form.length);
  };
  const step = Math.ceil(forms.length / MOST_WORDS);
  const unlearned = forms.filter((form, index) => {
    if (index % step !== 0) return false;
    let cut = 0;
    for (let trial = 0; trial < TRIALS; trial++) cut += Number(isCutApart(form));
    return cut > TRIALS / 2;
  });
  if (unlearned.length === 0) return undefined;
  const examples = unlearned.slice(0, EXAMPLES).map((form) => quote(form));
  return (
    `${step > 1 ? 'about ' : ''}${step * unlearned.length} of the ${forms.length} listed words were not learned and are still cut apart, such as ` +
    `${examples.join(', ')}; to keep a word whole wherever it occurs, segment with \`userWords\``
  );
}
