import { on } from 'node:events';
import { openSync } from 'node:fs';
import { emitKeypressEvents, type Key } from 'node:readline';
import { ReadStream } from 'node:tty';
import type { Reply } from '../../annotation/questions/annotate.js';
import { UsageError } from '../../support/errors.js';
import { normalizeString } from '../../text/normalize.js';

const REPLIES = new Map<string, Reply>([
  ['y', 'cut'],
  ['|', 'cut'],
  ['n', 'join'],
  ['-', 'join'],
  ['s', 'skip'],
  ['u', 'undo'],
  ['\x7f', 'undo'],
  ['\b', 'undo'],
  ['q', 'stop'],
  ['\x03', 'stop'],
  ['\x04', 'stop'],
]);

export interface Keyboard {
  /** Waits for a key that means something. The end of the input means stop. */
  nextReply(): Promise<Reply>;
  close(): void;
}

/** Where keys come from: stdin, unless that holds the text. */
export function keySource(isStdinTaken: boolean): ReadStream {
  if (!isStdinTaken) return process.stdin;
  try {
    return new ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'));
  } catch {
    throw new UsageError('the text is on stdin and there is no terminal for the answers; name a file of text');
  }
}

export function openKeyboard(source: ReadStream): Keyboard {
  // Parsing escape sequences keeps the letters in them from counting as answers.
  emitKeypressEvents(source);
  if (source.isTTY) source.setRawMode(true);
  const presses = on(source, 'keypress', { close: ['end'] }) as AsyncIterator<[string | undefined, Key], void>;
  return {
    async nextReply() {
      for (let press = await presses.next(); !press.done; press = await presses.next()) {
        // An input method may send a letter in its full width.
        const reply = REPLIES.get(normalizeString(press.value[0] ?? '').toLowerCase());
        if (reply) return reply;
      }
      return 'stop';
    },
    close() {
      if (source.isTTY) source.setRawMode(false);
      source.destroy();
    },
  };
}
