import { Cl, Pc } from '@stacks/transactions';
import { embedded } from '../engine/index.js';
import { buildUnsignedContractCallHex, instantSimulation } from '../index.js';
import { previewTransaction } from '../wallet/index.js';

// What one transaction would do, with no session to manage and no key to sign with.

const shop = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM.shop';
const buyer = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5';
const source =
  '(define-public (buy (count uint)) (stx-transfer? (* count u300) tx-sender current-contract))';

// For the live chain, use `embedded({ fork: 'testnet' })`.
const backend = embedded({ accounts: { [buyer]: 1_000n }, contracts: [{ id: shop, source }] });

const buy = (count: number): Promise<string> =>
  buildUnsignedContractCallHex({
    sender: buyer,
    contract: shop,
    functionName: 'buy',
    functionArgs: [Cl.uint(count)],
    fee: 50,
    postConditionMode: 'deny',
    postConditions: [Pc.principal(buyer).willSendLte(600).ustx()],
  });

// The raw receipt, and reads of the state that the transaction leaves.
const { receipt, reads } = await instantSimulation(
  { transaction: await buy(2), reads: [{ StxBalance: buyer }] },
  { backend },
);
console.log(
  `receipt: ${Cl.stringify(Cl.deserialize(receipt.result))}, then ${JSON.stringify(reads)}`,
);

// The same, as a wallet would show it. Each preview starts from the same state.
for (const count of [2, 3]) {
  const { status, balanceChanges } = await previewTransaction(await buy(count), { backend });
  const change = balanceChanges.find(({ principal }) => principal === buyer);
  console.log(`buying ${count}: ${status}, and the buyer's micro-STX changes by ${change?.amount}`);
}
