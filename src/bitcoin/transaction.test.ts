import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytes, evaluate, hex, internal, nativeHasOutput } from '../../test/bitcoin/natives.js';
import { p2pkhScript } from './scripts.js';
import { forgeBitcoinTx, readBitcoinTx } from './transaction.js';

const input = { prevTxid: new Uint8Array(32).fill(1), prevVout: 2 };
const output = { value: 3n, scriptPubKey: Uint8Array.of(0x51) };

test('BIP 143: the native P2WPKH example', () => {
  const txid = 'e8151a2af31c368a35053ddd4bdb285a8595c769a3ad83e0fa02314a602d4609';
  const wtxid = 'c36c38370907df2324d9ce9d149d191192f338b37665a82e78e76a12c909b762';
  const tx = forgeBitcoinTx({
    version: 1,
    inputs: [
      {
        prevTxid: bytes('fff7f7881a8099afa6940d42d1e7f6362bec38171ea3edf433541db4e4ad969f'),
        prevVout: 0,
        scriptSig: bytes(
          '4830450221008b9d1dc26ba6a9cb62127b02742fa9d754cd3bebf337f7a55d114c8e5cdd30be022040529b194ba3f9281a99f2b1c0a19c0489bc22ede944ccf4ecbab4cc618ef3ed01',
        ),
        sequence: 0xffffffee,
      },
      {
        prevTxid: bytes('ef51e1b804cc89d182d279655c3aa89e815b1b309fe287d9b2b55d57b90ec68a'),
        prevVout: 1,
        sequence: 0xffffffff,
        witness: [
          '304402203609e17b84f6a7d30c80bfa610b5b4542f32a8a0d5447a12fb1366d7f01cc44a0220573a954c4518331561406f90300e8f3358f51928d43c212a8caed02de67eebee01',
          '025476c2e83188368da1ff3e292e7acafcdb3566bb0ad253f62fc70f07aeee6357',
        ].map(bytes),
      },
    ],
    outputs: [
      [112_340_000n, '8280b37df378db99f66f85c95a783a76ac7a6d59'],
      [223_450_000, '3bde42dbee7e4dbe6a21b2d50ce2f0167faa8159'],
    ].map(([value, hash]) => ({ value, scriptPubKey: p2pkhScript(bytes(hash)) })),
    locktime: 17,
  });
  expect([tx.txidDisplay, tx.wtxidDisplay].map(hex)).toEqual([txid, wtxid]);
  expect([tx.txid, tx.wtxid]).toEqual([txid, wtxid].map(internal));
  expect([tx.bytes.length, tx.witnessBytes.length]).toEqual([233, 343]);
  expect(readBitcoinTx(tx.witnessBytes, 'tx')).toEqual(tx);
});

test('the defaults, and an empty witness, give the legacy form', () => {
  const tx = forgeBitcoinTx({ inputs: [{ ...input, witness: [] }], outputs: [output] });
  const inputs = `01${'01'.repeat(32)}0200000000fdffffff`;
  const legacy = `02000000${inputs}010300000000000000015100000000`;
  expect([tx.bytes, tx.rawTx, tx.witnessBytes].map(hex)).toEqual([legacy, legacy, legacy]);
  expect(tx.wtxid).toEqual(tx.txid);
  expect(tx).toMatchObject({ inputs: [input], outputs: [output] });
});

test("the node's parser finds the same outputs and txid in either form", async () => {
  const blob = fc.uint8Array({ maxLength: 300, size: 'max' });
  const u32 = fc.integer({ min: 0, max: 0xffffffff });
  const options = fc.record({
    version: u32,
    locktime: u32,
    inputs: fc.array(
      fc.record({
        prevTxid: fc.uint8Array({ minLength: 32, maxLength: 32 }),
        prevVout: u32,
        sequence: u32,
        scriptSig: blob,
        witness: fc.array(blob, { maxLength: 2 }),
      }),
      { minLength: 1, maxLength: 3 },
    ),
    outputs: fc.array(fc.record({ value: fc.bigInt(0n, 2n ** 64n - 1n), scriptPubKey: blob }), {
      minLength: 1,
      maxLength: 3,
    }),
  });
  const claims = fc.sample(options, { numRuns: 50, seed: 1 }).flatMap((each) => {
    const tx = forgeBitcoinTx(each);
    return each.outputs.flatMap((given, index) =>
      [tx.bytes, tx.witnessBytes].map((raw) => nativeHasOutput(raw, index, given, tx.txid)),
    );
  });
  expect(new Set(await evaluate(claims))).toEqual(new Set(['true']));
});

test("it neither changes nor keeps the caller's buffers", () => {
  const prevTxid = Buffer.from(Array.from({ length: 32 }, (_, index) => index));
  const tx = forgeBitcoinTx({ inputs: [{ prevTxid, prevVout: 0 }], outputs: [output] });
  expect(prevTxid[31]).toBe(31);
  prevTxid.fill(0);
  expect(tx.inputs[0].prevTxid[31]).toBe(31);
});

test.each([
  [{ inputs: undefined }, 'inputs: expected an array, got undefined'],
  [{ inputs: Array(1) }, 'inputs[0]: expected an object, got undefined'],
  [{ inputs: [{ ...input, prevTxid: 'ab' }] }, 'inputs[0].prevTxid: expected a Uint8Array'],
  [{ inputs: [input, { ...input, prevVout: -1 }] }, 'inputs[1].prevVout: expected a whole number'],
  [{ inputs: [{ ...input, sequence: 2 ** 32 }] }, 'inputs[0].sequence: expected a whole number'],
  [{ inputs: [{ ...input, witness: ['00'] }] }, 'inputs[0].witness[0]: expected a Uint8Array'],
  ...[-1n, 2n ** 64n, 0.5, 2 ** 53, '1'].map((value) => [
    { outputs: [{ ...output, value }] },
    'outputs[0].value: expected a whole number of satoshis',
  ]),
  [{ locktime: 1.5 }, 'locktime: expected a whole number'],
])('a bad field is refused: %#', (fields, message) => {
  expect(() => forgeBitcoinTx({ inputs: [input], outputs: [output], ...fields })).toThrow(message);
});
