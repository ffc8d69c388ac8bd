import type { Answer, Failure, History, Report, Task } from './messages.js';
import type { ServerSettings } from './options.js';
import { outdated, Refusal } from './refusal.js';
import { THREAD_MEBIBYTES, Thread } from './thread.js';

const SAMPLE_MS = 25;
/** An order that has held its thread this long is slow, and others go elsewhere. */
const SLOW_MS = 250;
/** Threads that may be added when slow orders hold all the others. */
const EXTRA_THREADS = 4;
/** A step that once finished in time is given longer when its session is built again. */
const REPLAY_ALLOWANCE = 3;
const MAX_TRIES = 8;

/** A session, as far as the pool is concerned. One task at a time may use it. */
export interface Movable {
  /** Undefined until it has been created. */
  readonly history: History | undefined;
  /** The copy that is up to date, if any thread has one. */
  home: { readonly thread: Thread; readonly copy: number } | undefined;
}

interface Job {
  readonly task: Task;
  readonly session: Movable | undefined;
  /** More than one only while a slow order is in its way. The first to end decides. */
  readonly attempts: Set<Attempt>;
  tries: number;
  readonly resolve: (answer: Answer) => void;
  readonly reject: (refusal: Refusal) => void;
}

interface Attempt {
  readonly id: number;
  readonly job: Job;
  readonly thread: Thread;
  readonly copy: number | undefined;
  step: number;
  stepMs: number;
  totalMs: number;
}

const isSlow = (attempt: Attempt): boolean => attempt.totalMs > SLOW_MS;

/**
 * Runs tasks on worker threads. A task may be run twice, since the engine is deterministic and a
 * session changes only when its caller records an answer. So whatever waits behind a slow step is
 * also tried on another thread, and a thread that overruns can be stopped with nothing lost.
 */
export class Pool {
  private readonly threads = new Map<Thread, Map<number, Attempt>>();
  private lastId = 0;
  private choices = 0;
  private sampler: ReturnType<typeof setInterval> | undefined;
  private sampledAt = 0;
  private isClosed = false;

  constructor(private readonly settings: ServerSettings) {}

  async start(): Promise<void> {
    await Promise.all(Array.from({ length: this.settings.workers }, () => this.addThread().ready));
  }

  run(task: Task, session?: Movable): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.restart({ task, session, attempts: new Set(), tries: 0, resolve, reject });
    });
  }

  release(session: Movable): void {
    session.home?.thread.post({ drop: session.home.copy });
    session.home = undefined;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.sampler);
    await Promise.all([...this.threads.keys()].map((thread) => thread.stop()));
  }

  private addThread(): Thread {
    const { engine, limits } = this.settings;
    const thread: Thread = new Thread(
      { engine, limits },
      {
        onReport: (report) => this.receive(thread, report),
        onExit: (error) => this.mourn(thread, error),
      },
    );
    this.threads.set(thread, new Map());
    return thread;
  }

  private isHeld(thread: Thread): boolean {
    for (const attempt of this.threads.get(thread)?.values() ?? [])
      if (isSlow(attempt)) return true;
    return false;
  }

  /** The least busy thread: one that is ready if possible, and one that is held only if all are. */
  private choose(): Thread {
    const ranked = [...this.threads].map(([thread, { size }]) => ({
      thread,
      size,
      rank: this.isHeld(thread) ? 2 : Number(!thread.isReady),
    }));
    // Ties go round, so that sessions spread over the threads.
    ranked.push(...ranked.splice(0, this.choices++ % (ranked.length || 1)));
    ranked.sort((a, b) => a.rank - b.rank || a.size - b.size);
    return ranked[0]?.thread ?? this.addThread();
  }

  private restart(job: Job): void {
    if (this.isClosed || job.tries >= MAX_TRIES) {
      job.reject(new Refusal(503, 'the server could not run the request, and nothing was changed'));
      return;
    }
    const home = job.session?.home;
    this.dispatch(job, home && this.threads.has(home.thread) ? home.thread : this.choose());
  }

  private dispatch(job: Job, thread: Thread): void {
    const { task, session } = job;
    // Ids cross in a 32-bit slot. Copies are named apart from them, as they live longer.
    this.lastId++;
    const id = (this.lastId % 0x7fffffff) + 1;
    const isHome = session?.home?.thread === thread;
    const copy = session && (isHome ? session.home?.copy : this.lastId);
    const attempt: Attempt = { id, job, thread, copy, step: 0, stepMs: 0, totalMs: 0 };
    job.tries++;
    job.attempts.add(attempt);
    this.threads.get(thread)?.set(id, attempt);
    thread.post({ id, task, copy, history: isHome ? undefined : session?.history });
    if (this.sampler) return;
    this.sampledAt = performance.now();
    this.sampler = setInterval(() => this.sample(), SAMPLE_MS);
  }

  private receive(thread: Thread, report: Report): void {
    const attempt = this.threads.get(thread)?.get(report.id);
    if (!attempt) return;
    this.threads.get(thread)?.delete(report.id);
    const { job, copy } = attempt;
    const kept = report.hasCopy && copy !== undefined ? { thread, copy } : undefined;
    if (!job.attempts.delete(attempt)) {
      if (kept) thread.post({ drop: kept.copy });
      return;
    }
    if (job.session && (kept || job.session.home?.thread === thread)) job.session.home = kept;
    if ('failure' in report) this.fail(job, report.failure);
    else this.settle(job, () => job.resolve(report.answer));
  }

  private fail(job: Job, { status, message, stage }: Failure): void {
    if (stage && job.attempts.size > 0) return;
    if (stage === 'lookup' && job.tries < MAX_TRIES) this.restart(job);
    else this.settle(job, () => job.reject(new Refusal(status, message)));
  }

  private settle(job: Job, finish: () => void): void {
    for (const { id, thread } of job.attempts) {
      thread.post({ cancel: id });
      if (job.session?.home?.thread === thread) job.session.home = undefined;
    }
    job.attempts.clear();
    finish();
  }

  /** Charges the time since the last sample to whatever each thread is running. */
  private sample(): void {
    const now = performance.now();
    const elapsed = Math.min(now - this.sampledAt, 4 * SAMPLE_MS);
    this.sampledAt = now;
    for (const [thread, attempts] of [...this.threads]) {
      const { order, step } = thread.activity;
      const attempt = attempts.get(order);
      if (!attempt) continue;
      attempt.stepMs = (attempt.step === step ? attempt.stepMs : 0) + elapsed;
      attempt.totalMs += elapsed;
      attempt.step = step;
      const limit = this.settings.limits.stepTimeoutMs;
      if (attempt.stepMs > limit * (step < 0 ? REPLAY_ALLOWANCE : 1))
        this.retire(thread, `ran for more than the limit of ${limit} ms`, attempt);
    }
    this.goAround();
    if ([...this.threads.values()].some(({ size }) => size > 0)) return;
    clearInterval(this.sampler);
    this.sampler = undefined;
  }

  private goAround(): void {
    const held = new Set([...this.threads.keys()].filter((thread) => this.isHeld(thread)));
    if (held.size === 0) return;
    if (held.size === this.threads.size) {
      if (held.size >= this.settings.workers + EXTRA_THREADS) return;
      this.addThread();
    }
    const slow = [...this.threads.values()].flatMap((each) => [...each.values()].filter(isSlow));
    // Slow orders take turns between their steps, so only one long step holds such an order up.
    const isHeldUp = (attempt: Attempt): boolean =>
      slow.some(
        (other) =>
          other !== attempt &&
          other.thread === attempt.thread &&
          (!isSlow(attempt) || other.stepMs > SLOW_MS),
      );
    for (const thread of held) {
      for (const { job } of this.threads.get(thread)?.values() ?? []) {
        const isStuck = job.attempts.size > 0 && [...job.attempts].every(isHeldUp);
        if (isStuck && job.tries < MAX_TRIES / 2) this.dispatch(job, this.choose());
      }
    }
  }

  private mourn(thread: Thread, error: NodeJS.ErrnoException | undefined): void {
    const attempts = this.threads.get(thread);
    if (!attempts) return;
    const ranOut = error?.code === 'ERR_WORKER_OUT_OF_MEMORY';
    if (error && !ranOut && thread.isReady)
      console.error('stacksim serve: a thread failed:', error);
    const culprit = ranOut ? attempts.get(thread.activity.order) : undefined;
    this.retire(thread, `needed more than the limit of ${THREAD_MEBIBYTES} MiB of memory`, culprit);
  }

  /** Stops a thread, refuses the order at fault, and runs the others elsewhere. */
  private retire(thread: Thread, fault: string, culprit: Attempt | undefined): void {
    const attempts = [...(this.threads.get(thread)?.values() ?? [])];
    this.threads.delete(thread);
    void thread.stop();
    if (thread.isReady && !this.isClosed && this.threads.size < this.settings.workers)
      this.addThread();
    for (const attempt of attempts) {
      const { job, step } = attempt;
      if (!job.attempts.delete(attempt)) continue;
      if (attempt !== culprit) {
        if (job.attempts.size === 0) this.restart(job);
      } else if (step < 0) {
        const { status, message } = outdated(
          `the session had to be built again, and a step ${fault}`,
        );
        this.fail(job, { status, message, stage: 'rebuild' });
      } else {
        const subject = step > 0 ? `steps[${step - 1}]` : 'the request';
        this.fail(job, {
          status: 422,
          message: `${subject} ${fault}, so nothing in the request was applied`,
        });
      }
    }
  }
}
