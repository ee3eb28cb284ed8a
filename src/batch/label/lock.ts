import { mkdir, readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../formats/file-errors.js';
import { KiremeError } from '../../support/errors.js';

const HEARTBEAT_MILLISECONDS = 5000;
const MILLISECONDS_UNTIL_STALE = 60_000;
const MILLISECONDS_FOR_A_TURN = 5000;
/** A restarted container has the same process id and host as before, but a later start. */
const STARTED = String(Math.round(performance.timeOrigin));

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

function unlessMissing(error: unknown): undefined {
  if (errorCode(error) !== 'ENOENT') throw error;
}

/** Who holds the lock, if anyone. A process on another machine can be judged only by its heartbeat. */
async function holderOf(path: string): Promise<string | undefined> {
  const [text = '', status] = await Promise.all([
    readFile(path, 'utf8').catch(unlessMissing),
    stat(path).catch(unlessMissing),
  ]);
  const [, id, host, started] = /^(\d+) (.*?)(?: since (\d+))?\n$/.exec(text) ?? [];
  if (id === undefined || Date.now() - (status?.mtimeMs ?? 0) > MILLISECONDS_UNTIL_STALE) return undefined;
  const isAlive = host !== hostname() || (Number(id) === process.pid ? started === STARTED : isRunning(Number(id)));
  return isAlive ? `process ${id} on ${host}` : undefined;
}

/** Runs take turns to read and write the lock, or two could both find it stale. Only one can create a folder. */
async function takeTurn(turn: string): Promise<void> {
  for (; ; await sleep(20)) {
    try {
      return await mkdir(turn);
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
    // A run that was killed in its turn leaves the folder behind, and the turn passes to whoever finds it old.
    const age = Date.now() - ((await stat(turn).catch(unlessMissing))?.mtimeMs ?? Date.now());
    if (Math.abs(age) > MILLISECONDS_FOR_A_TURN) await rm(turn, { recursive: true, force: true });
  }
}

/** Keeps a second run out of an output folder, and takes over from one that was killed. Returns the way to unlock. */
export async function lockFolder(folder: string, path: string): Promise<() => Promise<void>> {
  await takeTurn(`${path}.turn`);
  try {
    const holder = await holderOf(path);
    const advice = 'if it is gone, try again in a minute';
    if (holder) throw new KiremeError(`${holder} is labelling into this folder; ${advice}`, { source: folder });
    await writeFile(path, `${process.pid} ${hostname()} since ${STARTED}\n`);
  } finally {
    await rm(`${path}.turn`, { recursive: true, force: true });
  }
  const beat = (): void => void utimes(path, new Date(), new Date()).catch(() => {});
  const heartbeat = setInterval(beat, HEARTBEAT_MILLISECONDS).unref();
  return async () => {
    clearInterval(heartbeat);
    await rm(path, { force: true });
  };
}
