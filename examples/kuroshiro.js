// Kireme as the analyzer of kuroshiro, which converts Japanese to kana and romaji.
import { jaTagged } from 'kireme/ja-tagged';
import kuroshiroModule from 'kuroshiro';

const analyzer = {
  init: async () => {},
  parse: async (text) =>
    jaTagged.tokens(text).map(({ text, tag, reading, pronunciation }) => {
      return { surface_form: text, pos: tag, reading, pronunciation };
    }),
};

const kuroshiro = new kuroshiroModule.default();
await kuroshiro.init(analyzer);

const text = '私は一人で東京へ行った。';
console.log(await kuroshiro.convert(text, { to: 'hiragana' }));
console.log(await kuroshiro.convert(text, { to: 'hiragana', mode: 'okurigana' }));
console.log(await kuroshiro.convert(text, { to: 'romaji', mode: 'spaced' }));
