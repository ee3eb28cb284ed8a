// Calls the workbench's server.
import { CONFLICT, decode, encode, TOKEN_HEADER, type Answer, type Calls } from '../../protocol.js';
import type { Status } from '../../../annotation/workbench/workbench.js';

/** The sentence has changed on disk since the page showed it. */
export class Conflict extends Error {}
export class Unreachable extends Error {}

let token = '';

async function post(body: string): Promise<Response> {
  const send = (): Promise<Response> => fetch('api', { method: 'POST', headers: { [TOKEN_HEADER]: token }, body });
  const response = token === '' ? undefined : await send();
  if (response && response.status !== 403) return response;
  // A server that was started again has a new token, and the page goes on with that one.
  token = (await (await fetch('token.json')).json()) as string;
  return send();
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
