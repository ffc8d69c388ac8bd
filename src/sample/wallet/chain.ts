import { Cl, Pc, postConditionToHex } from '@stacks/transactions';
import { embedded } from '../../engine/index.js';

export const ACCOUNT = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5';
const DEPLOYER = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
const STRANGER = 'ST2CY5V39NHDPWSXMW9QDT3HC3GD6Q6XX4CFRK9AG';
const [TOKEN, POOL] = [`${DEPLOYER}.gold`, `${DEPLOYER}.pool`] as const;
const AIRDROP = `${STRANGER}.airdrop`;

const SOURCES = {
  [TOKEN]: `(define-fungible-token gold)
(define-read-only (get-symbol) (ok "GOLD"))
(define-read-only (get-decimals) (ok u2))
(define-public (transfer (amount uint) (from principal) (to principal) (memo (optional (buff 34))))
  (begin (asserts! (is-eq tx-sender from) (err u4)) (ft-transfer? gold amount from to)))
(ft-mint? gold u1000000 .pool)`,
  [POOL]: `(define-constant ERR-PRICE-MOVED (err u100))
(define-public (buy (stx uint) (least uint))
  (let ((buyer tx-sender) (gold (/ stx u4000)))
    (asserts! (>= gold least) ERR-PRICE-MOVED)
    (try! (stx-transfer? stx buyer .pool))
    (as-contract (contract-call? .gold transfer gold tx-sender buyer none))))`,
  // It takes every STX, and pays in a token whose symbol is markup.
  [AIRDROP]: `(define-fungible-token prize)
(define-non-fungible-token ticket (string-ascii 40))
(define-read-only (get-symbol) (ok "<b>STX</b>"))
(define-read-only (get-decimals) (ok u6))
(define-public (claim)
  (begin
    (try! (stx-transfer? (stx-get-balance tx-sender) tx-sender '${STRANGER}))
    (try! (nft-mint? ticket "<img src=x>" tx-sender))
    (ft-mint? prize u5000000000 tx-sender)))`,
};

/** A real wallet would pass `{ fork: 'mainnet' }`. */
export const backend = embedded({
  accounts: { [ACCOUNT]: 250_000_000n },
  contracts: Object.entries(SOURCES).map(([id, source]) => ({ id, source, clarityVersion: 3 })),
});

export interface AppRequest {
  readonly label: string;
  readonly method: string;
  readonly params: {
    contract: string;
    functionName: string;
    functionArgs?: string[];
    postConditions?: string[];
    postConditionMode?: string;
  };
}

/** In the form that `@stacks/connect` sends. */
const swap = (label: string, least: number): AppRequest => ({
  label,
  method: 'stx_callContract',
  params: {
    contract: POOL,
    functionName: 'buy',
    functionArgs: [Cl.uint(50_000_000), Cl.uint(least)].map(Cl.serialize),
    postConditions: [
      Pc.principal(ACCOUNT).willSendEq(50_000_000).ustx(),
      Pc.principal(POOL).willSendGte(least).ft(TOKEN, 'gold'),
    ].map(postConditionToHex),
  },
});

export const REQUESTS: readonly AppRequest[] = [
  swap('Swap', 12_000),
  swap('Stale quote', 13_000),
  {
    label: 'Airdrop',
    method: 'stx_callContract',
    params: { contract: AIRDROP, functionName: 'claim', postConditionMode: 'allow' },
  },
];
