// Bundles what tsc wrote in dist/. Loading a few hundred small modules would take longer than opening a model.
import { build } from 'esbuild';
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => `${folder}/${file.replaceAll('\\', '/')}`);
const MODELS = filesIn('models', '.kireme');
const READY = filesIn('dist/ready', '.js').filter((file) => MODELS.includes(`models/${basename(file, '.js')}.kireme`));
const entriesIn = (folder, files) => files.map((file) => ({ in: file, out: folder + basename(file, '.js') }));

/** The builds for Node and for browsers share one module for each model, so that the package holds no third copy. */
const embeddedModels = {
  name: 'embedded-models',
  setup(bundler) {
    mkdirSync('dist/models', { recursive: true });
    bundler.onResolve({ filter: /\.kireme$/ }, ({ path }) => {
      const name = basename(path, '.kireme');
      writeFileSync(`dist/models/${name}.js`, `export default '${readFileSync(`models/${name}.kireme`, 'base64')}';\n`);
      return { path: `../models/${name}.js`, external: true };
    });
  },
};

/** Makes each async function that an index exports load its module when it is first called, except `load`. */
const lazyExports = {
  name: 'lazy-exports',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]dist[\\/](\w+[\\/])?index\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/^export \{(.*)\} from '(.*)';$/gm, (_line, list, from) => {
        const source = readFileSync(join(dirname(path), from), 'utf8');
        const exportOf = (name) =>
          name !== 'load' && source.includes(`export async function ${name}(`)
            ? `export async function ${name}(...given) { return (await import('${from}')).${name}(...given); }`
            : `export { ${name} } from '${from}';`;
        return (list.match(/\w+( as \w+)?/g) ?? []).map(exportOf).join('\n');
      }),
    }));
  },
};

/**
 * esbuild makes a chunk for each set of modules that the same entry points reach, which would cut what `first` needs
 * into dozens of files. It stays whole if all that loads later imports it too.
 */
const wholeStart = (first) => ({
  name: 'whole-start',
  setup(bundler) {
    const quoted = (file) => JSON.stringify(resolve(file));
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import' ? { path: relative('.', join(resolveDir, path)), namespace: 'later' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'later' }, ({ path }) => ({
      contents: `import ${quoted(first)}; export * from ${quoted(path)};`,
      resolveDir: '.',
    }));
    // The commands are imported by a pattern, which the hook above does not see.
    bundler.onLoad({ filter: /[\\/]commands[\\/]/ }, ({ path }) => ({
      contents: `${readFileSync(path, 'utf8')}\nimport ${quoted(first)};`,
    }));
  },
});

const ANYWHERE = { bundle: true, splitting: true, format: 'esm', target: 'es2022' };
const WITHOUT_NODE = { 'globalThis.process': 'undefined', 'globalThis.Buffer': 'undefined' };
const IN_NODE = {
  ...ANYWHERE,
  platform: 'node',
  logOverride: { 'ignored-bare-import': 'silent' },
  external: [
    'chardet',
    'commander',
    'entities',
    'htmlparser2',
    'iconv-lite',
    'micromark*',
    'papaparse',
    'parse5',
    'tinypool',
    'valibot',
  ],
};
const DATA = [...filesIn('features', '.json'), ...filesIn('data/languages', '.json')];
const parsed = (file) => JSON.parse(readFileSync(file, 'utf8'));

await build({
  ...ANYWHERE,
  entryPoints: [{ in: 'dist/browser.js', out: 'kireme' }, ...entriesIn('', READY)],
  outdir: 'dist/browser',
  minify: true,
  define: WITHOUT_NODE,
  plugins: [embeddedModels],
});
// The playground is a static site, to which its server adds the models. The workbench needs its server.
for (const page of readdirSync('src/web/pages', { withFileTypes: true }).filter((entry) => entry.isDirectory())) {
  const folder = `web/pages/${page.name}`;
  await build({
    ...ANYWHERE,
    entryPoints: [`dist/${folder}/main.js`, `src/${folder}/index.html`, `src/${folder}/style.css`],
    entryNames: '[name]',
    outdir: page.name === 'playground' ? 'dist/site' : `dist/${page.name}`,
    loader: { '.html': 'copy' },
    minify: true,
    define: WITHOUT_NODE,
  });
}
writeFileSync('dist/site/models.json', '[]\n');
await build({
  ...IN_NODE,
  entryPoints: entriesIn('', ['dist/index.js', ...READY]),
  outdir: 'dist/library',
  define: {
    EMBEDDED_JSON: JSON.stringify(JSON.stringify(Object.fromEntries(DATA.map((file) => [file, parsed(file)])))),
  },
  plugins: [embeddedModels, lazyExports, wholeStart('dist/index.js')],
});
await build({
  ...IN_NODE,
  entryPoints: [{ in: 'dist/cli/main.js', out: 'cli/main' }, ...entriesIn('bundle/', filesIn('dist', '.thread.js'))],
  outdir: 'dist',
  chunkNames: 'bundle/[name]-[hash]',
  allowOverwrite: true,
  plugins: [wholeStart('dist/cli/commands/segment.js')],
});
chmodSync('dist/cli/main.js', 0o755);

const BUNDLED_PACKAGES = ['fflate/LICENSE', 'mnemonist/LICENSE.txt', 'obliterator/LICENSE.txt'];
const notices = BUNDLED_PACKAGES.map((file) => `${dirname(file)}\n\n${readFileSync(`node_modules/${file}`, 'utf8')}`);
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join('\n\n'));
