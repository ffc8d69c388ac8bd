import { isRecord } from './schema.js';
import { quote } from './text.js';

export interface HttpOptions {
  /** Used in place of the global `fetch`. */
  fetch?: typeof fetch;
  /** Sent to the simulation server, and to no other host. */
  headers?: Readonly<Record<string, string>>;
  /** Time allowed for each request, with its retries. Two minutes by default. */
  timeoutMs?: number;
  /** How many times to try again, when that is safe. 3 by default. */
  retries?: number;
  /** Stops the call, which rejects with the signal's reason. */
  signal?: AbortSignal;
}

function checkHeaders(headers: unknown): void {
  if (!isRecord(headers))
    throw new TypeError('headers: expected a plain object of names and values');
  for (const [name, value] of Object.entries(headers)) {
    // The value may be a key, so it is never shown.
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || typeof value !== 'string' || /[^\t -~]/.test(value))
      throw new TypeError(`headers: ${quote(name)} must be a header's name, with ASCII text`);
  }
}

export function checkHttpOptions(options: HttpOptions): void {
  const expect = (name: keyof HttpOptions, isValid: boolean, expected: string): void => {
    if (options[name] !== undefined && !isValid)
      throw new TypeError(`${name}: expected ${expected}, got ${quote(options[name])}`);
  };
  const { timeoutMs, retries = 0, headers = {} } = options;
  expect('fetch', typeof options.fetch === 'function', 'a function');
  expect('timeoutMs', typeof timeoutMs === 'number' && timeoutMs > 0, 'a number above 0');
  expect('retries', Number.isInteger(retries) && retries >= 0, 'a whole number');
  expect('signal', typeof options.signal?.throwIfAborted === 'function', 'an AbortSignal');
  checkHeaders(headers);
}

/** A backend's options, with those of one call on top. Either signal stops the call. */
export function mergeHttpOptions(base: HttpOptions, call: HttpOptions): HttpOptions {
  checkHttpOptions(call);
  const headers = [...Object.entries(base.headers ?? {}), ...Object.entries(call.headers ?? {})];
  return {
    fetch: call.fetch ?? base.fetch,
    headers: Object.fromEntries(headers.map(([name, value]) => [name.toLowerCase(), value])),
    timeoutMs: call.timeoutMs ?? base.timeoutMs,
    retries: call.retries ?? base.retries,
    signal:
      base.signal && call.signal
        ? AbortSignal.any([base.signal, call.signal])
        : (call.signal ?? base.signal),
  };
}
