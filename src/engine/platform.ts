import { sha256, sha512_256 } from '@noble/hashes/sha2.js';
import { bytesToHex, hexToBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { hexFault } from '../api/text.js';

// Node's own modules are asked for at run time, so that a browser's bundle has no trace of them.

/** Node's, which is many times faster. A browser has none, and Electron's lacks SHA-512/256. */
function findNativeHash(): typeof import('node:crypto').hash | false {
  try {
    const { hash } = process.getBuiltinModule('node:crypto');
    hash('sha512-256', '');
    return hash;
  } catch {
    return false;
  }
}

let nativeHash: ReturnType<typeof findNativeHash> | undefined;

export function hashHex(algorithm: 'sha256' | 'sha512-256', data: Uint8Array | string): string {
  nativeHash ??= findNativeHash();
  if (nativeHash) return nativeHash(algorithm, data, 'hex');
  const hash = algorithm === 'sha256' ? sha256 : sha512_256;
  return bytesToHex(hash(typeof data === 'string' ? utf8ToBytes(data) : data));
}

/** Undefined unless all of the text is hex. */
export function bytesOfHex(hex: string): Uint8Array | undefined {
  if (typeof globalThis.Buffer !== 'function') return hexFault(hex) ? undefined : hexToBytes(hex);
  // It stops at the first character that is not hex, but looks only at the low byte of each.
  const bytes = Buffer.from(hex, 'hex');
  if (bytes.length * 2 !== hex.length || Buffer.byteLength(hex) !== hex.length) return undefined;
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}
