import { KiremeError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { isRecord } from '../support/options.js';
import { ByteReader, ByteWriter, malformed } from './bytes.js';
import { crc32, deflate, inflate, inflateAside, type Compressed } from './compression.js';

const FORMAT_VERSION = 3;
export const MODEL_KINDS = ['crf', 'mdl', 'entropy', 'morphs', 'tagger'] as const;
export type ModelKind = (typeof MODEL_KINDS)[number];

/** A section stays compressed until `sectionOf` is asked for it. */
export type Section = Uint8Array | Compressed;

/** The contents of a model file. Whoever opens a kind checks its settings and sections. */
export interface ModelFile {
  /** The format that it was read in, and is written in again. Absent from a new model, which has the newest. */
  readonly version?: number;
  readonly kind: ModelKind;
  /** JSON: how the model was made, as `info` shows it. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly sections: ReadonlyMap<string, Section>;
}

// The header is the magic number and four 32-bit little-endian fields. The body has a head (the kind, the
// settings and the sections' names) and then the sections. Format 1 compresses it whole, and later formats part by part.
const MAGIC = Array.from('\x89KIREME\n', (character) => character.charCodeAt(0));
const VERSION_AT = 8;
const CHECKSUM_AT = 12;
const STORED_LENGTH_AT = 16;
const FULL_LENGTH_AT = 20;
const HEADER_LENGTH = 24;

/** Whether bytes start as a model file does. */
export function hasModelMagic(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

export function versionOf(file: ModelFile): number {
  return file.version ?? FORMAT_VERSION;
}

/** The body as it is stored, and the sum of what its streams inflate to. */
async function encodeBody(file: ModelFile): Promise<Compressed> {
  const { kind, settings, sections } = file;
  const head = new ByteWriter().json({ kind, settings }).json([...sections.keys()]);
  if (versionOf(file) === 1) {
    for (const name of sections.keys()) head.bytes(sectionOf(file, name));
    return deflate(head.finish());
  }
  const compress = async (part: Section): Promise<Compressed> => ('stored' in part ? part : await deflate(part));
  const parts = await Promise.all([head.finish(), ...sections.values()].map(compress));
  const body = new ByteWriter();
  for (const { stored, length } of parts) body.unsigned(length).bytes(stored);
  return { stored: body.finish(), length: parts.reduce((sum, part) => sum + part.length, 0) };
}

export async function encodeModel(file: ModelFile): Promise<Uint8Array> {
  const { stored, length } = await encodeBody(file);
  if (length > LIMITS.modelSize) throw new KiremeError(`the model is over the limit of ${LIMITS.modelSize} bytes`);
  const bytes = new Uint8Array(HEADER_LENGTH + stored.length);
  const header = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  bytes.set(stored, HEADER_LENGTH);
  header.setUint32(VERSION_AT, versionOf(file), true);
  header.setUint32(STORED_LENGTH_AT, stored.length, true);
  header.setUint32(FULL_LENGTH_AT, length, true);
  header.setUint32(CHECKSUM_AT, crc32(bytes.subarray(STORED_LENGTH_AT)), true);
  return bytes;
}

function foreignFile(bytes: Uint8Array): KiremeError {
  if (bytes.length === 0) return new KiremeError('not a Kireme model: it is empty');
  const isPage = /^(\xef\xbb\xbf)?\s*<(!doctype|html)/i.test(String.fromCharCode(...bytes.subarray(0, 100)));
  return new KiremeError(`not a Kireme model${isPage ? ' but an HTML page; check its address' : ''}`);
}

function readHeader(bytes: Uint8Array): { version: number; body: Compressed } {
  if (!hasModelMagic(bytes)) throw foreignFile(bytes);
  const truncated = `the model is truncated at ${bytes.length} bytes; copy or download it again`;
  if (bytes.length < HEADER_LENGTH) throw new KiremeError(truncated);
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = header.getUint32(VERSION_AT, true);
  if (version > FORMAT_VERSION) {
    throw new KiremeError(
      `the model has format ${version}, newer than this release's ${FORMAT_VERSION}; upgrade kireme`,
    );
  }
  if (bytes.length < HEADER_LENGTH + header.getUint32(STORED_LENGTH_AT, true)) throw new KiremeError(truncated);
  if (version === 0 || header.getUint32(CHECKSUM_AT, true) !== crc32(bytes.subarray(STORED_LENGTH_AT))) {
    throw new KiremeError('the model was altered or damaged (its checksum is wrong); copy or download it again');
  }
  const length = header.getUint32(FULL_LENGTH_AT, true);
  if (length > LIMITS.modelSize) {
    throw new KiremeError(`the model takes ${length} bytes decompressed, over the limit of ${LIMITS.modelSize}`);
  }
  return { version, body: { stored: bytes.subarray(HEADER_LENGTH), length } };
}

/** A reader at the head, and a function that gives each section in turn once the head has been read. */
function openBody(version: number, body: Compressed): [ByteReader, () => Section] {
  if (version === 1) {
    const whole = new ByteReader(inflate(body));
    return [whole, () => whole.bytes()];
  }
  // A copy, since sections are inflated later and the caller may by then have reused its bytes.
  const parts = new ByteReader(new Uint8Array(body.stored));
  let room = body.length;
  const next = (): Compressed => {
    const length = parts.unsigned(room);
    room -= length;
    return { length, stored: parts.bytes() };
  };
  return [new ByteReader(inflate(next())), next];
}

export function decodeModel(bytes: Uint8Array): ModelFile {
  const { version, body } = readHeader(bytes);
  const [reader, nextSection] = openBody(version, body);
  const head = reader.json();
  if (!isRecord(head) || !isRecord(head.settings)) throw malformed('it has no settings');
  const kind = MODEL_KINDS.find((known) => known === head.kind);
  if (!kind) throw new KiremeError('the model is of a kind that this release does not know; upgrade kireme');
  const sections = new Map(reader.strings().map((name) => [name, nextSection()]));
  return { version, kind, settings: head.settings, sections };
}

const inflated = new WeakMap<Compressed, Uint8Array>();

/** A section that the model must have. From format 2 on it is inflated on the first call, and aligned to 8 bytes. */
export function sectionOf(file: ModelFile, name: string): Uint8Array {
  const section = file.sections.get(name);
  if (!section) throw malformed(`it has no section "${name}"`);
  if (!('stored' in section)) return section;
  const bytes = inflated.get(section) ?? inflate(section);
  inflated.set(section, bytes);
  return bytes;
}

/** Has other threads inflate sections that will soon be needed, so that this one can do other work meanwhile. */
export async function inflateAhead(file: ModelFile, names: readonly string[]): Promise<void> {
  const jobs = names.map(async (name) => {
    const section = file.sections.get(name);
    if (!section || !('stored' in section) || inflated.has(section)) return;
    const bytes = await inflateAside(section);
    if (bytes) inflated.set(section, bytes);
  });
  await Promise.all(jobs);
}

export function readSection(file: ModelFile, name: string): ByteReader {
  return new ByteReader(sectionOf(file, name));
}
