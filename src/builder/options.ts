import type {
  ClarityVersion,
  PostConditionMode,
  PostConditionModeName,
} from '@stacks/transactions';
import type { Backend } from '../api/backend.js';
import type { HttpOptions } from '../api/http.js';
import type { ClarityValueInput } from '../clarity/json.js';
import type { PostConditionInput } from '../clarity/json-post-conditions.js';
import type { Amount } from './unsigned.js';

/** With none of `backend`, `apiEndpoint`, `network` or `stacksNodeAPI`, steps run on an empty chain. */
export interface SimulationBuilderOptions extends HttpOptions {
  backend?: Backend;
  /** The URL of a server. */
  apiEndpoint?: string;
  /** Run on the hosted service for `'mainnet'` or `'testnet'`. Senders must belong to it. */
  network?: 'mainnet' | 'testnet' | (string & {});
  /** The Stacks API that gives the tip and the nonces for a server. Hiro's, for the hosted service. */
  stacksNodeAPI?: string;
  skipTracing?: boolean;
}

export interface StepOptions {
  /** Comes back on the decoded step. It is never sent anywhere. */
  label?: string;
}

export interface EvalOptions extends StepOptions {
  /** `tx-sender`. By default, the last one given to `withSender`, or else the contract's deployer. */
  sender?: string;
  /** `tx-sponsor?` */
  sponsor?: string;
}

export interface TransactionParams extends StepOptions {
  /** In micro-STX. 0 by default. */
  fee?: Amount;
  /** Pays the fee in the sender's place. */
  sponsor?: string;
}

export interface PostConditionParams {
  /** Allow by default. */
  post_condition_mode?: PostConditionMode | PostConditionModeName;
  post_conditions?: PostConditionInput[];
}

export interface STXTransferParams extends TransactionParams {
  recipient: string;
  /** In micro-STX. */
  amount: Amount;
  sender?: string;
  memo?: string;
}

export interface ContractCallParams extends TransactionParams, PostConditionParams {
  contract_id: string;
  function_name: string;
  function_args?: ClarityValueInput[];
  sender?: string;
}

export interface ContractDeployParams extends TransactionParams, PostConditionParams {
  contract_name: string;
  source_code: string;
  deployer?: string;
  /** 6 by default. */
  clarity_version?: ClarityVersion;
}

export interface SetContractCodeParams extends StepOptions {
  contract_id: string;
  source_code: string;
  /** 6 by default. */
  clarity_version?: ClarityVersion;
}

/** Code, and the contract that it runs inside. */
export interface SimulationEval {
  contract_id: string;
  code: string;
}
