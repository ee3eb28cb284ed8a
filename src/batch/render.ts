import { locate, sentenceSpans, type Passage, type SourceRange } from '../documents/passage.js';
import { formatConllu, formatMecab, formatPartial, formatPipe, formatSpaced, spacedWord } from '../formats/write.js';
import { commentsOf, type ConlluContext } from '../formats/write-conllu.js';
import { addPlainTokenField, addTokenField, openRecord } from '../formats/write-jsonl.js';
import { formatRuby } from '../formats/write-ruby.js';
import type { Segmenter } from '../segment/segmenter.js';
import { lengthIn, type Token } from '../segment/tokens.js';
import { KiremeError } from '../support/errors.js';
import { isRecord } from '../support/options.js';
import { describeValue, escapeCharacter, quote } from '../support/terminal.js';
import { furiganaOf } from '../text/furigana.js';
import { BOUNDARY, isBlank, NO_BOUNDARY, tokenEnds, type Sentence } from '../text/sentence.js';
import type { Origin } from './chunks.js';
import { addMecab } from './mecab-lines.js';
import { extendsRecords, type OutputOptions } from './options.js';
import { addSpacedLine, isPlainLine, type OutputBuffer } from './output-buffer.js';

type Text = string | Sentence;
/** A line's number, after its file's name if there are several files. */
type Id = number | string;
/** Adds one input line's output, with its line feed. If it throws, it has added nothing. */
export type Render = (input: Text, id: Id, output: OutputBuffer, origin?: Origin) => void;
/** Gives the place in its file of a span of the text that is being written. */
type Locator = (start: number, end: number) => SourceRange;

const DEFAULT_MORPH_SEPARATOR = '+';
const DEFAULT_FIELD = 'tokens';
const SEVERAL_WORDS = /\P{White_Space}\p{White_Space}+\P{White_Space}/u;

export function textOf(input: Text): string {
  return typeof input === 'string' ? input : input.text;
}

function joinMorphs(tokens: readonly Token[], separator: string): string {
  const escaped = [...separator].map(escapeCharacter).join('');
  // An escape holds letters, digits and braces, any of which may be the separator, so it is added last.
  const write = (morph: string): string => morph.split(separator).map(spacedWord).join(escaped);
  return tokens
    .map(({ text, continues }, index) => (index === 0 ? '' : continues ? separator : ' ') + write(text))
    .join('');
}

function withParts(token: Token): Token[] {
  return [...(token.parts?.flatMap(withParts) ?? []), token];
}

function spacedWriter(segmenter: Segmenter, { search, morphSeparator }: OutputOptions): (input: Text) => string {
  if (search) {
    return (input) =>
      segmenter
        .tokens(input, { search })
        .flatMap((token) => withParts(token))
        .filter(({ text }) => !segmenter.isBlank(text))
        .map(({ text }) => spacedWord(text))
        .join(' ');
  }
  return (input) => {
    if (segmenter.unit === 'morph' && (morphSeparator !== undefined || SEVERAL_WORDS.test(textOf(input)))) {
      return joinMorphs(
        segmenter.tokens(input).filter(({ text }) => !segmenter.isBlank(text)),
        morphSeparator ?? DEFAULT_MORPH_SEPARATOR,
      );
    }
    if (typeof input !== 'string') return formatSpaced(segmenter.label(input));
    return segmenter.split(input).map(spacedWord).join(' ');
  };
}

/** The writer of any format but JSONL. */
function textWriter(segmenter: Segmenter, options: OutputOptions): (input: Text, id: Id) => string {
  if (options.to === 'pipe') return (input) => formatPipe(segmenter.label(input));
  if (options.to === 'partial') return (input) => formatPartial(segmenter.label(input));
  if (options.to === 'mecab') return (input) => formatMecab(segmenter.annotate(input), options.katakana);
  if (options.to === 'ruby') return (input) => formatRuby(furiganaOf(segmenter.tokens(input)), options.katakana);
  if (options.to === 'index-terms') return (input) => segmenter.indexTerms(textOf(input)).join(' ');
  if (options.to === 'query-terms') return (input) => segmenter.queryTerms(textOf(input)).join(' ');
  if (options.to !== 'conllu') return spacedWriter(segmenter, options);
  return (input, id) => formatConllu(segmenter.annotate(input), id);
}

function alternativesField(into: string): string {
  return into === DEFAULT_FIELD ? 'alternatives' : `${into}_alternatives`;
}

function withSources(tokens: readonly Token[], locator: Locator): (Token & { source: SourceRange })[] {
  // A token's own offsets may count another unit.
  let end = 0;
  return tokens.map((token) => ({ ...token, source: locator(end, (end += token.text.length)) }));
}

/** Writes `head`, which is an object without its closing brace, and then the fields that hold the result. */
function fieldWriter(
  segmenter: Segmenter,
  options: OutputOptions,
): (head: string, input: Text, id: Id, output: OutputBuffer, locator?: Locator) => void {
  const { to, offsets, confidence, search, nbest, into = DEFAULT_FIELD } = options;
  const key = `,${JSON.stringify(into)}:`;
  if (to !== 'jsonl') {
    const write = textWriter(segmenter, options);
    return (head, input, id, output) => {
      const lines = textOf(input).split(/\r\n?|\n/);
      output.addText(
        head +
          key +
          JSON.stringify(
            lines
              .map((text, index) => write(text, lines.length > 1 ? `${id}-${index + 1}` : id))
              .filter((written) => written !== '' || to !== 'conllu')
              .join('\n'),
          ),
      );
    };
  }
  const tokenOptions = { offsets, confidence, search };
  const isPlain = segmenter.hasPlainTokens && !confidence && !search && nbest === undefined;
  return (head, input, _id, output, locator) => {
    if (isPlain && !locator) {
      const ends = typeof input === 'string' ? segmenter.borrowEnds(input) : tokenEnds(segmenter.label(input));
      output.addText(head);
      return addPlainTokenField(into, textOf(input), ends, offsets ?? 'utf16', output);
    }
    const tokens = segmenter.tokens(input, tokenOptions);
    const alternatives = nbest === undefined ? undefined : segmenter.alternatives(input, nbest, tokenOptions);
    output.addText(head);
    addTokenField(into, locator ? withSources(tokens, locator) : tokens, output);
    if (!alternatives) return;
    output.addText(`,${JSON.stringify(alternativesField(into))}:[`);
    alternatives.forEach(({ probability, tokens }, index) => {
      output.addText((index === 0 ? '' : ',') + openRecord({ probability }));
      addTokenField(DEFAULT_FIELD, tokens, output);
      output.addText('}');
    });
    output.addText(']');
  };
}

function textOfRecord(json: string, field: string, addedFields: readonly string[]): string {
  let record: unknown;
  try {
    record = JSON.parse(json);
  } catch {
    throw new KiremeError(`${quote(json)} is not JSON; \`field\` needs one whole record on each line`);
  }
  if (!isRecord(record)) throw new KiremeError(`${quote(json)} is not a JSON object, so it has no fields`);
  if (!Object.hasOwn(record, field)) {
    throw new KiremeError(
      `the record has no field ${quote(field)}; its fields are ${quote(Object.keys(record).join(', '))}`,
    );
  }
  const text = record[field];
  if (typeof text !== 'string')
    throw new KiremeError(`the field ${quote(field)} holds ${describeValue(text)}, not a string`);
  const taken = addedFields.find((name) => Object.hasOwn(record, name));
  if (taken !== undefined)
    throw new KiremeError(`the record already has a field ${quote(taken)}; name another with \`into\``);
  return text;
}

/** The record's own text is copied, never written anew, so its numbers, escapes and order of keys stay as they are. */
function recordRenderer(segmenter: Segmenter, options: OutputOptions, field: string): Render {
  const { into = DEFAULT_FIELD, nbest } = options;
  const addedFields = nbest === undefined ? [into] : [into, alternativesField(into)];
  const writeFields = fieldWriter(segmenter, options);
  return (input, line, output) => {
    const json = textOf(input);
    if (isBlank(json)) return output.addText(`${json}\n`);
    const text = textOfRecord(json, field, addedFields);
    const brace = json.lastIndexOf('}');
    writeFields(json.slice(0, brace), text, line, output);
    output.addText(`${json.slice(brace)}\n`);
  };
}

/** Makes no string of the whole line, or list of its words, which on a very long line would take many times its size. */
function addSpacedWords(segmenter: Segmenter, text: string, output: OutputBuffer): void {
  const ends = segmenter.borrowEnds(text);
  if (isPlainLine(text)) return addSpacedLine(text, ends, output);
  for (let index = 0, separator = ''; index < ends.length; index++) {
    const token = text.slice(index === 0 ? 0 : ends[index - 1], ends[index]);
    if (segmenter.isBlank(token)) continue;
    output.addText(separator + spacedWord(token));
    separator = ' ';
  }
  output.addText('\n');
}

function lineRenderer(segmenter: Segmenter, options: OutputOptions): Render {
  if (options.to === 'jsonl') {
    const writeFields = fieldWriter(segmenter, options);
    return (input, line, output) => {
      writeFields(openRecord({ text: textOf(input) }), input, line, output);
      output.addText('}\n');
    };
  }
  if (options.to === 'mecab')
    return (input, _line, output) => addMecab(segmenter, input, options.katakana ?? false, output);
  const write = textWriter(segmenter, options);
  if (options.to === 'spaced' && !options.search && segmenter.unit === 'word') {
    return (input, line, output) => {
      if (typeof input === 'string') addSpacedWords(segmenter, input, output);
      else output.addText(`${write(input, line)}\n`);
    };
  }
  return (input, line, output) => {
    const written = write(input, line);
    // CoNLL-U allows no block without a word.
    if (written !== '' || options.to !== 'conllu') output.addText(`${written}\n`);
  };
}

function sliceOf(input: Text, start: number, end: number): Text {
  if (typeof input === 'string') return input.slice(start, end);
  const marks = input.marks.slice(start, end + 1);
  marks[0] = marks[end - start] = BOUNDARY;
  return { text: input.text.slice(start, end), marks };
}

/** Where the parts of a passage that are written apart end. The input's own marks outrank the rules for sentences. */
function endsOf(input: Text, passage: Passage, bySentence = false): number[] {
  if (!bySentence || passage.text === '') return [passage.text.length];
  const ends = sentenceSpans(passage).map(({ end }) => end);
  return typeof input === 'string' ? ends : ends.filter((end) => input.marks[end] !== NO_BOUNDARY);
}

/** Writes a passage, whole or by sentence. JSONL and CoNLL-U also say where each part came from. */
function passageRenderer(segmenter: Segmenter, options: OutputOptions, renderLine: Render): Render {
  const { to, sentences, documents, offsets = 'utf16' } = options;
  const writeFields = fieldWriter(segmenter, options);
  return (input, lineId, output, origin) => {
    if (!origin) return renderLine(input, lineId, output);
    const passage = { ...origin, text: textOf(input) };
    const ends = endsOf(input, passage, sentences);
    let offset = 0;
    ends.forEach((end, index) => {
      const start = ends[index - 1] ?? 0;
      const part = sliceOf(input, start, end);
      const locator: Locator = (from, upTo) => locate(passage, start + from, start + upTo);
      const { line, column } = locator(0, end - start);
      if (to === 'jsonl') {
        const { document, id, comments } = passage;
        const text = textOf(part);
        const span = sentences && { start: offset, end: (offset += lengthIn(offsets, text)) };
        const head = { text, document, id, comments: comments?.length ? comments : undefined, line, ...span };
        writeFields(openRecord(head), part, lineId, output, documents ? locator : undefined);
        output.addText('}\n');
      } else if (to === 'conllu') {
        const place = sentences || documents ? { line, column } : undefined;
        const context: ConlluContext = {
          comments: commentsOf(passage, origin.opens === true && index === 0, place),
          isContinued: index < ends.length - 1,
          locate: documents ? locator : undefined,
        };
        const id = passage.id ?? (sentences ? `${lineId}-${index + 1}` : lineId);
        const block = formatConllu(segmenter.annotate(part), id, context);
        if (block !== '') output.addText(`${block}\n`);
      } else {
        renderLine(part, lineId, output);
      }
    });
  };
}

export function createRenderer(segmenter: Segmenter, options: OutputOptions): Render {
  if (options.field !== undefined && extendsRecords(options)) return recordRenderer(segmenter, options, options.field);
  return passageRenderer(segmenter, options, lineRenderer(segmenter, options));
}
