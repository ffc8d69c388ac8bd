import {
  Cl,
  makeSTXTokenTransfer,
  makeUnsignedSTXTokenTransfer,
  privateKeyToPublic,
} from '@stacks/transactions';
import { c32address } from 'c32check';
import { describe, expect, test } from 'vitest';
import {
  ALICE,
  BOB,
  BOB_KEY,
  CAROL,
  CAROL_KEY,
  MAINNET_ALICE,
  SHOP,
  stepsOf,
  withShop,
} from '../../test/support/fixtures.js';
import {
  buildUnsignedContractCallHex,
  createSimulationSession,
  getSimulationResult,
  getStxBalance,
  instantSimulation,
  SimulationBuilder,
  submitSimulationSteps,
} from '../index.js';
import { embedded } from './index.js';

describe('options', () => {
  test.each([
    [{ epoch: '2.5' }, /epoch: expected/],
    [{ epoch: '4.1' }, /epoch: expected/],
    [{ acounts: {} }, /acounts: not expected/],
    [{ accounts: new Map() }, /an object of balances/],
    [{ accounts: { bob: 1n } }, /"bob" is not an address/],
    [{ accounts: { [BOB]: -1n } }, /whole number/],
    [{ accounts: { [BOB]: 2 ** 60 } }, /whole number/],
    [{ accounts: { [BOB]: 2n ** 127n, [ALICE]: 2n ** 127n } }, /add up/],
    [{ network: 'mainnet', accounts: { [BOB]: 1n } }, /not a mainnet address/],
  ])('refuses bad options (%#)', (options, message) => {
    expect(() => embedded(options)).toThrow(message);
  });

  test('a fixed network rejects the transactions and recipients of the other', async () => {
    const steps = await stepsOf(
      withShop({ network: 'testnet' })
        .addSTXTransfer({ sender: MAINNET_ALICE, recipient: BOB, amount: 1 })
        .addSTXTransfer({ recipient: MAINNET_ALICE, amount: 1 }),
    );
    expect(steps.map((step) => step.error)).toEqual([
      expect.stringMatching(/is for mainnet/),
      expect.stringMatching(/not a testnet address/),
    ]);
  });

  test('an epoch rejects a newer Clarity', async () => {
    const [step] = await stepsOf(
      withShop({ epoch: '3.4' }).addContractDeploy({ contract_name: 'c', source_code: '1' }),
    );
    expect(step).toMatchObject({
      status: 'rejected',
      error: expect.stringMatching(/set clarity_version to 5/),
    });
  });

  test('a step that outlasts its time is rejected, and changes nothing', async () => {
    const source_code = `(define-private (spin (x (buff 1)) (n int)) (+ n 1))
      (define-private (outer (x (buff 1)) (n int)) (fold spin 0x${'00'.repeat(3000)} n)) (fold outer 0x${'00'.repeat(3000)} 0)`;
    const backend = embedded({ stepTimeoutMs: 20 });
    const { steps } = await SimulationBuilder.new({ backend })
      .addContractDeploy({ deployer: ALICE, contract_name: 'c', source_code })
      .addReads([{ Nonce: ALICE }])
      .simulate();
    expect(steps).toMatchObject([
      { status: 'rejected', error: expect.stringMatching(/stepTimeoutMs/) },
      { reads: [{ text: 'u0' }] },
    ]);
  });

  test('an empty chain has no block to pin', async () => {
    await expect(
      createSimulationSession({ block_height: 9 }, { backend: embedded() }),
    ).rejects.toThrow(/HTTP 400.*no such block/);
  });
});

describe('sessions', () => {
  test('a misshapen step stops the request before any step runs', async () => {
    const id = await withShop().run();
    const steps = [{ Eval: [ALICE, '', SHOP, '(bump)'] }, { Eval: [ALICE, SHOP, '(bump)'] }];
    await expect(submitSimulationSteps(id, { steps })).rejects.toMatchObject({
      status: 400,
      body: expect.stringMatching(/^steps\[1\]\.Eval/),
    });
    expect((await getSimulationResult(id)).steps).toHaveLength(1);
  });

  test('a step with bad contents fails alone, and names its field', async () => {
    const id = await withShop().run();
    const inputs = [
      { Transaction: 'xyz' },
      { Transaction: '8080' },
      { Eval: ['bob', '', SHOP, '1'] },
      { Eval: [BOB, '', SHOP, '(bump)'] },
    ];
    expect((await submitSimulationSteps(id, { steps: inputs })).steps).toEqual([
      { Transaction: { Err: expect.stringMatching(/^steps\[1\]: transaction: not hex/) } },
      { Transaction: { Err: expect.stringMatching(/^steps\[2\]: .*truncated/) } },
      { Eval: { Err: expect.stringMatching(/^steps\[3\]: sender: "bob"/) } },
      { Eval: { Ok: Cl.serialize(Cl.ok(Cl.uint(1))) } },
    ]);
  });

  test('the record has each input with its result, and a caller cannot change it', async () => {
    const id = await withShop().run();
    const Transaction = await buildUnsignedContractCallHex({
      sender: BOB,
      contract: SHOP,
      functionName: 'bump',
    });
    const { steps: results } = await submitSimulationSteps(id, {
      steps: [{ Transaction }, { TenureExtend: [] }, { Transaction }],
    });
    const expected = structuredClone(results);
    results[0].Transaction.Ok.result = 'changed';
    const { metadata, steps } = await getSimulationResult(id);
    expect(metadata).toMatchObject({ block_height: 0, epoch: 'Epoch40', skip_tracing: false });
    expect(steps.slice(1)).toMatchObject([
      {
        Transaction,
        TxId: expect.stringMatching(/^[0-9a-f]{64}$/),
        Result: expected[0],
        ExecutionCost: expected[0].Transaction.Ok.execution_cost,
      },
      { TenureExtend: { cause: 'Extended' }, Result: expected[1] },
      {
        TxId: '',
        Result: {
          Transaction: { Err: expect.stringMatching(/BadNonce.* is 1, and the transaction has 0/) },
        },
      },
    ]);
  });

  test('sessions of one backend share nothing, and an instant simulation leaves nothing', async () => {
    const backend = embedded({ accounts: { [BOB]: 100n } });
    const transfer = (amount) =>
      makeSTXTokenTransfer({
        recipient: CAROL,
        amount,
        fee: 1,
        nonce: 0,
        senderKey: BOB_KEY,
        network: 'testnet',
      });
    await SimulationBuilder.new({ backend })
      .addTransaction(await transfer(50))
      .run();
    const instant = await instantSimulation(
      { transaction: (await transfer(60)).serialize(), reads: [{ StxBalance: BOB }] },
      { backend },
    );
    expect(instant).toMatchObject({ receipt: { result: '0703' }, reads: [{ Ok: '39' }] });
    expect(await getStxBalance(await createSimulationSession({}, { backend }), BOB)).toBe(100n);
    await expect(
      instantSimulation({ transaction: (await transfer(100)).serialize() }, { backend }),
    ).rejects.toMatchObject({ status: 400 });
  });

  test.each([false, true])(
    'a multisig transaction runs before it is signed (non-sequential: %s)',
    async (useNonSequentialMultiSig) => {
      const publicKeys = [BOB_KEY, CAROL_KEY].map(privateKeyToPublic);
      const tx = await makeUnsignedSTXTokenTransfer({
        recipient: ALICE,
        amount: 4,
        fee: 1,
        nonce: 0,
        network: 'testnet',
        publicKeys,
        numSignatures: 2,
        useNonSequentialMultiSig,
      });
      const sender = c32address(21, tx.auth.spendingCondition.signer);
      const [step] = await stepsOf(withShop({ accounts: { [sender]: 5n } }).addTransaction(tx));
      expect(step).toMatchObject({
        status: 'success',
        events: [{ stx_transfer_event: { sender, amount: '4' } }],
      });
    },
  );
});
