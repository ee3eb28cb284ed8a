import { decodeModel } from '../model/model-file.js';
import type { Segmenter } from '../segment/segmenter.js';
import { KiremeError, UsageError, withSource } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { checkOptions } from '../support/options.js';
import { openModel } from './open.js';

/** A ready model's name, a path, a URL, or a model file's bytes. */
export type ModelSource = string | URL | Uint8Array | ArrayBuffer;

export interface LoadOptions {
  /** Stops a download. */
  readonly signal?: AbortSignal;
}

export const READY_MODELS: readonly string[] = ['ja', 'zh', 'th', 'ja-tagged', 'ja-unidic'];

/** The line that gives a ready model where there are no files. */
export function importOfReady(name: string): string {
  return `import { ${name.replace(/-./, ([, letter]) => letter.toUpperCase())} } from 'kireme/${name}'`;
}

/** Opens a model file's bytes, and puts the name of their source on any fault in them. */
export async function openBytes(bytes: Uint8Array, source?: string): Promise<Segmenter> {
  try {
    return await openModel(decodeModel(bytes));
  } catch (error) {
    throw withSource(error, source);
  }
}

function limitSize(source: string): TransformStream<Uint8Array, Uint8Array> {
  let size = 0;
  return new TransformStream({
    transform(chunk, controller): void {
      size += chunk.length;
      if (size > LIMITS.modelSize) {
        throw new KiremeError(`the download is over the limit of ${LIMITS.modelSize} bytes for a model`, { source });
      }
      controller.enqueue(chunk);
    },
  });
}

/** An address as messages show it: a data URL is a whole model, and a query may hold a secret. */
function nameOf(address: string | URL): string {
  return String(address).replace(/^(data:[^,]*,|[^?]*\?).*$/s, '$1…');
}

/** Opens the model at an address, or in bytes. */
export async function fetchAndOpen(source: ModelSource, options: LoadOptions): Promise<Segmenter> {
  if (ArrayBuffer.isView(source)) {
    return openBytes(new Uint8Array(source.buffer, source.byteOffset, source.byteLength));
  }
  if (source instanceof ArrayBuffer) return openBytes(new Uint8Array(source));
  if (typeof source !== 'string' && !(source instanceof URL)) {
    throw new UsageError("load takes a ready model's name, a path, a URL or bytes");
  }
  const name = nameOf(source);
  let bytes: ArrayBuffer;
  try {
    const response = await fetch(source, { signal: options.signal });
    if (!response.ok) {
      await response.body?.cancel();
      throw new KiremeError(`the server answered ${response.status}; check the model's address`, { source: name });
    }
    bytes = await new Response(response.body?.pipeThrough(limitSize(name))).arrayBuffer();
  } catch (error) {
    options.signal?.throwIfAborted();
    if (error instanceof KiremeError) throw error;
    const { message, cause } = error as Error;
    const reason = cause instanceof Error && cause.message !== '' ? cause.message : message;
    throw new KiremeError(`cannot download the model: ${reason}`, { source: name });
  }
  return openBytes(new Uint8Array(bytes), name);
}

/** Loads a model from its URL or its bytes. */
export async function load(source: ModelSource, options: LoadOptions = {}): Promise<Segmenter> {
  checkOptions('load', options, []);
  if (typeof source === 'string' && READY_MODELS.includes(source)) {
    throw new KiremeError(
      `a ready model cannot be loaded by its name here; write ${importOfReady(source)}, ` +
        `or serve kireme/models/${source}.kireme and load its URL`,
    );
  }
  return fetchAndOpen(source, options);
}
