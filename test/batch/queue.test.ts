import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { Redis } from 'ioredis';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { labelFiles, runWorker, segmentStream } from '../../dist/batch/index.js';
import { load, type Segmenter } from '../../dist/index.js';
import { kireme, scratchFolder } from '../support/command.js';
import { collect, numberedText, start, trainSample, until } from './support.js';

const PASSWORD = 'open-sesame';
const CHUNK_BYTES = 2 ** 18;
const hasRedis = spawnSync('redis-server', ['--version']).status === 0;
const { folder, path, write } = scratchFolder();
let model: Segmenter;
beforeAll(async () => {
  model = await trainSample();
  write('model', await model.toBytes());
  write('short.txt', '雨が降る\n');
});

/** A loopback port that was open a moment ago, and is closed now. */
async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function startRedis(...settings: string[]) {
  const port = await freePort();
  const flags = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--requirepass', PASSWORD];
  const server = spawn('redis-server', [...flags, ...settings], { cwd: folder });
  let log = '';
  server.stdout.on('data', (text) => (log += text));
  onTestFinished(() => void server.kill('SIGKILL'));
  await once(server, 'spawn');
  await until(() => /ready to accept/i.test(log));
  const queue = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const redis = new Redis(queue).on('error', () => {});
  onTestFinished(() => redis.disconnect());
  return { queue, redis, server, port, count: (state: string) => redis.llen(`bull:kireme:${state}`) };
}

function startWorker(queue: string, onWarning?: (message: string) => void) {
  const stop = new AbortController();
  const running = runWorker(queue, { threads: 1, onWarning, signal: stop.signal });
  onTestFinished(() => (stop.abort(), running));
}

test('an unreachable Redis is an error that does not show the password', async () => {
  const address = `127.0.0.1:${await freePort()}`;
  for (const command of [['worker'], ['label', path('short.txt'), '-m', path('model'), '-o', path('none')]]) {
    expect(kireme([...command, '--queue', `redis://me:${PASSWORD}@${address}`])).toEqual({
      status: 1,
      stdout: '',
      stderr: `kireme: cannot connect to Redis at redis://${address} (ECONNREFUSED); check that it runs there\n`,
    });
  }
});

test('a malformed URL is refused without being shown', async () => {
  const address = `127.0.0.1:${await freePort()}`;
  for (const url of [
    `http://:${PASSWORD}@${address}`,
    `redis://${address}/${PASSWORD}@${address}`,
    `redis://:${PASSWORD}%@${address}`,
  ]) {
    const error = await runWorker(url).catch((error) => error);
    expect(error.name).toBe('UsageError');
    expect(error.message).not.toContain(PASSWORD);
  }
});

describe.skipIf(!hasRedis && !process.env.CI)('with redis-server', () => {
  test('a worker and then the coordinator are killed, and the bytes are those of segment', async () => {
    const { queue, redis, count } = await startRedis();
    const text = numberedText(1.2e6);
    const input = write('long.txt', text);
    const label = [
      'label',
      input,
      '-m',
      path('model'),
      '-o',
      path('long'),
      '--to',
      'jsonl',
      '--protect',
      '雨.',
      '--queue',
      queue,
    ];
    const worker = ['worker', '--queue', queue, '--threads', '1', '--stall-timeout', '1'];

    const coordinator = start(label);
    await until(async () => (await count('wait')) === Math.ceil(Buffer.byteLength(text) / CHUNK_BYTES));
    const doomed = start(worker);
    await until(async () => (await count('active')) > 0);
    await doomed.kill();
    expect(await count('active')).toBe(1);

    // The first chunk died with its worker, so progress is saved only once that stalled job is done again.
    // The other jobs are delayed meanwhile, so that the run cannot finish before its coordinator is killed.
    const others = await redis.lrange('bull:kireme:wait', 0, -1);
    const delays = others.flatMap((id) => [Number.MAX_SAFE_INTEGER, id]);
    await redis
      .multi()
      .del('bull:kireme:wait')
      .zadd('bull:kireme:delayed', ...delays)
      .exec();
    const survivor = start(worker);
    await until(() => existsSync(path('long/.kireme/long.jsonl.json')));
    expect((await coordinator.kill()).status).toBe(null);
    expect(existsSync(path('long/long.jsonl'))).toBe(false);
    await redis
      .multi()
      .del('bull:kireme:delayed')
      .rpush('bull:kireme:wait', ...others)
      .exec();

    const resumed = await start(label).ended;
    expect(resumed).toMatchObject({ status: 0, stderr: expect.stringContaining('1 file resumed') });
    const expected = await collect(segmentStream(model.with({ protect: [/雨./u] }), text, { to: 'jsonl' }));
    expect(readFileSync(path('long/long.jsonl'), 'utf8') === expected).toBe(true);

    const stopped = await survivor.kill('SIGTERM');
    expect(stopped).toMatchObject({ status: 0, stderr: expect.stringContaining('went silent') });
    expect(stopped.stderr + resumed.stderr + coordinator.seen.stderr).not.toContain(PASSWORD);
    expect(
      (await redis.keys('*')).filter((key) => !/^bull:kireme:(id|meta|events|marker|stalled.*)$/.test(key)),
      stopped.stderr,
    ).toEqual([]);
  });

  test('one worker serves runs with different models, and passes on a bad line', async () => {
    const { queue } = await startRedis();
    startWorker(queue);
    const words = ['雨が', 'が降', '雨が降る'];
    await Promise.all(
      words.map((word) => labelFiles(model.with({ userWords: [word] }), [path('short.txt')], path(word), { queue })),
    );
    expect(words.map((word) => readFileSync(path(`${word}/short.txt`), 'utf8'))).toEqual([
      '雨が 降る\n',
      '雨 が降 る\n',
      '雨が降る\n',
    ]);

    const source = write('bad.jsonl', '{"t":""}\n[]\n');
    await expect(labelFiles(model, [source], path('bad'), { queue, field: 't' })).rejects.toMatchObject({
      source,
      line: 2,
    });
  });

  test('a chunk that fails on every attempt ends the run with the reason', async () => {
    const { queue, redis, count } = await startRedis();
    const run = labelFiles(model, [path('short.txt')], path('failing'), { queue });
    await until(() => count('wait'));
    const [store] = await redis.keys('kireme:*');
    await redis.hset(store, 'model', 'damaged');
    startWorker(queue);
    await expect(run).rejects.toThrow(/short.txt:1: the workers failed .*not a Kireme model/);
  });

  test("one worker's stall timeout does not delay the recovery of another's chunks", async () => {
    const { queue, redis } = await startRedis();
    await redis.set('bull:kireme:stalled-check', 'of version 1', 'PX', 1_800_000);
    const stop = new AbortController();
    const running = runWorker(queue, { threads: 1, stallTimeout: 3600, signal: stop.signal });
    await until(async () => /^\d+$/.test((await redis.get('bull:kireme:stalled-check')) ?? ''));
    stop.abort();
    await running;
    expect(await redis.pttl('bull:kireme:stalled-check')).toBeLessThanOrEqual(500);
  });

  test('a line that never ends fails its run, and the worker goes on', async () => {
    const { queue } = await startRedis();
    // The watch ticks ten times as fast.
    const { setInterval } = globalThis;
    vi.stubGlobal('setInterval', (tick: () => void, delay: number) => setInterval(tick, delay === 1000 ? 100 : delay));
    onTestFinished(() => void vi.unstubAllGlobals());
    const warnings: string[] = [];
    startWorker(queue, (warning) => warnings.push(warning));
    const source = write('endless.txt', `雨\n${`${'a'.repeat(60)}!\n`.repeat(30_000)}`);
    const run = labelFiles(model.with({ protect: [/(a+)+$/] }), [source], path('endless'), { queue });
    await expect(run).rejects.toMatchObject({ source, line: 2, message: expect.stringContaining('backtracks') });
    await labelFiles(model, [path('short.txt')], path('sound'), { queue });
    expect(readFileSync(path('sound/short.txt'), 'utf8')).toBe('雨 が 降る\n');
    expect(warnings).toEqual([expect.stringContaining('gave up on line 2')]);
  });

  test('a model over the limit for a value goes in pieces, and other such values are refused', async () => {
    const { queue } = await startRedis('--proto-max-bulk-len', '1mb');
    startWorker(queue);
    const ja = await load('ja');
    await labelFiles(ja, [path('short.txt')], path('pieces'), { queue });
    expect(readFileSync(path('pieces/short.txt'), 'utf8')).toBe('雨 が 降る\n');

    const refusal = /takes \d+ bytes, over Redis's limit of 1048576 for a value; raise its proto-max-bulk-len/;
    const [line, lines] = [write('line.txt', '雨'.repeat(4e5)), write('lines.txt', numberedText(2e5))];
    await expect(labelFiles(model, [line], path('line'), { queue })).rejects.toThrow(refusal);
    await expect(labelFiles(model, [lines], path('lines'), { queue, to: 'jsonl' })).rejects.toThrow(refusal);
  });

  test('a Redis that loses its data ends the run, and an abort leaves no job behind', async () => {
    const { queue, redis, count } = await startRedis();
    const lost = labelFiles(model, [path('short.txt')], path('lost'), { queue }).catch((error) => error);
    await until(() => count('wait'));
    await redis.flushall();
    expect((await lost).message).toMatch(/lost the data of this run.*run the same command again/);

    const stop = new AbortController();
    const aborted = labelFiles(model, [path('short.txt')], path('lost'), { queue, signal: stop.signal });
    await until(() => count('wait'));
    stop.abort();
    await expect(aborted).rejects.toThrow(/aborted/);
    expect([await count('wait'), await redis.keys('kireme:*')]).toEqual([0, []]);
  });

  /** Starts the command's worker, labels a file through it, and stops it with a signal. */
  async function expectToWork(queue: string, name: string) {
    const worker = start(['worker', '--queue', queue, '--threads', '1']);
    const label = await start([
      'label',
      path('short.txt'),
      '-m',
      path('model'),
      '-o',
      path(name),
      '-q',
      '--queue',
      queue,
    ]).ended;
    expect(label).toMatchObject({ status: 0, stderr: expect.stringMatching(/^(.*waiting for a worker.*\n)?$/) });
    expect(readFileSync(path(`${name}/short.txt`), 'utf8')).toBe('雨 が 降る\n');
    expect(await worker.kill('SIGTERM')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^taking work.*\n$/),
    });
  }

  const LIMITED = ['--user', 'app', 'on', '>x', '~kireme:*', '~bull:kireme:*', '+@all', '-@dangerous'];

  test('a user without the dangerous commands works, and one who cannot write is told so at once', async () => {
    const { redis, port } = await startRedis(...LIMITED);
    await expectToWork(`redis://app:x@127.0.0.1:${port}`, 'limited');
    await redis.acl('SETUSER', 'reader', 'on', '>x', '~*', '+@read', '+@connection');
    const queue = `redis://reader:x@127.0.0.1:${port}`;
    const refusal = /refused the queue \(NOPERM.*needs the rights/;
    await expect(runWorker(queue)).rejects.toThrow(refusal);
    await expect(labelFiles(model, [path('short.txt')], path('read-only'), { queue })).rejects.toThrow(refusal);
    // Rights may also be taken away while a worker runs.
    const onReady = () => void redis.acl('SETUSER', 'app', '-@scripting');
    await expect(runWorker(`redis://app:x@127.0.0.1:${port}`, { onReady })).rejects.toThrow(refusal);
  });

  test.each([1, 3])('a cluster of %i works, also for a limited user', async (size) => {
    const nodes = [];
    for (let index = 0; index < size; index++) {
      const bus = await freePort();
      const cluster = ['--cluster-enabled', 'yes', '--cluster-port', `${bus}`, '--cluster-config-file', `${bus}.conf`];
      const node = await startRedis(...cluster, ...LIMITED);
      const [first, next] = [index, index + 1].map((part) => Math.floor((part * 2 ** 14) / size));
      await node.redis.call('CLUSTER', 'ADDSLOTSRANGE', first, next - 1);
      for (const other of nodes) await other.redis.call('CLUSTER', 'MEET', '127.0.0.1', node.port, bus);
      nodes.push(node);
    }
    for (const { redis } of nodes) await until(async () => /state:ok/.test(await redis.cluster('INFO')));
    await expectToWork(`redis://app:x@127.0.0.1:${nodes[0].port}`, `cluster-${size}`);
  });

  test('a signal ends a worker whose Redis has stopped answering', async () => {
    const { queue, server } = await startRedis();
    const worker = start(['worker', '--queue', queue]);
    await until(() => worker.seen.stderr.includes('taking work'));
    server.kill('SIGSTOP');
    expect((await worker.kill('SIGINT')).status).toBe(0);
  });

  test('TLS is kept however its scheme is typed', async () => {
    const firstBytes: number[] = [];
    const server = createServer((socket) => socket.once('data', ([first]) => (firstBytes.push(first), socket.end())));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    for (const scheme of ['REDISS', 'RedisS', ' rediss']) {
      const url = `${scheme}://:${PASSWORD}@127.0.0.1:${(server.address() as AddressInfo).port}`;
      await expect(runWorker(url)).rejects.toThrow('cannot connect to Redis at rediss://');
    }
    const TLS_HANDSHAKE = 22;
    expect(new Set(firstBytes)).toEqual(new Set([TLS_HANDSHAKE]));
  });

  test('a wrong password is named as the cause, and not shown', async () => {
    const { queue } = await startRedis();
    const { message } = await runWorker(queue.replace(PASSWORD, 'mistyped')).catch((error) => error);
    expect(message).toMatch(/WRONGPASS.*check the password/);
    expect(message).not.toContain('mistyped');
  });
});
