// The sentences of the user's documents, a batch at a time.
import { sentencesOf, type Passage } from '../../documents/passage.js';
import { resolveInput, STDIN, type Input, type ReadOptions } from '../../formats/input.js';
import { readPassages } from '../../formats/read.js';
import { ThreadPool } from '../../platform/thread-pool.js';

/** Text that can be read from its start any number of times. */
export interface Documents {
  sentences(): AsyncIterable<readonly Passage[]>;
  close(): Promise<void>;
}

export interface ReaderSetup {
  readonly inputs: readonly Input[];
  readonly options: Omit<ReadOptions, 'onWarning'>;
}

export interface ReaderReply {
  readonly sentences?: readonly Passage[];
  readonly warnings: readonly string[];
}

/** A batch is small enough that taking it in does not delay the page. */
const BATCH_SIZE = 500;
const LETTER = /\p{L}/u;

function* inBatches(passages: readonly Passage[]): Iterable<Passage[]> {
  const sentences = passages.flatMap((passage) => sentencesOf(passage)).filter(({ text }) => LETTER.test(text));
  for (let at = 0; at < sentences.length; at += BATCH_SIZE) yield sentences.slice(at, at + BATCH_SIZE);
}

export async function* readSentences(inputs: readonly Input[], options: ReadOptions): AsyncIterable<Passage[]> {
  for (const input of inputs) for await (const passages of readPassages(input, options)) yield* inBatches(passages);
}

function inMemory(batches: readonly (readonly Passage[])[]): Documents {
  return {
    async *sentences() {
      for (const batch of batches) yield await Promise.resolve(batch);
    },
    close: () => Promise.resolve(),
  };
}

/** Each text is a document whose id is its index, and each of its lines is a paragraph. */
export function documentsOfTexts(texts: readonly string[]): Documents {
  const passages = texts.flatMap((text, index) => {
    const document = { source: 'texts', id: String(index) };
    return text.split(/\r\n?|\n/).map((line, at) => ({ text: line, document, line: at + 1 }));
  });
  return inMemory([...inBatches(passages)]);
}

/** Files are parsed in a thread, since one large document may take seconds. A pipe is read whole, as it cannot be read twice. */
export async function documentsOfFiles(
  inputs: readonly Input[],
  { onWarning, ...options }: ReadOptions,
): Promise<Documents> {
  const isPipe = ({ path }: { path: string }): boolean => path === STDIN || path.startsWith('/dev/');
  if (inputs.some((input) => isPipe(resolveInput(input)))) {
    const batches: Passage[][] = [];
    for await (const batch of readSentences(inputs, { ...options, onWarning })) batches.push(batch);
    return inMemory(batches);
  }
  const thread = new ThreadPool<number, ReaderReply>('reader', { inputs, options } satisfies ReaderSetup, {
    threads: 1,
  });
  const reported = new Set<string>();
  let passes = 0;
  return {
    async *sentences() {
      for (const pass = passes++; ;) {
        const { sentences, warnings } = await thread.run(pass);
        for (const warning of warnings) if (!reported.has(warning) && reported.add(warning)) onWarning?.(warning);
        if (!sentences) return;
        yield sentences;
      }
    },
    close: () => thread.close(),
  };
}
