import { Cl, Pc } from '@stacks/transactions';
import { embedded } from '../engine/index.js';
import {
  type ContractCallParams,
  getSimulationResult,
  SimulationBuilder,
  type TransactionStepSummary,
} from '../index.js';

// A transaction can fail in four ways, and a raw receipt shows each in a different field.

const alice = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
const source = `
(define-public (split (amount uint) (ways uint))
  (stx-transfer? (/ amount ways) tx-sender current-contract))`;

/** The order matters: after a failed post-condition `vm_error` is set too, and the result is `ok`. */
function signalOf({ Result: { Transaction: outcome } }: TransactionStepSummary): string {
  if ('Err' in outcome) return 'the outer Err';
  const receipt = outcome.Ok;
  if (receipt.post_condition_aborted) return 'post_condition_aborted';
  if (receipt.vm_error !== null) return 'vm_error';
  return Cl.deserialize(receipt.result).type === 'err' ? 'an err result' : 'no signal';
}

const split = (label: string, amount: number, ways: number, fee = 10): ContractCallParams => ({
  label,
  contract_id: `${alice}.jar`,
  function_name: 'split',
  function_args: [Cl.uint(amount), Cl.uint(ways)],
  post_conditions: [Pc.principal(alice).willSendLte(100).ustx()],
  fee,
});

const backend = embedded({ accounts: { [alice]: 1_000n } });
const { id, steps } = await SimulationBuilder.new({ backend })
  .withSender(alice)
  .addContractDeploy({ label: 'deploy', contract_name: 'jar', source_code: source })
  .addContractCall(split('a fee that she cannot pay', 100, 1, 5_000))
  .addContractCall(split('more than she allowed', 101, 1))
  .addContractCall(split('a division by zero', 100, 0))
  .addContractCall(split('a transfer of nothing', 0, 1))
  .simulate();

// `simulate()` has already made the same distinction, as `status`.
const { steps: raw } = await getSimulationResult(id);
for (const [index, { label, status }] of steps.entries()) {
  console.log(`${label}: ${signalOf(raw[index] as TransactionStepSummary)}, so ${status}`);
}
