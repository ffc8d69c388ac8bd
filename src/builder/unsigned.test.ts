import {
  Cl,
  deserializeCV,
  makeUnsignedContractCall,
  makeUnsignedContractDeploy,
  makeUnsignedSTXTokenTransfer,
  Pc,
  privateKeyToPublic,
  serializeCV,
} from '@stacks/transactions';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALICE, BOB, BOB_KEY, MAINNET_MULTISIG, SHOP } from '../../test/support/fixtures.js';
import { valueFromHex } from '../clarity/hex.js';
import { valueToHex } from '../clarity/serialise.js';
import { callPayload, deployPayload, transferPayload } from './payloads.js';
import { unsignedTransaction } from './unsigned.js';

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      Cl.none(),
      Cl.bool(true),
      Cl.bool(false),
      ...[ALICE, SHOP, MAINNET_MULTISIG].map(Cl.principal),
    ),
    fc.bigInt(0n, 2n ** 128n - 1n).map(Cl.uint),
    fc.bigInt(-(2n ** 127n), 2n ** 127n - 1n).map(Cl.int),
    fc.uint8Array().map(Cl.buffer),
    fc.string({ maxLength: 200, size: 'max' }).map((text) => Cl.stringAscii(`${text}\n`)),
    fc.string({ unit: 'grapheme' }).map(Cl.stringUtf8),
    fc
      .tuple(fc.constantFrom(Cl.some, Cl.ok, Cl.error), tie('value'))
      .map(([wrap, inner]) => wrap(inner)),
    fc.array(tie('value'), { maxLength: 3 }).map(Cl.list),
    fc
      .dictionary(fc.constantFrom('a', 'B', 'a-b', 'a1', 'Z?'), tie('value'), { minKeys: 1 })
      .map(Cl.tuple),
  ),
}));

test('values have the bytes that @stacks/transactions gives them, and read back as it reads them', () => {
  fc.assert(
    fc.property(value, (each) => {
      const hex = serializeCV(each);
      expect(valueToHex(each)).toBe(hex);
      expect(valueFromHex(hex, 'value')).toEqual(deserializeCV(hex));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

const common = {
  publicKey: privateKeyToPublic(BOB_KEY),
  network: 'testnet',
  fee: 300n,
  nonce: 2n ** 40n,
};
const postConditions = [
  Pc.principal(BOB).willSendLte(5).ustx(),
  Pc.origin().willSendAsset().nft(`${SHOP}::art`, Cl.uint(1)),
];
const args = [Cl.principal(SHOP), Cl.stringUtf8('é')];

test.each([
  [
    transferPayload(SHOP, 7, 'café'),
    [],
    () => makeUnsignedSTXTokenTransfer({ ...common, recipient: SHOP, amount: 7, memo: 'café' }),
  ],
  [
    callPayload(SHOP, 'pay', args),
    postConditions,
    () =>
      makeUnsignedContractCall({
        ...common,
        contractAddress: ALICE,
        contractName: 'shop',
        functionName: 'pay',
        functionArgs: args,
        postConditions,
      }),
  ],
  [
    deployPayload('a', '(ok 1)\n', 3),
    [],
    () =>
      makeUnsignedContractDeploy({
        ...common,
        contractName: 'a',
        codeBody: '(ok 1)\n',
        clarityVersion: 3,
      }),
  ],
])('transaction %# has the bytes that it builds', async (payload, conditions, build) => {
  const ours = unsignedTransaction(payload, {
    sender: BOB,
    fee: 300,
    mode: 'deny',
    postConditions: conditions,
  });
  expect(ours.withNonces([common.nonce])).toBe((await build()).serialize());
});
