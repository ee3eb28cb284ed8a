// What the workbench's page and its server say to each other. A request is the name of a call and its arguments.
import type { Status, Workbench } from '../annotation/workbench/workbench.js';
import { isRecord } from '../support/options.js';

export const TOKEN_HEADER = 'kireme-token';
export const CONFLICT = 409;

/** What stays the same throughout a sitting. */
export interface About {
  readonly corpus: string;
  readonly fullPath: string;
  /** Absent when a corpus is only being checked. */
  readonly model?: { readonly path: string; readonly rebuild: string; readonly label?: string };
  readonly language?: string;
}

type Shared =
  'next' | 'entry' | 'accept' | 'remove' | 'skip' | 'unskip' | 'advise' | 'precedents' | 'check' | 'setOrder';
export type Calls = Pick<Workbench, Shared> & { about(): About };

export interface Answer<Result> {
  readonly result: Result;
  readonly status: Status;
}

/** JSON has no typed arrays, so a sentence's marks travel as digits under this key. */
const MARKS = 'kireme:marks';

export function encode(message: unknown): string {
  return JSON.stringify(message, (_key, value: unknown) =>
    value instanceof Uint8Array ? { [MARKS]: value.join('') } : value,
  );
}

export function decode(json: string): unknown {
  return JSON.parse(json, (_key, value: unknown) =>
    isRecord(value) && typeof value[MARKS] === 'string' ? Uint8Array.from(value[MARKS], Number) : value,
  );
}
