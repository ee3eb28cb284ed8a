/** Records with a list of tokens: our own output, and datasets such as those of Hugging Face. */
import { KiremeError, type Place } from '../../support/errors.js';
import { isRecord } from '../../support/options.js';
import { describeValue, quote } from '../../support/terminal.js';
import { isBlank, splitAtSpaces, type Sentence, type WordTags } from '../../text/sentence.js';
import { isJson, isJsonl, parseDocument, parseRecord, recordsOf, TOKEN_FIELDS } from '../containers/json.js';
import { formatAdvice } from '../input.js';
import { spellWords } from './bmes.js';
import { buildSentence, type CorpusFile, type CorpusFormat, type Word } from './builder.js';
import { SpanCoverage, spanSentences } from './spans.js';

type Fields = Record<string, unknown>;

const POSITION = /^[BMESI]([-_].+)?$/;
/** So many tokens of one character, and none longer, are not words in any language. */
const MOST_LONE_CHARACTERS = 100;

function isCharacter(token: unknown): boolean {
  return typeof token === 'string' && /^.\p{M}*$/su.test(token);
}

function firstString(...values: unknown[]): string | undefined {
  return values.find((value): value is string => typeof value === 'string' && value !== '' && value !== '_');
}

/** From the token itself, or from lists beside the tokens. Their tags are often numbers, whose names are elsewhere. */
function tagsOf(token: Fields, record: Fields, index: number): WordTags {
  const listed = (...names: string[]): unknown[] =>
    names.map((name) => (record[name] as unknown[] | undefined)?.[index]);
  const own = (value: unknown): string | undefined => (value === '_' ? value : firstString(value));
  return {
    tag: own(token.tag) ?? firstString(...listed('upos', 'pos_tags', 'pos', 'tags')),
    fineTag: own(token.fineTag) ?? firstString(...listed('xpos')),
    lemma: own(token.lemma) ?? firstString(...listed('lemmas')),
    reading: own(token.reading) ?? firstString(...listed('readings')),
  };
}

/** The words that characters spell, where each has a label such as B or I, or as in BEST says whether it begins one. */
function wordsOfCharacters(record: Fields, field: string | undefined, place: Place): Word[] | undefined {
  const given = [field ?? '', 'char', 'chars', 'characters', ...TOKEN_FIELDS]
    .map((name) => record[name])
    .find(Array.isArray);
  const characters: unknown[] =
    given ?? (field === undefined && typeof record.text === 'string' ? [...record.text] : []);
  const begins = record.is_beginning;
  if (!Array.isArray(begins) && !characters.every(isCharacter)) return undefined;
  const labels = Array.isArray(begins)
    ? characters.map((_, index) => (begins[index] || index === 0 ? 'B' : 'I'))
    : Object.entries(record)
        .filter(([name, list]) => list !== given && !/ner|chunk|clause|pos/.test(name))
        .map(([name, list]) =>
          typeof list === 'string' && /^(labels|tags)$/.test(name) ? (list.match(/\S/g) ?? []) : list,
        )
        .filter((list): list is unknown[] => Array.isArray(list) && list.length === characters.length)
        .find((list): list is string[] => list.every((label) => typeof label === 'string' && POSITION.test(label)));
  if (!labels?.length) return undefined;
  const rows = characters.map((character, index) => {
    if (typeof character !== 'string') throw new KiremeError(`"char" holds ${describeValue(character)}`, place);
    return { character, label: labels[index], place };
  });
  return spellWords(rows, false);
}

function wordsOf(record: Fields, field: string | undefined, place: Place): Word[] {
  const name = field ?? [...TOKEN_FIELDS, 'text'].find((known) => Array.isArray(record[known])) ?? 'tokens';
  const value = Object.hasOwn(record, name) ? record[name] : undefined;
  const tokens: unknown = typeof value === 'string' ? splitAtSpaces(value) : value;
  if (!Array.isArray(tokens)) {
    const advice = `name the field that holds its words with \`field\`, or field=NAME:FILE`;
    throw new KiremeError(
      `the record has no ${quote(name)}, only ${quote(Object.keys(record).join(', '))}; ${advice}`,
      place,
    );
  }
  const lists = Object.fromEntries(
    Object.entries(record).filter(([, list]) => Array.isArray(list) && list.length === tokens.length),
  );
  return tokens.map((token: unknown, index) => {
    const form = isRecord(token) ? token.text : token;
    if (typeof form !== 'string') throw new KiremeError('a token has no "text"', place);
    // The dataset of LST20, known by its clauses, writes a space as `_`.
    return {
      form: form === '_' && 'clause_tags' in lists ? ' ' : form,
      ...tagsOf(isRecord(token) ? token : {}, lists, index),
    };
  });
}

/** Offsets are ignored, since their unit is not recorded. The tokens may leave out the text's whitespace. */
function withWhitespace(words: readonly Word[], text: string, place: Place): (string | Word)[] {
  const pieces: (string | Word)[] = [];
  let at = 0;
  const skipWhitespace = (): void => {
    const start = at;
    while (at < text.length && isBlank(text[at])) at++;
    pieces.push(text.slice(start, at));
  };
  for (const word of words) {
    if (!text.startsWith(word.form, at)) skipWhitespace();
    if (!text.startsWith(word.form, at)) {
      throw new KiremeError(
        `the token ${quote(word.form)} is not next in the text, at ${quote(text.slice(at))}`,
        place,
      );
    }
    pieces.push(word);
    at += word.form.length;
  }
  skipWhitespace();
  if (at < text.length) throw new KiremeError(`the tokens leave out ${quote(text.slice(at))}`, place);
  return pieces;
}

/** Gives a function from a record to its sentences, and a check of the whole file once all are read. */
function recordReader(file: CorpusFile): [(value: unknown, place: Place) => Sentence[], () => void] {
  const { field, format, name: source } = file;
  let [loneCharacters, hasLabels] = [0, false];
  const coverage = new SpanCoverage();
  const read = (value: unknown, place: Place): Sentence[] => {
    const record = isRecord(value) ? value : { [field ?? 'tokens']: value };
    const lists = TOKEN_FIELDS.map((name) => record[name]).filter(Array.isArray);
    const hasWords = field !== undefined || lists.some(([first]: unknown[]) => !isRecord(first) || 'text' in first);
    const spanned = hasWords ? undefined : spanSentences(record, file, place, coverage);
    const spelled = spanned ? undefined : wordsOfCharacters(record, field, place);
    const words = spanned ? [] : (spelled ?? wordsOf(record, field, place));
    loneCharacters += spanned || spelled || !words.every(({ form }) => isCharacter(form)) ? NaN : words.length;
    hasLabels ||= Object.keys(record).some((name) => /^(labels|ner_tags|ner|tags)$/.test(name));
    const { text } = record;
    const hasText = typeof text === 'string' && field !== 'text';
    return spanned ?? [buildSentence(hasText ? withWhitespace(words, text, place) : words, place)];
  };
  const check = (): void => {
    coverage.warn(file);
    if (format !== undefined || !(loneCharacters > (hasLabels ? 4 : MOST_LONE_CHARACTERS))) return;
    const cause = 'every token is one character, and no list of labels such as B and I says where the words are';
    throw new KiremeError(`${cause}; if each is a word, use ${formatAdvice('jsonl')}`, { source });
  };
  return [read, check];
}

export const jsonl: CorpusFormat = {
  recognises: isJsonl,

  *read(lines, file) {
    if (isJson(lines)) return void (yield* json.read(lines, file));
    const [read, check] = recordReader(file);
    for (const [index, text] of lines.entries()) {
      const place = { source: file.name, line: index + 1 };
      if (!isBlank(text)) yield* read(parseRecord(text, place), place);
    }
    check();
  },
};

export const json: CorpusFormat = {
  recognises: (_, lines) => isJson(lines),

  *read(lines, file) {
    const { name: source, field } = file;
    const [read, check] = recordReader(file);
    const document = parseDocument(lines, source);
    // Label Studio also saves each task as a file of its own.
    const isTask = isRecord(document) && isRecord(document.data) && 'annotations' in document;
    for (const [index, record] of (isTask ? [document] : recordsOf(document, field)).entries()) {
      try {
        for (const sentence of read(record, {})) yield { ...sentence, source };
      } catch (error) {
        if (!(error instanceof KiremeError)) throw error;
        throw new KiremeError(`record ${index + 1}: ${error.message}`, { source });
      }
    }
    check();
  },
};

const PYTHON_ITEM = /'((?:\\.|[^\\'])*)'|"((?:\\.|[^\\"])*)"|(-?\d+|\.\.\.)/gs;
const PYTHON_ESCAPE = /\\(?:x(\w{2})|u(\w{4})|U(000\w{5})|(.))/gs;
const CONTROLS: Readonly<Record<string, string | undefined>> = { n: '\n', r: '\r', t: '\t' };

/** A list as Python prints it, or as NumPy does, with no commas. pandas and Hugging Face save cells of CSV so. */
export function parsePythonList(cell: string, place: Place): string[] | undefined {
  const text = cell.trim();
  if (!/^\[\s*[-\d'"\]]/.test(text) || !/^\[[\s,]*\]$/.test(text.replace(PYTHON_ITEM, ''))) return undefined;
  const unescaped = (_: string, byte?: string, unit?: string, point?: string, other?: string): string =>
    other === undefined
      ? String.fromCodePoint(parseInt(byte ?? unit ?? point ?? '', 16) || 0xfffd)
      : (CONTROLS[other] ?? other);
  return Array.from(text.matchAll(PYTHON_ITEM), ([, single, double, bare]) => {
    if (bare !== '...') return bare ?? (single ?? double).replace(PYTHON_ESCAPE, unescaped);
    throw new KiremeError('NumPy left the middle of this list out; save the dataset with to_json', place);
  });
}
