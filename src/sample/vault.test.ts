import { Cl, Pc } from '@stacks/transactions';
import { expect, test } from 'vitest';
import { embedded } from '../engine/index.js';
import { getStxBalance, SimulationBuilder } from '../index.js';

const alice = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5';
const bob = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
const vault = `${bob}.vault`;
const DAY = 86_400;

const source = `
(define-map deposits principal { amount: uint, opens-at: uint })
(define-constant err-locked (err u100))
(define-constant err-no-deposit (err u101))
(define-constant err-has-deposit (err u102))

(define-public (lock (amount uint) (seconds uint))
  (let ((opens-at (+ stacks-block-time seconds)))
    (asserts! (map-insert deposits tx-sender { amount: amount, opens-at: opens-at }) err-has-deposit)
    (try! (stx-transfer? amount tx-sender current-contract))
    (ok opens-at)))

(define-public (withdraw)
  (let (
      (owner tx-sender)
      (deposit (unwrap! (map-get? deposits owner) err-no-deposit))
      (amount (get amount deposit)))
    (asserts! (>= stacks-block-time (get opens-at deposit)) err-locked)
    (map-delete deposits owner)
    (try! (as-contract? ((with-stx amount)) (try! (stx-transfer? amount tx-sender owner))))
    (ok amount)))
`;

const wait = (seconds) => ({
  bitcoin_blocks: 1,
  stacks_blocks_per_bitcoin: 1,
  bitcoin_interval_secs: seconds,
});

const withdraw = {
  contract_id: vault,
  function_name: 'withdraw',
  post_condition_mode: 'deny',
  post_conditions: [Pc.principal(vault).willSendLte(600).ustx()],
};

const lockedForAWeek = () =>
  SimulationBuilder.new({ backend: embedded({ accounts: { [alice]: 1_000n } }) })
    .withSender(alice)
    .addContractDeploy({ deployer: bob, contract_name: 'vault', source_code: source })
    .addContractCall({
      contract_id: vault,
      function_name: 'lock',
      function_args: [Cl.uint(600), Cl.uint(7 * DAY)],
    });

const balances = (id) => Promise.all([alice, vault].map((owner) => getStxBalance(id, owner)));

test('the vault is still shut a second before the week ends', async () => {
  const { id, steps } = await lockedForAWeek()
    .addAdvanceBlocks(wait(7 * DAY - 1))
    .addContractCall(withdraw)
    .simulate();

  // The empty chain starts on 1 January 2026.
  expect(steps[1].text).toBe(`(ok u${Date.UTC(2026, 0, 8) / 1000})`);
  expect(steps[3]).toMatchObject({ status: 'abort_by_response', text: '(err u100)' });
  expect(await balances(id)).toEqual([400n, 600n]);
});

test('when the week ends it pays its owner, once', async () => {
  const { id, steps } = await lockedForAWeek()
    .addAdvanceBlocks(wait(7 * DAY))
    .addContractCall({ ...withdraw, sender: bob })
    .addContractCall(withdraw)
    .addContractCall(withdraw)
    .simulate();

  expect(steps.slice(3)).toMatchObject([
    { status: 'abort_by_response', text: '(err u101)' },
    {
      status: 'success',
      text: '(ok u600)',
      events: [{ stx_transfer_event: { sender: vault, recipient: alice, amount: '600' } }],
    },
    { status: 'abort_by_response', text: '(err u101)' },
  ]);
  expect(await balances(id)).toEqual([1_000n, 0n]);
});
