import { createRandom } from '../../src/support/random.js';

/** Spaced sentences of an invented language, whose words have Zipf's distribution. */
export function inventText(lines: number, seed = 1, letters = 'abdegiklmnoprstu'): string[] {
  const random = createRandom(seed);
  const pick = (count: number) => Math.floor(random() * count);
  const words = Array.from({ length: 60 }, () =>
    Array.from({ length: 2 + pick(3) }, () => letters[pick(letters.length)]).join(''),
  );
  const word = () => words[Math.floor((words.length + 1) ** random()) - 1];
  return Array.from({ length: lines }, () => Array.from({ length: 3 + pick(6) }, word).join(' '));
}

export const unspaced = (lines: readonly string[]) => lines.map((line) => line.replaceAll(' ', ''));
