import { sha256 as hash } from '@noble/hashes/sha2.js';
import { hexToBytes as decodeHex, bytesToHex as encodeHex } from '@noble/hashes/utils.js';
import { hexFault, withoutHexPrefix } from '../api/text.js';
import { checkBytes, refuse } from './checks.js';

/**
 * SHA-256.
 *
 * @example
 * const scriptPubKey = p2wshScript(sha256(witnessScript));
 */
export function sha256(data: Uint8Array): Uint8Array {
  return hash(checkBytes(data, 'data'));
}

/**
 * SHA-256 applied twice. For a transaction or a header, that is its id in internal order.
 *
 * @example
 * const txid = sha256d(tx.bytes);
 */
export function sha256d(data: Uint8Array): Uint8Array {
  return hash(sha256(data));
}

export function checkHex(hex: string, field: string): Uint8Array {
  if (typeof hex !== 'string') refuse(field, 'a string', hex);
  const digits = withoutHexPrefix(hex);
  const fault = hexFault(digits);
  if (fault) throw new TypeError(`${field}: ${fault}`);
  return decodeHex(digits);
}

/**
 * Reads hex, with or without `0x`.
 *
 * @example
 * const prevTxid = hexToBytes(idFromAnExplorer).reverse();
 */
export function hexToBytes(hex: string): Uint8Array {
  return checkHex(hex, 'hexToBytes');
}

/**
 * Writes lower-case hex, with no `0x`.
 *
 * @example
 * console.log(bytesToHex(tx.txidDisplay));
 */
export function bytesToHex(bytes: Uint8Array): string {
  return encodeHex(checkBytes(bytes, 'bytes'));
}

/** Turns a hash from internal order to display order, or back. */
export function reversed(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes).reverse();
}

export function equalBytes(left: Uint8Array, right: Uint8Array): boolean {
  return left.length === right.length && left.every((byte, index) => byte === right[index]);
}
