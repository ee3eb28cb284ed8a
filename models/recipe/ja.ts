// The training data of `ja`. Wikipedia has next to no speech, so MeCab labels some chat, where it can be trusted.
// The files named `kana` are for a second model, which also learns from text that is all in hiragana.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { corpusLines, readLines, spacedWords, TRUSTING_LISTS, writeFeatures, writeLines } from './files.js';
import { countWords, inHiragana } from './ja-kana.js';
import { interleave, joined, textOf, unknown, wholeWord, withExtras, writePartial, type Line } from './labels.js';
import { treatmentsIn } from './treebank.js';

const JUMAN = '/usr/share/mecab/dic/juman';
const JUMAN_COMPILED = '/var/lib/mecab/dic/juman-utf8';
/** Of the chat that brings new words, one line in so many is used. More would cost accuracy on written text. */
const CHAT_STEP = 3;
/** One line in so many is also used in hiragana: of the chat that brings new words, and of all chat as raw text. */
const KANA_STEP = 3;
const RAW_KANA_STEP = 6;
/** A shorter word in kana is spelt by chance all over ordinary text. */
const SHORTEST_KANA_WORD = 3;

interface Morpheme {
  readonly text: string;
  readonly isUnknown: boolean;
  /** Unknown, or gathered by machine. MeCab keeps such compounds whole, where the corpus cuts them. */
  readonly isDoubtful: boolean;
}

const treebank = corpusLines('ja-wiki/train.txt').map(spacedWords);
const treatments = treatmentsIn(treebank, 10);

function analyse(lines: readonly string[]): Morpheme[][] {
  // The dictionary has only full-width forms.
  const widen = (line: string): string =>
    line.replace(/\s/g, '').replace(/[!-~]/g, (ascii) => String.fromCharCode(ascii.charCodeAt(0) + 0xfee0));
  const format = ['-F', '%m\\t%f[6]\\n', '-U', '%m\\n', '-E', '\\n'];
  const options = { input: `${lines.map(widen).join('\n')}\n`, encoding: 'utf8', maxBuffer: Infinity } as const;
  const sentences = execFileSync('mecab', ['-d', JUMAN_COMPILED, ...format], options).split('\n\n');
  return sentences
    .filter((sentence) => sentence.trim() !== '' && !sentence.includes('\ufffd'))
    .map((sentence) =>
      sentence
        .split('\n')
        .filter(Boolean)
        .map((row) => {
          const [text, notes = ''] = row.split('\t');
          const isUnknown = !row.includes('\t');
          return { text, isUnknown, isDoubtful: isUnknown || notes.startsWith('自動獲得') };
        }),
    );
}

/** Those that bring a new word. More of the same would only pull the model to MeCab's own habits. */
function withNewWords(sentences: readonly Morpheme[][]): Morpheme[][] {
  const seen = new Set<string>();
  return sentences.filter((morphemes) => {
    const before = seen.size;
    for (const { text, isDoubtful } of morphemes) if (!isDoubtful) seen.add(text);
    return seen.size > before;
  });
}

const SCRIPTS = Object.entries({
  katakana: /[ァ-ヺー]/,
  hiragana: /[ぁ-ゖ]/,
  kanji: /\p{sc=Han}/u,
  digit: /[０-９．，]/,
  letter: /\p{L}/u,
});
const HIRAGANA = /^[ぁ-ゖ]+$/;

function scriptOf(character: string): string {
  return SCRIPTS.find(([, pattern]) => pattern.test(character))?.[0] ?? 'symbol';
}

function isSurelyWhole({ text, isDoubtful }: Morpheme): boolean {
  const { asWord = 0, occurrences = 0 } = treatments.get(text) ?? {};
  const isCutByCorpus = occurrences >= 2 && asWord < 0.1 * occurrences && !HIRAGANA.test(text);
  return !isCutByCorpus && (!isDoubtful || asWord > 0);
}

function isSurelyCut(before: Morpheme, after: Morpheme): boolean {
  const { asWord = 0, occurrences = 0 } = treatments.get(before.text + after.text) ?? {};
  if (asWord > 0.9 * occurrences || /^[ーぁぃぅぇぉ〜～]/.test(after.text)) return false;
  const [left, right] = [scriptOf(before.text.slice(-1)), scriptOf(after.text[0])];
  if ((before.isUnknown && left === 'hiragana') || (after.isUnknown && right === 'hiragana')) return false;
  if (left !== right) return true;
  // MeCab spells a name that it lacks with single kanji.
  if (left === 'kanji' && before.text.length === 1 && after.text.length === 1) return false;
  return !before.isDoubtful && !after.isDoubtful && ['katakana', 'hiragana', 'kanji'].includes(left);
}

function label(morphemes: readonly Morpheme[]): Line {
  return morphemes.map((morpheme, index) => {
    const next = morphemes.at(index + 1);
    const isWhole = isSurelyWhole(morpheme);
    const { text } = morpheme;
    return {
      text,
      gaps: (isWhole ? joined(text) : unknown(text)) + (!next || isSurelyCut(morpheme, next) ? '|' : '?'),
    };
  });
}

const entries = readdirSync(JUMAN)
  .filter((file) => file.endsWith('.csv'))
  .sort()
  .flatMap((file) => readLines(join(JUMAN, file)).map((row) => ({ file, cells: row.split(',') })))
  .filter(({ cells }) => !cells.some((cell) => cell.includes('\ufffd')));
const forms = new Set(entries.map(({ cells: [form] }) => form));
const chat = analyse(corpusLines('raw/ja-chat.txt'));
const labelled = treebank.map((words) => words.map(wholeWord));
const kanaChat = inHiragana(chat.map(label), forms);

function writeLabels(): void {
  const novel = withNewWords(chat).map(label);
  const usual = novel.filter((_, index) => index % CHAT_STEP === 0);
  const kana = inHiragana(
    novel.filter((_, index) => index % KANA_STEP === 1),
    forms,
  );
  const written = inHiragana(
    labelled.filter((_, index) => index % 2 === 0),
    forms,
  );
  writePartial(interleave(labelled, withExtras(usual, 5)));
  writePartial(interleave(labelled, withExtras(usual, 5), kana, written), 'kana.partial');
  writeLines('kana.txt', kanaChat.filter((_, index) => index % RAW_KANA_STEP === 0).map(textOf));
}

/** Literary and dialect inflections, which are a third of the dictionary and next to none of today's text. */
const RARE_INFLECTION =
  /文語|デアル列(?!基本形|タ形|タ系連用テ形)|ヤ列(?!基本形)|タリ形|省略|音便|チャ形２|タ系推量|デス列(?!基本形|タ形|基本推量形)|ダ列タ系条件|ダ列基本推量|ジャ形/;

/** In place of the part of speech, what says more of how far a form can be trusted. */
function tagsOf(file: string, [form, , , , tag, fineTag, , inflection]: readonly string[]): string[] {
  if (file === 'Wikipedia.csv') return ['Wikipedia', /^[ァ-ー]+$/.test(form) ? 'katakana' : '*'];
  if (file === 'Auto.csv') return ['自動獲得', '*'];
  if (inflection === '語幹') return [inflection, '*'];
  return [tag, tag === '動詞' && /^(基本連用形|未然形|命令形)$/.test(inflection) ? inflection : fineTag];
}

/** The common words as they are spelt in hiragana. Their tag says how common they are. */
function kanaRows(): string[] {
  return [...countWords([...kanaChat, ...inHiragana(labelled, forms)])]
    .filter(([word, count]) => word.length >= SHORTEST_KANA_WORD && count >= 2)
    .map(([word, count]) => `${word},0,0,5000,kana,${count >= 30 ? 'common' : 'rare'},*,*,${word},${word},*`);
}

function writeWords(): void {
  const rows = entries
    .filter(({ file, cells }) => !RARE_INFLECTION.test(cells[7]) || /AuxV|Suffix|Assert/.test(file))
    .map(({ file, cells }) => [...cells.slice(0, 4), ...tagsOf(file, cells), ...cells.slice(6, 10), '*'].join(','));
  writeLines('dictionary.csv', rows);
  writeLines('kana.csv', kanaRows());
}

writeLabels();
writeWords();
writeFeatures('ja', 15, TRUSTING_LISTS, ['inducedWords', 'neighbours']);
