import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ByteReader, ByteWriter } from '../../src/model/bytes.js';
import { KiremeError } from '../../src/support/errors.js';
import { normalize } from '../../src/text/normalize.js';
import { ABSENT } from '../../src/text/trie.js';
import { Lexicon } from '../../src/words/lexicon/lexicon.js';

const word = fc.string({ unit: fc.constantFrom(...'aあいアイ食𠮷𠮟'), minLength: 1, maxLength: 4 });
const entry = fc.record(
  {
    form: word,
    tags: fc.array(fc.constantFrom('n', 'v', ''), { maxLength: 2 }),
    count: fc.constantFrom(0, 1, 2.5, 1e9),
    cost: fc.integer({ min: -300, max: 300 }),
    fineTag: fc.constant('common'),
    inflectionForm: fc.constant('past'),
    lemma: word,
    reading: word,
  },
  { requiredKeys: ['form', 'tags'] },
);

/** As a model holds it, `shift` bytes into a buffer. */
function stored(lexicon: Lexicon, shift = 0) {
  return Uint8Array.from([...new Uint8Array(shift), ...lexicon.write(new ByteWriter()).finish()]).subarray(shift);
}

function lookUp(lexicon: Lexicon, form: string) {
  const node = lexicon.find(normalize(form).codePoints);
  if (node === ABSENT) return [];
  return lexicon.entries().slice(lexicon.firstEntry[node], lexicon.firstEntry[node + 1]);
}

describe('Lexicon', () => {
  it('finds what filtering the list finds, before and after it is stored', () => {
    const property = fc.property(fc.array(entry, { maxLength: 30 }), word, fc.nat(3), (entries, other, shift) => {
      const { lexicon, sources } = Lexicon.build(entries);
      expect(lexicon.entries()).toEqual([...sources].map((source) => entries[source]));
      for (const each of [lexicon, Lexicon.read(new ByteReader(stored(lexicon, shift)))]) {
        for (const form of [other, ...entries.map(({ form }) => form)]) {
          expect(lookUp(each, form)).toEqual(entries.filter((listed) => listed.form === form));
        }
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('files a word under its normalised form, and keeps its lemma as written', () => {
    const { lexicon } = Lexicon.build([{ form: 'ＧＢ', lemma: 'ＧＢ' }, 'ｶﾞｽ']);
    expect(lookUp(lexicon, 'GB')).toMatchObject([{ form: 'GB', lemma: 'ＧＢ' }]);
    expect(lookUp(lexicon, 'ガス')).toHaveLength(1);
  });

  it('either reads damaged bytes safely or says that they are malformed', () => {
    const bytes = stored(
      Lexicon.build([{ form: '食べた', lemma: '食べる', reading: 'たべた', count: 2 }, '食']).lexicon,
    );
    let refused = 0;
    for (let at = 0; at < bytes.length; at++) {
      const damaged = bytes.map((byte, index) => (index === at ? byte ^ 3 : byte));
      try {
        expect(Lexicon.read(new ByteReader(damaged)).entries().length).toBeLessThanOrEqual(2);
      } catch (error) {
        expect(error).toBeInstanceOf(KiremeError);
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(bytes.length / 2);
  });
});
