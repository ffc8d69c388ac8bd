import {
  Cl,
  makeContractCall,
  makeSTXTokenTransfer,
  Pc,
  sponsorTransaction,
} from '@stacks/transactions';
import { describe, expect, test, vi } from 'vitest';
import {
  ALICE,
  BOB,
  BOB_KEY,
  CAROL,
  CAROL_KEY,
  call,
  MAINNET_ALICE,
  MAINNET_MULTISIG,
  SHOP,
  stepsOf,
  textsOf,
  withShop,
} from '../../test/support/fixtures.js';
import { embedded } from '../engine/index.js';
import {
  getNonce,
  getSimulationResult,
  getStxBalance,
  readDataVar,
  SimulationBuilder,
} from '../index.js';

describe('simulate', () => {
  test('tells the four failures apart, and charges for all but a rejection', async () => {
    const { id, steps } = await withShop()
      .withSender(BOB)
      .addContractCall(call('bump', { fee: 1 }))
      .addContractCall(call('refuse', { fee: 10 }))
      .addContractCall(
        call('pay', { fee: 100, function_args: [Cl.uint(5)], post_condition_mode: 'deny' }),
      )
      .addContractCall(call('crash', { fee: 1000 }))
      .addContractCall(call('bump', { fee: 2_000_000n }))
      .addContractCall(call('bump', { label: 'after a rejection' }))
      .simulate();
    expect(steps.slice(1)).toMatchObject([
      { status: 'success', text: '(ok u1)', value: Cl.ok(Cl.uint(1)) },
      { status: 'abort_by_response', text: '(err u7)' },
      {
        status: 'abort_by_post_condition',
        text: '(ok u2)',
        events: [{ type: 'stx_transfer_event', committed: false }],
      },
      {
        status: 'runtime_error',
        error: expect.stringMatching(/^DivisionByZero.*shop, line 8, column 28/),
      },
      { status: 'rejected', error: expect.stringMatching(/^steps\[5\]: NotEnoughFunds/) },
      { status: 'success', text: '(ok u2)', label: 'after a rejection' },
    ]);
    expect(steps[4].value).toBeUndefined();
    expect(steps[5].txid).toBeUndefined();
    expect(await getStxBalance(id, BOB)).toBe(1_000_000n - 1111n);
    expect(await getNonce(id, BOB)).toBe(5n);
    expect(await readDataVar(id, SHOP, 'count')).toEqual(Cl.uint(2));
  });

  test('gives the same bytes each time, prints nothing and can be run again', async () => {
    const log = vi.spyOn(console, 'log');
    const builder = withShop()
      .addAdvanceBlocks({ bitcoin_blocks: 2, stacks_blocks_per_bitcoin: 2 })
      .addContractCall(call('bump'));
    const [first, second] = [await builder.run(), await builder.run()];
    expect(first).not.toBe(second);
    expect(JSON.stringify(await getSimulationResult(first))).toBe(
      JSON.stringify(await getSimulationResult(second)),
    );
    expect(log).not.toHaveBeenCalled();
  });

  test('runs mainnet, testnet and multisig senders with no options', async () => {
    const builder = SimulationBuilder.new();
    const senders = [ALICE, MAINNET_ALICE, MAINNET_MULTISIG];
    for (const deployer of senders) {
      builder
        .addContractDeploy({
          deployer,
          contract_name: 'c',
          source_code: '(define-read-only (f) { a: tx-sender, b: is-in-mainnet })',
        })
        .addContractCall({ sender: deployer, contract_id: `${deployer}.c`, function_name: 'f' });
    }
    const { steps } = await builder.simulate();
    expect([1, 3, 5].map((index) => steps[index].text)).toEqual(
      senders.map((each) => `(tuple (a ${each}) (b ${each !== ALICE}))`),
    );
  });

  test('invents no money and no contracts, and says what to do', async () => {
    const { steps } = await SimulationBuilder.new()
      .withSender(ALICE)
      .addSTXTransfer({ recipient: BOB, amount: 1 })
      .addContractCall(call('bump'))
      .simulate();
    expect(steps).toMatchObject([
      { status: 'rejected', error: expect.stringMatching(/embedded\(\{ accounts.*fork/) },
      { status: 'runtime_error', error: expect.stringMatching(/NoSuchContract.*fork/) },
    ]);
  });

  test('keeps every digit of a large amount', async () => {
    const amount = 2n ** 64n - 1n;
    const backend = embedded({ accounts: { [ALICE]: 2n ** 100n } });
    const id = await SimulationBuilder.new({ backend })
      .addSTXTransfer({ sender: ALICE, recipient: BOB, amount })
      .run();
    expect([await getStxBalance(id, ALICE), await getStxBalance(id, BOB)]).toEqual([
      2n ** 100n - amount,
      amount,
    ]);
  });

  test('a sponsor pays the fee, and both nonces move', async () => {
    const { id, steps } = await withShop()
      .addContractCall(call('whoami', { sender: CAROL, sponsor: BOB, fee: 40 }))
      .simulate();
    expect(steps[1].text).toBe(`(tuple (sender ${CAROL}) (sponsor (some ${BOB})))`);
    expect([
      await getStxBalance(id, BOB),
      await getNonce(id, BOB),
      await getNonce(id, CAROL),
    ]).toEqual([999_960n, 1n, 1n]);
  });

  test('takes ready transactions as objects, hex and bytes, and numbers its own around them', async () => {
    const signed = (nonce) =>
      makeSTXTokenTransfer({
        recipient: CAROL,
        amount: 10,
        fee: 1,
        nonce,
        senderKey: BOB_KEY,
        network: 'testnet',
      });
    const [first, second, third] = [await signed(0), await signed(1), await signed(3)];
    const request = {
      contractAddress: ALICE,
      contractName: 'shop',
      functionName: 'bump',
      functionArgs: [],
      network: 'testnet',
    };
    const sponsored = await sponsorTransaction({
      transaction: await makeContractCall({
        ...request,
        senderKey: CAROL_KEY,
        sponsored: true,
        fee: 0,
        nonce: 0,
      }),
      sponsorPrivateKey: BOB_KEY,
      sponsorNonce: 4,
      fee: 5,
    });
    const steps = await stepsOf(
      withShop()
        .addTransaction(first)
        .addTransaction(`0x${second.serialize()}`)
        .addContractCall(call('bump', { sender: BOB }))
        .addTransaction(third.serializeBytes())
        .addTransaction(sponsored),
    );
    expect(steps.map((step) => step.status)).toEqual(Array(5).fill('success'));
    expect([0, 1, 3, 4].map((index) => steps[index].txid)).toEqual(
      [first, second, third, sponsored].map((each) => each.txid()),
    );
  });

  test('deploys source beyond the 100,000 bytes at which the library stops', async () => {
    const [step] = await stepsOf(
      withShop().addContractDeploy({
        contract_name: 'long',
        source_code: `;;${'x'.repeat(300_000)}\n(ok 1)`,
      }),
    );
    expect(step.status).toBe('success');
  });

  test('reads a variable or a map entry, and a key stays a key', async () => {
    const hostile = '") (var-set count u9) ("';
    const builder = withShop()
      .addEvalCode(SHOP, '(map-set names "a\\"b" u4)')
      .addMapRead(SHOP, 'names', '"a\\"b"')
      .addMapRead(SHOP, 'names', Cl.stringAscii(hostile.slice(0, 20)))
      .addVarRead(SHOP, 'count');
    expect(await textsOf(builder)).toEqual(['true', '(some u4)', 'none', 'u0']);
    expect(() => builder.addMapRead(SHOP, 'names', '"a") (var-set count u9')).toThrow(
      /not a Clarity literal/,
    );
    expect(() => builder.addVarRead(SHOP, 'count) (bump')).toThrow(/expected a Clarity name/);
  });

  test('a variable that holds an err was still read', async () => {
    const builder = withShop().addSetContractCode({
      contract_id: `${BOB}.c`,
      source_code: '(define-data-var v (response int int) (err 1))',
    });
    expect((await stepsOf(builder.addVarRead(`${BOB}.c`, 'v')))[1]).toMatchObject({
      status: 'success',
      text: '(err 1)',
    });
  });

  test('inlineSimulation fails when run, as in stxer', async () => {
    await expect(withShop().inlineSimulation('abc').run()).rejects.toThrow(/not supported/);
  });
});

describe('bad input is refused by the call that gives it', () => {
  const transfer = (params) => (builder) =>
    builder.addSTXTransfer({ recipient: BOB, amount: 1, ...params });
  const calling = (params) => (builder) => builder.addContractCall(call('bump', params));
  const deploying =
    (source_code, params = {}) =>
    (builder) =>
      builder.addContractDeploy({ contract_name: 'c', source_code, ...params });

  test.each([
    [transfer({ amount: -1 }), /amount: expected a number from 0/],
    [transfer({ amount: 1.5 }), /amount: expected a whole number/],
    [transfer({ amount: 2 ** 53 }), /as a bigint/],
    [transfer({ fee: 2n ** 64n }), /fee: expected a number from 0/],
    [transfer({ recipient: `${BOB.slice(0, -1)}6` }), /recipient: .*checksum/],
    [transfer({ memo: 'é'.repeat(18) }), /memo: .*34 bytes/],
    [transfer({ sponsor: MAINNET_ALICE }), /sponsor: expected a testnet address/],
    [calling({ contract_id: 'shop' }), /ADDRESS\.name/],
    [calling({ function_args: [1] }), /arguments\[0\]: expected a Clarity value/],
    [
      calling({ function_args: [Cl.tuple({ a: Cl.stringAscii('é') })] }),
      /arguments\[0\]\.a: expected printable ASCII/,
    ],
    [calling({ postConditions: [] }), /spelt post_conditions/],
    [calling({ post_condition_mode: 'strict' }), /Allow, Deny or Originator/],
    [
      calling({ post_conditions: [{ ...Pc.origin().willSendEq(1).ustx(), condition: 'about' }] }),
      /post-conditions\[0\]\.condition/,
    ],
    [deploying('(ok 1)\r\n'), /line 1, column 7 is a carriage return/],
    [deploying('\ufeff(ok 1)'), /byte-order mark/],
    [deploying('\n;; é'), /line 2, column 4/],
    [deploying(' '.repeat(3_000_000)), /2 MiB/],
    [deploying('1', { clarity_version: 7 }), /from 1 to 6/],
    [deploying('1', { contract_name: '1st' }), /contract_name/],
    [(builder) => builder.addTransaction('0xzz'), /not hex/],
    [
      (builder) => builder.addReads([{ Balance: BOB }]),
      /Reads\[0\]: expected an object with one of the keys/,
    ],
    [(builder) => builder.addTenureExtend('Longer'), /cause/],
    [
      (builder) => builder.addAdvanceBlocks({ bitcoin_blocks: 1e9, stacks_blocks_per_bitcoin: 1 }),
      /bitcoin_blocks/,
    ],
    [() => SimulationBuilder.new().addContractCall(call('bump')), /sender: expected an address/],
    [
      () =>
        SimulationBuilder.new({ network: 'mainnet' }).addContractCall(
          call('bump', { sender: BOB }),
        ),
      /a mainnet address/,
    ],
  ])('%#', (add, message) => {
    expect(() => add(withShop())).toThrow(message);
  });
});
