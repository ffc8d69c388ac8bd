import type { Contract } from '../contract.js';
import type { Epoch } from '../epochs.js';
import type { NetworkName, Principal } from '../values/principal.js';
import type { Value } from '../values/value.js';
import type { Execution } from './execution.js';

/** Hashes are hex, and times are Unix seconds. */
export interface BlockHeader {
  readonly id: string;
  readonly hash: string;
  readonly time: number;
  readonly burnHash: string;
  readonly burnTime: number;
  readonly vrfSeed: string;
}

export interface TenureMiner {
  readonly address: Principal;
  readonly winningSpend: bigint;
  readonly totalSpend: bigint;
  readonly reward: bigint;
}

export interface PoxPayout {
  readonly addresses: readonly { readonly version: number; readonly hashBytes: string }[];
  readonly amount: bigint;
}

export interface FinishedCall {
  readonly contract: Contract;
  readonly name: string;
  readonly args: readonly Value[];
  readonly result: Value;
}

/** The chain's state as of one block. */
export interface StateView {
  readonly height: number;
  /** A stored value, under the node's key and in the node's encoding. */
  read(key: string): string | undefined;
  /** `entry` is the function that is about to be called, if one is. */
  contract(principal: Principal, entry?: string): Contract | undefined;
}

/**
 * All that the VM knows of the world. A method that has no source for its answer throws an
 * `UnknowableError`.
 */
export interface Host {
  readonly epoch: Epoch;
  readonly network: NetworkName;
  readonly chainId: number;
  readonly burnHeight: number;
  /** By PoX version, from 1: the burn height at which all of its locks end. */
  readonly forcedUnlocks: readonly number[];
  /** The state of the block that is being built. */
  readonly state: StateView;
  /** The state at the end of an earlier block, if the chain has a block with this id. */
  stateAt(blockId: string): StateView | undefined;
  header(height: number): BlockHeader;
  miner(height: number): TenureMiner;
  /** The height of a tenure's first block. */
  tenureStart(tenureHeight: number): number | undefined;
  burnHash(burnHeight: number): string | undefined;
  poxPayout(burnHeight: number): PoxPayout | undefined;
  /** Lets the chain act on a finished call, as the node does for its PoX contracts. */
  afterCall(run: Execution, call: FinishedCall): void;
}
