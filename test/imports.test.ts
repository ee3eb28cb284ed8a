import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/command.js';

/** Imports of types count too. Those that load on demand do not, since they run after every module is ready. */
const IMPORT = /^(?:import|export)\s(?:[^;'=]*?\sfrom\s)?'(\.[^']*)\.js'/gm;

function cyclesIn(sources: Map<string, string>) {
  const cycles: string[] = [];
  const done = new Set<string>();
  const visit = (file: string, trail: string[]) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' > '));
    if (trail.includes(file) || done.has(file)) return;
    for (const [, path] of sources.get(file)?.matchAll(IMPORT) ?? [])
      visit(posix.join(posix.dirname(file), `${path}.ts`), [...trail, file]);
    done.add(file);
  };
  for (const file of sources.keys()) visit(file, []);
  return cycles;
}

test('a cycle of imports is found', () => {
  const sources = { 'a.ts': "import type {\n  B,\n} from './x/b.js';", 'x/b.ts': "export * from '../a.js';" };
  expect(cyclesIn(new Map(Object.entries(sources)))).toEqual(['a.ts > x/b.ts > a.ts']);
});

test('src/ has no cycle of imports', () => {
  const files = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.ts'),
  );
  const sources = files.map(
    (file) => [file.replaceAll('\\', '/'), readFileSync(join(ROOT, 'src', file), 'utf8')] as const,
  );
  expect(cyclesIn(new Map(sources))).toEqual([]);
});
