import { createHash } from 'node:crypto';
import { openModel } from '../loading/open.js';
import { sectionOf, versionOf, type ModelFile } from '../model/model-file.js';
import type { Segmenter, SegmenterOptions } from '../segment/segmenter.js';
import type { OutputOptions } from './options.js';

/** All that decides the output besides the input, as data from which another thread or machine can do the same. */
export interface Recipe {
  readonly file: ModelFile;
  readonly additions: readonly SegmenterOptions[];
  readonly output: OutputOptions;
}

export function recipeOf({ file, additions }: Segmenter, output: OutputOptions): Recipe {
  // A function is not data. Output that would need this one has been refused.
  return { file, additions: additions.map((options) => ({ ...options, mapTerm: undefined })), output };
}

export async function openRecipe({ file, additions }: Recipe): Promise<Segmenter> {
  return additions.reduce((segmenter, options) => segmenter.with(options), await openModel(file));
}

/** All but the model, as JSON. */
export function settingsOf({ additions, output }: Recipe): string {
  return JSON.stringify({ additions, output }, (_key, value: unknown) =>
    value instanceof RegExp ? { pattern: value.source, flags: value.flags } : value,
  );
}

export function recipeFromSettings(file: ModelFile, settings: string): Recipe {
  const revive = (_key: string, value: { pattern?: string; flags?: string } | null): unknown =>
    value?.pattern === undefined ? value : new RegExp(value.pattern, value.flags);
  return { ...(JSON.parse(settings, revive) as Omit<Recipe, 'file'>), file };
}

/** Saved progress holds this digest, so for a model in format 1 it must stay as it is. */
export function digestOf(recipe: Recipe): string {
  const { file } = recipe;
  const names = [...file.sections.keys()];
  const lengths = names.map((name) => [name, sectionOf(file, name).length]);
  const hash = createHash('sha256').update(JSON.stringify([file.kind, file.settings, lengths, settingsOf(recipe)]));
  for (const name of names) hash.update(sectionOf(file, name));
  if (versionOf(file) > 1) hash.update(String(versionOf(file)));
  return hash.digest('hex');
}
