// Serves a page to this machine alone, and keeps the pages of other sites from using it.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readdir, readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { errorCode } from '../formats/file-errors.js';
import { packagePath } from '../platform/package.js';
import { KiremeError } from '../support/errors.js';
import { TOKEN_HEADER } from './protocol.js';

/** A request's path is only ever a key of this map, and never becomes a file's name. */
export type Files = Map<string, () => Promise<Uint8Array | string>>;
export type Reply = readonly [status: number, body: Uint8Array | string, type?: string];

export interface Site {
  readonly files: Files;
  /** Answers a POST to `/api`. Only a page that has read the token from `/token.json` can send one. */
  readonly api?: (body: string) => Promise<Reply>;
  readonly port?: number;
}

const ADDRESS = '127.0.0.1';
const USUAL_PORT = 8080;
const LARGEST_REQUEST = 32 * 2 ** 20;
/** Any port will do, since the user may have forwarded one. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const TYPES = new Map([
  ['', 'text/html; charset=utf-8'],
  ['.html', 'text/html; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.json', 'application/json'],
]);
const HEADERS = {
  allow: 'GET, HEAD',
  'cache-control': 'no-store',
  'content-security-policy': "frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

/** The built files of a page, from its folder in dist/. */
export async function filesOfPage(folder: string): Promise<Files> {
  const path = (name: string): string => packagePath(`dist/${folder}/${name}`);
  const names = await readdir(path('')).catch(() => {
    throw new KiremeError("the page's files are missing; it needs the installed package, not a bundle of it");
  });
  const files: Files = new Map(names.map((name) => [`/${name}`, () => readFile(path(name))]));
  return files.set('/', () => readFile(path('index.html')));
}

/**
 * Any site that the user visits can send requests here. If it has pointed its own name at this machine, the Host header
 * shows that. Otherwise the browser's Origin and Sec-Fetch-Site headers do. A link to the page itself is harmless.
 */
function isForeign({ headers, url, method }: IncomingMessage): boolean {
  const { host = '', origin, 'sec-fetch-site': site = 'none', 'sec-fetch-dest': destination } = headers;
  if (!LOCAL_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`)) return true;
  const isLink = method === 'GET' && destination === 'document' && url === '/';
  return site !== 'none' && site !== 'same-origin' && !isLink;
}

async function answer({ files, api }: Site, token: string, request: IncomingMessage): Promise<Reply> {
  if (isForeign(request)) return [403, 'Kireme answers only its own page, on this machine.\n'];
  const [path] = (request.url ?? '').split('?');
  if (api && request.method === 'POST' && path === '/api') {
    if (request.headers[TOKEN_HEADER] !== token) return [403, "The request lacks the page's token.\n"];
    if (!(Number(request.headers['content-length']) <= LARGEST_REQUEST)) return [413, 'The request is too large.\n'];
    const chunks: Buffer[] = [];
    for await (const chunk of request) chunks.push(chunk as Buffer);
    return api(Buffer.concat(chunks).toString());
  }
  if (request.method !== 'GET' && request.method !== 'HEAD') return [405, 'This address only serves files.\n'];
  const body = await files
    .get(path)?.()
    .catch(() => undefined);
  return body === undefined
    ? [404, 'Not found.\n']
    : [200, body, TYPES.get(extname(path)) ?? 'application/octet-stream'];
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

export async function serveLocally(site: Site): Promise<{ url: string; close(): Promise<void> }> {
  const token = randomUUID();
  if (site.api) site.files.set('/token.json', () => Promise.resolve(JSON.stringify(token)));
  const server = createServer((request, response) => {
    answer(site, token, request).then(
      ([status, body, type = 'text/plain; charset=utf-8']) =>
        response.writeHead(status, { ...HEADERS, 'content-type': type }).end(body),
      // Only a request that the browser broke off gets here.
      () => response.destroy(),
    );
  });
  await listen(server, site.port);
  return {
    url: `http://${ADDRESS}:${(server.address() as AddressInfo).port}/`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
