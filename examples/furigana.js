// Adds furigana to text as HTML: node examples/furigana.js '東京で寿司を食べた。'
import { jaTagged } from 'kireme/ja-tagged';

// Whatever the user wrote stays text.
const escape = (text) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const html = jaTagged
  .furigana(process.argv[2] ?? '東京で寿司を食べた。')
  .map(({ text, reading }) => (reading ? `<ruby>${escape(text)}<rt>${escape(reading)}</rt></ruby>` : escape(text)));
console.log(html.join(''));
