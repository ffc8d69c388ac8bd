import { concatBytes } from '@noble/hashes/utils.js';
import { equalBytes, sha256d } from './bytes.js';
import { checkEach, checkHash, checkNumber, checkObject } from './checks.js';

/** No Bitcoin block holds enough transactions for a deeper tree. */
const MAX_DEPTH_WITHOUT_INDEX = 15;

/** Every hash is in internal order. */
export interface MerkleProof {
  /** The siblings, from the leaf up to the root. */
  hashes: Uint8Array[];
  /** Another name for `hashes`. */
  proof: Uint8Array[];
  root: Uint8Array;
  /** The number of `hashes`. */
  treeDepth: number;
  /** The transaction's place in its block, from 0. */
  txIndex: number;
  /** The number of transactions in the block. */
  txCount: number;
}

/** The leaves come first, and the root last. */
export type MerkleTree = readonly (readonly Uint8Array[])[];

const parentOf = (left: Uint8Array, right: Uint8Array): Uint8Array =>
  sha256d(concatBytes(left, right));

export function merkleTree(leaves: readonly Uint8Array[]): MerkleTree {
  const rows = [leaves];
  for (let row = leaves; row.length > 1; rows.push(row)) {
    const children = row;
    // The last node of an odd row is paired with itself.
    row = Array.from({ length: Math.ceil(children.length / 2) }, (_, index) =>
      parentOf(children[2 * index], children[2 * index + 1] ?? children[2 * index]),
    );
  }
  return rows;
}

export function rootOf(tree: MerkleTree): Uint8Array {
  return tree[tree.length - 1][0].slice();
}

/** Each proof has its own bytes, so that spoiling one for a test leaves the others whole. */
export function proofIn(tree: MerkleTree, txIndex: number): MerkleProof {
  const hashes = tree.slice(0, -1).map((row, depth) => {
    const position = txIndex >>> depth;
    return (row[position ^ 1] ?? row[position]).slice();
  });
  return {
    hashes,
    proof: hashes,
    root: rootOf(tree),
    treeDepth: hashes.length,
    txIndex,
    txCount: tree[0].length,
  };
}

/**
 * The Merkle root of a block with one transaction, which is that transaction's id.
 *
 * @example
 * const { header } = buildBitcoinHeader({ merkleRoot: singleTxMerkleRoot(tx.txid) });
 */
export function singleTxMerkleRoot(txid: Uint8Array): Uint8Array {
  return checkHash(txid, 'txid');
}

/**
 * Proves that a block holds the transaction at `txIndex`.
 *
 * @param txids All of the block's ids, each in internal order.
 * @example
 * const { hashes, treeDepth, root } = merkleProof([coinbase.txid, deposit.txid], 1);
 */
export function merkleProof(txids: readonly Uint8Array[], txIndex: number): MerkleProof {
  const leaves = checkEach(txids, 'txids', checkHash);
  if (leaves.length === 0) throw new RangeError('txids: a block has at least one transaction');
  checkNumber(txIndex, 'txIndex', 0, leaves.length - 1);
  return proofIn(merkleTree(leaves), txIndex);
}

/** With no `position`, each sibling is tried on both sides. */
function leadsTo(
  root: Uint8Array,
  node: Uint8Array,
  siblings: readonly Uint8Array[],
  position: number | undefined,
): boolean {
  let nodes = [node];
  let rest = position;
  for (const sibling of siblings) {
    const side = rest === undefined ? undefined : rest % 2;
    nodes = nodes.flatMap((each) => [
      ...(side === 1 ? [] : [parentOf(each, sibling)]),
      // A right-hand twin is the padding of an odd row, where there is no transaction.
      ...(side === 0 || equalBytes(each, sibling) ? [] : [parentOf(sibling, each)]),
    ]);
    rest &&= Math.floor(rest / 2);
  }
  return !rest && nodes.some((each) => equalBytes(each, root));
}

type ProofFields = Pick<MerkleProof, 'hashes'> &
  Partial<Pick<MerkleProof, 'treeDepth' | 'txIndex'>>;

/**
 * Whether a proof leads from a transaction's id to a Merkle root, all in internal order.
 * A proof that has no index passes if it holds at any index.
 *
 * @example
 * verifyMerkleProof(txid, merkleProof(txids, 1), root);
 * verifyMerkleProof(txid, 1, hashes, root);
 */
export function verifyMerkleProof(
  txid: Uint8Array,
  proof: ProofFields | readonly Uint8Array[],
  root: Uint8Array,
): boolean;
export function verifyMerkleProof(
  txid: Uint8Array,
  txIndex: number,
  hashes: readonly Uint8Array[],
  root: Uint8Array,
): boolean;
export function verifyMerkleProof(txid: Uint8Array, ...rest: unknown[]): boolean {
  const hasIndex = rest.length > 2 || typeof rest[0] === 'number';
  const [given, root] = hasIndex ? rest.slice(1) : rest;
  const proof = (hasIndex || Array.isArray(given) ? { hashes: given } : given) as ProofFields;
  checkObject(proof, 'proof');
  const txIndex = hasIndex ? (rest[0] as number) : proof.txIndex;
  const siblings = checkEach(proof.hashes, 'hashes', checkHash);
  if (hasIndex || txIndex !== undefined) checkNumber(txIndex as number, 'txIndex');
  else if (siblings.length > MAX_DEPTH_WITHOUT_INDEX)
    throw new RangeError(
      `proof: with more than ${MAX_DEPTH_WITHOUT_INDEX} hashes it needs a txIndex`,
    );
  return (
    leadsTo(checkHash(root, 'root'), checkHash(txid, 'txid'), siblings, txIndex) &&
    (proof.treeDepth ?? siblings.length) === siblings.length
  );
}
