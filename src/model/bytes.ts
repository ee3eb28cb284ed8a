import { KiremeError } from '../support/errors.js';

/** The error for a model whose checksum holds but whose contents make no sense. `load` adds the file's name. */
export function malformed(cause: string): KiremeError {
  return new KiremeError(`the model is malformed (${cause}); train or download it again`);
}

/** Writes a section of a model. Integers are LEB128, and floats little-endian. */
export class ByteWriter {
  private buffer = new Uint8Array(256);
  private view = new DataView(this.buffer.buffer);
  private length = 0;

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
    this.view = new DataView(larger.buffer);
  }

  unsigned(value: number): this {
    this.reserve(8);
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.buffer[this.length++] = 128 | (rest % 128);
    this.buffer[this.length++] = rest;
    return this;
  }

  signed(value: number): this {
    return this.unsigned(value < 0 ? -2 * value - 1 : 2 * value);
  }

  float(value: number): this {
    this.reserve(4);
    this.view.setFloat32(this.length, value, true);
    this.length += 4;
    return this;
  }

  bytes(bytes: Uint8Array): this {
    this.unsigned(bytes.length).reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** JSON keeps lone surrogates, which UTF-8 alone would replace. */
  json(value: unknown): this {
    return this.bytes(new TextEncoder().encode(JSON.stringify(value)));
  }

  finish(): Uint8Array {
    return this.buffer.slice(0, this.length);
  }
}

/** Reads what `ByteWriter` wrote, and believes no size before checking it. */
export class ByteReader {
  private readonly view: DataView;
  private position = 0;

  constructor(private readonly buffer: Uint8Array) {
    this.view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  }

  get remaining(): number {
    return this.buffer.length - this.position;
  }

  /** An integer from 0 to `maximum`. */
  unsigned(maximum: number = Number.MAX_SAFE_INTEGER): number {
    const first = this.buffer[this.position];
    if (first < 128 && first <= maximum) {
      this.position++;
      return first;
    }
    return this.longUnsigned(maximum);
  }

  private longUnsigned(maximum: number): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 56 && this.remaining > 0; scale *= 128) {
      const byte = this.buffer[this.position++];
      value += (byte & 127) * scale;
      if (value > maximum) throw malformed('a number is out of range');
      if (byte < 128) return value;
    }
    throw malformed('a section ends early');
  }

  signed(): number {
    const value = this.unsigned();
    return value % 2 === 1 ? -(value + 1) / 2 : value / 2;
  }

  /** The number of items that follow, each of at least `bytesEach` bytes. Safe to allocate by. */
  count(bytesEach = 1): number {
    const count = this.unsigned();
    if (count * bytesEach > this.remaining) throw malformed('a section ends early');
    return count;
  }

  float(): number {
    if (this.remaining < 4) throw malformed('a section ends early');
    const value = this.view.getFloat32(this.position, true);
    if (!Number.isFinite(value)) throw malformed('a number is not finite');
    this.position += 4;
    return value;
  }

  bytes(): Uint8Array {
    const length = this.count();
    return this.buffer.subarray(this.position, (this.position += length));
  }

  json(): unknown {
    const bytes = this.bytes();
    try {
      return JSON.parse(utf8Text(bytes));
    } catch {
      throw malformed('a section is not JSON');
    }
  }

  /** An array of strings, as written by `json`. */
  strings(): string[] {
    const value = this.json();
    if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
    throw malformed('a list of words holds something else');
  }
}

function utf8Text(bytes: Uint8Array): string {
  if (typeof TextDecoder === 'function') return new TextDecoder().decode(bytes);
  // Jest's jsdom environment has no TextDecoder.
  return decodeURIComponent(Array.from(bytes, (byte) => `%${byte.toString(16).padStart(2, '0')}`).join(''));
}
