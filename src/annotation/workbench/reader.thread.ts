import type { Passage } from '../../documents/passage.js';
import { serve, sharedData } from '../../platform/serve.js';
import { readSentences, type ReaderReply, type ReaderSetup } from './reading.js';

const { inputs, options } = sharedData as ReaderSetup;
const warnings: string[] = [];
const onWarning = (message: string): void => void warnings.push(message);
const passes: AsyncIterator<Passage[], undefined>[] = [];

// A task names a pass over the documents, and gets that pass's next batch.
export default serve<number, ReaderReply>(async (pass) => {
  passes[pass] ??= readSentences(inputs, { ...options, onWarning })[Symbol.asyncIterator]();
  const { value: sentences } = await passes[pass].next();
  return { sentences, warnings: warnings.splice(0) };
});
