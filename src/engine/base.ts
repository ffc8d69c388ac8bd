import type { Network } from '../api/constants.js';
import type { PoxCalendar } from '../api/controls.js';
import type { Contract } from '../vm/contract.js';
import type { Epoch } from '../vm/epochs.js';
import type { Principal } from '../vm/values/principal.js';
import type { Block } from './blocks.js';

export const CHAIN_IDS: Readonly<Record<Network, number>> = { mainnet: 1, testnet: 0x80000000 };

/** Work that is about to enter a contract, and the names in it that the work may use. */
export interface Visit {
  readonly contract: Principal;
  readonly names: readonly string[];
  /** Its declarations are needed too, to analyse other code. */
  readonly isAnalysed?: boolean;
}

/**
 * What lies under a session: an empty chain, or a block of a real one. Its methods answer at once,
 * and may only be used inside `settle`, which repeats work that met something not yet fetched.
 */
export interface Base {
  readonly block: Block;
  readonly epoch: Epoch;
  /** The epoch after it, if one is due. */
  readonly nextEpoch: { readonly name: string; readonly burnHeight: number } | undefined;
  /** Undefined where each step runs on its sender's network. */
  readonly network: Network | undefined;
  readonly chainId: number | undefined;
  readonly pox: PoxCalendar;
  /** By PoX version, from 1: the burn height at which all of its locks end. */
  readonly forcedUnlocks: readonly number[];
  readonly isFork: boolean;
  /** The memory that fetched data takes. */
  readonly estimatedBytes: number;

  /** These take heights at or below that of `block`. */
  read(key: string, height: number): string | undefined;
  contract(principal: Principal, height: number, entry?: string): Contract | undefined;
  blockAt(height: number): Block;
  tenureStart(tenureHeight: number): number;
  burnHash(burnHeight: number): string | undefined;
  heightOf(blockId: string): number | undefined;

  /** Runs each piece of work until it has had all that it asked for. */
  settle<T>(works: readonly (() => T)[]): Promise<T[]>;
  /** Work calls this before it changes anything, since it may have been running on guesses. */
  expectSettled(): void;
  /** Says what work will need, so that it can be fetched with whatever is missed first. */
  foresee(visits: () => readonly Visit[]): void;
}
