/** Models whose contents were changed and whose checksum was made to fit, as only a deliberate change would do. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { explain, load, modelInfo } from '../../src/index.js';
import { decodeModel, encodeModel, MODEL_KINDS, sectionOf, type ModelFile } from '../../src/model/model-file.js';
import { KiremeError } from '../../src/support/errors.js';
import { mutate, mutations, runs } from '../formats/support.js';
import { ROOT } from '../support/command.js';

const KEPT = join(ROOT, 'test/models');
const lines = readFileSync(join(KEPT, 'version-2/input.txt'), 'utf8').split('\n');
const ODD_VALUES = [undefined, null, true, '', 'x', '(', 0, -1, 0.5, 33, 2 ** 31, 1e300, [], [[]], ['x'], {}];

function pathsIn(value: unknown): string[][] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [[key], ...pathsIn(inner).map((path) => [key, ...path])]);
}

function withSetting(file: ModelFile, path: string[], value: unknown): ModelFile {
  const settings = structuredClone(file.settings);
  const holder = path.slice(0, -1).reduce((outer, key) => outer[key] as typeof settings, settings);
  Object.assign(holder, { [path[path.length - 1]]: value });
  return { ...file, settings };
}

function mutantsOf(file: ModelFile) {
  const section = fc.constantFrom(...file.sections.keys());
  const withSection = (name: string, bytes: Uint8Array) => ({
    ...file,
    sections: new Map(file.sections).set(name, bytes),
  });
  // Sizes and counts gather at the start of a section.
  const early = mutations.map((changes) => changes.map((change) => ({ ...change, where: change.where % 64 })));
  const inPlace = mutations.map((changes) => changes.map((change) => ({ ...change, kind: 'set' })));
  const changes = fc.oneof(
    { weight: 6, arbitrary: fc.record({ section, changes: fc.oneof(mutations, early, inPlace, inPlace) }) },
    {
      weight: 3,
      arbitrary: fc.record({ path: fc.constantFrom(...pathsIn(file.settings)), value: fc.constantFrom(...ODD_VALUES) }),
    },
    { weight: 1, arbitrary: fc.record({ kind: fc.constantFrom(...MODEL_KINDS) }) },
  );
  const apply = (change: typeof changes extends fc.Arbitrary<infer Change> ? Change : never): ModelFile => {
    if ('section' in change)
      return withSection(change.section, mutate(sectionOf(file, change.section), change.changes));
    return 'path' in change ? withSetting(file, change.path, change.value) : { ...file, ...change };
  };
  return { changes, apply };
}

async function useInEveryWay(bytes: Uint8Array) {
  const model = await load(bytes);
  for (const line of lines) {
    const tokens = model.tokens(line, { confidence: model.hasProbabilities });
    expect(tokens.map(({ text }) => text).join('')).toBe(line);
    expect(model.boundaries(line).at(-1) ?? 0).toBe(line.length);
    if (model.hasProbabilities) model.alternatives(line, 2);
    model.decoder.annotate?.(model.label(line));
  }
  modelInfo(model);
  if (model.hasProbabilities) explain(model, lines[0]);
  model.decoder.vocabulary?.();
  model.decoder.quickSpaced?.(Buffer.from(lines.join('\n')));
}

test.each(readdirSync(KEPT, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.kireme')))(
  'a mutated %s works, or is refused with our own error',
  async (name) => {
    const { changes, apply } = mutantsOf(decodeModel(readFileSync(join(KEPT, name))));
    let refused = 0;
    const property = fc.asyncProperty(changes, async (change) => {
      await useInEveryWay(await encodeModel(apply(change))).catch((error) => {
        if (!(error instanceof KiremeError)) throw error;
        refused++;
      });
    });
    await fc.assert(property, runs(40));
    expect(refused).toBeGreaterThan(0);
  },
  3_600_000,
);
