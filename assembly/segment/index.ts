// The segmenting kernel. src/segment/kernel/wasm-kernel.ts owns the memory, and docs/architecture.md explains the method.
import { decide } from './decide';
import { setLine, setModel } from './memory';
import { readUtf8, utf8LineEnd } from './read';
import { score } from './score';
import { writeSpaced } from './write';

export { openRoot } from './patterns';
export { readUsual } from './read';
export { indexNodes, rowUnits, startIndex } from './streams';
export { writeEnds } from './write';
export { decide, score, setLine, setModel };

/** Where the last call of `spaceLines` stopped writing. */
export let outputEnd: usize = 0;

/** Writes UTF-8 lines in the spaced format, and returns the start of the first that needs the general path. */
export function spaceLines(input: usize, end: usize, output: usize): usize {
  let line = input;
  outputEnd = output;
  while (line < end) {
    const length = readUtf8(line);
    if (length < 0) break;
    score(length);
    decide(length);
    outputEnd = writeSpaced(length, line, outputEnd);
    line = utf8LineEnd;
  }
  return line;
}
