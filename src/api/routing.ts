import QuickLRU from 'quick-lru';
import type { Backend } from './backend.js';
import { HOSTED_SERVICES, type Network } from './constants.js';
import type { HttpOptions } from './http.js';
import { remote } from './remote.js';
import { quote } from './text.js';

/** Starts the id of every session of the embedded engine. */
export const EMBEDDED_ID_PREFIX = 'stacksim-';

/** Where a call runs. The first of `backend`, `stxerApi` and `network` that is given decides. */
export interface SimulationApiOptions extends HttpOptions {
  backend?: Backend;
  /** The URL of a server. */
  stxerApi?: string;
  /** Run on the hosted service for this network. */
  network?: Network;
}

/** Where a read runs: on a session's state if one is named, and otherwise on the chain's. */
export interface ReadOptions extends SimulationApiOptions {
  sessionId?: string;
}

/** The servers on which this process made sessions. Embedded sessions are known by their ids. */
const creators = new QuickLRU<string, Backend>({ maxSize: 100_000 });

export function rememberSession(id: string, backend: Backend): void {
  if (!backend.inProcess) creators.set(id, backend);
}

export function forgetSession(id: string): void {
  creators.delete(id);
}

/** Loaded on first use, so that a bundle which only talks to servers leaves the engine out. */
export async function emptyChain(): Promise<Backend> {
  // biome-ignore lint/style/noRestrictedImports: the default backend is the one way in
  const { embedded } = await import('../engine/index.js');
  return embedded();
}

export function hostedService(network: string = 'mainnet'): string {
  if (network === 'mainnet' || network === 'testnet') return HOSTED_SERVICES[network];
  throw new TypeError(
    `network: expected 'mainnet' or 'testnet', got ${quote(network)}; for another, pass an endpoint`,
  );
}

/** The backend outlives the call when it makes a session, so it does not keep the call's signal. */
export function serverAt(url: string, options: HttpOptions): Backend {
  return remote(url, { ...options, signal: undefined });
}

export function namedBackend(options: SimulationApiOptions): Backend | undefined {
  options.signal?.throwIfAborted?.();
  const { backend, stxerApi } = options;
  if (backend === undefined)
    return stxerApi === undefined ? undefined : serverAt(stxerApi, options);
  if (typeof backend?.submitSteps === 'function') return backend;
  throw new TypeError(
    `backend: expected the result of embedded() or remote(), got ${quote(backend)}`,
  );
}

/** For a call that is about the live chain unless the caller says otherwise. */
export function liveBackend(options: SimulationApiOptions): Backend {
  return namedBackend(options) ?? serverAt(hostedService(options.network), options);
}

export async function sessionBackend(id: string, options: SimulationApiOptions): Promise<Backend> {
  if (typeof id !== 'string') throw new TypeError(`expected a session id, got ${quote(id)}`);
  const known = namedBackend(options) ?? creators.get(id);
  return known ?? (id.startsWith(EMBEDDED_ID_PREFIX) ? emptyChain() : liveBackend(options));
}

export async function readBackend(options: ReadOptions): Promise<Backend> {
  const { sessionId } = options;
  return sessionId === undefined ? liveBackend(options) : sessionBackend(sessionId, options);
}
