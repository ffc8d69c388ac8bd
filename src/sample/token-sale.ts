import { Cl, Pc } from '@stacks/transactions';
import { embedded } from '../engine/index.js';
import { formatSimulation, SimulationBuilder } from '../index.js';

const seller = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
const buyer = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5';
const sale = `${seller}.sale`;

const source = `
(define-fungible-token ticket u100)
(define-constant seller tx-sender)
(define-constant err-closed (err u100))
(define-data-var price uint u1000)

(define-public (buy (count uint))
  (begin
    (asserts! (< burn-block-height u10) err-closed)
    (try! (stx-transfer? (* count (var-get price)) tx-sender seller))
    (try! (ft-mint? ticket count tx-sender))
    (ok count)))
`;

/** The buyer will part with no more than `limit` micro-STX. */
function buy(
  label: string,
  count: number,
  limit: number,
): (builder: SimulationBuilder) => SimulationBuilder {
  return (builder) =>
    builder.addContractCall({
      label,
      contract_id: sale,
      function_name: 'buy',
      function_args: [Cl.uint(count)],
      fee: 200,
      post_condition_mode: 'deny',
      post_conditions: [Pc.principal(buyer).willSendLte(limit).ustx()],
    });
}

const simulation = await SimulationBuilder.new({
  backend: embedded({ accounts: { [buyer]: 1_000_000n } }),
})
  .withSender(buyer)
  .addContractDeploy({
    label: 'deploy the sale',
    deployer: seller,
    contract_name: 'sale',
    source_code: source,
  })
  .pipe(buy('buy 3 tickets', 3, 3000))
  .addEvalCode(sale, '(var-set price u2000)', { label: 'double the price' })
  .pipe(buy('buy 3 at the old price', 3, 3000))
  .pipe(buy('buy more than exist', 200, 400_000))
  .addAdvanceBlocks({ bitcoin_blocks: 10, stacks_blocks_per_bitcoin: 1 }, { label: 'wait' })
  .pipe(buy('buy after the sale closes', 1, 2000))
  .addSTXTransfer({ label: 'overspend', recipient: seller, amount: 5_000_000n })
  .addReads([{ StxBalance: buyer }, { FtBalance: [sale, 'ticket', buyer] }], {
    label: "the buyer's STX and tickets",
  })
  .simulate();

console.log(formatSimulation(simulation));
