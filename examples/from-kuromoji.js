// Gives tokens the fields of kuromoji's, so that code which reads those can move a piece at a time.
// The tags are JUMAN's, not IPADIC's: punctuation is 特殊, not 記号, and 食べた is one word, not 食べ and た.
import { jaTagged } from 'kireme/ja-tagged';

const toKatakana = (text) => text.replace(/[ぁ-ゖ]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0x60));

function tokenize(text) {
  return jaTagged.tokens(text, { offsets: 'codepoint' }).map((token) => ({
    surface_form: token.text,
    word_position: token.start + 1,
    word_type: token.lemma === undefined ? 'UNKNOWN' : 'KNOWN',
    pos: token.tag ?? '特殊', // Only whitespace has no tag.
    pos_detail_1: token.fineTag ?? '*',
    conjugated_type: token.conjugationType ?? '*',
    conjugated_form: token.conjugationForm ?? '*',
    basic_form: token.lemma ?? '*',
    reading: token.reading && toKatakana(token.reading),
    pronunciation: token.pronunciation,
  }));
}

for (const token of tokenize('寿司を食べた')) console.log(JSON.stringify(token));
