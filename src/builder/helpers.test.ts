import { Cl, deserializeTransaction, makeUnsignedSTXTokenTransfer } from '@stacks/transactions';
import { expect, test } from 'vitest';
import {
  ALICE,
  BOB,
  CAROL,
  MAINNET_MULTISIG,
  SHOP,
  withShop,
} from '../../test/support/fixtures.js';
import {
  buildUnsignedContractCallHex,
  callContract,
  decodeStep,
  ftPrincipal,
  getFtBalance,
  getNonce,
  parseSimulationEvent,
  readDataVar,
  setSender,
} from '../index.js';

test('callContract finds the nonce, charges 1000 by default, and has the fields of manual and code', async () => {
  const id = await withShop().run();
  const outcome = await callContract(id, {
    sender: ALICE,
    contract: SHOP,
    functionName: 'pay',
    functionArgs: [Cl.uint(999_000)],
  });
  expect(outcome).toMatchObject({
    status: 'success',
    result: '(ok u1)',
    resultHex: Cl.serialize(Cl.ok(Cl.uint(1))),
    vmError: null,
    pcAborted: false,
  });
  expect(outcome.events).toEqual([
    {
      txid: `0x${outcome.txid}`,
      event_index: 0,
      committed: true,
      type: 'stx_transfer_event',
      stx_transfer_event: { sender: ALICE, recipient: CAROL, amount: '999000', memo: '' },
    },
  ]);
  expect(outcome.executionCost).toEqual(outcome.receipt.execution_cost);
  await expect(
    callContract(id, { sender: ALICE, contract: SHOP, functionName: 'bump' }),
  ).rejects.toThrow(/Transaction Err: .*NotEnoughFunds/);
});

test('getFtBalance takes a token or a contract, and a failed read is never a zero', async () => {
  const id = await withShop().run();
  expect([
    await getFtBalance(id, `${SHOP}::gold`, ALICE),
    await getFtBalance(id, SHOP, ALICE),
    await getFtBalance(id, SHOP, BOB),
  ]).toEqual([100n, 100n, 0n]);
  await expect(getFtBalance(id, SHOP, CAROL)).rejects.toThrow(/returned \(err u1\)/);
  await expect(getFtBalance(id, `${SHOP}::silver`, ALICE)).rejects.toThrow(
    /no fungible token "silver"/,
  );
  await expect(getNonce(id, 'nobody')).rejects.toThrow(/not a principal/);
  await expect(readDataVar(id, SHOP, 'total')).rejects.toThrow(/no variable "total"/);
});

test("an unsigned call is on its sender's network, in Allow mode", async () => {
  const tx = deserializeTransaction(
    await buildUnsignedContractCallHex({
      sender: BOB,
      contract: SHOP,
      functionName: 'bump',
      functionArgs: [],
    }),
  );
  expect(tx).toMatchObject({
    chainId: 0x80000000,
    postConditionMode: 1,
    auth: { spendingCondition: { nonce: 0n, fee: 1000n } },
  });
});

test('setSender goes to a multisig account and back', async () => {
  const tx = await makeUnsignedSTXTokenTransfer({
    recipient: BOB,
    amount: 1,
    nonce: 4,
    fee: 9,
    publicKey: '',
  });
  const conditionAs = (sender) =>
    deserializeTransaction(setSender(tx, sender).serialize()).auth.spendingCondition;
  expect(conditionAs(MAINNET_MULTISIG)).toMatchObject({
    hashMode: 1,
    fields: [],
    signaturesRequired: 0,
    nonce: 4n,
    fee: 9n,
  });
  expect(conditionAs(ALICE)).toMatchObject({
    hashMode: 0,
    signer: '6d78de7b0625dfbfc16c3a8a5735f6dc3dc3f2ce',
    nonce: 4n,
    fee: 9n,
  });
});

test('ftPrincipal takes a token or a contract', () => {
  expect([ftPrincipal(SHOP), ftPrincipal(`${SHOP}::gold`)]).toEqual([
    Cl.principal(SHOP),
    Cl.principal(SHOP),
  ]);
  expect(() => ftPrincipal(ALICE)).toThrow(/ADDRESS\.name/);
});

test('the decoders refuse what is not theirs', () => {
  expect(() => parseSimulationEvent('null')).toThrow(/JSON text of an event/);
  expect(() => decodeStep({ Transaction: '00' }, { Eval: { Ok: '03' } })).toThrow(
    /does not belong/,
  );
});
