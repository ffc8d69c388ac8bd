import type { NodeClient } from './client.js';
import type { DiskCache } from './disk-cache.js';
import { ForkError } from './error.js';
import type { Query } from './queries.js';

/** Past this many wrong turns, running on is more likely to waste requests than to save time. */
const MAX_GUESSES = 200;
const ENTRY_BYTES = 300;
/** Parsed replies take more room than their text. */
const BYTES_PER_CHARACTER = 3;

/** Stops work that cannot go on. Not an `Error`, since those are slow to make. */
const STOP = Symbol('something has not been fetched');

/** One call of `settle`. */
export interface Scope {
  /** Nothing more should be fetched ahead for it. */
  isOver: boolean;
}

/** One run of one piece of work. */
interface Attempt {
  readonly wanted: Set<Promise<unknown>>;
  /** Called if it misses anything. */
  readonly onMiss: ((scope: Scope) => void)[];
}

/** What a node has said about one block. Synchronous work reads it, and is repeated after a miss. */
export class Ledger {
  estimatedBytes = 0;
  private readonly known = new Map<string, unknown>();
  private underWay = new Map<string, Promise<unknown>>();
  private attempt: Attempt | undefined;
  private users = 0;
  private cancel = new AbortController();

  constructor(
    private readonly client: NodeClient,
    private readonly cache?: DiskCache,
  ) {}

  private learn<T>(query: Query<T>, text: string | undefined): T {
    const value = query.read(text);
    this.known.set(query.path, value);
    this.estimatedBytes += ENTRY_BYTES + (text?.length ?? 0) * BYTES_PER_CHARACTER;
    return value;
  }

  private has(query: Query<unknown>): boolean {
    if (this.known.has(query.path)) return true;
    const stored = this.cache?.get(query.path);
    if (stored === undefined) return false;
    try {
      this.learn(query, stored ?? undefined);
      return true;
    } catch {
      return false;
    }
  }

  async fetch<T>(query: Query<T>): Promise<T> {
    const { path } = query;
    const { underWay } = this;
    if (!underWay.has(path) && this.has(query)) return this.known.get(path) as T;
    const reply = underWay.get(path) ?? this.download(query).finally(() => underWay.delete(path));
    underWay.set(path, reply);
    return reply as Promise<T>;
  }

  private async download<T>(query: Query<T>): Promise<T> {
    const text = await this.client.get(query.path, query.absent, this.cancel.signal);
    let value: T;
    try {
      value = this.learn(query, text);
    } catch (error) {
      const reason = this.client.withoutSecrets(
        error instanceof Error ? error.message : `${error}`,
      );
      throw this.unexpected(query.path, reason);
    }
    this.cache?.set(query.path, text ?? null);
    return value;
  }

  unexpected(path: string, reason: string): ForkError {
    return new ForkError(this.client.settings.url + path, `unexpected reply: ${reason}`, 200);
  }

  /** Whether the answer is here. If not it is sent for, and the running work will be repeated. */
  want(query: Query<unknown>): boolean {
    if (!this.underWay.has(query.path) && this.has(query)) return true;
    if (!this.attempt) throw new Error(`${query.path} was read outside a step`);
    const reply = this.fetch(query);
    // The first failure is reported, and the rest must not count as unhandled.
    reply.catch(() => {});
    this.attempt.wanted.add(reply);
    return false;
  }

  need<T>(query: Query<T>): T {
    if (!this.want(query)) throw STOP;
    return this.known.get(query.path) as T;
  }

  /** On a miss the work runs on with a guess, to find what else it will need. */
  guess<T>(query: Query<T>, guess: () => T): T {
    if (this.want(query)) return this.known.get(query.path) as T;
    if (this.misses > MAX_GUESSES) throw STOP;
    return guess();
  }

  get misses(): number {
    return this.attempt?.wanted.size ?? 0;
  }

  expectSettled(): void {
    if (this.misses > 0) throw STOP;
  }

  /** Nothing is fetched ahead for work that has all it needs, so a cached run makes no request. */
  onMiss(action: (scope: Scope) => void): void {
    this.attempt?.onMiss.push(action);
  }

  private tryOnce<T>(
    work: () => T,
    waits: Promise<unknown>[],
    scope: Scope,
  ): { result: T } | undefined {
    const attempt: Attempt = { wanted: new Set(), onMiss: [] };
    this.attempt = attempt;
    try {
      const result = work();
      if (attempt.wanted.size === 0) return { result };
    } catch (error) {
      if (attempt.wanted.size === 0) throw error;
    } finally {
      this.attempt = undefined;
    }
    for (const reply of attempt.wanted) waits.push(reply);
    for (const action of attempt.onMiss) action(scope);
    return undefined;
  }

  async settle<T>(works: readonly (() => T)[]): Promise<T[]> {
    const results = new Array<T>(works.length);
    let unfinished = [...works.keys()];
    const scope = { isOver: false };
    this.users++;
    try {
      while (unfinished.length > 0) {
        const waits: Promise<unknown>[] = [];
        unfinished = unfinished.filter((index) => {
          const outcome = this.tryOnce(works[index], waits, scope);
          if (outcome) results[index] = outcome.result;
          return !outcome;
        });
        if (waits.length > 0) await Promise.all(waits);
      }
      return results;
    } finally {
      scope.isOver = true;
      // Requests that were made ahead, and that nobody waits for, must not keep a process alive.
      if (--this.users === 0 && this.underWay.size > 0) {
        this.cancel.abort();
        this.cancel = new AbortController();
        this.underWay = new Map();
      }
    }
  }
}
