// `npm run bench -- NAME [ARGUMENT...] [--set SETTING=NUMBER]...` runs bench/suites/NAME.ts.
import { readdirSync } from 'node:fs';
import { applySettings } from './settings.js';

const suites = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.ts$/, ''));
const [name, ...rest] = applySettings(process.argv.slice(2));
if (suites.includes(name)) {
  const suite = (await import(`./suites/${name}.ts`)) as { run(args: string[]): Promise<void> };
  await suite.run(rest);
} else {
  console.error(`usage: KIREME_CORPORA=FOLDER npm run bench -- ${suites.join('|')}`);
  process.exitCode = 2;
}
