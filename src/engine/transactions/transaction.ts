import type { Network } from '../../api/constants.js';
import type { Principal } from '../../vm/values/principal.js';
import type { Value } from '../../vm/values/value.js';

export interface Signer {
  readonly account: Principal;
  readonly nonce: bigint;
  readonly fee: bigint;
}

export type Payload =
  | {
      readonly kind: 'transfer';
      readonly recipient: Principal;
      readonly amount: bigint;
      readonly memo: Uint8Array;
    }
  | {
      readonly kind: 'call';
      readonly contract: Principal;
      readonly name: string;
      readonly args: readonly Value[];
    }
  | {
      readonly kind: 'deploy';
      readonly contract: Principal;
      readonly source: string;
      readonly version?: number;
    };

export type Comparison = 'exactly' | 'more than' | 'at least' | 'less than' | 'at most';
export type Expectation = 'must' | 'must not' | 'may';

interface Limit {
  readonly comparison: Comparison;
  readonly amount: bigint;
}

/** `asset` is `contract::token`. */
export type PostCondition = { readonly owner: Principal } & (
  | (Limit & { readonly kind: 'stx' | 'staking' })
  | (Limit & { readonly kind: 'ft'; readonly asset: string })
  | {
      readonly kind: 'nft';
      readonly asset: string;
      readonly id: Value;
      readonly expectation: Expectation;
    }
  | { readonly kind: 'pox'; readonly expectation: Expectation }
);

export interface Transaction {
  readonly id: string;
  readonly network: Network;
  readonly chainId: number;
  readonly origin: Signer;
  readonly sponsor: Signer | undefined;
  /** Whose assets may move with no condition: anyone's, nobody's, or anyone's but the origin's. */
  readonly mode: 'allow' | 'deny' | 'originator';
  readonly postConditions: readonly PostCondition[];
  readonly payload: Payload;
}
