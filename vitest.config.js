import { relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const ROOT = fileURLToPath(new URL('.', import.meta.url));

/**
 * Tests name the modules of src/, and get their builds in dist/, which Node loads itself. Vitest's own loader would
 * turn each use of an import into a call, which makes training several times slower.
 */
const builtModules = {
  name: 'built-modules',
  enforce: 'pre',
  resolveId(specifier, importer) {
    if (!importer || !specifier.startsWith('.')) return undefined;
    const [folder, ...rest] = relative(ROOT, resolve(importer, '..', specifier)).split(sep);
    return folder === 'src' ? resolve(ROOT, 'dist', ...rest) : undefined;
  },
};

export default defineConfig({
  plugins: [builtModules],
  test: {
    include: ['test/**/*.test.ts'],
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
