import { expect, test } from 'vitest';
import { evaluate, internal, nativeVerify } from '../../test/bitcoin/natives.js';
import { sha256 } from './bytes.js';
import { merkleProof, singleTxMerkleRoot, verifyMerkleProof } from './merkle.js';

const leaves = (count) => Array.from({ length: count }, (_, index) => sha256(Uint8Array.of(index)));

const txids = [
  '8c14f0db3df150123e6f3dbbf30f8b955a8249b62ac1d1ff16284aefa3d06d87',
  'fff2525b8931402dd09222c50775608f75787bd2b87e56995a7bdd30f79702c4',
  '6359f0868171b1d194cbee1af2f16ea598ae8fad666d9b012c8ed2b79a236ec4',
  'e9a66845e05d5abc0ad04ec80f774a7e585c6e8db975962d069a522137b80c1d',
].map(internal);
const root = internal('f3e94742aca4b5ef85488dc37c06c3282295ffec960994b2c0d5ac2a25a95766');
const hashes = [
  txids[0],
  internal('8e30899078ca1813be036a073bbf80b86cdddde1c96e9e9c99e9e3782df4ae49'),
];

test("Bitcoin's block 100,000", () => {
  expect(merkleProof(txids, 1)).toEqual({
    hashes,
    proof: hashes,
    root,
    treeDepth: 2,
    txIndex: 1,
    txCount: 4,
  });
});

test.each([
  ['an index and hashes', [1, hashes]],
  ['the result of merkleProof', [merkleProof(txids, 1)]],
  ['hashes and a depth', [{ hashes, treeDepth: 2 }]],
  ['hashes alone', [hashes]],
])('a proof can be %s', (_, proof) => {
  expect(verifyMerkleProof(txids[1], ...proof, root)).toBe(true);
  expect(verifyMerkleProof(txids[2], ...proof, root)).toBe(false);
  expect(verifyMerkleProof(txids[1], ...proof, root.slice().reverse())).toBe(false);
});

test('a wrong index or depth fails', () => {
  for (const txIndex of [0, 3, 5, 2 ** 31 + 1]) {
    expect(verifyMerkleProof(txids[1], txIndex, hashes, root)).toBe(false);
    expect(verifyMerkleProof(txids[1], { hashes, txIndex }, root)).toBe(false);
  }
  expect(verifyMerkleProof(txids[1], { hashes, treeDepth: 1 }, root)).toBe(false);
});

test('a lone transaction is its own root', () => {
  expect(singleTxMerkleRoot(txids[0])).toEqual(txids[0]);
  expect(merkleProof([txids[0]], 0)).toMatchObject({ hashes: [], treeDepth: 0, root: txids[0] });
});

test("with 1 to 17 leaves, a proof holds at its own index only, as for the node's native", async () => {
  const cases = leaves(17).flatMap((_, last) =>
    leaves(last + 1).flatMap((leaf, index, all) => {
      const proof = merkleProof(all, index);
      // Beside the last leaf of an odd row is its padding, the subject of CVE-2012-2459.
      return [index, index ^ 1, index + 2 ** proof.treeDepth].map((txIndex) => ({
        leaf,
        proof: { ...proof, txIndex },
        holds: txIndex === index,
      }));
    }),
  );
  const expected = cases.map(({ holds }) => holds);
  expect(cases.map(({ leaf, proof }) => verifyMerkleProof(leaf, proof, proof.root))).toEqual(
    expected,
  );
  expect(await evaluate(cases.map(({ leaf, proof }) => nativeVerify(leaf, proof)))).toEqual(
    expected.map(String),
  );
});

test.each([
  [() => merkleProof([], 0), 'txids: a block has at least one transaction'],
  [() => merkleProof(txids, 4), 'txIndex: expected a whole number from 0 to 3, got 4'],
  [() => merkleProof(txids, 0.5), 'txIndex: expected a whole number'],
  [() => merkleProof([root, root.slice(1)], 0), 'txids[1]: expected 32 bytes, got 31 bytes'],
  [() => singleTxMerkleRoot('ab'), 'txid: expected a Uint8Array'],
  [() => verifyMerkleProof(root, -1, hashes, root), 'txIndex: expected a whole number'],
  [() => verifyMerkleProof(root, undefined, hashes, root), 'txIndex: expected a whole number'],
  [() => verifyMerkleProof(root, 1, hashes), 'root: expected a Uint8Array, got undefined'],
  [() => verifyMerkleProof(root, null, root), 'proof: expected an object, got null'],
  [() => verifyMerkleProof(root, [root.slice(1)], root), 'hashes[0]: expected 32 bytes'],
  [() => verifyMerkleProof(root, leaves(16), root), 'more than 15 hashes it needs a txIndex'],
])('bad input %# is refused', (call, message) => {
  expect(call).toThrow(message);
});
