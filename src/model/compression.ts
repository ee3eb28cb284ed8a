// Zlib streams and CRC-32, in any runtime.
import { unzlibSync } from 'fflate/browser';
import { KiremeError } from '../support/errors.js';
import { malformed } from './bytes.js';

/** Bytes as a file stores them. Plain data, so that it can be sent to a thread. */
export interface Compressed {
  readonly stored: Uint8Array;
  /** The length once inflated, as the file claims it. */
  readonly length: number;
}

/** No deflate stream expands more than this, so a larger claim is never allocated. */
const GREATEST_EXPANSION = 1032;

/** Several times faster than JavaScript. It is looked up, not imported, so that no bundler tries to resolve it. */
function nativeZlib(): typeof import('node:zlib') | undefined {
  return globalThis.process?.getBuiltinModule?.('node:zlib');
}

export async function deflate(bytes: Uint8Array): Promise<Compressed> {
  const input = new Blob([bytes as Uint8Array<ArrayBuffer>]).stream();
  // Not through a `Response`, which in Node needs WebAssembly.
  const reader = input.pipeThrough(new CompressionStream('deflate')).getReader();
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) pieces.push(piece.value);
  return { stored: new Uint8Array(await new Blob(pieces).arrayBuffer()), length: bytes.length };
}

function isOutOfMemory(error: unknown): boolean {
  const { code, message } = error as { code?: unknown; message: string };
  return code === 'Z_MEM_ERROR' || /alloc|memory/i.test(message);
}

/** Never holds more than the claimed length, whatever the stream gives. */
export function inflate({ stored, length }: Compressed): Uint8Array {
  if (length > GREATEST_EXPANSION * stored.length) throw malformed('its length is wrong');
  let bytes: Uint8Array;
  try {
    // With room for the whole output in one chunk, zlib neither loops nor joins pieces. One spare byte shows an excess.
    bytes =
      nativeZlib()?.inflateSync(stored, { maxOutputLength: length + 1, chunkSize: length + 64 }) ??
      unzlibSync(stored, { out: new Uint8Array(length + 1) });
  } catch (error) {
    if (isOutOfMemory(error)) throw new KiremeError(`there is not enough memory for the model's ${length} bytes`);
    throw malformed('it does not decompress');
  }
  if (bytes.length !== length) throw malformed('its length is wrong');
  // Not a Buffer, whose `slice` makes no copy.
  return new Uint8Array(bytes.buffer, bytes.byteOffset, length);
}

/** Inflates on one of Node's own threads. Gives `undefined` elsewhere, and for any fault, which `inflate` will report. */
export function inflateAside({ stored, length }: Compressed): Promise<Uint8Array | undefined> {
  return new Promise<Uint8Array | undefined>((resolve) => {
    const zlib = nativeZlib();
    if (!zlib || length > GREATEST_EXPANSION * stored.length) return resolve(undefined);
    zlib.inflate(stored, { maxOutputLength: length + 1, chunkSize: length + 64 }, (error, bytes) =>
      resolve(error || bytes.length !== length ? undefined : new Uint8Array(bytes.buffer, bytes.byteOffset, length)),
    );
  }).catch(() => undefined);
}

export function crc32(bytes: Uint8Array): number {
  const native = nativeZlib()?.crc32?.(bytes);
  if (native !== undefined) return native;
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
