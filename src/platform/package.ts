import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The path of one of the package's own files. Inside a user's bundle it leads nowhere, and CommonJS has no
 * `import.meta`. It avoids `new URL(…, import.meta.url)`, which bundlers take for an order to copy the file.
 */
export function packagePath(file: string): string {
  const here = import.meta.url as string | undefined;
  return join(here?.startsWith('file:') ? fileURLToPath(here) : '/', '../../..', file);
}

/** The library's build defines it, so that a user's bundle holds these files. */
declare const EMBEDDED_JSON: string | undefined;

/** A file of features/ or data/languages/, parsed. */
export function packageJson(file: string): unknown {
  if (typeof EMBEDDED_JSON === 'string') return (JSON.parse(EMBEDDED_JSON) as Record<string, unknown>)[file];
  return JSON.parse(readFileSync(packagePath(file), 'utf8'));
}
