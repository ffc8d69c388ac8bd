import { reversed, sha256d } from './bytes.js';
import { checkHash, checkNumber, checkObject, checkVersion, HASH_LENGTH } from './checks.js';

export const HEADER_LENGTH = 80;
/** 1 January 2026. Fixed, so that the same script gives the same hash on every run. */
const DEFAULT_TIMESTAMP = 1_767_225_600;

export interface BitcoinHeader {
  /** `0x20000000` by default. */
  version: number;
  /** In internal order, like the parent's `rawHash`. Zeros by default. */
  prevHash: Uint8Array;
  /** In internal order. */
  merkleRoot: Uint8Array;
  /** In Unix seconds. 1 January 2026 by default. */
  timestamp: number;
  /** `0x1d00ffff` by default. */
  bits: number;
  /** 0 by default. */
  nonce: number;
}

export interface BuiltBitcoinHeader {
  /** The 80 bytes. */
  header: Uint8Array;
  /** Another name for `header`. */
  rawHeader: Uint8Array;
  /** In display order, as `burn_header_hashes` takes it and `get-burn-block-info?` gives it. */
  hash: Uint8Array;
  /** In internal order. */
  rawHash: Uint8Array;
}

/**
 * Builds a Bitcoin block header. It has no proof of work.
 *
 * @example
 * const { header, hash } = buildBitcoinHeader({ merkleRoot: merkleProof(txids, 0).root });
 */
export function buildBitcoinHeader(
  fields: Partial<BitcoinHeader> & { merkleRoot: Uint8Array },
): BuiltBitcoinHeader {
  checkObject(fields, 'fields');
  const header = new Uint8Array(HEADER_LENGTH);
  const view = new DataView(header.buffer);
  view.setInt32(0, checkVersion(fields.version ?? 0x20000000), true);
  header.set(checkHash(fields.prevHash ?? new Uint8Array(HASH_LENGTH), 'prevHash'), 4);
  header.set(checkHash(fields.merkleRoot, 'merkleRoot'), 36);
  view.setUint32(68, checkNumber(fields.timestamp ?? DEFAULT_TIMESTAMP, 'timestamp'), true);
  view.setUint32(72, checkNumber(fields.bits ?? 0x1d00ffff, 'bits'), true);
  view.setUint32(76, checkNumber(fields.nonce ?? 0, 'nonce'), true);
  const rawHash = sha256d(header);
  return { header, rawHeader: header, hash: reversed(rawHash), rawHash };
}
