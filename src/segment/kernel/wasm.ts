/** Opens WebAssembly kernels where they can run. Each has a twin in JavaScript for everywhere else. */
import { KiremeError } from '../../support/errors.js';

export interface WasmModule {
  readonly base64: string;
  /** `null` once it is known not to compile. */
  compiled?: WebAssembly.Module | null;
}

export function wasmModule(base64: string): WasmModule {
  return { base64 };
}

export const PAGE = 65536;

/**
 * Ask for all that will usually be needed, since a page costs nothing until it is touched. Growing a memory detaches
 * its buffer, and from then on V8 checks for that at each use of any typed array in the process.
 */
export function newMemory(bytes: number): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE) });
}

/** An engine reserves about 10 GB of addresses for each memory, and the rest of the process needs some too. */
let mostLive = 256;
let live = 0;
let registry: FinalizationRegistry<undefined> | undefined;

/** Gives `undefined` where WebAssembly is missing, forbidden, without SIMD, or cannot get its memory. */
export function openWasm<Host extends object>(
  module: WasmModule,
  open: (compiled: WebAssembly.Module) => Host,
): Host | undefined {
  if (module.compiled === null || live >= mostLive) return undefined;
  try {
    module.compiled ??= new WebAssembly.Module(Uint8Array.from(atob(module.base64), (byte) => byte.charCodeAt(0)));
    const host = open(module.compiled);
    (registry ??= new FinalizationRegistry(() => live--)).register(host, undefined);
    live++;
    return host;
  } catch (error) {
    if (error instanceof KiremeError) throw error;
    // A failed allocation costs several collections of garbage, so none is tried until a kernel has gone.
    if (module.compiled) mostLive = live;
    else module.compiled = null;
    return undefined;
  }
}
