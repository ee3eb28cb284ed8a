// Opens a model that a module holds: at once, and with the code of no other kind of model.
import { CrfDecoder } from '../segment/crf-decoder.js';
import { readCrfModel } from '../model/crf-model.js';
import type { Decoder } from '../segment/decoder.js';
import { decodeModel, type ModelFile } from '../model/model-file.js';
import { Segmenter } from '../segment/segmenter.js';

/** By the quickest way that the runtime has. */
function bytesOf(base64: string): Uint8Array {
  const { fromBase64 } = Uint8Array as { fromBase64?: (text: string) => Uint8Array };
  const decoded = fromBase64?.(base64) ?? globalThis.Buffer?.from(base64, 'base64');
  if (decoded) return decoded;
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** A ready CRF is all patterns, with no sentence evidence. */
export function openReadyCrf(file: ModelFile): CrfDecoder {
  return new CrfDecoder(readCrfModel(file), [], file.settings);
}

export function openEmbedded(base64: string, openDecoder: (file: ModelFile) => Decoder = openReadyCrf): Segmenter {
  const file = decodeModel(bytesOf(base64));
  return new Segmenter(openDecoder(file), file);
}
