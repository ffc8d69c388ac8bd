import type { SimulationStepResult, TransactionReceipt } from './replies.js';
import type { SimulationStepInput } from './requests.js';
import type { StepTrace } from './trace.js';

/** When reward cycles start, in Bitcoin blocks. */
export interface PoxCalendar {
  readonly firstBurnHeight: number;
  readonly cycleLength: number;
  readonly prepareLength: number;
}

/** A session as it once was. Only the engine can read one. */
export interface Snapshot {
  readonly kind: 'snapshot';
}

/** A transaction that lacks only its nonces, which are known when it is about to run. */
export interface UnnumberedTransaction {
  /** The sender, then the sponsor if there is one. */
  readonly signers: readonly string[];
  withNonces(nonces: readonly bigint[]): string;
}

/** A call that no transaction could make: from a contract, or to a private function. */
export interface DirectCall {
  readonly sender: string;
  readonly contract: string;
  readonly name: string;
  /** Serialised Clarity values. */
  readonly args: readonly string[];
  readonly mayBePrivate: boolean;
}

/** A write that no step could make. Keys and values are serialised Clarity values. */
export type Override =
  | { readonly kind: 'stx'; readonly owner: string; readonly amount: bigint }
  | {
      readonly kind: 'token';
      readonly asset: string;
      readonly owner: string;
      readonly amount: bigint;
    }
  | {
      readonly kind: 'variable';
      readonly contract: string;
      readonly name: string;
      readonly value: string;
    }
  | {
      readonly kind: 'entry';
      readonly contract: string;
      readonly name: string;
      readonly key: string;
      /** Without one, the entry is deleted. */
      readonly value: string | undefined;
    }
  | {
      readonly kind: 'mock';
      readonly contract: string;
      readonly name: string;
      /** Clarity code. Without it, the function is put back. */
      readonly body: string | undefined;
    };

/** A step that has run, with what the protocol has no room for. */
export interface RanStep {
  readonly step: SimulationStepInput;
  readonly result: SimulationStepResult;
  /** Empty unless it is a transaction that would be mined. */
  readonly txid?: string;
  /** For a direct call. */
  readonly effects?: Pick<TransactionReceipt, 'events' | 'execution_cost'>;
  readonly trace?: () => StepTrace;
}

/** What only the embedded engine can do. Callers reach it through a session object. */
export interface Controls {
  /** The step must have been checked already. */
  run(sessionId: string, step: SimulationStepInput | UnnumberedTransaction): Promise<RanStep>;
  call(sessionId: string, call: DirectCall): Promise<RanStep>;
  override(sessionId: string, override: Override): Promise<void>;
  /** Undefined if tracing is skipped, or if the step runs no code. */
  tracer(sessionId: string, stepIndex: number): (() => StepTrace) | undefined;
  snapshot(sessionId: string): Promise<Snapshot>;
  revert(sessionId: string, snapshot: Snapshot): Promise<void>;
  /** Gives the id of a new session that goes on from here, or from a snapshot of this one. */
  branch(sessionId: string, snapshot?: Snapshot): Promise<string>;
  calendar(sessionId: string): Promise<PoxCalendar>;
}
