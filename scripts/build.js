// Installs and builds whatever is missing or stale. Plain JavaScript, since it runs before anything is installed.
// With the argument `kernels` it stops after those, which is enough for checking types.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const KERNELS = {
  'assembly/segment': 'src/segment/kernel/segment.wasm.ts',
  'assembly/word-set': 'src/segment/kernel/word-set.wasm.ts',
  'assembly/words': 'src/words/tagging/words.wasm.ts',
  'assembly/standard': 'src/segment/standard/standard.wasm.ts',
  'assembly/train': 'src/crf/train.wasm.ts',
};
/** In instructions. */
const LARGEST_INLINED = 400;
const SOURCES = ['src', 'models', 'features', 'data/languages', 'scripts/bundle.js'];
/** The last thing that a build makes. */
const BUILT = 'dist/bundle';

function lastChange(path) {
  if (!existsSync(path)) return 0;
  const status = statSync(path);
  if (!status.isDirectory()) return status.mtimeMs;
  return Math.max(status.mtimeMs, ...readdirSync(path).map((name) => lastChange(`${path}/${name}`)));
}

/** Engines do not inline one WebAssembly function into another, and the compiler inlines only the smallest. */
async function inlined(bytes) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(bytes);
  const { SIMD128, BulkMemory, BulkMemoryOpt, MutableGlobals, SignExt, NontrappingFPToInt } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | MutableGlobals | SignExt | NontrappingFPToInt);
  binaryen.setAlwaysInlineMaxSize(LARGEST_INLINED);
  module.runPasses(['inlining-optimizing']);
  return module.emitBinary();
}

/** Compiles AssemblyScript into a module that holds the bytes, so that no user needs a loader for .wasm files. */
async function buildKernel(folder, target) {
  const { default: compiler } = await import('assemblyscript/asc');
  const flags = '-O3 --noAssert --runtime stub --enable simd --importMemory --use abort= -o kernel.wasm';
  let bytes;
  const { error, stderr } = await compiler.main([`${folder}/index.ts`, ...flags.split(' ')], {
    writeFile: (_name, contents) => void (bytes = contents),
  });
  if (error) throw new Error(stderr.toString());
  const base64 = Buffer.from(await inlined(bytes)).toString('base64');
  writeFileSync(target, `// Built from ${folder}/.\nexport const WASM_BASE64: string = '${base64}';\n`);
}

async function buildLibrary() {
  rmSync('dist', { recursive: true, force: true });
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], { stdio: ['ignore', 2, 2] });
  await import('./bundle.js');
}

if (!existsSync('node_modules/assemblyscript')) {
  execSync('npm ci --include=dev --ignore-scripts', { stdio: ['ignore', 2, 2] });
}
for (const [folder, target] of Object.entries(KERNELS)) {
  if (lastChange(folder) > lastChange(target)) await buildKernel(folder, target);
}
if (process.argv[2] !== 'kernels' && Math.max(...SOURCES.map(lastChange)) > lastChange(BUILT)) await buildLibrary();
