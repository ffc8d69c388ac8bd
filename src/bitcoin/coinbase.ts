import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { Script } from '@scure/btc-signer/script.js';
import { equalBytes, sha256d } from './bytes.js';
import { HASH_LENGTH, MAX_U32 } from './checks.js';
import { type ForgedBitcoinTx, forgeBitcoinTx } from './transaction.js';

/** BIP 141: `OP_RETURN`, a push of 36 bytes, and the tag that those bytes start with. */
const COMMITMENT_PREFIX = [0x6a, 0x24, 0xaa, 0x21, 0xa9, 0xed];

function commitmentScript(witnessRoot: Uint8Array, reservedValue: Uint8Array): Uint8Array {
  const commitment = sha256d(concatBytes(witnessRoot, reservedValue));
  return Uint8Array.of(...COMMITMENT_PREFIX, ...commitment);
}

export function isCoinbase({ inputs }: ForgedBitcoinTx): boolean {
  return (
    inputs.length === 1 &&
    inputs[0].prevVout === MAX_U32 &&
    inputs[0].prevTxid.every((byte) => byte === 0)
  );
}

/** A coinbase that pays nobody, and commits to the block's witnesses. */
export function forgeCoinbase(witnessRoot: Uint8Array): ForgedBitcoinTx {
  const zeros = new Uint8Array(HASH_LENGTH);
  const scriptSig = Script.encode([utf8ToBytes('stacksim')]);
  return forgeBitcoinTx({
    inputs: [
      { prevTxid: zeros, prevVout: MAX_U32, scriptSig, sequence: MAX_U32, witness: [zeros] },
    ],
    outputs: [{ value: 0n, scriptPubKey: commitmentScript(witnessRoot, zeros) }],
  });
}

/** A coinbase that comes without its witness is taken to have the usual zeros. */
export function reservedValueOf(coinbase: ForgedBitcoinTx): Uint8Array {
  return coinbase.inputs[0].witness[0]?.slice() ?? new Uint8Array(HASH_LENGTH);
}

/** Whether the coinbase commits to these witnesses. Undefined if it has no commitment. */
export function commitsTo(coinbase: ForgedBitcoinTx, witnessRoot: Uint8Array): boolean | undefined {
  const expected = commitmentScript(witnessRoot, reservedValueOf(coinbase));
  // Of several commitments the last one counts, and it may be followed by other data.
  return coinbase.outputs
    .map(({ scriptPubKey }) => scriptPubKey.subarray(0, expected.length))
    .filter(
      (script) =>
        script.length === expected.length &&
        COMMITMENT_PREFIX.every((byte, index) => script[index] === byte),
    )
    .map((script) => equalBytes(script, expected))
    .at(-1);
}
