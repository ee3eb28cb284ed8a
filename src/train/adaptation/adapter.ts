import { ByteWriter, malformed } from '../../model/bytes.js';
import { readSection, type ModelFile } from '../../model/model-file.js';
import type { TaskOptions } from '../../support/task.js';
import { WEIGHT_COUNT } from '../teacher/network.js';
import type { Teacher } from '../teacher/teacher.js';
import { readCommonNgrams, writeCommonNgrams } from './common-ngrams.js';
import type { Transferable } from './transfer.js';

/** What a model carries of its labels, so that it can learn a new domain without them. It holds no text. */
export interface Adapter {
  readonly teacher: Teacher;
  /** Empty if the model was trained without raw text. */
  readonly transferable: Transferable;
}

export const ADAPTER_SECTION = 'adapter';
/** Weights are stored as whole numbers of this. */
const STEP = 1 / 512;
/** Of a size budget. */
const LARGEST_SHARE = 0.2;
/** No training gives a weight near this. */
const LARGEST_WEIGHT = 1000;

export function writeAdapter({ teacher, transferable }: Adapter): Uint8Array {
  const writer = new ByteWriter().json([...transferable.weights.keys()]);
  for (const weights of [teacher, ...transferable.weights.values()]) {
    writer.unsigned(weights.length);
    for (const weight of weights) writer.signed(Math.round(weight / STEP));
  }
  writeCommonNgrams(writer, transferable.common);
  return writer.finish();
}

export function readAdapter(file: ModelFile): Adapter | undefined {
  if (!file.sections.has(ADAPTER_SECTION)) return undefined;
  const reader = readSection(file, ADAPTER_SECTION);
  const readWeights = (): Float32Array => {
    const weights = Float32Array.from({ length: reader.count() }, () => reader.signed() * STEP);
    if (weights.some((weight) => Math.abs(weight) > LARGEST_WEIGHT)) throw malformed('a weight is out of range');
    return weights;
  };
  const names = reader.strings();
  const teacher = readWeights();
  if (teacher.length !== WEIGHT_COUNT) throw malformed('its teacher has the wrong number of weights');
  const weights = new Map(names.map((name) => [name, readWeights()]));
  return { teacher, transferable: { weights, common: readCommonNgrams(reader) } };
}

/** The section that holds a written adapter, unless a small model has no room for it. */
export function adapterSections(
  adapter: Uint8Array | undefined,
  { maxBytes = Infinity, onWarning }: TaskOptions & { readonly maxBytes?: number },
): [string, Uint8Array][] {
  if (!adapter) return [];
  if (adapter.length <= LARGEST_SHARE * maxBytes) return [[ADAPTER_SECTION, adapter]];
  onWarning?.('to fit `maxBytes`, the model leaves out its teacher, and will gain less when adapted to raw text');
  return [];
}
