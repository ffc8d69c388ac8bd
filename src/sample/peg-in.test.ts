import { Cl, serializeCVBytes } from '@stacks/transactions';
import { expect, test } from 'vitest';
import {
  bytesToHex,
  forgeBitcoinBlock,
  forgeBitcoinTx,
  getFtBalance,
  opReturnScript,
  p2trScript,
  SimulationBuilder,
} from '../index.js';

const deployer = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
const alice = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5';
const bridge = `${deployer}.bridge`;
const token = `${bridge}::pegged-btc`;
const custody = p2trScript(new Uint8Array(32).fill(0xc5));

const source = `
(define-fungible-token pegged-btc)
(define-map claimed (buff 32) bool)
(define-constant err-unknown-header (err u100))
(define-constant err-too-recent (err u101))
(define-constant err-bad-proof (err u102))
(define-constant err-not-a-deposit (err u103))
(define-constant err-replay (err u104))

(define-private (prepend (byte (buff 1)) (rest (buff 32)))
  (unwrap-panic (as-max-len? (concat byte rest) u32)))

;; Output 0 pays the bridge, and output 1 names who gets the tokens.
(define-public (claim (height uint) (header (buff 80)) (tx (buff 4096))
    (index uint) (count uint) (hashes (list 24 (buff 32))))
  (let (
      ;; The chain keeps hashes in display order.
      (hash (fold prepend (sha256 (sha256 header)) 0x))
      (root (unwrap-panic (as-max-len? (unwrap! (slice? header u36 u68) err-unknown-header) u32)))
      (payment (unwrap! (get-bitcoin-tx-output? tx u0) err-not-a-deposit))
      (memo (get script (unwrap! (get-bitcoin-tx-output? tx u1) err-not-a-deposit)))
      (data (unwrap! (slice? memo u2 (len memo)) err-not-a-deposit))
      (recipient (unwrap! (from-consensus-buff? principal data) err-not-a-deposit)))
    (asserts! (is-eq (some hash) (get-burn-block-info? header-hash height)) err-unknown-header)
    (asserts! (>= burn-block-height (+ height u5)) err-too-recent)
    (asserts! (verify-merkle-proof (get txid payment) root index count hashes) err-bad-proof)
    (asserts! (is-eq (get script payment) 0x${bytesToHex(custody)}) err-not-a-deposit)
    (asserts! (map-insert claimed (get txid payment) true) err-replay)
    (try! (ft-mint? pegged-btc (get amount payment) recipient))
    (ok (get amount payment))))
`;

const pay = (value, scriptPubKey, prevVout) =>
  forgeBitcoinTx({
    inputs: [{ prevTxid: new Uint8Array(32).fill(1), prevVout, witness: [new Uint8Array(64)] }],
    outputs: [
      { value, scriptPubKey },
      { value: 0n, scriptPubKey: opReturnScript(serializeCVBytes(Cl.principal(alice))) },
    ],
  });

const block = forgeBitcoinBlock(
  [pay(9_000n, p2trScript(new Uint8Array(32).fill(2)), 0), pay(50_000n, custody, 1)],
  { confirmations: 6 },
);
const [stray, deposit] = block.transactions;

/** The empty chain starts at Bitcoin block 0, so the first block added is block 1. */
const claim = ({ header, tx, proof }) => ({
  contract_id: bridge,
  function_name: 'claim',
  function_args: [
    Cl.uint(1),
    Cl.buffer(header),
    Cl.buffer(tx),
    Cl.uint(proof.txIndex),
    Cl.uint(proof.txCount),
    Cl.list(proof.hashes.map((hash) => Cl.buffer(hash))),
  ],
});
const honest = { header: block.header, tx: deposit.bytes, proof: deposit.proof };

const deployed = () =>
  SimulationBuilder.new()
    .withSender(alice)
    .addContractDeploy({ deployer, contract_name: 'bridge', source_code: source });

test('a deposit mints once, in whichever form it is shown again', async () => {
  const { id, steps } = await deployed()
    .addAdvanceBlocks(block.advance)
    .addContractCall(claim(honest))
    .addContractCall(claim(honest))
    .addContractCall(claim({ ...honest, tx: deposit.witnessBytes }))
    .simulate();

  const claims = steps.slice(2);
  expect(claims.map((step) => step.text)).toEqual(['(ok u50000)', '(err u104)', '(err u104)']);
  expect(claims.map((step) => step.events)).toMatchObject([
    [{ ft_mint_event: { asset_identifier: token, recipient: alice, amount: '50000' } }],
    [],
    [],
  ]);
  expect(await getFtBalance(id, token, alice)).toBe(50_000n);
});

test('a deposit waits for its sixth confirmation', async () => {
  const { steps } = await deployed()
    .addContractCall(claim(honest))
    .addAdvanceBlocks({ ...block.advance, bitcoin_blocks: 5 })
    .addContractCall(claim(honest))
    .addAdvanceBlocks({ bitcoin_blocks: 1, stacks_blocks_per_bitcoin: 1 })
    .addContractCall(claim(honest))
    .simulate();

  expect([1, 3, 5].map((index) => steps[index].text)).toEqual([
    '(err u100)',
    '(err u101)',
    '(ok u50000)',
  ]);
});

const inflated = pay(5_000_000n, custody, 1);
const unmined = forgeBitcoinBlock([inflated]);

test.each([
  ['a larger amount under the real proof', { tx: inflated.bytes }, '(err u102)'],
  ["another transaction's proof", { proof: stray.proof }, '(err u102)'],
  ['the padding beside the deposit', { proof: { ...deposit.proof, txIndex: 3 } }, '(err u102)'],
  [
    'a sound proof in a block that Bitcoin never had',
    { header: unmined.header, tx: inflated.bytes, proof: unmined.transactions[0].proof },
    '(err u100)',
  ],
  ['a payment to someone else', { tx: stray.bytes, proof: stray.proof }, '(err u103)'],
])('%s mints nothing', async (_, change, refusal) => {
  const { id, steps } = await deployed()
    .addAdvanceBlocks(block.advance)
    .addContractCall(claim({ ...honest, ...change }))
    .simulate();

  expect(steps[2]).toMatchObject({ status: 'abort_by_response', text: refusal });
  expect(await getFtBalance(id, token, alice)).toBe(0n);
});
