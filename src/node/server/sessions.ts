import { randomBytes } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { quote } from '../../api/text.js';
import type { History, Opening, Task } from './messages.js';
import type { ServerSettings } from './options.js';
import type { Movable, Pool } from './pool.js';
import { outdated, Refusal } from './refusal.js';

const ENDED_IDS_KEPT = 100_000;
const SWEEP_MS = 10_000;

interface Session extends Movable {
  readonly history: History;
  steps: number;
  /** Its steps and their results. */
  bytes: number;
  /** Its steps alone, which is what this thread keeps. */
  storedBytes: number;
  usedAt: number;
  /** Requests that are running or waiting for their turn. */
  users: number;
  isSubmitting: boolean;
  turn: Promise<unknown>;
}

/** The open sessions: their ids, their limits and their records. */
export class Sessions {
  private readonly open = new Map<string, Session>();
  /** Why each ended. */
  private readonly ended = new LRUCache<string, string>({
    maxSize: ENDED_IDS_KEPT,
    sizeCalculation: () => 1,
  });
  private readonly sweeper = setInterval(() => this.sweep(), SWEEP_MS).unref();
  private creating = 0;
  private storedBytes = 0;

  constructor(
    private readonly pool: Pool,
    private readonly settings: ServerSettings,
  ) {}

  async create(body: string): Promise<string> {
    const { instance, limits } = this.settings;
    const isFull = (): boolean => this.open.size + this.creating >= limits.maxSessions;
    if (isFull()) this.sweep();
    if (isFull())
      throw new Refusal(
        429,
        `the server holds its limit of ${limits.maxSessions} sessions. Close those that you have finished with, or try later`,
      );
    const made: Movable = { history: undefined, home: undefined };
    this.creating++;
    try {
      const { opening } = await this.pool.run({ kind: 'create', body }, made);
      const id = (instance ? `${instance}-` : '') + randomBytes(16).toString('hex');
      this.open.set(id, {
        history: { opening: opening as Opening, submissions: [] },
        home: made.home,
        steps: 0,
        bytes: 0,
        storedBytes: 0,
        usedAt: performance.now(),
        users: 0,
        isSubmitting: false,
        turn: Promise.resolve(),
      });
      return id;
    } finally {
      this.creating--;
    }
  }

  /** All of the steps are applied, or if it throws, none. */
  async submit(id: string, body: string): Promise<string> {
    const session = this.find(id);
    const { maxStoredBytes } = this.settings.limits;
    if (session.isSubmitting)
      throw new Refusal(409, 'simulation_busy: the session is running other steps. Try again');
    if (this.storedBytes + body.length > maxStoredBytes)
      throw new Refusal(
        429,
        `the server's sessions hold their limit of ${maxStoredBytes} bytes. Try later`,
      );
    session.isSubmitting = true;
    try {
      return await this.inTurn(id, async () => {
        const task: Task = {
          kind: 'submit',
          body,
          stepsSoFar: session.steps,
          bytesSoFar: session.bytes,
        };
        const { body: reply, submission } = await this.pool.run(task, session);
        if (submission?.steps) {
          session.history.submissions.push({ body, ...submission });
          session.steps += submission.steps;
          session.bytes += body.length + reply.length;
          session.storedBytes += body.length;
          this.storedBytes += body.length;
        }
        return reply;
      });
    } finally {
      session.isSubmitting = false;
    }
  }

  query(id: string, task: Task): Promise<string> {
    return this.inTurn(id, async (session) => (await this.pool.run(task, session)).body);
  }

  /** Closing one twice does no harm. */
  async close(id: string): Promise<void> {
    const session = this.open.get(id);
    if (session) await this.queue(session, async () => this.end(id, 'the session was closed'));
  }

  stop(): void {
    clearInterval(this.sweeper);
  }

  private find(id: string): Session {
    this.expireIfIdle(id);
    const session = this.open.get(id);
    if (session) return session;
    const reason = this.ended.get(id);
    throw reason ? outdated(reason) : new Refusal(404, `this server has no session ${quote(id)}`);
  }

  /** The session may have ended by the time that its turn comes. */
  private async inTurn<T>(id: string, action: (session: Session) => Promise<T>): Promise<T> {
    return this.queue(this.find(id), () => action(this.find(id)));
  }

  /** One request at a time, so that a read never sees half of a submission. */
  private queue<T>(session: Session, action: () => Promise<T>): Promise<T> {
    session.users++;
    const result = session.turn.then(action).finally(() => {
      session.users--;
      session.usedAt = performance.now();
    });
    session.turn = result.then(
      () => {},
      () => {},
    );
    return result;
  }

  private expireIfIdle(id: string): void {
    const { idleTimeoutMs } = this.settings.limits;
    const session = this.open.get(id);
    if (session?.users === 0 && performance.now() - session.usedAt > idleTimeoutMs)
      this.end(id, `the session was idle for more than the limit of ${idleTimeoutMs} ms`);
  }

  private sweep(): void {
    for (const id of this.open.keys()) this.expireIfIdle(id);
  }

  private end(id: string, reason: string): void {
    const session = this.open.get(id);
    if (!session) return;
    this.open.delete(id);
    this.ended.set(id, reason);
    this.storedBytes -= session.storedBytes;
    this.pool.release(session);
  }
}
