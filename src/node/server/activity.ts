import { setImmediate } from 'node:timers/promises';
import { promiseHooks } from 'node:v8';
import { ORDER_SLOT, STEP_SLOT } from './messages.js';

/** How long an order keeps the thread, between steps, before it lets others in. */
const TURN_MS = 10;

const OWNER = Symbol('activity');
type Owned = Promise<unknown> & { [OWNER]?: Activity };

let slots: Int32Array | undefined;
let current: Activity | undefined;

function show(activity: Activity | undefined): void {
  current = activity;
  if (!slots) return;
  Atomics.store(slots, STEP_SLOT, activity?.step ?? 0);
  Atomics.store(slots, ORDER_SLOT, activity?.order ?? 0);
}

/**
 * Keeps shared memory saying which order is running, since a busy thread cannot send a message.
 * On a fork, work resumes deep inside the engine, so each promise remembers whose it is.
 */
export function publishActivity(shared: Int32Array): void {
  slots = shared;
  promiseHooks.createHook({
    init(promise: Owned) {
      promise[OWNER] = current;
    },
    before: (promise: Owned) => show(promise[OWNER]),
    after: () => show(undefined),
  });
}

/** One order's use of this thread. */
export class Activity {
  step = 0;
  isCancelled = false;
  private turnEnds = 0;

  constructor(readonly order: number) {}

  run<T>(work: () => Promise<T>): Promise<T> {
    show(this);
    try {
      return work();
    } finally {
      show(undefined);
    }
  }

  /** Starts the clock of a step, after letting other orders in if this one has had its turn. */
  async begin(step: number): Promise<void> {
    if (performance.now() > this.turnEnds) {
      await setImmediate();
      this.turnEnds = performance.now() + TURN_MS;
    }
    if (this.isCancelled) throw new Cancelled();
    this.step = step;
    show(this);
  }
}

/** Another thread has answered first. */
export class Cancelled extends Error {}
