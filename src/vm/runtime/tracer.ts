import type { Contract } from '../contract.js';
import type { Expression } from '../syntax/expression.js';
import type { Value } from '../values/value.js';
import type { Effect } from './events.js';
import type { Execution } from './execution.js';
import type { Routine } from './routine.js';

/** An expression, and where it stands. */
export interface Site {
  readonly contract: Contract;
  /** The contract whose source it is in. Code from an `Eval` step, or a mock, is in none. */
  readonly file: string | undefined;
  readonly expression: Expression;
}

/** Watches an execution. Code is compiled apart for it, so other runs pay nothing. */
export interface Tracer {
  /** The calls so far, which a savepoint notes. */
  readonly callCount: number;
  evaluate(site: Site, action: () => Value): Value;
  call(routine: Routine, args: readonly Value[], run: Execution, action: () => Value): Value;
  emitted(effect: Effect): void;
  undoSince(callCount: number): void;
}
