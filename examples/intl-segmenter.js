// Code that was written for Intl.Segmenter takes a Kireme model unchanged.
// Three things differ. A model finds words only: `sentences` gives sentences, and there are no graphemes.
// A run of whitespace, such as "\r\n\n\n", is one segment, where Intl.Segmenter has one for each line end.
// The locale in `resolvedOptions()` is "und", since a model may be trained on any language.
import { load } from 'kireme';

function wordsIn(text, segmenter) {
  return [...segmenter.segment(text)].filter(({ isWordLike }) => isWordLike).map(({ segment }) => segment);
}

const text = '昨日、図書館で本を読んだ。';
const builtIn = new Intl.Segmenter('ja', { granularity: 'word' });
const ja = await load('ja');

console.log('Intl.Segmenter:', wordsIn(text, builtIn).join(' '));
console.log('Kireme:', wordsIn(text, ja).join(' '));
console.log('Under the cursor:', ja.segment(text).containing(1).segment);
