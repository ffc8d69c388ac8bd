import * as v from 'valibot';
import { HIRO_APIS } from '../../api/constants.js';
import { baseUrl } from '../../api/http.js';
import { HASH_PATTERN, isRecord, numberFrom } from '../../api/schema.js';

const DEFAULTS = { timeoutMs: 30_000, retries: 5, concurrency: 12 } as const;
const DEFAULT_CACHE = '.stacksim/cache';

export interface ForkProgress {
  /** Requests that have ended since the backend was made. */
  done: number;
  /** Requests that are under way or waiting. */
  pending: number;
}

export interface ForkOptions {
  /** Run on the state of a live chain: `'mainnet'`, `'testnet'`, or the URL of a node. */
  fork?: 'mainnet' | 'testnet' | (string & {});
  /** The block to build on. Without one, each session starts at the tip. */
  blockHeight?: number;
  /** The same, by the block's hash or its index block hash. */
  blockHash?: string;
  /** Sent as `x-api-key`. For Hiro's hosts alone, the default is `HIRO_API_KEY`. */
  apiKey?: string;
  /** Sent with every request to the node. */
  headers?: Readonly<Record<string, string>>;
  /** Used in place of the global `fetch`. */
  fetch?: typeof fetch;
  /** Stops every request to the node, now and later. */
  signal?: AbortSignal;
  /** How long to wait for each reply. 30 seconds by default. */
  timeoutMs?: number;
  /** How often a request is repeated after a 429, a 5xx or no reply. 5 by default. */
  retries?: number;
  /** Requests at a time. 12 by default. */
  concurrency?: number;
  /** In Node, the folder that keeps replies, or `false` for none. `.stacksim/cache` by default. */
  cache?: boolean | string;
  onProgress?: (progress: ForkProgress) => void;
}

export interface ForkSettings
  extends Pick<ForkOptions, 'blockHeight' | 'blockHash' | 'fetch' | 'signal' | 'onProgress'>,
    Required<Pick<ForkOptions, 'headers' | keyof typeof DEFAULTS>> {
  readonly url: string;
  readonly cacheFolder: string | undefined;
}

const atLeast = (least: number): v.GenericSchema<number | undefined> =>
  v.optional(numberFrom(least, 2 ** 31 - 1));
// Its own message, so that a secret is never quoted.
const headerValue = v.custom<string>(
  (input) => typeof input === 'string' && /^[ -~]*$/.test(input),
  'expected printable ASCII text',
);

export const FORK_OPTIONS = {
  fork: v.optional(v.string()),
  blockHeight: atLeast(0),
  blockHash: v.optional(v.pipe(v.string(), v.regex(HASH_PATTERN, 'expected 32 bytes of hex'))),
  apiKey: v.optional(headerValue),
  headers: v.optional(
    v.pipe(
      v.custom<Record<string, string>>(isRecord, 'expected a plain object'),
      v.record(v.pipe(v.string(), v.regex(/^[\w-]+$/, 'not the name of a header')), headerValue),
    ),
  ),
  fetch: v.optional(v.function()),
  signal: v.optional(
    v.custom(
      (input) => typeof (input as AbortSignal)?.aborted === 'boolean',
      'expected an AbortSignal',
    ),
  ),
  timeoutMs: atLeast(1),
  retries: atLeast(0),
  concurrency: atLeast(1),
  cache: v.optional(v.union([v.boolean(), v.pipe(v.string(), v.nonEmpty('expected a folder'))])),
  onProgress: v.optional(v.function()),
};

const environment = (name: string): string | undefined =>
  globalThis.process?.env?.[name]?.trim() || undefined;

function hiroKeyFor(url: string): string | undefined {
  const { protocol, hostname } = new URL(url);
  const key = environment('HIRO_API_KEY');
  if (protocol !== 'https:' || !hostname.endsWith('.hiro.so') || key === undefined)
    return undefined;
  if (v.is(headerValue, key)) return key;
  throw new TypeError('embedded(): HIRO_API_KEY is not printable ASCII text');
}

export function forkSettingsFrom(fork: string, options: ForkOptions): ForkSettings {
  const url =
    fork === 'mainnet' || fork === 'testnet' ? HIRO_APIS[fork] : baseUrl(fork, 'embedded(): fork');
  const { blockHeight, blockHash, fetch, signal, onProgress, cache = true } = options;
  const key = options.apiKey ?? hiroKeyFor(url);
  return {
    url,
    blockHeight,
    blockHash,
    fetch,
    signal,
    onProgress,
    headers: { ...(key && { 'x-api-key': key }), ...options.headers },
    timeoutMs: options.timeoutMs ?? DEFAULTS.timeoutMs,
    retries: options.retries ?? DEFAULTS.retries,
    concurrency: options.concurrency ?? DEFAULTS.concurrency,
    cacheFolder:
      cache === true ? (environment('STACKSIM_CACHE') ?? DEFAULT_CACHE) : cache || undefined,
  };
}
