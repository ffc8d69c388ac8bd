import type { AdvanceBlocksRequest } from '../api/requests.js';
import { checkBlockWeight, type GivenTx, readTransactions } from './block-contents.js';
import { bytesToHex } from './bytes.js';
import { checkNumber, checkObject, HASH_LENGTH } from './checks.js';
import { commitsTo, forgeCoinbase, isCoinbase, reservedValueOf } from './coinbase.js';
import { type BitcoinHeader, type BuiltBitcoinHeader, buildBitcoinHeader } from './header.js';
import { type MerkleProof, merkleTree, proofIn, rootOf } from './merkle.js';
import { type ForgedBitcoinTx, hasWitness } from './transaction.js';

export interface BitcoinBlockOptions extends Partial<Omit<BitcoinHeader, 'merkleRoot'>> {
  /** How many Bitcoin blocks `advance` adds, of which this is the first. 1 by default. */
  confirmations?: number;
}

export interface MinedBitcoinTx extends ForgedBitcoinTx {
  /** Leads from `txid` to the header's Merkle root. */
  proof: MerkleProof;
  /**
   * Leads from `wtxid` to the root that the coinbase commits to. For the coinbase itself it starts
   * from zeros.
   */
  witnessProof: MerkleProof;
}

export interface ForgedBitcoinBlock extends BuiltBitcoinHeader {
  /** The transactions that were given, in the same order. */
  transactions: MinedBitcoinTx[];
  coinbase: MinedBitcoinTx;
  /** Hashed after the witness root, it gives the coinbase's commitment. */
  witnessReservedValue: Uint8Array;
  /** The `AdvanceBlocks` step that makes this the chain's next Bitcoin block. */
  advance: AdvanceBlocksRequest;
}

/**
 * Puts Bitcoin transactions in a block, and gives what a contract needs to believe them: the
 * header, the proofs, and the step that adds the block to a simulation. Unless the first
 * transaction is a coinbase, one is put before it.
 *
 * @param transactions Each from `forgeBitcoinTx`, or serialised as bytes or hex.
 * @example
 * const block = forgeBitcoinBlock([deposit], { confirmations: 6 });
 * const { txIndex, hashes } = block.transactions[0].proof;
 * builder.addAdvanceBlocks(block.advance);
 */
export function forgeBitcoinBlock(
  transactions: readonly GivenTx[],
  options: BitcoinBlockOptions = {},
): ForgedBitcoinBlock {
  checkObject(options, 'options');
  const confirmations = checkNumber(options.confirmations ?? 1, 'confirmations', 1);
  const given = readTransactions(transactions);
  const hasCoinbase = given.length > 0 && isCoinbase(given[0]);
  const spends = hasCoinbase ? given.slice(1) : given;

  const witnessTree = merkleTree([new Uint8Array(HASH_LENGTH), ...spends.map((tx) => tx.wtxid)]);
  const coinbase = hasCoinbase ? given[0] : forgeCoinbase(rootOf(witnessTree));
  const all = [coinbase, ...spends];
  checkBlockWeight(all);
  // Only a block with no witnesses may go without a commitment.
  if (!(commitsTo(coinbase, rootOf(witnessTree)) ?? !all.some(hasWitness))) {
    throw new TypeError(
      "transactions[0]: this coinbase does not commit to the block's witnesses: give every transaction of its block whole, or leave the coinbase out",
    );
  }

  const tree = merkleTree(all.map((tx) => tx.txid));
  const header = buildBitcoinHeader({ ...options, merkleRoot: rootOf(tree) });
  const mined = all.map(
    (tx, index): MinedBitcoinTx => ({
      ...tx,
      proof: proofIn(tree, index),
      witnessProof: proofIn(witnessTree, index),
    }),
  );
  return {
    ...header,
    transactions: hasCoinbase ? mined : mined.slice(1),
    coinbase: mined[0],
    witnessReservedValue: reservedValueOf(coinbase),
    advance: {
      bitcoin_blocks: confirmations,
      stacks_blocks_per_bitcoin: 1,
      burn_header_hashes: { 0: bytesToHex(header.hash) },
    },
  };
}
