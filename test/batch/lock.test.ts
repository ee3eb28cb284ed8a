import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { lockFolder } from '../../src/batch/label/lock.js';
import { scratchFolder } from '../support/command.js';

const { folder, path, write } = scratchFolder();

test.each([
  ['a process that has ended', `${spawnSync(process.execPath, ['--version']).pid} ${hostname()}\n`],
  ['an earlier process with this id', `${process.pid} ${hostname()} since 1\n`],
  ['such a process of version 2', `${process.pid} ${hostname()}\n`],
])('of several runs, exactly one takes over the lock of %s', async (_, owner) => {
  const lock = write('lock', owner);
  const runs = await Promise.allSettled([1, 2, 3, 4].map(() => lockFolder(folder, lock)));
  const refusals = runs.flatMap((run) => (run.status === 'rejected' ? run.reason.message : []));
  expect(refusals).toEqual(Array(3).fill(expect.stringContaining(`process ${process.pid} on`)));
  for (const run of runs) if (run.status === 'fulfilled') await run.value();
  expect(readdirSync(folder)).toEqual([]);
});

test('a run that was killed while it read the lock keeps nobody out', async () => {
  mkdirSync(path('lock.turn'));
  utimesSync(path('lock.turn'), 1, 1);
  const unlock = await lockFolder(folder, path('lock'));
  expect(readdirSync(folder)).toEqual(['lock']);
  await unlock();
});
