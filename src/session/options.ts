import type { ClarityVersion } from '@stacks/transactions';
import type { SimulationApiOptions } from '../api/routing.js';
import type { PostConditionParams, StepOptions, TransactionParams } from '../builder/options.js';

/** With no backend, endpoint, network or block, the session is on an empty chain. */
export interface SessionOptions extends SimulationApiOptions {
  /** The sender of transactions that name none. */
  sender?: string;
  /** The block to build on. By default, the tip. */
  blockHeight?: number;
  skipTracing?: boolean;
}

export interface SenderOptions extends StepOptions {
  /** By default the session's. For a read or an evaluation with neither, the contract's deployer. */
  sender?: string;
}

export interface TransferOptions extends SenderOptions, TransactionParams {
  memo?: string;
}

export interface CallOptions extends SenderOptions, TransactionParams {
  postConditions?: PostConditionParams['post_conditions'];
  /** Allow by default. */
  postConditionMode?: PostConditionParams['post_condition_mode'];
}

export interface CodeOptions extends StepOptions {
  /** The epoch's newest by default. */
  clarityVersion?: ClarityVersion;
}

export interface DeployOptions extends CallOptions, CodeOptions {}
