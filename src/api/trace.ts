import type { SimulationEvent } from './events.js';
import type { ExecutionCost } from './replies.js';

// Values in a trace are Clarity text, such as `(err u1)`. Very long ones are cut short.

/** Lines and columns count from 1. */
export interface SourcePosition {
  /** Left out for the code of an `Eval` step. */
  contract?: string;
  line: number;
  column: number;
}

/** The expression at which a failure began. */
export interface FailureOrigin extends SourcePosition {
  /** The function that it is in. */
  function?: string;
  /** The constant that holds the error or its code, such as `ERR-NOT-OWNER`. */
  constant?: string;
  /** The text of its line. */
  sourceLine: string;
}

export interface TracedEvent {
  event: SimulationEvent;
  /** It was undone, so a receipt does not count it. */
  rolledBack: boolean;
}

export interface TracedCall {
  contract: string;
  function: string;
  args: string[];
  /** Left out if the call ended in a fault. */
  result?: string;
  error?: string;
  /** Its writes were undone: by its own failure, a caller's, or a post-condition. */
  rolledBack: boolean;
  /** Its own and its callees'. */
  costs: Record<keyof ExecutionCost, number>;
  /** Where it was called from. Left out for a transaction's own call. */
  position?: SourcePosition;
  /** The events of its own code, and not its callees'. */
  events: TracedEvent[];
  calls: TracedCall[];
}

/** One stored value that a step changed. `before` or `after` is left out if there was none. */
export interface StateChange {
  kind:
    | 'variable'
    | 'map'
    | 'ft-balance'
    | 'ft-supply'
    | 'nft-owner'
    | 'stx-balance'
    | 'nonce'
    | 'stx-supply'
    | 'contract';
  contract?: string;
  /** The variable, map or token. */
  name?: string;
  /** The map's key, the token's id, or the principal whose balance or nonce it is. */
  key?: string;
  before?: string;
  after?: string;
}

export interface StepTrace {
  calls: TracedCall[];
  /** Events from outside any function, as at a contract's top level. */
  events: TracedEvent[];
  /** For a step that returned `(err …)` or met a fault. */
  origin?: FailureOrigin;
  stateDiff: StateChange[];
  /** The step did so much that its later calls are left out; or all of them, if tracing ran out of time. */
  truncated: boolean;
}
