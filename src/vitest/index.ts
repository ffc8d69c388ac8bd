import { expect } from 'vitest';
import type { SimulationEvent } from '../api/events.js';
import type { Costs } from '../builder/decode.js';
import { EFFECT_MATCHERS } from './effects.js';
import { RESULT_MATCHERS } from './results.js';

export { testWithSession } from './fixture.js';

expect.extend({ ...RESULT_MATCHERS, ...EFFECT_MATCHERS });

declare module 'vitest' {
  // They return T as Clarinet's matchers of the same names do, so that both sets of types can load.
  interface Assertion<T> {
    /** The step succeeded with `(ok value)`. It also takes a Clarity value in place of a step. */
    toBeOk(value?: unknown): T;
    /** The step returned `(err value)`. It also takes a Clarity value in place of a step. */
    toBeErr(value?: unknown): T;
    toBeAbortedByPostCondition(reason?: string | RegExp): T;
    toBeRuntimeError(reason?: string | RegExp): T;
    /** No block would hold the transaction. */
    toBeRejected(reason?: string | RegExp): T;
    /** An event that stood has these fields. A Clarity value in it is the field `value`. */
    toEmit(type: SimulationEvent['type'], fields?: Record<string, unknown>): T;
    /** A print that stood has this value. A plain object stands for a tuple with those fields. */
    toPrint(value: unknown): T;
    /** The net change, with the fee. `asset` is `'STX'`, the default, or `contract::token`. */
    toChangeBalance(principal: string, by: bigint | number, asset?: string): T;
    toCostAtMost(ceiling: Partial<Costs>): T;
  }
}
