/**
 * Runs the `sh` and `js` blocks of the README and of each page under docs/, in order, in a folder of the page's own.
 * The README gets only what `npm install` gives. The other pages also get `data/`, and `kireme` on the path.
 * A block marked `no-run` is skipped. A `text output` block is what the block before it must print. In JavaScript,
 * `expression; // => value` is checked, and a block that imports nothing goes on from the one before.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMAND, ROOT, scratchFolder } from './support/command.js';

const scratch = scratchFolder();
const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && existsSync(join(ROOT, page)),
);
const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');
const FENCED = /^```(.*)\n([^]*?)^```$/gm;

symlinkSync(join(ROOT, 'node_modules'), scratch.path('node_modules'));

function emptyProject(page: string) {
  const folder = scratch.path(page.replace(/\W/g, '-'));
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/kireme'));
  symlinkSync(COMMAND, join(folder, 'node_modules/.bin/kireme'));
  if (page !== 'README.md') cpSync(join(ROOT, 'data'), join(folder, 'data'), { recursive: true });
  return folder;
}

function withAssertions(code: string) {
  return code.replace(/^(\s*)(.+); +\/\/ => (.+)$/gm, '$1documented.deepEqual(\n$2,\n$3\n);');
}

describe.each(pages)('%s', (page) => {
  const text = read(page);
  const blocks = [...text.matchAll(FENCED)].map(({ 1: kind, 2: code, index }) => {
    return { kind, code, line: text.slice(0, index).split('\n').length };
  });
  let folder: string | undefined;
  let earlierScript = '';

  for (const [index, { kind, code, line }] of blocks.entries()) {
    if (kind !== 'sh' && kind !== 'js') continue;
    test(`the block at line ${line} runs`, () => {
      folder ??= emptyProject(page);
      const commands = page === 'README.md' ? '' : join(folder, 'node_modules/.bin') + delimiter;
      const env = { ...process.env, PATH: commands + process.env.PATH, npm_config_offline: 'true' };
      const options = { cwd: folder, env, input: '', encoding: 'utf8', timeout: 110_000, maxBuffer: 2 ** 28 } as const;
      if (kind === 'js') {
        earlierScript = (/^import /m.test(code) ? '' : earlierScript) + withAssertions(code);
        writeFileSync(join(folder, 'block.mjs'), `import documented from 'node:assert/strict';\n${earlierScript}`);
      }
      const { status, stdout, stderr } =
        kind === 'js'
          ? spawnSync(process.execPath, ['block.mjs'], options)
          : spawnSync('bash', ['-e', '-o', 'pipefail', '-c', code], options);
      expect(status, stderr).toBe(0);
      if (blocks[index + 1]?.kind === 'text output') expect(stdout.trimEnd()).toBe(blocks[index + 1].code.trimEnd());
    });
  }

  test('its links lead somewhere', () => {
    const anchorOf = (heading: string) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-');
    const links = [
      ...text
        .replace(FENCED, '')
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g),
    ];
    const broken = links.filter(([, file, anchor]) => {
      const target = file === '' ? page : join(dirname(page), file);
      if (!existsSync(join(ROOT, target))) return true;
      const headings = anchor === undefined ? [] : [...read(target).matchAll(/^#+ (.*)/gm)];
      return anchor !== undefined && !headings.some(([, heading]) => anchorOf(heading) === anchor);
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

describe('the reference', () => {
  const reference = read('docs/reference.md');
  const isMissing = (name: string) => !new RegExp(`(?<![\\w-])${name}(?![\\w-])`).test(reference);

  test('is what `npm run reference` writes', () => {
    const output = scratch.path('reference.md');
    execFileSync(process.execPath, ['--import', 'tsx', 'scripts/reference.ts', output], { cwd: ROOT });
    expect(reference).toBe(readFileSync(output, 'utf8'));
  });

  test('has every export', async () => {
    const names = Object.keys(await import('../src/index.js'));
    expect(names).toContain('load');
    expect(names.filter(isMissing)).toEqual([]);
  });

  test('has every exported type', () => {
    const folders = [...read('src/index.ts').matchAll(/\* from '\.\/(\w+)\/index/g)].map(([, folder]) => folder);
    const lists = ['src', ...folders.map((folder) => `src/${folder}`)].map((folder) => read(`${folder}/index.ts`));
    const names = lists.join('').match(/\b[A-Z]\w+(?=,| })/g)!;
    expect(names).toEqual(expect.arrayContaining(['Sentence', 'Segmenter', 'TrainOptions']));
    expect(names.filter(isMissing)).toEqual([]);
  });

  test('has every command and flag', async () => {
    const { createProgram } = await import(join(ROOT, 'dist/cli/program.js'));
    const { commands }: import('commander').Command = await createProgram();
    const names = commands.flatMap((command) => [command.name(), ...command.options.map(({ long }) => long!)]);
    expect(names.length).toBeGreaterThan(100);
    expect(names.filter(isMissing)).toEqual([]);
  });
});

test('the README lists every page', () => {
  expect(pages.filter((page) => page !== 'README.md' && !read('README.md').includes(`](${page})`))).toEqual([]);
});
