// Gives a model with tags its reading model: ja-readings.ts SCRATCH TAGGER OUTPUT
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { load, readLabelled, type DictionaryEntry, type Progress, type Segmenter } from '../../src/index.js';
import { decodeModel, encodeModel } from '../../src/model/model-file.js';
import { FREQUENCIES_SECTION } from '../../src/segment/search/word-frequencies.js';
import { hasKanji, isKana, toHiragana } from '../../src/text/kana.js';
import type { WordAnnotation } from '../../src/text/sentence.js';
import { trainReadingModel, withReadingModel, type ReadingCorpus } from '../../src/train/readings/train.js';
import { conjugate } from '../../src/words/readings/conjugation.js';
import { READING_TAGS } from '../../src/words/readings/dictionary.js';
import { corpusLines } from './files.js';
import { edictEntries, mecabRows, runMecab } from './japanese-dictionaries.js';

type Labels = ReadingCorpus['sentences'][number];

const [scratch, taggerPath, outputPath] = process.argv.slice(2);
const corpus = (name: string): string => join(process.env.KIREME_CORPORA ?? '.', name);
/** Digits and letters are read by rule or not at all, and a phrase that starts with a particle would slow every line. */
const LISTABLE = /^([おご]|[ァ-ヴー]*)\p{Script=Han}[\p{Script=Han}〆ぁ-ゖァ-ヶー]{0,9}$/u;

/** Keeps what takes long to make in the scratch folder, for whoever tries several settings. */
function cached<Value>(name: string, make: () => Value): Value {
  const path = join(scratch, `${name}.json`);
  if (!existsSync(path)) writeFileSync(path, JSON.stringify(make()));
  return JSON.parse(readFileSync(path, 'utf8')) as Value;
}

/** Each line's words, as a form and a reading. */
function runSudachi(lines: readonly string[]): [form: string, reading: string][][] {
  const python = process.env.SUDACHI_PYTHON ?? 'python3';
  const output = execFileSync(python, ['models/recipe/sudachi.py'], {
    input: `${lines.join('\n')}\n`,
    maxBuffer: Infinity,
  });
  const rows = output.toString().split('\n').slice(0, -1);
  return rows.map((row) =>
    [...row.matchAll(/([^\t]*)\t([^\t]*)\t?/g)].map(([, form, reading]) => [form, toHiragana(reading)]),
  );
}

function kanjidic(): DictionaryEntry[] {
  const characters = gunzipSync(readFileSync('/usr/share/edict/kanjidic2.xml.gz'))
    .toString()
    .split('<literal>')
    .slice(1);
  return characters.flatMap((record) => {
    const form = record.slice(0, record.indexOf('<'));
    return [...record.matchAll(/r_type="ja_(on|kun)"[^>]*>([^<]+)|<nanori>([^<]+)/g)].flatMap(
      ([, type, listed, name]) => {
        const [stem, ending] = toHiragana(listed ?? name)
          .replaceAll('-', '')
          .split('.');
        if (type === 'on') return [{ form, reading: stem, tags: [READING_TAGS.on] }];
        if (type === 'kun' && ending === undefined) return [{ form, reading: stem, tags: ['kun'] }];
        // A compound may leave out the kana of a verb's stem, as 受付 does.
        const whole =
          ending === undefined
            ? []
            : conjugate(stem + ending, '動詞').filter((each) => each.conjugationForm === '基本連用形');
        return [stem, ...whole.map((each) => each.form)].map((reading) => ({
          form,
          reading,
          tags: [READING_TAGS.part],
        }));
      },
    );
  });
}

function edict(): DictionaryEntry[] {
  return edictEntries().flatMap(({ form, reading, codes }) => {
    const [first = ''] = codes;
    const isCommon = codes.includes('P');
    // Only the first sense's codes come before the number of the second.
    const ofFirstSense = codes.slice(0, codes.includes('2') ? codes.indexOf('2') : undefined);
    if (!isCommon && ofFirstSense.some((code) => /^(ok|ik|arch|obs|obsc|int)$/.test(code))) return [];
    if (first === 'int' || (first === 'exp' && /[はもがをの]$/.test(form))) return [];
    const sort = /^(suf|n-suf|ctr)$/.test(first)
      ? 'suffix'
      : /pref$/.test(first)
        ? 'prefix'
        : first === 'exp'
          ? 'expression'
          : 'edict';
    return [{ form, reading, tags: isCommon ? [READING_TAGS.common, sort] : [sort] }];
  });
}

function naist(): DictionaryEntry[] {
  return mecabRows('naist-jdic-eucjp').flatMap(([form, , , , tag, fineTag, sort, , , conjugation, , reading]) => {
    if ((conjugation !== '*' && conjugation !== '基本形') || tag === '記号' || sort === '組織') return [];
    const name = sort === '人名' ? READING_TAGS.person : READING_TAGS.place;
    if (fineTag === '固有名詞') return form.length > 5 ? [] : [{ form, reading, tags: [name] }];
    return [{ form, reading, tags: [fineTag === '接尾' ? 'naist suffix' : 'naist'] }];
  });
}

/** Sudachi's dictionary has its costs from a large balanced corpus, so its choice for a word alone is good evidence. */
function sudachi(entries: readonly DictionaryEntry[], rawWords: Iterable<string>): DictionaryEntry[] {
  const readings = new Map<string, Set<string>>();
  for (const { form, reading = '' } of entries)
    readings.set(form, (readings.get(form) ?? new Set<string>()).add(toHiragana(reading)));
  const ofJuman = mecabRows('juman', /^(Wikipedia|Auto|Noun\.koyuu)\.csv$/)
    .filter((row) => row[6] === '*')
    .map(([form]) => form);
  const unlisted = [...ofJuman, ...rawWords].filter((form) => !readings.has(form) && LISTABLE.test(form));
  const forms = [...new Set([...[...readings].filter(([, all]) => all.size > 1).map(([form]) => form), ...unlisted])];
  return runSudachi(forms).flatMap(([[form, reading], other]) => {
    // Its verbs are conjugated, and the table takes dictionary forms.
    const isNew = !readings.get(form)?.has(reading);
    return other || !isKana(reading) || (isNew && /[ぁ-ゖ]$/.test(form)) ? [] : [{ form, reading, tags: ['sudachi'] }];
  });
}

/** Labels by two other programs: each of Sudachi's words that MeCab, with IPADIC, reads in the same way. */
function agreedLabels(lines: readonly string[]): { labels: Labels[]; words: string[] } {
  const second = runMecab('ipadic-utf8', lines);
  const words = new Set<string>();
  const labels = runSudachi(lines).map((sudachiWords, index) => {
    const kanaBefore = new Map([[0, 0]]);
    let [kana, end] = ['', 0];
    for (const { form, features } of second[index])
      kanaBefore.set((end += form.length), (kana += toHiragana(features[7] ?? '?')).length);
    const annotations: WordAnnotation[] = [];
    end = 0;
    for (const [form, reading] of sudachiWords) {
      const start = end;
      end += form.length;
      if (!hasKanji(form)) continue;
      words.add(form);
      const isAgreed =
        kanaBefore.has(start) &&
        kanaBefore.has(end) &&
        kana.slice(kanaBefore.get(start), kanaBefore.get(end)) === reading;
      if (isAgreed) annotations.push({ start, end, reading });
    }
    return { text: lines[index], annotations };
  });
  return { labels, words: [...words] };
}

const MOST_OF_A_VERB = 1200;
const USUALLY_IN_KANA = /^(ある|なる|やる|する|いる|くる|できる|わかる|おる|もらう|かかる)$/;
/** Irregular verbs, and those with two readings even before ます. */
const UNSURE_BEFORE_MASU = /来|する$|^くる$|^(開|空|止|辞|入れ|降|描|弾|着|埋|避)/;
const AFTER_TA = ['。', 'ので、', 'ことがあります。', 'よ。', 'んです。', 'ことがない。', 'けど、'];
const AFTER_TE = ['、', 'いる。', 'ください。', 'きた。', 'ね。', 'みたい。', 'います。'];

/**
 * Labels that need no labeller. 行きました can only be いく, so its clause with 行った in its place shows when that is いった;
 * and 買いました, rewritten as かった, shows when those kana are かう.
 */
function rewrittenVerbs(lines: readonly string[], tagger: Segmenter): Labels[] {
  const labels: Labels[] = [];
  const counts = new Map<string, number>();
  const countOf = (key: string): number => counts.set(key, (counts.get(key) ?? 0) + 1).get(key) ?? 0;
  for (const line of lines) {
    tagger.tokens(line).forEach(({ text, start, end, tag, lemma = '', reading = '' }, at, tokens) => {
      if (tag !== '動詞') return;
      // Verbs that are usually in kana need labels too, or the rewritten ones would be all that the model saw.
      if (
        USUALLY_IN_KANA.test(lemma) &&
        !text.startsWith('いっ') &&
        countOf(`${text} ${lemma}`) <= MOST_OF_A_VERB / 2
      ) {
        labels.push({ text: line, annotations: [{ start, end, lemma }] });
      }
      const stem = USUALLY_IN_KANA.test(lemma) ? lemma.slice(0, -1) : /^\p{Script=Han}+/u.exec(lemma)?.[0];
      if (!stem || tokens[at + 1]?.lemma !== 'ます' || UNSURE_BEFORE_MASU.test(lemma) || !isKana(reading)) return;
      const count = countOf(lemma);
      const kanaLemma = reading.slice(0, reading.length - text.length + stem.length) + lemma.slice(stem.length);
      const [wanted, endings] = count % 3 === 0 ? ['タ系連用テ形', AFTER_TE] : ['タ形', AFTER_TA];
      const forms = conjugate(lemma, '動詞', kanaLemma, `${text}る` === lemma ? '一段' : '五段');
      const { form, reading: kana } = forms.find(({ conjugationForm }) => conjugationForm === wanted) ?? {};
      if (count > MOST_OF_A_VERB || !form || !kana) return;
      const before = line.slice(0, start).replace(/.*[。！？]/, '');
      const labelOf = (verb: string, label: Partial<WordAnnotation>): Labels => ({
        text: before + verb + endings[count % endings.length],
        annotations: [{ ...label, start: before.length, end: before.length + verb.length }],
      });
      labels.push(labelOf(form, { reading: kana }), labelOf(kana, { lemma: kanaLemma }));
    });
  }
  return labels;
}

const tagger = await withReadingModel(await load(taggerPath));
const plain = (name: string): string[] => corpusLines(name).filter((line) => !/\s/.test(line));
const chat = plain('raw/ja-chat.txt');
const wiki = plain('raw/ja-wiki.txt');
const agreed = cached('agreed', () =>
  [chat.filter((_, at) => at % 5 === 0), wiki.filter((_, at) => at % 3 === 0)].map(agreedLabels),
);
const dictionary = cached('dictionary', () => {
  const listed = [...kanjidic(), ...[...edict(), ...naist()].filter(({ form }) => LISTABLE.test(form))];
  return [
    ...listed,
    ...sudachi(
      listed,
      agreed.flatMap(({ words }) => words),
    ),
  ];
});
const labelled = async (path: string, format: 'kana' | 'ruby' | 'knp'): Promise<Labels[]> =>
  readLabelled(path, { format });
const homographs = await labelled('models/recipe/homographs.txt', 'ruby');
// Both programs misread these words in the same contexts. Sudachi cuts 行った after 行っ.
const hard = new Set(
  homographs.flatMap(({ text, annotations = [] }) =>
    annotations.map(({ start, end }) => text.slice(start, end).replace(/[たて]$/, '')),
  ),
);
const withoutHard = ({ text, annotations }: Labels): Labels => ({
  text,
  annotations: annotations?.filter(({ start, end }) => !hard.has(text.slice(start, end))),
});
const corpora: ReadingCorpus[] = [
  { sentences: await labelled(corpus('ja-readings/jsut.train.tsv'), 'kana') },
  { sentences: await labelled(corpus('ja-readings/rohan.train.tsv'), 'kana') },
  { sentences: homographs, weight: 1.5 },
  { sentences: await labelled(corpus('ja-wiki/train.knp.gz'), 'knp'), weight: 0.6, hasHabits: true },
  { sentences: await labelled(corpus('ja-readings/ogawa.ruby.txt'), 'ruby'), weight: 0.3, hasHabits: true },
  { sentences: agreed.flatMap(({ labels }) => labels.map(withoutHard)), weight: 0.2, hasHabits: true },
  { sentences: cached('rewritten', () => rewrittenVerbs([...chat, ...wiki], tagger)), weight: 0.4 },
];
let stage = '';
const onProgress = (progress: Progress): void => {
  if (progress.stage !== stage) console.error((stage = progress.stage));
};
const readings = await trainReadingModel(tagger, corpora, { dictionary, onWarning: console.error, onProgress });
const { file } = await withReadingModel(tagger, readings);
// Keywords and search need the frequencies of words, which are the same as `ja` has.
const ofJa = [...decodeModel(readFileSync('models/ja.kireme')).sections].filter(
  ([name]) => name === FREQUENCIES_SECTION,
);
const bytes = await encodeModel({ ...file, sections: new Map([...file.sections, ...ofJa]) });
writeFileSync(outputPath, bytes);
console.error(`${readings.table.size} readings, ${readings.weights.size} weights, ${bytes.length} bytes`);
