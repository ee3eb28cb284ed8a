import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createChunkCutter } from '../../dist/batch/cut-chunk.js';
import { CuttingThreads } from '../../dist/batch/cutting-threads.js';
import { mapInOrder } from '../../dist/batch/in-order.js';
import { segmentStream } from '../../dist/batch/index.js';
import { formatSpaced } from '../../dist/formats/write.js';
import { Segmenter } from '../../dist/segment/segmenter.js';
import { anyText } from '../support/unicode.js';
import { collect, numberedText, sampleLines, trainSample } from './support.js';

let model: Segmenter;
beforeAll(async () => void (model = await trainSample()));

const anyLine = fc.oneof(
  fc.constantFrom(...sampleLines('ja-raw.txt'), '', 'C:\\u{20}の中', '詳細はhttps://example.com/aへ'),
  anyText.map((text) => Buffer.from(`.${text.replace(/[\r\n\0]/g, '')}`).toString()),
);

function cutAt<Whole extends string | Buffer>(whole: Whole, places: number[]) {
  const ends = [...places.map((place) => place % (whole.length + 1)).sort((one, other) => one - other), whole.length];
  return ends.map((end, index) => whole.slice(ends[index - 1] ?? 0, end));
}

describe('a stream', () => {
  test('gives each line as the segmenter cuts it, however the stream is chunked', async () => {
    const lineEnd = fc.constantFrom('\n', '\r\n', '\r');
    const property = fc.asyncProperty(fc.array(anyLine), lineEnd, fc.array(fc.nat()), async (lines, end, places) => {
      const text = lines.map((line) => line + end).join('');
      const spaced = lines.map((line) => `${formatSpaced(model.label(line))}\n`).join('');
      const jsonl = lines.map((line) => `${JSON.stringify({ text: line, tokens: model.tokens(line) })}\n`).join('');
      expect(await collect(segmentStream(model, cutAt(Buffer.from(text), places)))).toBe(spaced);
      expect(await collect(segmentStream(model, cutAt(text, places)))).toBe(spaced);
      expect(await collect(segmentStream(model, cutAt(Buffer.from(text), places), { to: 'jsonl' }))).toBe(jsonl);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test('may be a string, a Node stream or a web stream', async () => {
    for (const input of ['雨が降る', Readable.from(['雨が', '降る']), new Blob(['雨が降る']).stream()]) {
      expect(await collect(segmentStream(model, input))).toBe('雨 が 降る\n');
    }
  });

  test('writes valid JSON for a line with very many tokens', async () => {
    const text = '雨が降る。'.repeat(6000);
    const record = JSON.parse(await collect(segmentStream(model, text, { to: 'jsonl' })));
    expect(record.tokens).toEqual(model.tokens(text));
  });

  test('offers the kernel a linear amount when many lines stop it', () => {
    let offered = 0;
    const decoder = Object.create(model.decoder, {
      decode: { value: model.decoder.decode.bind(model.decoder) },
      quickEnds: { value: () => undefined },
      quickSpaced: { value: (lines: Uint8Array) => ((offered += lines.length), model.decoder.quickSpaced(lines)) },
    });
    const bytes = Buffer.from('雨が降る\n雨が降る\n雨\\雪\n'.repeat(2000));
    const cut = createChunkCutter(new Segmenter(decoder, model.file), { to: 'spaced' });
    const { output } = cut({ bytes, firstLine: 1, isPartial: false });
    expect(output.toString()).toBe(`雨 が 降る\n雨 が 降る\n${formatSpaced(model.label('雨\\雪'))}\n`.repeat(2000));
    expect(offered).toBeGreaterThan(bytes.length);
    expect(offered).toBeLessThan(6 * bytes.length);
  });

  test('stops on an abort, even while its input is idle', async () => {
    const idle = new Readable({ read() {} });
    await expect(collect(segmentStream(model, idle, { signal: AbortSignal.timeout(20) }))).rejects.toThrow(/aborted/);
  });
});

describe('threads', () => {
  function watchThreads() {
    const cut = vi.spyOn(CuttingThreads.prototype, 'cut');
    const close = vi.spyOn(CuttingThreads.prototype, 'close');
    onTestFinished(() => void vi.restoreAllMocks());
    return { chunks: () => cut.mock.calls.length, started: () => close.mock.calls.length };
  }

  test('give the bytes of one thread, with user words and patterns', async () => {
    const threads = watchThreads();
    const mine = model.with({ userWords: ['雨が', ['図', '書館']], protect: [/\d+ ./u] });
    const piece = numberedText(50_000);
    let pieces = 0;
    async function* input() {
      for (; threads.chunks() < 4; pieces++) yield await sleep(10, `${pieces}\n${piece}`);
    }
    const output = await collect(segmentStream(mine, input(), { threads: 3 }));
    const cutPiece = await collect(segmentStream(mine, piece));
    const expected = Array.from({ length: pieces }, (_, index) => `${mine.split(`${index}`).join(' ')}\n${cutPiece}`);
    expect(output === expected.join('')).toBe(true);
    expect(threads.started()).toBe(1);
  });

  test('do not start for a small input', async () => {
    const threads = watchThreads();
    await collect(segmentStream(model, numberedText(500_000), { threads: 4 }));
    expect(threads.started()).toBe(0);
  });

  test('read only a bounded way ahead of a slow consumer, and stop with it', async () => {
    const piece = Buffer.from(numberedText(100_000));
    let pieces = 0;
    let isClosed = false;
    function* endless() {
      try {
        for (; ; pieces++) yield piece;
      } finally {
        isClosed = true;
      }
    }
    const output = segmentStream(model, endless(), { threads: 2 });
    for (let taken = 0; taken < 20; taken++) await sleep(10, await output.next());
    await output.return();
    expect(pieces).toBeLessThan(20 + 30);
    await vi.waitFor(() => expect(isClosed).toBe(true));
  });

  test('results keep their order, and a failure comes after those before it', async () => {
    async function* items() {
      yield* [30, 1, 10];
      throw new Error('unreadable');
    }
    const seen: number[] = [];
    const run = async () => {
      for await (const item of mapInOrder(items(), (delay) => sleep(delay, delay), 8)) seen.push(item);
    };
    await expect(run()).rejects.toThrow('unreadable');
    expect(seen).toEqual([30, 1, 10]);
  });
});

describe('records', () => {
  const run = (text: string, options = {}) => collect(segmentStream(model, text, { field: 'body', ...options }));

  test('keep every byte of the rest', async () => {
    const head = ' {"id": 12345678901234567890123, "2":1.0, "body":"\\u96e8が降る", "__proto__":{"a":"}"} ';
    expect(await run(`${head}} \n\n`, { to: 'spaced' })).toBe(`${head},"tokens":"雨 が 降る"} \n\n`);
  });

  test('get tokens that cover any text', async () => {
    const property = fc.asyncProperty(anyText, async (body) => {
      expect(JSON.parse(await run(JSON.stringify({ body })))).toEqual({ body, tokens: model.tokens(body) });
    });
    await fc.assert(property, { seed: 1 });
  });

  test('take the result under another name, and keep line ends in spaced text', async () => {
    const best = JSON.parse(await run('{"body":"雨","tokens":3}', { into: 'words', nbest: 1 }));
    expect(Object.keys(best)).toEqual(['body', 'tokens', 'words', 'words_alternatives']);
    expect(JSON.parse(await run('{"body":"雨が\\n降る"}', { to: 'spaced' })).tokens).toBe('雨 が\n降る');
  });

  test.each([
    ['{"body":"雨"', /is not JSON/],
    ['["雨"]', /not a JSON object/],
    ['{"text":"雨"}', /no field "body"; its fields are "text"/],
    ['{"body":null}', /not a string/],
    ['{"body":"雨","tokens":[]}', /already has a field "tokens"; name another with `into`/],
  ])('%s is refused with its line', async (record, message) => {
    await expect(run(`{"body":""}\n${record}`)).rejects.toMatchObject({
      line: 2,
      message: expect.stringMatching(message),
    });
  });
});
