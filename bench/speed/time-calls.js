// Run by scaling.ts, to which it reports on file descriptor 3: the processor time of a first call, and the least of the
// eighth to the tenth, by when the engine has optimised the code.
import { readFileSync, writeSync } from 'node:fs';

const [library, name, call, path] = process.argv.slice(2);
const model = await (await import(library)).load(name);
const text = readFileSync(path, 'utf8');
const CALLS = {
  split: () => model.split(text),
  'split, general path': () => model.split(text),
  tokens: () => model.tokens(text),
  confidence: () => model.tokens(text, { confidence: true }),
  indexTerms: () => model.indexTerms(text),
  alternatives: () => model.alternatives(text, 3),
  'a user word of 3,000 like characters': () => model.with({ userWords: [text.slice(0, 3000)] }).split(text),
};

const times = Array.from({ length: 10 }, () => {
  const start = process.cpuUsage();
  CALLS[call]();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
});
writeSync(3, JSON.stringify([times[0], Math.min(...times.slice(7))]));
