// Checks the Bitcoin helpers against real headers, transactions and proofs.
// docs/bridges.md describes the file that it takes.
import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import {
  buildBitcoinHeader,
  forgeBitcoinBlock,
  merkleProof,
  sha256d,
  verifyMerkleProof,
} from '../../src/bitcoin/index.js';
import { readBitcoinTx } from '../../src/bitcoin/transaction.js';
import { bytes, evaluate, hex, internal, nativeHasOutput, nativeVerify } from './natives.js';

const [path] = process.argv.slice(2);
if (!path) {
  console.error('usage: npx tsx test/bitcoin/real-proofs.ts PROOFS.json');
  process.exit(2);
}
const { proofs = [], full_blocks: blocks = [] } = JSON.parse(readFileSync(path, 'utf8'));
const tally = { passed: 0, failed: 0 };

function check(name, actual, expected) {
  try {
    deepStrictEqual(actual, expected);
    tally.passed++;
  } catch (error) {
    tally.failed++;
    console.error(`${name}: ${error.message}`);
  }
}

function fieldsOf(headerHex) {
  const header = Buffer.from(headerHex, 'hex');
  return {
    version: header.readUInt32LE(0),
    prevHash: header.subarray(4, 36),
    merkleRoot: header.subarray(36, 68),
    timestamp: header.readUInt32LE(68),
    bits: header.readUInt32LE(72),
    nonce: header.readUInt32LE(76),
  };
}

function checkPath(name, leaf, index, siblings, root) {
  const hashes = siblings.map(bytes);
  check(name, verifyMerkleProof(leaf, index, hashes, root), true);
  check(`${name}, with no index`, verifyMerkleProof(leaf, { hashes }, root), true);
  check(`${name}, at the wrong index`, verifyMerkleProof(leaf, index ^ 1, hashes, root), false);
  check(`${name}, of another leaf`, verifyMerkleProof(sha256d(leaf), index, hashes, root), false);
}

for (const real of proofs) {
  const at = `block ${real.block_hash}`;
  const fields = fieldsOf(real.header);
  const { header, hash } = buildBitcoinHeader(fields);
  check(`${at}: header`, [hex(header), hex(hash)], [real.header, real.block_hash]);
  const tx = readBitcoinTx(bytes(real.raw_tx), 'raw_tx');
  check(`${at}: transaction`, [tx.witnessBytes, tx.bytes, tx.txidDisplay].map(hex), [
    real.raw_tx,
    real.stripped_tx,
    real.txid,
  ]);
  checkPath(`${at}: proof`, tx.txid, real.tx_index, real.proof, fields.merkleRoot);
  if (!real.segwit) continue;
  const { witness_proof, witness_root, coinbase_stripped_tx, coinbase_proof } = real.segwit;
  checkPath(`${at}: witness proof`, tx.wtxid, real.tx_index, witness_proof, bytes(witness_root));
  const coinbase = readBitcoinTx(bytes(coinbase_stripped_tx), 'coinbase_stripped_tx');
  checkPath(`${at}: coinbase proof`, coinbase.txid, 0, coinbase_proof, fields.merkleRoot);
}

for (const real of blocks) {
  const at = `block ${real.block_hash}`;
  const { merkleRoot, ...fields } = fieldsOf(real.header);
  const block = forgeBitcoinBlock(real.raw_txs, fields);
  check(`${at}: header`, [hex(block.header), hex(block.hash)], [real.header, real.block_hash]);
  check(
    `${at}: the hash that the chain gives`,
    await evaluate(['(get-burn-block-info? header-hash u1)'], [block.advance]),
    [`(some 0x${real.block_hash})`],
  );
  for (const [index, tx] of block.transactions.entries()) {
    const txid = internal(real.txids[index]);
    const name = `${at}: transaction ${index}`;
    check(name, [hex(tx.witnessBytes), tx.txid], [real.raw_txs[index], txid]);
    check(`${name}: proof`, merkleProof(real.txids.map(internal), index), tx.proof);
    checkPath(`${name}: proof`, txid, index, tx.proof.hashes.map(hex), merkleRoot);
    const claims = [
      nativeVerify(txid, { ...tx.proof, root: merkleRoot }),
      ...tx.outputs.map((output, vout) => nativeHasOutput(tx.witnessBytes, vout, output, txid)),
    ];
    check(
      `${name}: natives`,
      await evaluate(claims),
      claims.map(() => 'true'),
    );
  }
  // With its coinbase left out, ours must commit to the same witnesses as the miner's did.
  const [commitment] = forgeBitcoinBlock(real.raw_txs.slice(1)).coinbase.outputs;
  if (real.raw_txs[0].includes('6a24aa21a9ed'))
    check(`${at}: commitment`, real.raw_txs[0].includes(hex(commitment.scriptPubKey)), true);
}

console.log(
  `${proofs.length} proofs and ${blocks.length} whole blocks: ${tally.passed} checks passed, ${tally.failed} failed`,
);
process.exitCode = tally.failed > 0 || tally.passed === 0 ? 1 : 0;
