import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import {
  BytesReader,
  Cl,
  ClarityType,
  type ClarityValue,
  ClarityWireType,
} from '@stacks/transactions';
import { c32address } from 'c32check';
import QuickLRU from 'quick-lru';
import { hexFault, quote, withoutHexPrefix } from '../api/text.js';

/** No Clarity type nests deeper. */
const MAX_DEPTH = 32;

/** The library's reader gives what is left when it is asked for more. */
class StrictReader extends BytesReader {
  override readBytes(length: number): Uint8Array {
    if (this.consumed + length > this.source.length) throw new Error('it ends too soon');
    return super.readBytes(length);
  }

  override readUInt8(): number {
    if (this.consumed >= this.source.length) throw new Error('it ends too soon');
    return this.source[this.consumed++];
  }
}

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const readText = (reader: BytesReader, length: number): string =>
  decoder.decode(reader.readBytes(length));
const readInteger = (reader: BytesReader): bigint =>
  BigInt(`0x${bytesToHex(reader.readBytes(16))}`);

/** Working out a checksum is slow, and results name the same few addresses. */
const addresses = new QuickLRU<string, string>({ maxSize: 1000 });

function readAddress(reader: BytesReader): string {
  const [version, hash] = [reader.readUInt8(), bytesToHex(reader.readBytes(20))];
  const address = addresses.get(hash + version) ?? c32address(version, hash);
  addresses.set(hash + version, address);
  return address;
}

function readTuple(reader: BytesReader, depth: number): ClarityValue {
  const fields = new Map<string, ClarityValue>();
  for (let left = reader.readUInt32BE(); left > 0; left--) {
    const name = readText(reader, reader.readUInt8());
    if (fields.has(name)) throw new Error(`it has the field ${quote(name)} twice`);
    fields.set(name, readValue(reader, depth + 1));
  }
  return { type: ClarityType.Tuple, value: Object.fromEntries(fields) };
}

/** The library's own reader changes some strings without a word, and is slow on addresses. */
export function readValue(reader: BytesReader, depth = 1): ClarityValue {
  if (depth > MAX_DEPTH) throw new Error(`it nests more than ${MAX_DEPTH} deep`);
  const tag = reader.readUInt8();
  switch (tag) {
    case ClarityWireType.ascii:
      return Cl.stringAscii(readText(reader, reader.readUInt32BE()));
    case ClarityWireType.utf8:
      return Cl.stringUtf8(readText(reader, reader.readUInt32BE()));
    case ClarityWireType.some:
      return Cl.some(readValue(reader, depth + 1));
    case ClarityWireType.ok:
      return Cl.ok(readValue(reader, depth + 1));
    case ClarityWireType.err:
      return Cl.error(readValue(reader, depth + 1));
    case ClarityWireType.tuple:
      return readTuple(reader, depth);
    case ClarityWireType.list: {
      const items: ClarityValue[] = [];
      for (let left = reader.readUInt32BE(); left > 0; left--)
        items.push(readValue(reader, depth + 1));
      return Cl.list(items);
    }
    case ClarityWireType.int:
      return { type: ClarityType.Int, value: BigInt.asIntN(128, readInteger(reader)) };
    case ClarityWireType.uint:
      return { type: ClarityType.UInt, value: readInteger(reader) };
    case ClarityWireType.true:
    case ClarityWireType.false:
      return Cl.bool(tag === ClarityWireType.true);
    case ClarityWireType.none:
      return Cl.none();
    case ClarityWireType.buffer:
      return {
        type: ClarityType.Buffer,
        value: bytesToHex(reader.readBytes(reader.readUInt32BE())),
      };
    case ClarityWireType.address:
      return { type: ClarityType.PrincipalStandard, value: readAddress(reader) };
    case ClarityWireType.contract:
      return {
        type: ClarityType.PrincipalContract,
        value: `${readAddress(reader)}.${readText(reader, reader.readUInt8())}`,
      };
    default:
      throw new Error(`no Clarity value starts with byte ${tag}`);
  }
}

/** Reads all of `hex` as one `thing`. Bytes that are missing or left over are an error. */
export function readHex<T>(
  hex: string,
  field: string,
  thing: string,
  read: (reader: BytesReader) => T,
): T {
  try {
    const digits = withoutHexPrefix(hex);
    const fault = hexFault(digits);
    if (fault) throw new Error(fault);
    const reader = new StrictReader(hexToBytes(digits));
    const result = read(reader);
    if (reader.consumed < reader.source.length) throw new Error('bytes are left over');
    return result;
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : cause;
    throw new TypeError(`${field}: ${quote(hex)} is not a serialised ${thing}: ${reason}`, {
      cause,
    });
  }
}

/** Unlike `deserializeCV`, it never takes a value that was cut short for a smaller one. */
export function valueFromHex(hex: string, field: string): ClarityValue {
  return readHex(hex, field, 'Clarity value', readValue);
}
