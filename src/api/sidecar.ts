import type { ExecutionCost, ReadResult } from './replies.js';
import type { SimulationBatchReadsRequest, U64 } from './requests.js';

/** What transactions have used of the tenure's budget. */
export type TenureCost = ExecutionCost;

/** The newest block of a chain. Hashes are hex with no `0x`. */
export interface SidecarTip {
  bitcoin_height: number;
  block_hash: string;
  block_height: U64;
  block_time: U64;
  burn_block_height: number;
  burn_block_time: U64;
  consensus_hash: string;
  index_block_hash: string;
  is_nakamoto: boolean;
  tenure_cost: TenureCost;
  tenure_height: U64;
  sortition_id: string;
  epoch_id: string;
}

export const SIDECAR_KINDS = ['vars', 'maps', 'readonly', 'readonly_with_sender'] as const;
export type SidecarKind = (typeof SIDECAR_KINDS)[number];

/**
 * As in a session's reads, but a contract is a serialised principal. `readonly_with_sender` is
 * stacksim's own addition, and keeps the form that it has in a session.
 */
export interface SidecarBatchRequest extends Pick<SimulationBatchReadsRequest, SidecarKind> {
  /** An index block hash. By default, the newest block's. */
  tip?: string;
}

export type SidecarBatchResponse = { index_block_hash: string } & {
  [Kind in SidecarKind]?: ReadResult[];
};
