// The playground's page does all the work, so its server only hands out files.
import { readFile } from 'node:fs/promises';
import { modelPath } from '../formats/model.js';
import { READY_MODELS } from '../loading/load.js';
import { Segmenter } from '../segment/segmenter.js';
import { UsageError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import { filesOfPage, serveLocally } from './server.js';

export interface PlaygroundOptions {
  /** By the names to show. The page opens the first two, and offers the ready models too. */
  readonly models?: Readonly<Record<string, Segmenter>>;
  /** By default 8080 if it is free, and else any that is. */
  readonly port?: number;
}

export interface Playground {
  readonly url: string;
  close(): Promise<void>;
}

/** Serves the playground on 127.0.0.1 until it is closed. */
export async function servePlayground(options: PlaygroundOptions = {}): Promise<Playground> {
  checkOptions('servePlayground', options, ['models', 'port']);
  const { models = {}, port } = options;
  const named = Object.entries(models);
  if (!named.every(([, model]) => model instanceof Segmenter)) {
    throw new UsageError('`models` must give each name a model, as load and train return them');
  }
  const files = await filesOfPage('site');
  for (const name of READY_MODELS) files.set(`/models/${name}.kireme`, () => readFile(modelPath(name)));
  const given = named.map(([name], index) => ({ name, url: `models/${index + 1}.kireme` }));
  given.forEach(({ url }, index) => files.set(`/${url}`, () => named[index][1].toBytes()));
  files.set('/models.json', () => Promise.resolve(JSON.stringify(given)));
  return serveLocally({ files, port });
}
