// Installs the package as users do, from its tarball and from a git URL, and uses it. The git URL gives what is committed.
// The tarball then goes through every runtime and bundler. CURRENT_NODE may name a second Node to try.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const INSTALL = ['install', '--no-audit', '--no-fund', '--prefer-offline'];

function run(folder, program, args, input = '') {
  return execFileSync(program, args, { cwd: folder, input, encoding: 'utf8', stdio: ['pipe', 'pipe', 'inherit'] });
}

function sizeOf(folder) {
  const entries = readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, name)));
  return entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);
}

async function checkCommand(folder) {
  const command = join(folder, 'node_modules/.bin/kireme');
  const kireme = (line, input) => run(folder, command, [...line.split(' '), '--quiet'], input);
  cpSync(join(folder, 'node_modules/kireme/data'), join(folder, 'data'), { recursive: true });

  kireme('train data/ja-train.txt --raw data/ja-raw.txt -o my.kireme');
  assert.equal(kireme('segment -m my.kireme', '今日は雨が降っている。\n'), '今日 は 雨 が 降って いる 。\n');
  const { runs } = JSON.parse(kireme('compare data/ja-train.txt --raw data/ja-raw.txt --test data/ja-dev.txt --json'));
  assert.ok(runs.at(-1).supervised.token.f > 0.7 && runs.at(-1).semiSupervised.token.f > 0.7, 'compare scores too low');

  assert.equal(kireme('segment -m ja', '今日は晴れです\n'), '今日 は 晴れ です\n');
  assert.equal(kireme('segment -m zh', '我喜欢音乐\n'), '我 喜欢 音乐\n');
  assert.equal(kireme('segment -m th', 'ฉันชอบแมว\n'), 'ฉัน ชอบ แมว\n');

  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const queue = `redis://127.0.0.1:${server.address().port}`;
  server.close();
  const withoutPeers = spawnSync(command, ['worker', '--queue', queue], { encoding: 'utf8' });
  assert.equal(withoutPeers.status, 1);
  assert.match(withoutPeers.stderr, /npm install bullmq ioredis/);
}

function checkLibrary(folder) {
  cpSync(join(ROOT, 'test/package/consumer.ts'), join(folder, 'consumer.ts'));
  // Without Node's types or the optional peers, as in a user's new project.
  const flags = '--strict --module nodenext --target es2022 consumer.ts';
  try {
    run(folder, process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags.split(' ')]);
  } catch (error) {
    assert.fail(`the package's types do not compile:\n${error.stdout}`);
  }
  assert.deepEqual(JSON.parse(run(folder, process.execPath, ['consumer.js'])), {
    ready: ['今日', 'は', '晴れ'],
    trained: ['猫', 'が', '寝る'],
    streamed: '今日 は 晴れ\n',
  });
}

async function checkInstall(name, specifier, scratch) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n');
  run(folder, 'npm', [...INSTALL, specifier]);
  assert.ok(!existsSync(join(folder, 'node_modules/bullmq')), 'an optional peer was installed');
  await checkCommand(folder);
  checkLibrary(folder);
  console.log(`from ${name}: works, and installs ${(sizeOf(join(folder, 'node_modules')) / 1e6).toFixed(1)} MB`);
}

function checkEverywhere(folder) {
  // Their install scripts only put the right program in place, from a package that the lock file names.
  run(join(ROOT, 'test/package/tools'), 'npm', ['ci', '--include=dev', '--loglevel=error', ...INSTALL.slice(1)]);
  for (const file of ['ready.js', 'samples.js']) cpSync(join(ROOT, 'test/package', file), join(folder, file));
  execFileSync(join(ROOT, 'node_modules/.bin/vitest'), ['run', '--config', 'test/package/vitest.config.js'], {
    cwd: ROOT,
    env: { ...process.env, KIREME_PROJECT: folder },
    stdio: 'inherit',
  });
}

const scratch = mkdtempSync(join(tmpdir(), 'kireme-package-'));
try {
  run(ROOT, 'npm', ['pack', '--loglevel=error', '--pack-destination', scratch]);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  assert.ok(statSync(tarball).size < 45e6, `the tarball has ${statSync(tarball).size} bytes`);
  execFileSync(join(ROOT, 'node_modules/.bin/publint'), ['run', tarball, '--strict'], { stdio: 'inherit' });
  await checkInstall('tarball', tarball, scratch);
  checkEverywhere(join(scratch, 'tarball'));
  await checkInstall('git', `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`, scratch);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
