import { lengthIn, type OffsetUnit, type Token } from '../segment/tokens.js';

/** Takes the output piece by piece, since the JSON of a very long line would not fit in one string. */
export interface TextSink {
  addText(text: string): void;
}

const TOKENS_AT_A_TIME = 10_000;

/** The start of a line of JSONL: an object with these fields, still open for more. */
export function openRecord(fields: object): string {
  return JSON.stringify(fields).slice(0, -1);
}

/** Adds a field that holds tokens to an open record. */
export function addTokenField(name: string, tokens: readonly Token[], output: TextSink): void {
  output.addText(`,${JSON.stringify(name)}:[`);
  for (let start = 0; start < tokens.length; start += TOKENS_AT_A_TIME) {
    const items = JSON.stringify(tokens.slice(start, start + TOKENS_AT_A_TIME)).slice(1, -1);
    output.addText(start === 0 ? items : `,${items}`);
  }
  output.addText(']');
}

/** Takes UTF-8 too: `write` is given a buffer with room for `most` bytes from `at`, and returns where it stopped. */
export interface ByteSink extends TextSink {
  addWritten(most: number, write: (bytes: Uint8Array, at: number) => number): void;
}

/** The fixed text of a token, and two offsets of ten digits. */
const MOST_BYTES_AROUND = 48;
/** As in `\u001f`. */
const MOST_BYTES_FOR_A_UNIT = 6;

function writeNumber(value: number, bytes: Uint8Array, at: number): number {
  const tens = (value / 10) | 0;
  let last = at;
  if (tens >= 10) last = writeNumber(tens, bytes, at);
  else if (tens > 0) bytes[last++] = 0x30 + tens;
  bytes[last] = 0x30 + value - 10 * tens;
  return last + 1;
}

/** Writes a span of a text as the inside of a JSON string. */
function writeSpan(text: string, start: number, end: number, bytes: Uint8Array, from: number): number {
  let at = from;
  for (let index = start; index < end; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x800 && (unit & 0xf800) !== 0xd800) {
      bytes[at++] = 0xe0 | (unit >> 12);
      bytes[at++] = 0x80 | ((unit >> 6) & 63);
      bytes[at++] = 0x80 | (unit & 63);
    } else if (unit >= 0x20 && unit < 0x80 && unit !== 0x22 && unit !== 0x5c) {
      bytes[at++] = unit;
    } else {
      return (
        at +
        new TextEncoder().encodeInto(JSON.stringify(text.slice(index, end)).slice(1, -1), bytes.subarray(at)).written
      );
    }
  }
  return at;
}

/** Writes the tokens of a text that start at `first`, each followed by a comma. The fixed text goes four bytes at a time. */
function writeTokens(
  text: string,
  first: number,
  ends: Uint32Array,
  offsets: Uint32Array,
  bytes: Uint8Array,
  from: number,
): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = from;
  for (let token = first, last = Math.min(ends.length, first + TOKENS_AT_A_TIME); token < last; token++) {
    view.setUint32(at, 0x7b227465); // {"te
    view.setUint32(at + 4, 0x7874223a); // xt":
    bytes[at + 8] = 0x22;
    at = writeSpan(text, token === 0 ? 0 : ends[token - 1], ends[token], bytes, at + 9);
    view.setUint32(at, 0x222c2273); // ","s
    view.setUint32(at + 4, 0x74617274); // tart
    view.setUint16(at + 8, 0x223a); // ":
    at = writeNumber(token === 0 ? 0 : offsets[token - 1], bytes, at + 10);
    view.setUint32(at, 0x2c22656e); // ,"en
    view.setUint32(at + 3, 0x6e64223a); // nd":
    at = writeNumber(offsets[token], bytes, at + 7);
    view.setUint16(at, 0x7d2c); // },
    at += 2;
  }
  return at;
}

/** Writes what `addTokenField` would for tokens that have only their text and offsets, without making them. */
export function addPlainTokenField(
  name: string,
  text: string,
  ends: Uint32Array,
  unit: OffsetUnit,
  output: ByteSink,
): void {
  let offset = 0;
  const offsets =
    unit === 'utf16'
      ? ends
      : ends.map((end, token) => (offset += lengthIn(unit, text.slice(ends[token - 1] ?? 0, end))));
  output.addText(`,${JSON.stringify(name)}:[`);
  for (let first = 0; first < ends.length; first += TOKENS_AT_A_TIME) {
    const last = Math.min(ends.length, first + TOKENS_AT_A_TIME);
    const units = ends[last - 1] - (first === 0 ? 0 : ends[first - 1]);
    const lastComma = Number(last === ends.length);
    output.addWritten(
      MOST_BYTES_AROUND * (last - first) + MOST_BYTES_FOR_A_UNIT * units,
      (bytes, at) => writeTokens(text, first, ends, offsets, bytes, at) - lastComma,
    );
  }
  output.addText(']');
}

/** A whole record, without its line feed. */
export function formatRecord(fields: object, tokens: readonly Token[]): string {
  let record = openRecord(fields);
  addTokenField('tokens', tokens, { addText: (text) => void (record += text) });
  return `${record}}`;
}
