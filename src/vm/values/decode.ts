import { describeType } from '../types/describe.js';
import {
  bytesType,
  fieldType,
  MAX_TYPE_DEPTH,
  sortFields,
  type TupleType,
  type Type,
} from '../types/type.js';
import { ByteReader, malformed } from './byte-reader.js';
import { TAGS } from './encode.js';
import { contractPrincipal, isClarityName, isContractName } from './principal.js';
import {
  ascii,
  buffer,
  err,
  int,
  isAsciiText,
  list,
  NONE,
  ok,
  principal,
  some,
  tuple,
  typedList,
  typedTuple,
  utf8,
  type Value,
} from './value.js';

/** How deep a value may nest inside a transaction. */
export const MAX_WIRE_DEPTH = 16;

/** Decodes all of `bytes`. With a type, lists and tuples take it as their run-time type. */
export function decode(bytes: Uint8Array, expected?: Type): Value {
  const reader = new ByteReader(bytes);
  const value = readValue(reader, MAX_TYPE_DEPTH, expected);
  reader.end();
  return value;
}

const notA = (expected: Type): never => malformed(`the value is not a ${describeType(expected)}`);

function expectKind<Kind extends Type['kind']>(
  expected: Type | undefined,
  kind: Kind,
): (Type & { kind: Kind }) | undefined {
  if (expected && expected.kind !== kind) notA(expected);
  return expected as (Type & { kind: Kind }) | undefined;
}

function expectLength(type: (Type & { length: number }) | undefined, length: number): number {
  return type && length > type.length ? notA(type) : length;
}

export function readValue(reader: ByteReader, depthLeft: number, expected?: Type): Value {
  if (depthLeft === 0) malformed('the value nests too deeply');
  const inner = (type: Type | undefined): Value => readValue(reader, depthLeft - 1, type);
  const tag = reader.u8();
  switch (tag) {
    case TAGS.int:
      expectKind(expected, 'int');
      return int(BigInt.asIntN(128, reader.u128()));
    case TAGS.uint:
      expectKind(expected, 'uint');
      return reader.u128();
    case TAGS.true:
    case TAGS.false:
      expectKind(expected, 'bool');
      return tag === TAGS.true;
    case TAGS.account:
      expectKind(expected, 'principal');
      return principal(reader.address());
    case TAGS.contract:
      expectKind(expected, 'principal');
      return principal(contractPrincipal(reader.address(), reader.name(isContractName)));
    case TAGS.buffer:
      return buffer(reader.bytes(expectLength(expectKind(expected, 'buffer'), reader.u32())));
    case TAGS.ascii: {
      const text = reader.text(expectLength(expectKind(expected, 'ascii'), reader.u32()));
      return isAsciiText(text) ? ascii(text) : malformed('an ASCII string holds other characters');
    }
    case TAGS.utf8: {
      const value = utf8(reader.text(bytesType('buffer', reader.u32()).length));
      expectLength(expectKind(expected, 'utf8'), value.type.length);
      return value;
    }
    case TAGS.none:
      expectKind(expected, 'optional');
      return NONE;
    case TAGS.some:
      return some(inner(expectKind(expected, 'optional')?.item));
    case TAGS.ok:
      return ok(inner(expectKind(expected, 'response')?.ok));
    case TAGS.err:
      return err(inner(expectKind(expected, 'response')?.err));
    case TAGS.list: {
      const type = expectKind(expected, 'list');
      const items = reader.repeat(expectLength(type, reader.u32()), () => inner(type?.item));
      return type ? typedList(items, type) : list(items);
    }
    case TAGS.tuple: {
      const type = expectKind(expected, 'tuple');
      const count = reader.u32();
      if (type && count < type.names.length) notA(type);
      const entries = reader.repeat(count, (): [string, Value] => {
        const name = reader.name(isClarityName);
        return [name, inner(type && fieldType(type, name))];
      });
      return type ? fitTuple(entries, type) : tuple(...sortFields(entries));
    }
    default:
      return malformed(`no Clarity value starts with byte ${tag}`);
  }
}

/** Unknown fields are dropped. As on the node, a repeated field can stand in for a missing one. */
function fitTuple(entries: readonly [string, Value][], type: TupleType): Value {
  const isExact =
    entries.length === type.names.length &&
    entries.every(([name], index) => name === type.names[index]);
  if (isExact)
    return typedTuple(
      type.names,
      entries.map(([, value]) => value),
      type,
    );
  const known = entries.filter(([name]) => fieldType(type, name));
  if (known.length !== type.names.length) notA(type);
  const [names, values] = sortFields(new Map(known));
  return typedTuple(names.length === type.names.length ? type.names : names, values, type);
}
