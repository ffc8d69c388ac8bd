import pLimit, { type LimitFunction } from 'p-limit';
import { rootCause } from '../../api/errors.js';
import { exchange } from '../../api/http.js';
import { retryDelay, sleep } from '../../api/retry.js';
import { quote } from '../../api/text.js';
import { ForkError } from './error.js';
import type { ForkSettings } from './options.js';

const LONGEST_WAIT_MS = 120_000;
const SHORTEST_SECRET = 6;

interface Reply {
  readonly status: number;
  readonly text: string;
  readonly retryAfter: string | null;
}

/** Asks a node for things, a few at a time, and asks again when that may help. */
export class NodeClient {
  private readonly limit: LimitFunction;
  private readonly progress = { done: 0, pending: 0 };
  /** One 429 holds back every request. */
  private resumeAt = 0;

  constructor(readonly settings: ForkSettings) {
    this.limit = pLimit(settings.concurrency);
  }

  /** The reply's text, or undefined for a 404 whose body matches `absent`. */
  async get(path: string, absent?: RegExp, cancel?: AbortSignal): Promise<string | undefined> {
    const stop = AbortSignal.any([this.settings.signal ?? [], cancel ?? []].flat());
    this.report(0, 1);
    try {
      return await this.limit(() => this.persist(this.settings.url + path, absent, stop));
    } finally {
      this.report(1, -1);
    }
  }

  private report(done: number, pending: number): void {
    this.progress.done += done;
    this.progress.pending += pending;
    this.settings.onProgress?.({ ...this.progress });
  }

  private async persist(
    url: string,
    absent: RegExp | undefined,
    stop: AbortSignal,
  ): Promise<string | undefined> {
    for (let retry = 0; ; retry++) {
      if (this.resumeAt > Date.now()) await sleep(this.resumeAt - Date.now(), stop);
      stop.throwIfAborted();
      let reply: Reply | undefined;
      let cause: unknown;
      try {
        reply = await this.send(url, stop);
      } catch (error) {
        stop.throwIfAborted();
        cause = error;
      }
      if (reply?.status === 200) return reply.text;
      if (reply?.status === 404 && absent?.test(reply.text.trim())) return undefined;
      const mayPass = !reply || reply.status === 429 || reply.status >= 500;
      const delay = retryDelay(retry, reply?.retryAfter);
      if (!mayPass || retry >= this.settings.retries || delay > LONGEST_WAIT_MS)
        throw this.failure(url, retry + 1, reply, cause);
      if (reply?.status === 429) this.resumeAt = Math.max(this.resumeAt, Date.now() + delay);
      await sleep(delay, stop);
    }
  }

  private async send(url: string, stop: AbortSignal): Promise<Reply> {
    const { fetch: send = fetch, headers, timeoutMs } = this.settings;
    const clock = new AbortController();
    const timer = setTimeout(
      () => clock.abort(new Error(`timed out after ${timeoutMs} ms`)),
      timeoutMs,
    );
    try {
      const init: RequestInit = {
        method: 'GET',
        headers: { Accept: 'application/json', ...headers },
        // A redirect would carry the API key to another host.
        redirect: 'manual',
      };
      const { response, text } = await exchange(
        send,
        url,
        init,
        AbortSignal.any([stop, clock.signal]),
      );
      return { status: response.status, text, retryAfter: response.headers.get('retry-after') };
    } finally {
      clearTimeout(timer);
    }
  }

  /** A server may repeat a request's headers in its reply. */
  withoutSecrets(text: string): string {
    return Object.values(this.settings.headers)
      .filter((value) => value.length >= SHORTEST_SECRET)
      .reduce((rest, secret) => rest.replaceAll(secret, '[hidden]'), text);
  }

  private failure(url: string, tries: number, reply: Reply | undefined, cause: unknown): ForkError {
    const what = reply
      ? `HTTP ${reply.status} ${quote(this.withoutSecrets(reply.text))}`
      : `no reply: ${this.withoutSecrets(rootCause(cause))}`;
    const advice = reply?.status === 429 ? '. An apiKey may raise the rate limit' : '';
    const reason = `${what}${tries > 1 ? `, after ${tries} tries` : ''}${advice}`;
    return new ForkError(url, reason, reply?.status, cause);
  }
}
