import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/command.js';

/** A user's project, with the packed tarball installed and with ready.js and samples.js. */
export const PROJECT = process.env.KIREME_PROJECT!;
export const TOOLS = join(ROOT, 'test/package/tools');
export const READY_MODELS = ['ja', 'ja-tagged', 'ja-unidic', 'th', 'zh'];

export function write(name: string, contents: string) {
  const path = join(PROJECT, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

/** What a program that must succeed prints. No runtime may look for updates or report home. */
export function run([program, ...args]: string[], { cwd = PROJECT, input = '' } = {}) {
  const env = { ...process.env, NODE_ENV: undefined, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    input,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  expect(status, error?.message ?? stdout.slice(-2000) + stderr.slice(-2000)).toBe(0);
  return stdout.trim();
}

/** Code that gives `words` as ready.js does, from the models' files. */
export const BY_NAME = `
  import { load } from 'kireme';
  import { cutSamples } from './samples.js';
  const segmenters = {};
  for (const name of ${JSON.stringify(READY_MODELS)}) segmenters[name] = await load(name);
  console.log(JSON.stringify(cutSamples(segmenters)));`;

export const EXPECTED = execFileSync(process.execPath, ['--input-type=module', '--eval', BY_NAME], {
  cwd: PROJECT,
  encoding: 'utf8',
}).trim();
