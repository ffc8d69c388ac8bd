import { isInteger, isSafeNumber, parse } from 'lossless-json';
import type * as v from 'valibot';
import { NetworkError, SimulationError } from './errors.js';
import { faultIn } from './schema.js';
import { quote } from './text.js';

const DEFAULT_TIMEOUT_MS = 120_000;

export interface HttpOptions {
  /** Used in place of the global `fetch`. */
  fetch?: typeof fetch;
  /** How long to wait for each reply. Two minutes by default. */
  timeoutMs?: number;
}

export interface JsonRequest {
  /** Starts the message of any error. */
  readonly operation: string;
  readonly url: string;
  /** Makes the request a POST. */
  readonly body?: unknown;
  readonly reply: v.GenericSchema;
}

/** Checks a base URL, and drops its final slash. */
export function baseUrl(url: string, field: string): string {
  const parsed = typeof url === 'string' && URL.canParse(url) ? new URL(url) : undefined;
  if (parsed && (parsed.username || parsed.password))
    throw new TypeError(`${field}: a URL cannot hold credentials`);
  if (parsed && /^https?:$/.test(parsed.protocol) && !/[?#]/.test(url))
    return url.replace(/\/+$/, '');
  throw new TypeError(`${field}: expected an http or https URL with no query, got ${quote(url)}`);
}

/** Integers too large for a number stay as text. */
function parseExactly(json: string): unknown {
  if (!/\d{16}/.test(json)) return JSON.parse(json);
  return parse(json, null, (digits) =>
    isInteger(digits) && !isSafeNumber(digits) ? digits : Number(digits),
  );
}

export async function requestJson<T>(
  { operation, url, body, reply }: JsonRequest,
  options: HttpOptions,
): Promise<T> {
  const { fetch: send = fetch, timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  const accept = { Accept: 'application/json' };
  const init: RequestInit =
    body === undefined
      ? { method: 'GET', headers: accept }
      : {
          method: 'POST',
          headers: { 'Content-Type': 'application/json', ...accept },
          body: JSON.stringify(body),
        };
  let response: Response;
  let text: string;
  try {
    response = await send(url, { ...init, signal: AbortSignal.timeout(timeoutMs) });
    text = await response.text();
  } catch (error) {
    throw new NetworkError(operation, url, error);
  }
  if (!response.ok) throw new SimulationError(operation, response.status, text);

  let json: unknown;
  try {
    json = parseExactly(text);
  } catch {
    throw new SimulationError(
      operation,
      response.status,
      `the reply from ${url} is not JSON: ${quote(text)}`,
    );
  }
  const fault = faultIn(reply, json);
  if (fault)
    throw new SimulationError(operation, response.status, `unexpected reply from ${url}: ${fault}`);
  return json as T;
}
