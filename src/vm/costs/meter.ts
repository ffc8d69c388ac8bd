import { fail, UnknowableError } from '../errors.js';
import { amountAt, type Price, runtimeAt } from './price.js';

export const COST_DIMENSIONS = [
  'runtime',
  'readCount',
  'readLength',
  'writeCount',
  'writeLength',
] as const;
export type Cost = Readonly<Record<(typeof COST_DIMENSIONS)[number], number>>;

export const NO_COST: Cost = {
  runtime: 0,
  readCount: 0,
  readLength: 0,
  writeCount: 0,
  writeLength: 0,
};

/** `a + b`, or with a sign of -1, `a - b`. */
export function combineCosts(a: Cost, b: Cost, sign: 1 | -1): Cost {
  const total = { ...NO_COST };
  for (const dimension of COST_DIMENSIONS) total[dimension] = a[dimension] + sign * b[dimension];
  return total;
}

const MEMORY_LIMIT = 100_000_000;
const CHECKS_PER_CLOCK_READING = 64;

export interface Budget {
  readonly limit: Cost;
  readonly repriced: boolean;
  /** Refuse any attempt to write, whether or not it would succeed. */
  readonly forbidWrites?: boolean;
  /** Real time allowed. Some natives are priced far below the time that they take. */
  readonly timeoutMs?: number;
}

/**
 * Counts the five costs and the memory of one transaction. Totals only grow, so comparing them
 * with the limit in loops and once at the end gives the same verdict as after every charge.
 */
export class Meter implements Cost {
  runtime = 0;
  readCount = 0;
  readLength = 0;
  writeCount = 0;
  writeLength = 0;
  /** Memory of values in use. A scope notes this, and puts it back when it ends. */
  held = 0;
  /** Memory that stays taken until the transaction ends. */
  private kept = 0;
  private checks = 0;
  private readonly deadline: number;

  constructor(private readonly budget: Budget) {
    this.deadline = Date.now() + (budget.timeoutMs ?? Number.POSITIVE_INFINITY);
  }

  charge(price: Price, input = 0): void {
    this.runtime += runtimeAt(price, input, this.budget.repriced);
    const { traffic } = price;
    if (!traffic) return;
    if (traffic.writes > 0 && this.budget.forbidWrites) {
      fail('WriteAttemptedInReadOnly', 'a read cannot write; use an Eval step or a transaction');
    }
    this.readCount += traffic.reads;
    this.readLength += amountAt(traffic.readLength, input);
    this.writeCount += traffic.writes;
    this.writeLength += amountAt(traffic.writeLength, input);
    this.checkLimit();
  }

  /** The cheap check for loops: the run time and the clock. */
  checkpoint(): void {
    if (this.runtime > this.budget.limit.runtime) this.checkLimit();
    if (++this.checks % CHECKS_PER_CLOCK_READING === 0) this.checkClock();
  }

  checkClock(): void {
    if (Date.now() > this.deadline) {
      throw new UnknowableError(
        `stopped after ${this.budget.timeoutMs} ms; raise stepTimeoutMs to allow more`,
      );
    }
  }

  checkLimit(): void {
    const { limit } = this.budget;
    for (const dimension of COST_DIMENSIONS) {
      // Written so that NaN, from pricing a value that has no size, is over the limit too.
      if (this[dimension] <= limit[dimension]) continue;
      fail(
        'CostBalanceExceeded',
        `${dimension} reached ${this[dimension]}, and the budget allows ${limit[dimension]}`,
      );
    }
  }

  hold(bytes: number): void {
    if (this.held + this.kept + bytes > MEMORY_LIMIT) this.keep(bytes);
    this.held += bytes;
  }

  keep(bytes: number): void {
    if (bytes === Number.POSITIVE_INFINITY) fail('Unreachable', 'a merged tuple is too large');
    this.kept += bytes;
    if (this.held + this.kept > MEMORY_LIMIT) {
      fail('MemoryBalanceExceeded', `more than ${MEMORY_LIMIT} bytes of values are in use`);
    }
  }
}
