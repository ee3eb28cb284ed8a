// Run by scaling.ts, to which it reports processor times on file descriptor 3. They are those of a first call, of the
// quickest of the eighth to the tenth, by when the engine has optimised the code, and of some more calls in a row.
import { readFileSync, writeSync } from 'node:fs';

const [library, name, call, path, calls] = process.argv.slice(2);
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

function secondsOf(count) {
  const start = process.cpuUsage();
  // The results are kept until the end, as those of one long line are.
  Array.from({ length: count }, CALLS[call]);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

const times = Array.from({ length: 10 }, () => secondsOf(1));
const inARow = calls === '1' ? times.slice(7) : [0, 1, 2].map(() => secondsOf(Number(calls)));
writeSync(3, JSON.stringify([times[0], Math.min(...times.slice(7)), Math.min(...inARow)]));
