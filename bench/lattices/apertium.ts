import { execFileSync } from 'node:child_process';
import { createAnalyzer, formatApertium } from '../../dist/methods/index.js';
import { wordsOf } from '../../dist/text/sentence.js';
import { printTable, score } from '../table.js';
import { corpus, ENGLISH_ANALYSER, englishTransducer } from './resources.js';

/** The sorted readings of a stream that is one known word. */
function readingsOf(stream: string): string | undefined {
  const unit = /^\^((?:\\.|[^\\$])*)\$$/.exec(stream.trim());
  const [, ...readings] = unit?.[1].match(/(?:\\.|[^\\/])+/g) ?? [];
  return readings.length === 0 || readings[0].startsWith('*') ? undefined : [...new Set(readings)].sort().join('/');
}

export async function compareWithLtProc(): Promise<void> {
  const tokens = (await corpus('en-ewt/dev.conllu')).flatMap(wordsOf);
  const types = [...new Set(tokens)];
  // A null ends each word, so that none is matched together with the next.
  const input = types.map((word) => `${formatApertium(word, [])}\n\0`).join('');
  const streams = execFileSync('lt-proc', ['-z', ENGLISH_ANALYSER], { input, encoding: 'utf8' }).split('\0');
  const analyzer = await createAnalyzer({ transducer: englishTransducer(), language: 'en' });
  const results = types.map((word, index) => ({
    word,
    theirs: readingsOf(streams[index]),
    ours: readingsOf(formatApertium(word, analyzer.analyze(word))),
  }));
  const known = new Set(results.filter(({ theirs }) => theirs).map(({ word }) => word));
  const different = results.filter(({ theirs, ours }) => theirs !== ours);
  const rows = Object.entries({ types, tokens }).map(([name, words]) => {
    const knownWords = words.filter((word) => known.has(word));
    const same = knownWords.filter((word) => !different.some((result) => result.word === word));
    return [name, words.length, knownWords.length, same.length, score(same.length / knownWords.length)];
  });
  printTable(['en-ewt dev', 'all', 'known to lt-proc', 'same readings', 'share'], rows);
  printTable(
    ['word', 'lt-proc', 'Kireme'],
    different.map(({ word, theirs = 'not one known word', ours = 'not one known word' }) => [word, theirs, ours]),
  );
}
