import { Cl } from '@stacks/transactions';
import { expect, test } from 'vitest';
import { ALICE, BOB, MAINNET_ALICE } from '../../test/support/fixtures.js';
import { BOOT_ADDRESSES } from '../api/constants.js';
import { embedded } from '../engine/index.js';
import { startSession } from '../index.js';
import { bootContracts } from './index.js';

const [MAINNET_POX, TESTNET_POX] = Object.values(BOOT_ADDRESSES).map(
  (address) => `${address}.pox-4`,
);
const delegation = [Cl.uint(5), Cl.principal(BOB), Cl.none(), Cl.none()];

test('they install on both networks, with the chain’s calendar', async () => {
  const backend = embedded({
    epoch: '3.4',
    pox: { cycleLength: 50, prepareLength: 10 },
    contracts: await bootContracts(),
  });
  const session = await startSession({ backend, sender: ALICE });
  for (const pox of [MAINNET_POX, TESTNET_POX])
    expect((await session.read(pox, 'reward-cycle-to-burn-height', [Cl.uint(3)])).text).toBe(
      'u150',
    );
  expect(
    (await session.call(MAINNET_POX, 'delegate-stx', delegation, { sender: MAINNET_ALICE })).events,
  ).toHaveLength(1);
  expect((await session.call(MAINNET_POX, 'delegate-stx', delegation)).error).toMatch(
    /cannot be simulated: testnet has no SP0+2Q6VF78.pox-4/,
  );
});

test('every one installs in epoch 4.0, where pox-4 is retired', async () => {
  const names = ['pox', 'pox-2', 'pox-3', 'pox-5', 'bns', 'signers-voting'];
  const contracts = await bootContracts({ network: 'testnet', names, allowDraft: true });
  const session = await startSession({ backend: embedded({ contracts }), sender: ALICE });
  expect((await session.call(TESTNET_POX, 'delegate-stx', delegation)).error).toMatch(
    /^DefunctPoxContract: pox-5 has replaced pox-4/,
  );
});

test('a draft of pox-5 is left out, and refused by name', async () => {
  expect((await bootContracts({ network: 'mainnet' })).map(({ id }) => id.split('.')[1])).toEqual([
    'bns',
    'pox-4',
    'signers',
    'signers-voting',
  ]);
  await expect(bootContracts({ names: ['pox-5'] })).rejects.toThrow(/lacks the released pox-5/);
  await expect(bootContracts({ names: ['pox-9'] })).rejects.toThrow(/names\[0\]/);
});

test('without them, the error says where they are', async () => {
  expect(
    (await (await startSession({ sender: ALICE })).call(TESTNET_POX, 'get-pox-info')).error,
  ).toContain('bootContracts()');
});
