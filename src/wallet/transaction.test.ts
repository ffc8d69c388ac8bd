import {
  AddressHashMode,
  addressFromPublicKeys,
  addressToString,
  createStacksPublicKey,
  makeSTXTokenTransfer,
  makeUnsignedSTXTokenTransfer,
  privateKeyToPublic,
  sponsorTransaction,
  TransactionSigner,
} from '@stacks/transactions';
import { expect, test } from 'vitest';
import { ALICE, BOB, BOB_KEY, CAROL, CAROL_KEY } from '../../test/support/fixtures.js';
import {
  ALLOW,
  callOf,
  change,
  codesOf,
  market,
  POOL,
  previewOf,
  transferOf,
} from '../../test/support/wallet.js';
import { readTransaction } from '../builder/read-transaction.js';
import { withSigners } from './transaction.js';

const TRANSFER = { recipient: ALICE, amount: 700n, network: 'testnet', fee: 100n, nonce: 0n };
const signed = (options) => makeSTXTokenTransfer({ ...TRANSFER, senderKey: BOB_KEY, ...options });
const SENT = [change(BOB, 'STX', -700n), change(ALICE, 'STX', 700n)];

test('an object, hex and bytes give the same preview, and the object is not changed', async () => {
  const transaction = await signed({ nonce: 3n });
  const hex = transaction.serialize();
  const preview = await previewOf(transaction);
  expect(preview).toMatchObject({ status: 'success', sender: BOB, nonce: 3n });
  for (const form of [hex, `0x${hex.toUpperCase()}`, Buffer.from(hex, 'hex')])
    expect(await previewOf(form)).toEqual(preview);
  expect(transaction.serialize()).toBe(hex);
});

test.each([true, false])(
  'multisig, sequential: %s, with 0 or 1 of 2 signatures',
  async (inOrder) => {
    const publicKeys = [BOB_KEY, CAROL_KEY].map(privateKeyToPublic);
    const address = addressToString(
      addressFromPublicKeys(21, AddressHashMode.P2SH, 2, publicKeys.map(createStacksPublicKey)),
    );
    const transaction = await makeUnsignedSTXTokenTransfer({
      ...TRANSFER,
      ...{ publicKeys, numSignatures: 2, useNonSequentialMultiSig: !inOrder },
    });
    const backend = market({ accounts: { [address]: 5000n } });
    const changes = async () => (await previewOf(transaction, { backend })).balanceChanges;
    expect(await changes()).toEqual([change(address, 'STX', -800n), SENT[1]]);
    new TransactionSigner(transaction).signOrigin(BOB_KEY);
    expect(await changes()).toEqual([change(address, 'STX', -800n), SENT[1]]);
  },
);

test("the fee is the sponsor's", async () => {
  const transaction = await sponsorTransaction({
    transaction: await signed({ sponsored: true }),
    ...{ sponsorPrivateKey: CAROL_KEY, fee: 900n, sponsorNonce: 2n, network: 'testnet' },
  });
  const preview = await previewOf(transaction);
  expect(preview.fee).toEqual({ amount: 900n, payer: CAROL });
  expect(preview.balanceChanges).toEqual([change(CAROL, 'STX', -900n), ...SENT]);
  expect(preview.warnings).toEqual([
    { code: 'nonce_gap', message: expect.stringContaining(`the next for ${CAROL} is 0`) },
  ]);
});

test('with no sponsor yet nobody pays, whatever fee it carries', async () => {
  const transaction = await signed({ sponsored: true });
  transaction.setFee(5000n);
  const preview = await previewOf(transaction);
  expect(preview.fee).toEqual({ amount: 0n });
  expect([preview.balanceChanges, preview.warnings]).toEqual([SENT, []]);
});

test('a payment to a sponsor who is not known yet is pointed out', async () => {
  const preview = await previewOf(callOf(POOL, 'tip-sponsor', [], { sponsored: true, ...ALLOW }));
  expect(codesOf(preview)).toEqual(['allow_mode', 'unknown_sponsor']);
});

test('a new nonce changes no other byte, even of a memo that is not text', async () => {
  const withMemo = async (nonce) =>
    `${(await transferOf(1, { nonce })).serialize().slice(0, -2)}ff`;
  const transaction = readTransaction(await withMemo(9n), 'transaction');
  expect(withSigners(transaction, { origin: { nonce: 2n } }).hex).toBe(await withMemo(2n));
});

test('every cut of a transaction is refused', async () => {
  const postConditions = [{ type: 'stx-postcondition', address: BOB, condition: 'eq', amount: 1 }];
  const hex = (await callOf(POOL, 'buy', [1, 2], { postConditions })).serialize();
  for (let length = 0; length < hex.length; length += 2)
    expect(() => readTransaction(hex.slice(0, length), 'tx')).toThrow(/^tx: .*ends too soon/);
  expect(() => readTransaction(`${hex}00`, 'tx')).toThrow(/left over/);
});

test.each([
  ['zz', {}, /^transaction: .*not hex/],
  [null, {}, /^transaction: expected a transaction/],
  [{ txid: 'ab' }, {}, /^transaction: expected a transaction/],
  [new Uint8Array(2 ** 21 + 1), {}, /^transaction: longer than the limit of 2 MiB/],
  [undefined, { after: 'ab' }, /^after: expected an array/],
  [undefined, { after: ['ab'] }, /^after\[0\]: /],
  [undefined, { after: Array(101).fill('ab') }, /^after: more than the limit of 100/],
  [undefined, { slippageBps: 0.5 }, /^slippageBps: expected a whole number/],
  [undefined, { slippageBps: 10_001 }, /^slippageBps: expected a number from 0 to 10000/],
])('bad input %# is refused with its cause', async (input, options, message) => {
  await expect(previewOf(input === undefined ? transferOf(1) : input, options)).rejects.toThrow(
    message,
  );
});
