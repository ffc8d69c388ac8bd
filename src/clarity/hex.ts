import { hexToBytes } from '@noble/hashes/utils.js';
import {
  BytesReader,
  Cl,
  ClarityType,
  type ClarityValue,
  ClarityWireType,
  deserializeCV,
} from '@stacks/transactions';
import { hexFault, quote, withoutHexPrefix } from '../api/text.js';

/** No Clarity type nests deeper. */
const MAX_DEPTH = 32;

/** The library's reader gives what is left when it is asked for more. */
class StrictReader extends BytesReader {
  override readBytes(length: number): Uint8Array {
    if (this.consumed + length > this.source.length) throw new Error('it ends too soon');
    return super.readBytes(length);
  }
}

function readText(reader: BytesReader, length: number): string {
  return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(
    reader.readBytes(length),
  );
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

/** Strings, and whatever can hold one, are read here: the library changes some without a word. */
export function readValue(reader: BytesReader, depth = 1): ClarityValue {
  if (depth > MAX_DEPTH) throw new Error(`it nests more than ${MAX_DEPTH} deep`);
  switch (reader.readUInt8()) {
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
    default:
      reader.consumed--;
      return deserializeCV(reader);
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
