// Calls the workbench's server.
import { CONFLICT, decode, encode, TOKEN_HEADER, type About, type Answer, type Calls } from '../../protocol.js';
import type { Status } from '../../../annotation/workbench/workbench.js';

/** The sentence has changed on disk since the page showed it. */
export class Conflict extends Error {}
export class Unreachable extends Error {}

let token = '';
/** The corpus that the page was opened on. */
let fullPath: string | undefined;

function send(body: string, withToken: string): Promise<Response> {
  return fetch('api', { method: 'POST', headers: { [TOKEN_HEADER]: withToken }, body });
}

/** A server that was started again has a new token. The page goes on with it only if the corpus is the same. */
async function post(body: string): Promise<Response> {
  const response = token === '' ? undefined : await send(body, token);
  if (response && response.status !== 403) return response;
  const fresh = (await (await fetch('token.json')).json()) as string;
  const { result: about } = (await (await send(encode(['about']), fresh)).json()) as Answer<About>;
  if (about.fullPath !== (fullPath ??= about.fullPath)) {
    return new Response(`This address now serves another corpus, ${about.corpus}. Reload the page to work on it.`, {
      status: 403,
    });
  }
  return send(body, (token = fresh));
}

export function connect(onStatus: (status: Status) => void) {
  return async function call<Name extends keyof Calls>(
    name: Name,
    ...given: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    const response = await post(encode([name, ...given])).catch(() => {
      throw new Unreachable(
        'The workbench has stopped. All that you accepted is saved. Run its command again, and this page will go on.',
      );
    });
    const body = await response.text();
    if (!response.ok) throw response.status === CONFLICT ? new Conflict(body) : new Error(body);
    const { result, status } = decode(body) as Answer<Awaited<ReturnType<Calls[Name]>>>;
    onStatus(status);
    return result;
  };
}
