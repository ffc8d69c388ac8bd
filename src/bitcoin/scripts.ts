import { Script } from '@scure/btc-signer/script.js';
import { checkBytes, checkHash, refuse } from './checks.js';

const KEY_HASH_LENGTH = 20;
/** Bitcoin nodes have long relayed this much by default, so protocols are built to fit it. */
const MAX_OP_RETURN_DATA = 80;

/**
 * Pays to the HASH160 of a public key, as a `1…` address does.
 *
 * @example
 * const output = { value: 10_000n, scriptPubKey: p2pkhScript(keyHash) };
 */
export function p2pkhScript(pubKeyHash: Uint8Array): Uint8Array {
  const hash = checkBytes(pubKeyHash, 'pubKeyHash', KEY_HASH_LENGTH);
  return Script.encode(['DUP', 'HASH160', hash, 'EQUALVERIFY', 'CHECKSIG']);
}

/**
 * Pays to the HASH160 of a public key, as a short `bc1q…` address does.
 *
 * @example
 * const output = { value: 10_000n, scriptPubKey: p2wpkhScript(keyHash) };
 */
export function p2wpkhScript(pubKeyHash: Uint8Array): Uint8Array {
  return Script.encode(['OP_0', checkBytes(pubKeyHash, 'pubKeyHash', KEY_HASH_LENGTH)]);
}

/**
 * Pays to the single SHA-256 of a script, as a long `bc1q…` address does.
 *
 * @example
 * const output = { value: 10_000n, scriptPubKey: p2wshScript(sha256(witnessScript)) };
 */
export function p2wshScript(scriptHash: Uint8Array): Uint8Array {
  return Script.encode(['OP_0', checkHash(scriptHash, 'scriptHash')]);
}

/**
 * Pays to a Taproot output key, as a `bc1p…` address does.
 *
 * @param outputKey The 32 bytes that the address holds. They are used as given, with no tweak.
 * @example
 * const output = { value: 10_000n, scriptPubKey: p2trScript(outputKey) };
 */
export function p2trScript(outputKey: Uint8Array): Uint8Array {
  return Script.encode(['OP_1', checkHash(outputKey, 'outputKey')]);
}

/**
 * Carries up to 80 bytes of data. They start at byte 2 of the script, or at byte 3 if there are
 * more than 75.
 *
 * @example
 * const memo = { value: 0n, scriptPubKey: opReturnScript(serializeCVBytes(Cl.principal(alice))) };
 */
export function opReturnScript(data: Uint8Array): Uint8Array {
  const bytes = checkBytes(data, 'data');
  if (bytes.length > MAX_OP_RETURN_DATA)
    refuse('data', `at most ${MAX_OP_RETURN_DATA} bytes`, bytes);
  return Script.encode(['RETURN', bytes]);
}
