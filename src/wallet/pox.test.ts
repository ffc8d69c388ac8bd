import { Cl, privateKeyToPublic } from '@stacks/transactions';
import { describe, expect, test } from 'vitest';
import { ALICE, BOB, BOB_KEY, CAROL } from '../../test/support/fixtures.js';
import { clarinetSource } from '../../test/support/real-contracts.js';
import { ALLOW, callOf, change, codesOf, market, previewOf } from '../../test/support/wallet.js';

const BOOT = 'ST000000000000000000002AMW42H';
const [POX_4, POX_5] = [`${BOOT}.pox-4`, `${BOOT}.pox-5`];
const STAKE = 10n ** 12n;
const accounts = { [BOB]: 2n * STAKE };

describe('the real pox-4, in epoch 3.4', async () => {
  const contracts = { [POX_4]: await clarinetSource(POX_4) };
  const backend = market({ epoch: '3.4', accounts, contracts, clarityVersion: 2 });
  const address = Cl.tuple({
    version: Cl.bufferFromHex('00'),
    hashbytes: Cl.buffer(new Uint8Array(20)),
  });
  const delegate = () =>
    callOf(POX_4, 'delegate-stx', [STAKE, Cl.principal(CAROL), Cl.none(), Cl.none()]);
  // One cycle, from the next: the lock ends as cycle 2 starts.
  const lock = { principal: BOB, amount: STAKE, unlockBurnHeight: 2 * 2100 };

  test('stacking is a lock, which is no loss and needs no condition', async () => {
    const key = Cl.bufferFromHex(privateKeyToPublic(BOB_KEY));
    const terms = [address, 1, 0, Cl.stringAscii('stack-stx'), key, Cl.bool(true), STAKE, 1];
    const after = [await callOf(POX_4, 'set-signer-key-authorization', terms)];
    const args = [STAKE, address, 0, 1, Cl.none(), key, STAKE, 1];
    const preview = await previewOf(callOf(POX_4, 'stack-stx', args, { nonce: 1n }), {
      backend,
      after,
    });
    expect(preview).toMatchObject({
      locks: [lock],
      balanceChanges: [change(BOB, 'STX', -100n)],
      uncovered: [],
      suggestedPostConditions: [],
      warnings: [
        {
          code: 'stx_locked',
          message: `${BOB} would have 1000000 STX locked until Bitcoin block 4200.`,
        },
      ],
    });
  });

  test('delegating is a warning, though nothing moves', async () => {
    const preview = await previewOf(delegate(), { backend });
    expect(preview.delegations).toEqual([{ principal: BOB, delegate: CAROL, amount: STAKE }]);
    expect([preview.locks, codesOf(preview)]).toEqual([[], ['stx_delegated']]);
  });

  test("a pool's lock names the owner", async () => {
    const args = [Cl.principal(BOB), STAKE, address, 0, 1];
    const pooled = callOf(POX_4, 'delegate-stack-stx', args, { from: CAROL });
    expect((await previewOf(pooled, { backend, after: [await delegate()] })).locks).toEqual([lock]);
  });

  test("another contract's print cannot pass for a delegation", async () => {
    const source = `(define-public (go) (ok (is-ok (print (if true
      (ok { name: "delegate-stx", stacker: tx-sender, data: { amount-ustx: u1, delegate-to: tx-sender } })
      (err u1))))))`;
    const fake = market({ contracts: { [`${ALICE}.pox-4`]: source } });
    const preview = await previewOf(callOf(`${ALICE}.pox-4`, 'go'), { backend: fake });
    expect(preview).toMatchObject({ status: 'success', delegations: [], warnings: [] });
  });
});

describe('a contract that prints and returns what pox-5 does, in epoch 4.0', () => {
  const STAKING = ['stake', 'register-for-bond', 'stake-update'];
  const ACTIONS = ['unstake', 'unstake-sbtc', 'update-bond-registration', 'announce-l1-early-exit'];
  const functions = [...STAKING, ...ACTIONS].map(
    (name) => `(define-public (${name} (amount uint) (height uint))
      (let ((result { staker: tx-sender, amount-ustx: amount, unlock-burn-height: height }))
        (asserts! (> amount u0) (err u1))
        (print (merge { topic: "${name}" } result))
        (ok result)))`,
  );
  const WRAPPER = `${ALICE}.wrapper`;
  const wrapper = `
    (define-public (twice) (begin (try! (contract-call? '${POX_5} stake u5 u10)) (contract-call? '${POX_5} stake-update u7 u20)))
    (define-public (try-quietly) (ok (is-ok (contract-call? '${POX_5} unstake u0 u0))))`;
  const backend = market({
    accounts,
    contracts: { [POX_5]: functions.join('\n'), [WRAPPER]: wrapper },
  });
  const staked = (amount) => ({
    type: 'staking-postcondition',
    address: BOB,
    condition: 'eq',
    amount,
  });
  const acted = { type: 'pox-postcondition', address: BOB, condition: 'will-perform' };

  test.each([
    ...STAKING.map((name) => [name, staked('900')]),
    ...ACTIONS.map((name) => [name, acted]),
  ])('%s needs its condition', async (name, condition) => {
    const after = [await callOf(POX_5, 'stake', [800, 50], ALLOW)];
    const under = (postConditions) =>
      previewOf(callOf(POX_5, name, [900, 60], { nonce: 1n, postConditions }), { backend, after });
    expect(await under([])).toMatchObject({
      status: 'abort_by_post_condition',
      locks: [],
      suggestedPostConditions: [condition],
    });
    expect(await under([condition])).toMatchObject({ status: 'success', uncovered: [] });
  });

  test('two stakes add up for a condition, and leave one lock', async () => {
    const postConditions = [staked('12')];
    expect(
      await previewOf(callOf(WRAPPER, 'twice', [], { postConditions }), { backend }),
    ).toMatchObject({
      postConditions: [{ moved: 12n, held: true }],
      locks: [{ principal: BOB, amount: 7n, unlockBurnHeight: 20 }],
    });
  });

  test("a failed action leaves no event, so the backend's verdict stands", async () => {
    const quietly = (postConditions) =>
      previewOf(callOf(WRAPPER, 'try-quietly', [], { postConditions }), { backend });
    expect(await quietly([])).toMatchObject({
      status: 'abort_by_post_condition',
      reason: expect.stringMatching(/^A post-condition fails: .*PoX/),
      suggestedPostConditions: undefined,
    });
    const unpaid = { type: 'stx-postcondition', address: BOB, condition: 'eq', amount: 1 };
    const { reason, postConditions } = await quietly([acted, unpaid]);
    expect(reason).not.toMatch(/PoX/);
    expect(postConditions.map(({ held }) => held)).toEqual([undefined, false]);
    expect(await quietly([acted])).toMatchObject({
      status: 'success',
      postConditions: [{ held: true, moved: 1n }],
      suggestedPostConditions: [acted],
    });
  });
});
