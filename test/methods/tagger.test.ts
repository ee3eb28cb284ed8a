import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate } from '../../src/evaluation/metrics.js';
import { load } from '../../src/formats/model.js';
import { readLabelled } from '../../src/formats/read.js';
import { textFragments } from '../../src/methods/analysis/fragments.js';
import { createAnalyzer, trainTagger } from '../../src/methods/index.js';
import { openDecoder } from '../../src/methods/hmm/tagger.js';
import { Segmenter } from '../../src/segment/segmenter.js';
import { KiremeError } from '../../src/support/errors.js';
import { BOUNDARY, NO_BOUNDARY } from '../../src/text/sentence.js';
import { NO_ENTRY } from '../../src/words/lattice/lattice.js';
import { anyText } from '../support/unicode.js';

const MUTATIONS = Number(process.env.KIREME_MUTATIONS ?? 150);
const CORPORA = process.env.KIREME_CORPORA;
const pairs = (line) => line.split('|').map((token) => token.split('/'));
const spaced = (line) => pairs(line.replaceAll(' ', '| |'));
const times = (count, ...items) => Array(count).fill(items).flat();

async function tag(model, text, options = {}) {
  const words = (await createAnalyzer({ model, ...options })).analyze(text);
  return words.map((word) => `${word.text}/${word.analyses[0].tags[0]}`).join(' ');
}

const japanese = await readLabelled('data/grammar/ja-tagged.txt');
const tagger = await trainTagger(japanese, { dictionary: [{ form: '泳いだ', lemma: '泳ぐ', tags: ['VERB'] }] });

test('cuts and tags at once, unknown words too, and the same after saving', async () => {
  const expected = '先生/NOUN が/ADP ラーメン/NOUN を/ADP 作った/VERB 。/PUNCT';
  expect(await tag(tagger, '先生がラーメンを作った。')).toBe(expected);
  const loaded = await load(await tagger.toBytes());
  expect(await tag(loaded, '先生がラーメンを作った。')).toBe(expected);
  expect(loaded.split('猫が 泳いだ。')).toEqual(['猫', 'が', '泳いだ', '。']);
});

test("a dictionary's word has its lemma, and a guess is marked", async () => {
  const words = (await createAnalyzer({ model: tagger })).analyze('アヒルが泳いだ');
  expect(words.map(({ analyses }) => analyses)).toEqual([
    [{ lemma: 'アヒル', tags: ['NOUN'], guessed: true }],
    [{ lemma: 'が', tags: ['ADP'] }],
    [{ lemma: '泳ぐ', tags: ['VERB'] }],
  ]);
});

test('recognizers given later add words and analyses', async () => {
  const dictionary = [{ form: 'のりたま', lemma: 'ふりかけ', tags: ['food'] }];
  const words = (await createAnalyzer({ model: tagger, dictionary })).analyze('猫がのりたまを食べる。');
  expect(words[2].analyses.map(({ lemma, tags }) => lemma + tags[0])).toEqual(['ふりかけNOUN', 'ふりかけfood']);
});

test('a tagger with a large dictionary tags a shortlist, which loses no word that matters', async () => {
  const filler = Array.from({ length: 2000 }, (_, index) => String.fromCodePoint(0x4e00 + index));
  const model = await trainTagger(japanese, { dictionary: [...filler, { form: '泳いだ', tags: ['VERB'] }] });
  expect([model, tagger].map(({ file }) => file.settings.shortlists)).toEqual([true, false]);
  expect(evaluate(japanese, model).tags.f).toBe(1);
  expect(await tag(model, ' 猫が  プールを 泳いだ。 ')).toBe('猫/NOUN が/ADP プール/NOUN を/ADP 泳いだ/VERB 。/PUNCT');
  fc.assert(
    fc.property(anyText, (text) => {
      const tagged = model.tokens(text).filter(({ tag }) => tag !== undefined);
      expect(tagged.map((token) => token.text)).toEqual(model.split(text));
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('analysis reads text as the tagger does', async () => {
  const analyzer = await createAnalyzer({ model: tagger, dictionary: [{ form: 'ね〜', lemma: 'ね', tags: ['x'] }] });
  for (const text of ['猫がuseEffectとПриветを見た。', '猫が😀😀😀を見た。']) {
    expect(analyzer.analyze(text).map((word) => word.text)).toEqual(tagger.split(text));
  }
  expect(tagger.split('猫がuseEffectとПриветと😀😀')).toEqual([
    '猫',
    'が',
    'useEffect',
    'と',
    'Привет',
    'と',
    '😀',
    '😀',
  ]);
  expect(analyzer.analyze('ね〜')).toMatchObject([{ text: 'ね〜', analyses: [{ lemma: 'ね' }, { tags: ['x'] }] }]);
});

test('no writing rule joins a clitic, however rare it is', async () => {
  const treebank = [...times(300, spaced('we/N do/V sing/V')), pairs("we/N| |do/V|n't/R| |sing/V")];
  expect((await trainTagger(treebank, { language: 'en' })).split("we don't sing")).toEqual(['we', 'do', "n't", 'sing']);
});

test('tokens carry tags and lemmas', () => {
  expect(tagger.tokens('猫が泳いだ').at(-1)).toEqual({ text: '泳いだ', start: 2, end: 5, tag: 'VERB', lemma: '泳ぐ' });
});

test('only a trigram sees two tags back', async () => {
  const treebank = times(30, spaced('a/A m/M x/P'), spaced('b/B m/M x/Q'), spaced('b/B m/M x/Q'));
  expect(await tag(await trainTagger(treebank, { order: 3 }), 'a m x')).toBe('a/A m/M x/P');
  expect(await tag(await trainTagger(treebank, { order: 2 }), 'a m x')).toBe('a/A m/M x/Q');
});

test('guesses from endings, and keeps a lexeme that holds a space', async () => {
  const lines = ['walked/V', 'jumped/V', 'talked/V', 'slowly/R', 'badly/R', 'kindly/R', 'New York/N'];
  const model = await trainTagger(lines.map(pairs), { language: 'en' });
  expect(await tag(model, 'blorped')).toBe('blorped/V');
  expect(await tag(model, 'blorply')).toBe('blorply/R');
  expect(await tag(model, 'New  York')).toBe('New  York/N');
});

test('given the words, the search finds the likeliest tags', () => {
  const { tagger: inner } = tagger.decoder;
  const { emissions, transitions, model } = inner;
  const forms = ['猫', 'が', 'を', '見た', '青い', 'よく', '。', '丸い', 'ペン'];
  const edge = model.tags.length;
  const taggings = (entry, tag, earlierTag, [form, ...rest]) => {
    if (form === undefined) return [{ tags: '', cost: transitions.tagCost(entry, tag, earlierTag, edge) }];
    const { codePoints } = textFragments(form, model.language);
    const { candidates, isKnown } = emissions.of(codePoints, 0, codePoints.length);
    const asUnknown = isKnown ? 0 : emissions.spelling.costOf(codePoints) + emissions.unknownCost;
    return candidates.flatMap((next) => {
      const cost = transitions.tagCost(entry, tag, earlierTag, next.tag) + transitions.wordCost(tag, next);
      return taggings(next.entry, next.tag, tag, rest).map((later) => ({
        tags: `${model.tags[next.tag]} ${later.tags}`,
        cost: cost + asUnknown + later.cost,
      }));
    });
  };
  const sentences = fc.sample(fc.array(fc.constantFrom(...forms), { minLength: 1, maxLength: 4 }), { seed: 1 });
  const excesses = sentences.map((words) => {
    const fragments = textFragments(words.join(''), model.language);
    fragments.cuts.set(words.flatMap((word) => [BOUNDARY, ...Array(word.length - 1).fill(NO_BOUNDARY)]));
    const all = taggings(NO_ENTRY, edge, edge, words);
    const found = inner.tag(fragments).reduce((tags, { tag }) => `${tags}${tag} `, '');
    return all.find(({ tags }) => tags === found).cost - Math.min(...all.map(({ cost }) => cost));
  });
  // The beam may lose the best path through a senseless sentence.
  expect(excesses.filter((excess) => Math.abs(excess) < 1e-3).length).toBeGreaterThanOrEqual(97);
});

test('eval scores its tags, in the column that it learned', async () => {
  expect(evaluate(japanese, tagger)).toMatchObject({ tags: { givenWords: 1, f: 1 }, unknown: { tokens: 0 } });
  const fine = await trainTagger([pairs('a/X')], { column: 'fine' });
  expect(fine.decoder.annotate(fine.label('a')).annotations).toEqual([{ start: 0, end: 1, fineTag: 'X', lemma: 'a' }]);
});

test('keeps marks and loses no text', () => {
  expect(tagger.with({ userWords: ['猫が 窓'] }).split('猫が 窓の')).toEqual(['猫が 窓', 'の']);
  fc.assert(
    fc.property(anyText, (text) => {
      const sentence = tagger.annotate(text);
      expect(sentence.annotations.map(({ start, end }) => text.slice(start, end))).toEqual(tagger.split(text));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('cuts the end of a long line like its start', () => {
  expect(tagger.split('猫が水を飲んだ。'.repeat(1000))).toEqual(times(1000, '猫', 'が', '水', 'を', '飲んだ', '。'));
});

test('refuses what it cannot learn from', async () => {
  await expect(trainTagger([])).rejects.toThrow(/no tagged word/);
  await expect(trainTagger([pairs('a/X|b')])).rejects.toThrow(/"b" has no main tag/);
  await expect(trainTagger(japanese, { order: 4 })).rejects.toThrow(/2 or 3/);
});

test(
  'a mutated model works or gives our own error',
  () => {
    const { sections, settings } = tagger.file;
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 2 });
    const setting = fc.option(fc.tuple(fc.constantFrom(...Object.keys(settings)), fc.jsonValue()), { freq: 2 });
    fc.assert(
      fc.property(fc.constantFrom(...sections.keys()), edits, setting, (name, changes, changed) => {
        const bytes = sections.get(name).slice();
        if (!changed) for (const [index, value] of changes) bytes[index % bytes.length] = value;
        const file = {
          kind: 'tagger',
          settings: { ...settings, ...(changed && Object.fromEntries([changed])) },
          sections: new Map([...sections, [name, bytes]]),
        };
        try {
          expect(new Segmenter(openDecoder(file), file).split('猫が泳いだ。').join('')).toBe('猫が泳いだ。');
        } catch (error) {
          if (!(error instanceof KiremeError)) throw error;
        }
      }),
      { seed: 1, numRuns: MUTATIONS },
    );
  },
  200 * MUTATIONS,
);

test.skipIf(!CORPORA).each(['th-tud', 'ar-pud'])(
  'tags the gold words of %s at .855 or better',
  async (name) => {
    const model = await trainTagger(await readLabelled(`${CORPORA}/${name}/train.conllu`));
    expect(evaluate(await readLabelled(`${CORPORA}/${name}/dev.conllu`), model).tags.givenWords).toBeGreaterThan(0.855);
  },
  60_000,
);
