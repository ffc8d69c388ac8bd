import { Worker } from 'node:worker_threads';
import {
  type FromWorker,
  ORDER_SLOT,
  type Report,
  STEP_SLOT,
  type ToWorker,
  type WorkerSetup,
} from './messages.js';

export const THREAD_MEBIBYTES = 1024;

function startWorker(workerData: WorkerSetup): Worker {
  const options = {
    workerData,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: THREAD_MEBIBYTES },
  };
  if (!import.meta.url.endsWith('.ts'))
    return new Worker(new URL('./worker.js', import.meta.url), options);
  // Run from source, a thread needs the loader too.
  const entry = JSON.stringify(new URL('./worker.ts', import.meta.url));
  const script = `import('tsx/esm/api').then((tsx) => tsx.register() && import(${entry}))`;
  return new Worker(script, { ...options, eval: true });
}

export interface ThreadEvents {
  onReport(report: Report): void;
  /** Called once, when it has stopped for any reason. */
  onExit(error: NodeJS.ErrnoException | undefined): void;
}

/** One worker, as the main thread sees it. */
export class Thread {
  readonly ready: Promise<void>;
  isReady = false;
  private readonly worker: Worker;
  private readonly slots = new Int32Array(new SharedArrayBuffer(8));

  constructor(setup: Omit<WorkerSetup, 'activity'>, events: ThreadEvents) {
    this.worker = startWorker({ ...setup, activity: this.slots });
    this.ready = new Promise((resolve, reject) => {
      let failure: Error | undefined;
      this.worker.on('message', (message: FromWorker) => {
        if (message !== 'ready') return events.onReport(message);
        this.isReady = true;
        resolve();
      });
      this.worker.on('error', (error: Error) => {
        failure = error;
      });
      this.worker.once('exit', () => {
        reject(failure ?? new Error('a thread stopped as it started'));
        events.onExit(failure);
      });
    });
    // Only the first threads are waited for.
    this.ready.catch(() => {});
  }

  /** What it is running at this instant. */
  get activity(): { order: number; step: number } {
    return {
      order: Atomics.load(this.slots, ORDER_SLOT),
      step: Atomics.load(this.slots, STEP_SLOT),
    };
  }

  post(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
