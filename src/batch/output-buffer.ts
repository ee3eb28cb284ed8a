import { INVISIBLE } from '../text/sentence.js';

const TEXT_LENGTH_TO_ENCODE_AT = 1 << 14;
const MOST_BYTES_FOR_A_UNIT = 3;

/** Gathers text and bytes as UTF-8, in memory of its own that can be moved to another thread. */
export class OutputBuffer {
  private bytes: Buffer;
  private length = 0;
  private text = '';

  /** It starts in `room`, if that is large enough. */
  constructor(expectedLength: number, room?: Buffer) {
    this.bytes = room && room.length >= expectedLength ? room : Buffer.allocUnsafeSlow(expectedLength);
  }

  addText(text: string): void {
    this.text += text;
    if (this.text.length >= TEXT_LENGTH_TO_ENCODE_AT) this.encodeText();
  }

  addBytes(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.encodeText();
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  addWritten(most: number, write: (bytes: Uint8Array, at: number) => number): void {
    this.encodeText();
    this.reserve(most);
    this.length = write(this.bytes, this.length);
  }

  finish(): Buffer {
    this.encodeText();
    return this.bytes.subarray(0, this.length);
  }

  private encodeText(): void {
    if (this.text === '') return;
    const surelyFits = this.length + this.text.length * MOST_BYTES_FOR_A_UNIT <= this.bytes.length;
    if (!surelyFits) this.reserve(Buffer.byteLength(this.text));
    this.length += this.bytes.write(this.text, this.length);
    this.text = '';
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.bytes.length) return;
    // Room costs nothing until it is written, while each copy leaves garbage as large as itself.
    const larger = Buffer.allocUnsafeSlow(
      Math.max(this.length + extra, Math.min(4 * this.bytes.length, this.bytes.length + 2 ** 28)),
    );
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}

/** Whatever may be left out or escaped, or takes two units. */
const UNUSUAL = new RegExp(`[\\s\\x85\\\\\\ud800-\\udfff${INVISIBLE}]`);

export function isPlainLine(text: string): boolean {
  return text !== '' && !UNUSUAL.test(text);
}

function writeWords(text: string, ends: Uint32Array, bytes: Uint8Array, from: number): number {
  let at = from;
  for (let index = 0, token = 0; index < text.length;) {
    const unit = text.charCodeAt(index++);
    if (unit >= 0x800) {
      bytes[at++] = 0xe0 | (unit >> 12);
      bytes[at++] = 0x80 | ((unit >> 6) & 63);
    } else if (unit >= 0x80) {
      bytes[at++] = 0xc0 | (unit >> 6);
    }
    bytes[at++] = unit < 0x80 ? unit : 0x80 | (unit & 63);
    // 1 at the end of a token. A branch here would be mispredicted at every other character.
    const isEnd = (ends[token] - index - 1) >>> 31;
    bytes[at] = 0x20;
    at += isEnd;
    token += isEnd;
  }
  bytes[at - 1] = 0x0a;
  return at;
}

/** Writes a plain line in the spaced format, without making a string of each word. */
export function addSpacedLine(text: string, ends: Uint32Array, output: OutputBuffer): void {
  output.addWritten((MOST_BYTES_FOR_A_UNIT + 1) * text.length, (bytes, at) => writeWords(text, ends, bytes, at));
}
