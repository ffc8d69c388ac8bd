import { isBytes } from '@noble/hashes/utils.js';
import { CompactSizeLen } from '@scure/btc-signer/script.js';
import { withoutHexPrefix } from '../api/text.js';
import { bytesToHex, checkHex } from './bytes.js';
import { checkEach, refuse } from './checks.js';
import { isCoinbase } from './coinbase.js';
import { HEADER_LENGTH } from './header.js';
import { type ForgedBitcoinTx, readBitcoinTx } from './transaction.js';

/** BIP 141: a byte weighs 4, or 1 in a witness. */
const MAX_WEIGHT = 4_000_000;

/** What `forgeBitcoinTx` gives, or a serialised transaction as bytes or hex. */
export type GivenTx = ForgedBitcoinTx | Uint8Array | string;

const weightOf = (tx: ForgedBitcoinTx): number => 3 * tx.bytes.length + tx.witnessBytes.length;

function checkWeight(weight: number): void {
  if (weight > MAX_WEIGHT)
    throw new RangeError(`transactions: a Bitcoin block holds at most ${MAX_WEIGHT} weight units`);
}

export function checkBlockWeight(transactions: readonly ForgedBitcoinTx[]): void {
  const framing = HEADER_LENGTH + CompactSizeLen.encode(transactions.length).length;
  checkWeight(transactions.reduce((sum, tx) => sum + weightOf(tx), 4 * framing));
}

function serialised(given: GivenTx, field: string): Uint8Array | string {
  if (typeof given === 'string' || isBytes(given)) return given;
  if (!isBytes(given?.witnessBytes))
    refuse(field, 'a transaction from forgeBitcoinTx, or as bytes or hex', given);
  // A count of no inputs would be read as the SegWit marker.
  if (given.inputs?.length === 0) throw new TypeError(`${field}: it has no inputs`);
  return given.witnessBytes;
}

const sizeOf = (raw: Uint8Array | string): number =>
  typeof raw === 'string' ? withoutHexPrefix(raw).length / 2 : raw.length;

/** Refuses what no block could hold, since a proof of it would mislead. */
export function readTransactions(given: readonly GivenTx[]): ForgedBitcoinTx[] {
  const raws = checkEach(given, 'transactions', serialised);
  // Nothing weighs less than its size, so far too much is refused before any of it is parsed.
  checkWeight(raws.reduce((sum, raw) => sum + sizeOf(raw), 0));
  const fieldsById = new Map<string, string>();
  let weight = 0;
  return checkEach(raws, 'transactions', (raw, field) => {
    const tx = readBitcoinTx(typeof raw === 'string' ? checkHex(raw, field) : raw, field);
    weight += weightOf(tx);
    checkWeight(weight);
    if (tx.inputs.length === 0) throw new TypeError(`${field}: it has no inputs`);
    if (isCoinbase(tx) && fieldsById.size > 0)
      throw new TypeError(`${field}: only the first transaction can be a coinbase`);
    const id = bytesToHex(tx.txid);
    if (fieldsById.has(id))
      throw new TypeError(`${field}: it has the same txid as ${fieldsById.get(id)}`);
    fieldsById.set(id, field);
    return tx;
  });
}
