export {
  type BitcoinBlockOptions,
  type ForgedBitcoinBlock,
  forgeBitcoinBlock,
  type MinedBitcoinTx,
} from './block.js';
export { bytesToHex, hexToBytes, sha256, sha256d } from './bytes.js';
export { type BitcoinHeader, type BuiltBitcoinHeader, buildBitcoinHeader } from './header.js';
export { type MerkleProof, merkleProof, singleTxMerkleRoot, verifyMerkleProof } from './merkle.js';
export { opReturnScript, p2pkhScript, p2trScript, p2wpkhScript, p2wshScript } from './scripts.js';
export {
  type BitcoinTxInput,
  type BitcoinTxOptions,
  type BitcoinTxOutput,
  type ForgedBitcoinTx,
  forgeBitcoinTx,
} from './transaction.js';
