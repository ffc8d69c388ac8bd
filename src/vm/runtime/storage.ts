import { hexToBytes } from '@noble/hashes/utils.js';
import { reportAs } from '../errors.js';
import type { Type } from '../types/type.js';
import { decode } from '../values/decode.js';
import { encode, encodedSize } from '../values/encode.js';
import { narrow } from '../values/sanitize.js';
import type { Value } from '../values/value.js';
import type { Execution } from './execution.js';
import { TENURE_HEIGHT_KEY } from './keys.js';

const MAX_REMEMBERED = 64 * 1024;

export function decodeStored(hex: string, type: Type, name: string): Value {
  return reportAs(
    'StoredValueMismatch',
    () => decode(hexToBytes(hex), type),
    `what is stored in ${name} no longer fits its type`,
  );
}

/** A `decodeStored` that remembers its last answer, since one place in code mostly reads one value. */
export function storedReader(type: Type, name: string): (hex: string) => Value {
  let last: { hex: string; value: Value } | undefined;
  return (hex) => {
    if (last?.hex === hex) return last.value;
    const value = decodeStored(hex, type, name);
    if (hex.length <= MAX_REMEMBERED) last = { hex, value };
    return value;
  };
}

/** Stores a value, and gives the size to pay for: the size before it was sanitised. */
export function store(run: Execution, key: string, value: Value): number {
  const narrowed = narrow(value);
  const hex = encode(narrowed);
  run.write(key, hex);
  return narrowed === value ? hex.length / 2 : encodedSize(value);
}

/** Token balances, supplies and nonces are stored as decimal text. */
export function readCount(source: Pick<Execution, 'read'>, key: string): bigint {
  return BigInt(source.read(key) ?? 0);
}

export function readTenureHeight(source: Pick<Execution, 'read'>): bigint {
  return BigInt(`0x0${source.read(TENURE_HEIGHT_KEY) ?? ''}`);
}
