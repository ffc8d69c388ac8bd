import { embedded } from '../../src/engine/index.js';
import { SimulationBuilder } from '../../src/index.js';

// Clarinet's well-known development accounts.
export const ALICE = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
export const BOB = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5';
export const BOB_KEY = '7287ba251d44a4d3fd9276c88ce34c5c52a038955511cccaf77e61068649c17801';
export const CAROL = 'ST2CY5V39NHDPWSXMW9QDT3HC3GD6Q6XX4CFRK9AG';
export const CAROL_KEY = '530d9f61984c888536871c6573073bdfc0058896dc1adfe9a6a10dfacadc209101';
export const MAINNET_ALICE = 'SP1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRCBGD7R';
export const MAINNET_MULTISIG = 'SM3VDXK3WZZSA84XXFKAFAF15NNZX32CTSG82JFQ4';

export const SHOP = `${ALICE}.shop`;
export const SHOP_SOURCE = `
(define-fungible-token gold)
(define-data-var count uint u0)
(define-map names (string-ascii 20) uint)
(define-public (bump) (begin (var-set count (+ (var-get count) u1)) (ok (var-get count))))
(define-public (pay (amount uint)) (begin (try! (stx-transfer? amount tx-sender '${CAROL})) (bump)))
(define-public (refuse) (begin (unwrap-panic (bump)) (if true (err u7) (ok u0))))
(define-public (crash) (ok (/ (unwrap-panic (bump)) u0)))
(define-read-only (get-balance (who principal))
  (if (is-eq who '${CAROL}) (err u1) (ok (ft-get-balance gold who))))
(define-read-only (whoami) { sender: tx-sender, sponsor: tx-sponsor? })
(ft-mint? gold u100 tx-sender)`;

/** A chain on which Alice and Bob have 1,000,000 micro-STX each. Step 0 deploys the shop. */
export function withShop(options = {}) {
  const backend = embedded({ accounts: { [ALICE]: 1_000_000n, [BOB]: 1_000_000n }, ...options });
  return SimulationBuilder.new({ backend })
    .withSender(ALICE)
    .addContractDeploy({ contract_name: 'shop', source_code: SHOP_SOURCE, clarity_version: 3 });
}

export const call = (function_name, params = {}) => ({
  contract_id: SHOP,
  function_name,
  ...params,
});

/** The decoded steps after the shop's deploy. */
export async function stepsOf(builder) {
  return (await builder.simulate()).steps.slice(1);
}

export const textsOf = async (builder) =>
  (await stepsOf(builder)).map((step) => step.text ?? step.error ?? step.status);
