import type * as v from 'valibot';
import { NetworkError, SimulationError } from './errors.js';
import { parseExactly } from './exact-json.js';
import { checkHttpOptions, type HttpOptions } from './http-options.js';
import { retryDelay, sleep } from './retry.js';
import { faultIn } from './schema.js';
import { quote } from './text.js';

export type { HttpOptions };

const DEFAULT_TIMEOUT_MS = 120_000;
const DEFAULT_RETRIES = 3;
/** A timer that is set for longer fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The server has said that it did nothing. */
const REFUSED = [409, 429];
/** These may pass, but the server may have acted. */
const TRANSIENT = [408, 500, 502, 503, 504];

export interface JsonRequest {
  /** Starts the message of any error. */
  readonly operation: string;
  readonly url: string;
  /** By default POST if there is a body, and otherwise GET. */
  readonly method?: 'DELETE';
  readonly body?: unknown;
  /** JSON by default. */
  readonly accept?: string;
  /** Sending it twice does no harm. By default, only a request with no body is taken to be so. */
  readonly repeatable?: boolean;
  readonly reply: v.GenericSchema;
}

interface Reply {
  readonly response: Response;
  readonly text: string;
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

function initOf(
  { method, body, accept = 'application/json' }: JsonRequest,
  extra: HttpOptions['headers'] = {},
): RequestInit {
  const own = {
    ...(body !== undefined && { 'Content-Type': 'application/json' }),
    Accept: accept,
  };
  const given = Object.keys(extra).map((name) => name.toLowerCase());
  const kept = Object.entries(own).filter(([name]) => !given.includes(name.toLowerCase()));
  return {
    method: method ?? (body === undefined ? 'GET' : 'POST'),
    headers: { ...Object.fromEntries(kept), ...extra },
    body: JSON.stringify(body),
    // A redirect would carry the caller's keys to another host.
    redirect: given.length > 0 ? 'manual' : 'follow',
  };
}

/** Ends when `signal` aborts, even with a custom `fetch` that ignores it. */
export function exchange(
  send: typeof fetch,
  url: string,
  init: RequestInit,
  signal: AbortSignal,
): Promise<Reply> {
  const receive = async (): Promise<Reply> => {
    signal.throwIfAborted();
    const response = await send(url, { ...init, signal });
    return { response, text: await response.text() };
  };
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason), { once: true });
    receive().then(resolve, reject);
  });
}

/** One try, which the caller's signal or the call's deadline cuts short. */
async function attempt(
  { operation, url }: JsonRequest,
  init: RequestInit,
  { fetch: send = fetch, signal, timeoutMs = DEFAULT_TIMEOUT_MS }: HttpOptions,
  deadline: number,
): Promise<Reply | NetworkError> {
  signal?.throwIfAborted();
  const controller = new AbortController();
  const cancel = (): void => controller.abort(signal?.reason);
  const timer = setTimeout(
    () => controller.abort(new DOMException(`timeout after ${timeoutMs} ms`, 'TimeoutError')),
    Math.min(deadline - Date.now(), LONGEST_TIMER_MS),
  );
  signal?.addEventListener('abort', cancel);
  try {
    return await exchange(send, url, init, controller.signal);
  } catch (error) {
    signal?.throwIfAborted();
    return new NetworkError(operation, url, error);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', cancel);
  }
}

function checkedJson<T>({ operation, url, reply }: JsonRequest, { response, text }: Reply): T {
  const refuse = (reason: string): never => {
    throw new SimulationError(operation, response.status, reason);
  };
  if (response.type === 'opaqueredirect' || (response.status >= 300 && response.status < 400))
    refuse(`${url} redirects elsewhere: pass the final URL as the endpoint`);
  if (!response.ok) refuse(text || response.statusText);
  let json: unknown;
  try {
    json = parseExactly(text);
  } catch {
    refuse(`the reply from ${url} is not JSON: ${quote(text)}`);
  }
  const fault = faultIn(reply, json);
  return fault ? refuse(`unexpected reply from ${url}: ${fault}`) : (json as T);
}

export async function requestJson<T>(request: JsonRequest, options: HttpOptions): Promise<T> {
  checkHttpOptions(options);
  const { retries = DEFAULT_RETRIES, timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  const { repeatable = request.body === undefined } = request;
  const init = initOf(request, options.headers);
  const deadline = Date.now() + timeoutMs;
  for (let retry = 0; ; retry++) {
    const outcome = await attempt(request, init, options, deadline);
    const response = outcome instanceof NetworkError ? undefined : outcome.response;
    const mayRetry = response
      ? REFUSED.includes(response.status) || (repeatable && TRANSIENT.includes(response.status))
      : repeatable;
    const delay = mayRetry ? retryDelay(retry, response?.headers.get('Retry-After')) : 0;
    if (mayRetry && retry < retries && Date.now() + delay < deadline)
      await sleep(Math.min(delay, LONGEST_TIMER_MS), options.signal);
    else if (outcome instanceof NetworkError) throw outcome;
    else return checkedJson(request, outcome);
  }
}
