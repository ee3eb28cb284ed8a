// Serves the playground to this machine alone. The page does all the work, so the server only ever hands out files.
import { once } from 'node:events';
import { readdir, readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { errorCode } from '../formats/file-errors.js';
import { modelPath } from '../formats/model.js';
import { READY_MODELS } from '../loading/load.js';
import { packagePath } from '../platform/package.js';
import { Segmenter } from '../segment/segmenter.js';
import { KiremeError, UsageError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';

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

/** A request's path is only ever a key of this, and never becomes a file's name. */
type Routes = Map<string, () => Promise<Uint8Array | string>>;

const ADDRESS = '127.0.0.1';
const USUAL_PORT = 8080;
const SITE = 'dist/site';
/** With any port, since one may be forwarded. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const TYPES = new Map([
  ['', 'text/html; charset=utf-8'],
  ['.html', 'text/html; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.json', 'application/json'],
]);
const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

async function routesOf(models: readonly (readonly [string, Segmenter])[]): Promise<Routes> {
  const routes: Routes = new Map();
  const files = await readdir(packagePath(SITE)).catch(() => {
    throw new KiremeError("the playground's files are missing; it needs the installed package, not a bundle of it");
  });
  for (const file of files) routes.set(`/${file}`, () => readFile(packagePath(`${SITE}/${file}`)));
  routes.set('/', () => readFile(packagePath(`${SITE}/index.html`)));
  for (const name of READY_MODELS) routes.set(`/models/${name}.kireme`, () => readFile(modelPath(name)));
  const given = models.map(([name], index) => ({ name, url: `models/${index + 1}.kireme` }));
  given.forEach(({ url }, index) => routes.set(`/${url}`, () => models[index][1].toBytes()));
  routes.set('/models.json', () => Promise.resolve(JSON.stringify(given)));
  return routes;
}

/**
 * A user's model holds the words of their text, and any site that they visit can send requests here. One whose own
 * name was pointed at this machine gives itself away by its Host, and any other by the browser's headers.
 */
function isForeign({ headers, url }: IncomingMessage): boolean {
  const { host = '', origin, 'sec-fetch-site': site = 'none', 'sec-fetch-dest': destination } = headers;
  if (!LOCAL_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`)) return true;
  const isLink = destination === 'document' && url === '/';
  return site !== 'none' && site !== 'same-origin' && !isLink;
}

async function answer(routes: Routes, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const send = (status: number, body: Uint8Array | string, type = 'text/plain'): void =>
    void response.writeHead(status, { ...HEADERS, allow: 'GET, HEAD', 'content-type': type }).end(body);
  if (isForeign(request)) return send(403, 'The playground answers only its own page, on this machine.\n');
  if (request.method !== 'GET' && request.method !== 'HEAD') return send(405, 'The playground only serves files.\n');
  const [path] = (request.url ?? '').split('?');
  const body = await routes
    .get(path)?.()
    .catch(() => undefined);
  if (body === undefined) return send(404, 'Not found.\n');
  send(200, body, TYPES.get(extname(path)) ?? 'application/octet-stream');
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, ADDRESS), 'listening');
  } catch (error) {
    if (port === undefined) return listen(server, 0);
    const cause = errorCode(error) === 'EADDRINUSE' ? 'it is in use' : (error as Error).message;
    throw new KiremeError(`cannot listen on port ${port}: ${cause}; choose another \`port\``);
  }
}

/** Serves the playground on 127.0.0.1 until it is closed. */
export async function servePlayground(options: PlaygroundOptions = {}): Promise<Playground> {
  checkOptions('servePlayground', options, ['models', 'port']);
  const { models = {}, port } = options;
  const named = Object.entries(models);
  if (!named.every(([, model]) => model instanceof Segmenter)) {
    throw new UsageError('`models` must give each name a model, as load and train return them');
  }
  const routes = await routesOf(named);
  const server = createServer((request, response) => void answer(routes, request, response));
  await listen(server, port);
  return {
    url: `http://${ADDRESS}:${(server.address() as AddressInfo).port}/`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
