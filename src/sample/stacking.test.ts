import { Cl, privateKeyToPublic } from '@stacks/transactions';
import { expect, test } from 'vitest';
import { embedded } from '../engine/index.js';
import { startSession } from '../index.js';
import { bootContracts } from '../node/index.js';
import '../vitest/index.js';

const POX = 'ST000000000000000000002AMW42H.pox-4';
const alice = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
// One of Clarinet's well-known development accounts.
const signer = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5';
const signerKey = Cl.bufferFromHex(
  privateKeyToPublic('7287ba251d44a4d3fd9276c88ce34c5c52a038955511cccaf77e61068649c17801'),
);
const rewardAddress = Cl.tuple({
  version: Cl.bufferFromHex('00'),
  hashbytes: Cl.bufferFromHex('ab'.repeat(20)),
});

test('stack, fail to spend, advance, spend', async () => {
  // pox-4 locks STX up to epoch 3.4.
  const backend = embedded({
    epoch: '3.4',
    accounts: { [alice]: 1_000_000n },
    contracts: await bootContracts({ network: 'testnet', names: ['pox-4'] }),
  });
  const session = await startSession({ backend, sender: alice });
  const account = async () => (await session.evaluate(POX, '(stx-account tx-sender)')).text;
  const [amount, cycles, cycle, burnHeight, authId] = [900_000, 2, 0, 0, 1].map(Cl.uint);

  const permission = [
    rewardAddress,
    cycles,
    cycle,
    Cl.stringAscii('stack-stx'),
    signerKey,
    Cl.bool(true),
    amount,
    authId,
  ];
  expect(
    await session.call(POX, 'set-signer-key-authorization', permission, { sender: signer }),
  ).toBeOk(true);
  const stacked = await session.call(POX, 'stack-stx', [
    amount,
    rewardAddress,
    burnHeight,
    cycles,
    Cl.none(),
    signerKey,
    amount,
    authId,
  ]);
  // Cycles 1 and 2 are stacked, and a cycle has 2,100 Bitcoin blocks.
  expect(stacked).toEmit('stx_lock_event', { locked_amount: 900_000n, unlock_height: 6300n });
  expect(await account()).toBe('(tuple (locked u900000) (unlock-height u6300) (unlocked u100000))');

  await session.advanceToBurnHeight(6299);
  expect(await session.transfer(signer, 100_001n)).toBeRejected('locked until Bitcoin block 6300');

  await session.advanceToRewardCycle(3);
  expect(await account()).toBe('(tuple (locked u0) (unlock-height u0) (unlocked u1000000))');
  expect(await session.transfer(signer, 1_000_000n)).toChangeBalance(signer, 1_000_000n);
});
