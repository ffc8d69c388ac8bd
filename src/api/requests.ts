/** A 64-bit number. Use a decimal string above 2^53, and `BigInt(x)` to read either form. */
export type U64 = number | string;
/** A 128-bit number, in the same two forms as {@link U64}. */
export type U128 = number | string;

/** Gives the entry inside `some`, or `none`. */
export interface MapEntryStep {
  MapEntry: [contract_id: string, map_name: string, key_hex: string];
}
export interface DataVarStep {
  DataVar: [contract_id: string, variable_name: string];
}
/** Evaluates code inside a contract, and refuses writes. With no sponsor, pass `''`. */
export interface EvalReadonlyStep {
  EvalReadonly: [sender: string, sponsor: string, contract_id: string, code: string];
}
/** Gives the unlocked micro-STX of a principal. */
export interface StxBalanceStep {
  StxBalance: string;
}
export interface FtBalanceStep {
  FtBalance: [contract_id: string, token_name: string, principal: string];
}
export interface FtSupplyStep {
  FtSupply: [contract_id: string, token_name: string];
}
/** Gives the nonce that a principal's next transaction must have. */
export interface NonceStep {
  Nonce: string;
}

export type ReadStep =
  | MapEntryStep
  | DataVarStep
  | EvalReadonlyStep
  | StxBalanceStep
  | FtBalanceStep
  | FtSupplyStep
  | NonceStep;

/** `Extended` renews the whole tenure budget. The others (SIP-034) renew one dimension of it. */
export type TenureExtendCause =
  | 'Extended'
  | 'ExtendedRuntime'
  | 'ExtendedReadCount'
  | 'ExtendedReadLength'
  | 'ExtendedWriteCount'
  | 'ExtendedWriteLength';

export interface PoxAddrInput {
  version: number;
  /** Hex. */
  hashbytes: string;
}

/** The overrides are keyed by Bitcoin block, counting from 0 within this step. */
export interface AdvanceBlocksRequest {
  /** Each starts a tenure. With 0, Stacks blocks are added to the current tenure. */
  bitcoin_blocks: number;
  stacks_blocks_per_bitcoin: number;
  /** 600 by default. */
  bitcoin_interval_secs?: U64;
  /** 32 bytes of hex each. */
  burn_header_hashes?: Record<string, string>;
  /** The reward addresses, and what each was paid. */
  pox_addrs?: Record<string, [PoxAddrInput[], U128]>;
  /** 32 bytes of hex each. */
  vrf_seeds?: Record<string, string>;
}

export type SimulationStepInput =
  /** A serialised transaction. Its signatures are not checked. */
  | { Transaction: string }
  /** Code that runs inside a contract and may write, with no fee, nonce or receipt. */
  | { Eval: [sender: string, sponsor: string, contract_id: string, code: string] }
  /** Replaces a contract's code, or creates the contract. */
  | { SetContractCode: [contract_id: string, code: string, clarity_version: number] }
  | { Reads: ReadStep[] }
  /** `[]` is an old spelling of `{ cause: 'Extended' }`. */
  | { TenureExtend: [] | { cause: TenureExtendCause } }
  | { AdvanceBlocks: AdvanceBlocksRequest };

export interface CreateSimulationRequest {
  /** The block to build on. By default, the tip. */
  block_height?: U64;
  block_hash?: string;
  skip_tracing?: boolean;
}
export type CreateSessionOptions = CreateSimulationRequest;

export interface SubmitSimulationStepsRequest {
  steps: SimulationStepInput[];
}

/** Keys and arguments are serialised Clarity values. A token is `contract::token`. */
export interface SimulationBatchReadsRequest {
  vars?: [contract_id: string, variable_name: string][];
  maps?: [contract_id: string, map_name: string, key_hex: string][];
  readonly?: [contract_id: string, function_name: string, ...args_hex: string[]][];
  readonly_with_sender?: [
    sender: string,
    sponsor: string,
    contract_id: string,
    function_name: string,
    ...args_hex: string[],
  ][];
  stx?: string[];
  nonces?: string[];
  ft_balance?: [token_identifier: string, principal: string][];
  ft_supply?: string[];
}

export interface InstantSimulationRequest {
  /** Hex. */
  transaction: string;
  block_height?: U64;
  block_hash?: string;
  /** Made after the transaction. */
  reads?: ReadStep[];
}
