import { createReadStream, fstatSync } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { hasModelMagic } from '../model/model-file.js';
import { KiremeError } from '../support/errors.js';
import { errorCode, fileError } from './file-errors.js';
import { STDIN, type Source } from './input.js';

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;

const CHUNK_SIZE = 2 ** 18;
/** Enough for any signature below, and for any byte-order mark. */
const HEAD_LENGTH = 8;
const GZIP = '\x1f\x8b';
const SIGNATURES: readonly (readonly [string, string])[] = [
  ['PK\x03\x04', 'a zip archive or an Office file; unpack it, or export it as CSV or text'],
  ['\xd0\xcf\x11\xe0', 'an Excel or Word file; export it as CSV or text'],
  ['\xfd7zXZ', 'compressed with xz; unpack it, or use gzip'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd; unpack it, or use gzip'],
  ['BZh91AY', 'compressed with bzip2; unpack it, or use gzip'],
  ['7z\xbc\xaf', 'a 7z archive; unpack it'],
  ['%PDF-1.', 'a PDF; extract its text'],
  ['{\\rtf1', 'rich text; save it as plain text'],
  ['LTTB\0', 'a compiled transducer; print it with lt-print'],
  ['HFST\0', 'a compiled transducer; print it with hfst-fst2txt'],
];

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Whether a first line is complete, and so must be answered before more is asked of a person or a pipe. */
function endsLine(head: Buffer): boolean {
  const isMidModelMagic = head[0] === 0x89 && head.length < HEAD_LENGTH;
  return !isMidModelMagic && (head.includes(LINE_FEED) || head.includes(CARRIAGE_RETURN));
}

/** The start of a stream, and the whole stream again. */
export async function peek(
  stream: AsyncIterable<Uint8Array>,
): Promise<{ head: Buffer; chunks: AsyncIterable<Uint8Array> }> {
  const iterator = stream[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  while (head.length < HEAD_LENGTH && !endsLine(head)) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* chunks(): AsyncIterable<Uint8Array> {
    try {
      yield head;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { head, chunks: chunks() };
}

/** A stream's bytes, gunzipped if they start as gzip does. */
export async function* unpacked(stream: AsyncIterable<Uint8Array>, name?: string): AsyncIterable<Uint8Array> {
  const { head, chunks } = await peek(stream);
  if (head.toString('latin1', 0, GZIP.length) !== GZIP) {
    yield* chunks;
    return;
  }
  try {
    // A failure on either side reaches the reader through the last stream.
    yield* pipeline(chunks, createGunzip({ chunkSize: CHUNK_SIZE }), () => undefined);
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    const fault = errorCode(error) === 'Z_BUF_ERROR' ? 'truncated' : 'damaged';
    throw new KiremeError(`the gzip data is ${fault}; copy or download it again`, { source: name });
  }
}

/** A source's bytes as they are stored. */
export async function* storedBytes(source: Source, onBytes?: (count: number) => void): AsyncIterable<Uint8Array> {
  try {
    if (source.path === STDIN && fstatSync(0).isDirectory()) {
      throw new KiremeError('it is a folder; name it as an argument', { source: source.name });
    }
    const stream = source.path === STDIN ? process.stdin : createReadStream(source.path, { highWaterMark: CHUNK_SIZE });
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      onBytes?.(chunk.length);
      yield chunk;
    }
  } catch (error) {
    throw fileError(error, source.name, 'read');
  }
}

/** Names the kinds of file that are given in place of text by mistake. */
export function refuseBinary(head: Buffer, name?: string): void {
  const start = head.toString('latin1', 0, HEAD_LENGTH);
  const isTar = head.toString('latin1', 257, 262) === 'ustar' && head[256] === 0;
  let kind = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
  if (isTar) kind = 'a tar archive; unpack it';
  if (hasModelMagic(head)) kind = 'a Kireme model; check the order of the arguments';
  if (kind !== undefined) throw new KiremeError(`not text but ${kind}`, { source: name });
}
