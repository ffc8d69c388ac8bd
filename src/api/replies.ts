import type {
  PoxAddrInput,
  ReadStep,
  SimulationBatchReadsRequest,
  TenureExtendCause,
  U64,
  U128,
} from './requests.js';

export type Outcome<T> = { Ok: T } | { Err: string };

export interface ExecutionCost {
  read_count: U64;
  read_length: U64;
  write_count: U64;
  write_length: U64;
  runtime: U64;
}

/**
 * A transaction that would be mined, which is not the same as one that succeeded. Look at
 * `post_condition_aborted`, then `vm_error`, then whether `result` is an `err`; or let
 * `decodeStep` do it.
 */
export interface TransactionReceipt {
  /** A serialised Clarity value. */
  result: string;
  stx_burned: U128;
  tx_index: number;
  /** Also set, to the reason, when a post-condition failed. */
  vm_error: string | null;
  post_condition_aborted: boolean;
  /** Milliseconds that the hosted service took. Always 0 on the embedded engine. */
  costs: number;
  execution_cost: ExecutionCost;
  /** JSON text, for `parseSimulationEvent`. */
  events: string[];
}

export interface TransactionOkResult {
  Ok: TransactionReceipt;
}
/** The transaction is invalid: no block would include it, and it costs nothing. */
export interface TransactionErrResult {
  Err: string;
}

/** A serialised Clarity value, or decimal text for a balance, a supply or a nonce. */
export interface ReadOkResult {
  Ok: string;
}
export interface ReadErrResult {
  Err: string;
}
export type ReadResult = ReadOkResult | ReadErrResult;

export interface AdvancedBlockSummary {
  stacks_height: U64;
  burn_height: number;
  /** The tenure height. */
  coinbase_height: number;
  index_block_hash: string;
  burn_header_hash: string;
  vrf_seed: string;
  block_time: U64;
  burn_block_time: U64;
  /** The block is the first of its tenure. */
  tenure_change: boolean;
}

export interface SimulationTipResponse
  extends Omit<AdvancedBlockSummary, 'vrf_seed' | 'tenure_change'> {
  /** The tip was made by `AdvanceBlocks`. Only then has it `vrf_seed` and `tenure_change`. */
  synthetic: boolean;
  consensus_hash: string;
  sortition_id: string;
  epoch: string;
  vrf_seed?: string;
  tenure_change?: boolean;
}

export type SimulationStepResult =
  | TransactionStepSummary['Result']
  | EvalStepSummary['Result']
  | SetContractCodeStepSummary['Result']
  | ReadsStepSummary['Result']
  | TenureExtendStepSummary['Result']
  | AdvanceBlocksStepSummary['Result'];

export interface TransactionStepSummary {
  Transaction: string;
  /** Empty if the transaction was rejected. */
  TxId: string;
  Result: { Transaction: TransactionOkResult | TransactionErrResult };
  ExecutionCost: ExecutionCost;
}
export interface EvalStepSummary {
  Eval: [sender: string, sponsor: string, contract_id: string, code: string];
  Result: { Eval: Outcome<string> };
}
export interface SetContractCodeStepSummary {
  SetContractCode: [contract_id: string, code: string, clarity_version: number];
  Result: { SetContractCode: Outcome<null> };
}
export interface ReadsStepSummary {
  Reads: ReadStep[];
  Result: { Reads: ReadResult[] };
}
export interface TenureExtendStepSummary {
  TenureExtend: { cause: TenureExtendCause };
  Result: { TenureExtend: ExecutionCost };
}
/** An `AdvanceBlocksRequest`, as a session's record spells it. */
export interface AdvanceBlocksStepEcho {
  bitcoin_blocks: number;
  stacks_blocks_per_bitcoin: number;
  bitcoin_interval_secs: U64 | null;
  burn_header_hashes: Record<string, string>;
  pox_addrs: Record<string, { addrs: PoxAddrInput[]; payout: U128 }>;
  vrf_seeds: Record<string, string>;
}
export interface AdvanceBlocksStepSummary {
  AdvanceBlocks: AdvanceBlocksStepEcho;
  Result: { AdvanceBlocks: Outcome<AdvancedBlockSummary[]> };
}

/** A step's input, with its `Result`. */
export type SimulationStepSummary =
  | TransactionStepSummary
  | EvalStepSummary
  | SetContractCodeStepSummary
  | ReadsStepSummary
  | TenureExtendStepSummary
  | AdvanceBlocksStepSummary;

/** The block that a session started from. */
export interface SimulationMetadata {
  block_height: U64;
  block_hash: string;
  burn_block_height: number;
  burn_block_hash: string;
  consensus_hash: string;
  epoch: string;
  index_block_hash: string;
  skip_tracing: boolean;
  sortition_id: string;
}

export interface SimulationResult {
  metadata: SimulationMetadata;
  steps: SimulationStepSummary[];
}

export interface CreateSimulationResponse {
  id: string;
}

export interface SubmitSimulationStepsResponse {
  steps: SimulationStepResult[];
}

/** One result for each read. A kind that was not asked for is left out. */
export type SimulationBatchReadsResponse = {
  [Kind in keyof SimulationBatchReadsRequest]?: ReadResult[];
};

export interface InstantSimulationResponse {
  reads: ReadResult[];
  receipt: TransactionReceipt;
}
