import type { ClarityValue, PostCondition, PostConditionModeName } from '@stacks/transactions';
import type { FailureOrigin } from '../api/trace.js';
import type { Costs, StepStatus } from '../builder/decode.js';

// Amounts are in base units, so micro-STX for STX. An `asset` is `'STX'` or `contract::token`.

export interface BalanceChange {
  principal: string;
  asset: string;
  /** Net, and below zero for a loss. */
  amount: bigint;
}

/** With no sender it is a mint, and with no recipient a burn. */
export interface NftMovement {
  asset: string;
  id: ClarityValue;
  sender?: string;
  recipient?: string;
}

export interface StxLock {
  principal: string;
  /** All that is locked afterwards, with whatever was locked before. */
  amount: bigint;
  unlockBurnHeight: number;
}

/** Leave for `delegate` to lock up to `amount` later. */
export interface StxDelegation {
  principal: string;
  delegate: string;
  amount: bigint;
}

/** What a token's contract says of itself. Anyone can say "STX", so always show `asset` too. */
export interface TokenInfo {
  asset: string;
  symbol?: string;
  decimals?: number;
}

/** Something that a post-condition can be about. */
export interface Subject {
  kind: 'stx' | 'ft' | 'nft' | 'staking' | 'pox';
  principal: string;
  asset: string;
  /** For an NFT. */
  id?: ClarityValue;
}

export interface Outflow extends Subject {
  /** All that was sent, burned or staked, whatever came back. 1 or 0 for an NFT or a PoX action. */
  moved: bigint;
}

export interface PostConditionReport extends Outflow {
  condition: PostCondition;
  /** What may move, ends included. With no `max` there is no upper limit. */
  allows: { min: bigint; max?: bigint };
  /** Left out if the transaction ended before conditions are checked, or the receipt cannot tell. */
  held?: boolean;
  /** What it allows, as a sentence. */
  text: string;
}

export type WarningCode =
  | 'allow_mode'
  | 'whole_balance'
  | 'loose_condition'
  | 'stx_locked'
  | 'stx_delegated'
  | 'nonce_gap'
  | 'fee_above_amount'
  | 'cost_near_limit'
  | 'misleading_symbol'
  | 'unknown_sponsor'
  | 'pending_failed'
  | 'replaces_pending';

export interface PreviewWarning {
  /** Stable. New codes may be added. */
  code: WarningCode;
  message: string;
}

export interface PreviewCosts {
  used: Costs;
  /** Of the block limit, from 0 to 1. */
  share: Costs;
}

/** The block on top of which the transaction ran. */
export interface PreviewBlock {
  height: number;
  burnHeight: number;
  indexBlockHash: string;
  /** Such as `'3.4'`. */
  epoch: string;
}

export interface PreviewData {
  /** As the chain would record it. */
  status: StepStatus;
  /** What the code returned, as Clarity text such as `(err u1)`. */
  result?: string;
  value?: ClarityValue;
  /** One sentence on why it fails. */
  reason?: string;
  /** The backend's own words on a failure. */
  error?: string;
  /** Where the failure began. Only on the embedded engine. */
  errorOrigin?: FailureOrigin;
  sender: string;
  nonce: bigint;
  /** With no `payer`, it is for a sponsor who has not signed yet. */
  fee: { amount: bigint; payer?: string };
  /** With the fee. A failed transaction has the fee alone, and a rejected one nothing. */
  balanceChanges: BalanceChange[];
  nftMovements: NftMovement[];
  locks: StxLock[];
  delegations: StxDelegation[];
  /** Every fungible token that the preview names, by asset. */
  tokens: Record<string, TokenInfo>;
  postConditionMode: PostConditionModeName;
  postConditions: PostConditionReport[];
  /** What moved, or would have but for a failed post-condition, with no condition on it. */
  uncovered: Outflow[];
  /** For Deny mode. Left out if no set of conditions is known to make the transaction pass. */
  suggestedPostConditions?: PostCondition[];
  warnings: PreviewWarning[];
  /** Left out for a rejected transaction. */
  costs?: PreviewCosts;
  block: PreviewBlock;
}

type WithoutBigints<T> = T extends bigint
  ? string
  : T extends object
    ? { [Key in keyof T]: WithoutBigints<T[Key]> }
    : T;

/** A preview with each bigint as decimal text. */
export type PreviewJson = WithoutBigints<PreviewData>;

/** What a transaction would do if it were mined now. State can change first: it is no guarantee. */
export interface Preview extends PreviewData {
  /** `JSON.stringify` calls it. */
  toJSON(): PreviewJson;
}
