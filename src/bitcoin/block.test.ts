import { expect, test } from 'vitest';
import { evaluate, hex, nativeVerify } from '../../test/bitcoin/natives.js';
import { forgeBitcoinBlock } from './block.js';
import { forgeBitcoinTx } from './transaction.js';

const zeros = new Uint8Array(32);
const output = { value: 1n, scriptPubKey: Uint8Array.of(0x51) };
const spend = (prevVout, witness = []) =>
  forgeBitcoinTx({ inputs: [{ prevTxid: zeros, prevVout, witness }], outputs: [output] });
const coinbaseWith = (outputs, witness = []) =>
  forgeBitcoinTx({ inputs: [{ prevTxid: zeros, prevVout: 0xffffffff, witness }], outputs });
const [legacy, segwit] = [spend(0), spend(1, [Uint8Array.of(1)])];

test("Bitcoin's genesis block is rebuilt, and the chain gives its hash", async () => {
  const hash = '000000000019d6689c085ae165831e934ff763ae46a2a6c172b3f1b60a8ce26f';
  const headline = 'The Times 03/Jan/2009 Chancellor on brink of second bailout for banks';
  const key =
    '04678afdb0fe5548271967f1a67130b7105cd6a828e03909a67962e0ea1f61deb649f6bc3f4cef38c4f35504e51ec112de5c384df7ba0b8d578a4c702b6bf11d5f';
  const coinbase = `0100000001${hex(zeros)}ffffffff4d04ffff001d010445${hex(headline)}ffffffff0100f2052a010000004341${key}ac00000000`;
  const block = forgeBitcoinBlock([coinbase], {
    version: 1,
    timestamp: 1231006505,
    nonce: 2083236893,
    confirmations: 6,
  });
  expect(hex(block.hash)).toBe(hash);
  expect(block.transactions).toEqual([block.coinbase]);
  expect(
    await evaluate(['(get-burn-block-info? header-hash u1)', 'burn-block-height'], [block.advance]),
  ).toEqual([`(some 0x${hash})`, 'u6']);
});

test.each([0, 1, 2, 5])("BIP 141: the node's natives accept a block of %i", async (count) => {
  const given = Array.from({ length: count }, (_, n) => spend(n, n % 2 ? [] : [zeros]));
  const { header, coinbase, transactions, witnessReservedValue } = forgeBitcoinBlock(given);
  expect(transactions).toMatchObject(given.map((tx, n) => ({ ...tx, proof: { txIndex: n + 1 } })));
  expect(coinbase.inputs[0].witness).toEqual([witnessReservedValue]);

  const root = header.slice(36, 68);
  const witnessRoot = coinbase.witnessProof.root;
  const commitment = `(sha256 (sha256 0x${hex(witnessRoot)}${hex(witnessReservedValue)}))`;
  const script = `(get script (unwrap-panic (get-bitcoin-tx-output? 0x${hex(coinbase.bytes)} u0)))`;
  const claims = [
    ...[coinbase, ...transactions].map((tx) => nativeVerify(tx.txid, { ...tx.proof, root })),
    ...transactions.map((tx) => nativeVerify(tx.wtxid, { ...tx.witnessProof, root: witnessRoot })),
    nativeVerify(zeros, coinbase.witnessProof),
    `(is-eq ${script} (concat 0x6a24aa21a9ed ${commitment}))`,
  ];
  expect(await evaluate(claims)).toEqual(claims.map(() => 'true'));
});

test('a transaction can be an object, bytes or hex', () => {
  const raw = segwit.witnessBytes;
  for (const form of [raw, Buffer.from(raw), hex(raw), `0x${hex(raw)}`])
    expect(forgeBitcoinBlock([form])).toEqual(forgeBitcoinBlock([segwit]));
});

test('spoiling one proof leaves the rest of the block whole', () => {
  const given = [legacy, segwit, spend(2)];
  const block = forgeBitcoinBlock(given);
  const { hashes, root } = block.transactions[1].proof;
  for (const hash of [...hashes, root]) hash.fill(0);
  expect(block.transactions[2]).toEqual(forgeBitcoinBlock(given).transactions[2]);
});

test('BIP 141: the last commitment of a given coinbase must match', () => {
  const [[right], [wrong]] = [segwit, legacy].map((tx) => forgeBitcoinBlock([tx]).coinbase.outputs);
  const longer = { ...right, scriptPubKey: Uint8Array.of(...right.scriptPubKey, 0) };
  for (const outputs of [[wrong, right, output], [longer]]) {
    const coinbase = coinbaseWith(outputs);
    expect(forgeBitcoinBlock([coinbase, segwit]).coinbase.txid).toEqual(coinbase.txid);
  }
  for (const coinbase of [
    coinbaseWith([right, wrong]),
    coinbaseWith([output]),
    coinbaseWith([right], [new Uint8Array(32).fill(1)]),
  ])
    expect(() => forgeBitcoinBlock([coinbase, segwit])).toThrow('does not commit');
});

test('BIP 141: a block may weigh 4,000,000 and no more', () => {
  const heavy = (size) => spend(0, [new Uint8Array(size)]);
  const { coinbase, transactions } = forgeBitcoinBlock([heavy(100_000)]);
  const weight = [coinbase, ...transactions].reduce(
    (sum, tx) => sum + 3 * tx.bytes.length + tx.witnessBytes.length,
    4 * 81,
  );
  const most = 100_000 + 4_000_000 - weight;
  expect(forgeBitcoinBlock([heavy(most)]).transactions).toHaveLength(1);
  expect(() => forgeBitcoinBlock([heavy(most + 1)])).toThrow('at most 4000000 weight units');
});

test.each([
  [legacy, 'transactions: expected an array, got an object'],
  [[null], 'transactions[0]: expected a transaction from forgeBitcoinTx, or as bytes or hex'],
  [[legacy, 'xy'], 'transactions[1]: not hex'],
  [[legacy.bytes.slice(0, -1)], 'transactions[0]: not a Bitcoin transaction'],
  [[`${hex(legacy.bytes)}00`], 'transactions[0]: not a Bitcoin transaction'],
  [['02000000feffffffff'], 'transactions[0]: not a Bitcoin transaction'],
  [[forgeBitcoinTx({ inputs: [], outputs: [output] })], 'transactions[0]: it has no inputs'],
  [['02000000000000000000'], 'transactions[0]: it has no inputs'],
  [[segwit, legacy, segwit.bytes], 'transactions[2]: it has the same txid as transactions[0]'],
  [
    [legacy, coinbaseWith([output])],
    'transactions[1]: only the first transaction can be a coinbase',
  ],
  [Array(100_000).fill(legacy), 'at most 4000000 weight units'],
])('what no block could hold is refused: %#', (transactions, message) => {
  expect(() => forgeBitcoinBlock(transactions)).toThrow(message);
});

test('an error about trailing bytes does not quote them all', () => {
  expect(() => forgeBitcoinBlock([hex(legacy.bytes) + '00'.repeat(10_000)])).toThrow(
    /^transactions\[0\]: not a Bitcoin transaction: .{1,110}$/,
  );
});

test('a block has at least one confirmation', () => {
  expect(() => forgeBitcoinBlock([], { confirmations: 0 })).toThrow('confirmations: expected');
});
