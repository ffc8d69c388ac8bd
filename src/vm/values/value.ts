import { equalBytes } from '@noble/curves/utils.js';
import { fits, unify } from '../types/relations.js';
import {
  BOOL,
  type BytesType,
  bytesType,
  errType,
  INT,
  type ListType,
  listType,
  type OptionalType,
  okType,
  optionalType,
  PRINCIPAL,
  type ResponseType,
  sortFields,
  type TraitType,
  type TupleType,
  type Type,
  tupleType,
  UINT,
  UNKNOWN,
} from '../types/type.js';
import type { Principal } from './principal.js';

export const MAX_UINT = 2n ** 128n - 1n;
export const MAX_INT = 2n ** 127n - 1n;
export const MIN_INT = -(2n ** 127n);

/** Every value but a uint or a bool has this one shape, which keeps property access fast. */
interface Box<Kind extends string, Data, BoxType extends Type> {
  readonly kind: Kind;
  readonly data: Data;
  /** The run-time type. It can be wider than the contents: a stored list has its declared one. */
  readonly type: BoxType;
  readonly size: number;
  /** The type is exactly what the contents imply, all the way down, so sanitising is a no-op. */
  readonly tight: boolean;
  /** A tuple's sorted field names, matching `data`. Otherwise empty. */
  readonly names: readonly string[];
}

export type IntValue = Box<'int', bigint, Type>;
export type BufferValue = Box<'buffer', Uint8Array, BytesType>;
export type StringValue = Box<'ascii' | 'utf8', string, BytesType>;
export type PrincipalValue = Box<'principal', Principal, Type>;
/** A contract that was passed as a trait. */
export type CallableValue = Box<'callable', Principal, TraitType>;
export type ListValue = Box<'list', readonly Value[], ListType>;
export type TupleValue = Box<'tuple', readonly Value[], TupleType>;
export type OptionalValue = SomeValue | Box<'none', undefined, OptionalType>;
export interface SomeValue extends Box<'some', Value, OptionalType> {}
export interface ResponseValue extends Box<'ok' | 'err', Value, ResponseType> {}
export type SequenceValue = BufferValue | StringValue | ListValue;

export type BoxedValue =
  | IntValue
  | SequenceValue
  | PrincipalValue
  | CallableValue
  | TupleValue
  | OptionalValue
  | ResponseValue;

/** A uint is a bare bigint, and a bool a bare boolean. */
export type Value = bigint | boolean | BoxedValue;

const NO_NAMES: readonly string[] = [];

function box<Kind extends string, Data, BoxType extends Type>(
  kind: Kind,
  data: Data,
  type: BoxType,
  tight = true,
  names = NO_NAMES,
): Box<Kind, Data, BoxType> {
  return { kind, data, type, size: type.size, tight, names };
}

export function typeOf(value: Value): Type {
  if (typeof value === 'object') return value.type;
  return typeof value === 'bigint' ? UINT : BOOL;
}

export function sizeOf(value: Value): number {
  if (typeof value === 'object') return value.size;
  return typeof value === 'bigint' ? 16 : 1;
}

export function isTight(value: Value): boolean {
  return typeof value !== 'object' || value.tight;
}

export const int = (data: bigint): IntValue => box('int', data, INT);
export const principal = (data: Principal): PrincipalValue => box('principal', data, PRINCIPAL);
export const callable = (data: Principal, type: TraitType): CallableValue =>
  box('callable', data, type);
export const buffer = (data: Uint8Array): BufferValue =>
  box('buffer', data, bytesType('buffer', data.length));
export const ascii = (data: string): StringValue =>
  box('ascii', data, bytesType('ascii', data.length));

export function utf8(data: string): StringValue {
  const pairs = data.match(/[\ud800-\udbff]/g)?.length ?? 0;
  return box('utf8', data, bytesType('utf8', data.length - pairs));
}

/** Whether a `string-ascii` may hold this text: printable characters and white space. */
export function isAsciiText(text: string): boolean {
  return /^[\t\n\f\r -~]*$/.test(text);
}

export const NONE: OptionalValue = box('none', undefined, optionalType(UNKNOWN));
export const some = (data: Value): SomeValue =>
  box('some', data, optionalType(typeOf(data)), isTight(data));
export const ok = (data: Value): ResponseValue =>
  box('ok', data, okType(typeOf(data)), isTight(data));
export const err = (data: Value): ResponseValue =>
  box('err', data, errType(typeOf(data)), isTight(data));
export const optional = (data: Value | undefined): OptionalValue =>
  data === undefined ? NONE : some(data);
export const OK_TRUE: ResponseValue = ok(true);

/** A list whose type comes from its items. */
export function list(items: readonly Value[]): ListValue {
  let item = UNKNOWN;
  for (const each of items) item = unify(item, typeOf(each));
  const tight = items.every((each) => isTight(each) && fits(item, typeOf(each)));
  return box('list', items, listType(item, items.length), tight);
}

export function typedList(items: readonly Value[], type: ListType, tight = false): ListValue {
  return box('list', items, type, tight);
}

/** A tuple whose type comes from its fields. `likely` is reused if it is that type. */
export function tuple(
  names: readonly string[],
  values: readonly Value[],
  likely?: TupleType,
): TupleValue {
  const type =
    likely && describes(likely, names, values) ? likely : tupleType(names, values.map(typeOf));
  return box('tuple', values, type, areTight(values), names);
}

function areTight(values: readonly Value[]): boolean {
  for (const value of values) if (!isTight(value)) return false;
  return true;
}

export function typedTuple(
  names: readonly string[],
  values: readonly Value[],
  type: TupleType,
): TupleValue {
  const tight = describes(type, names, values) && areTight(values);
  return box('tuple', values, type, tight, names);
}

export function tupleOf(fields: Readonly<Record<string, Value>>): TupleValue {
  return tuple(...sortFields(Object.entries(fields)));
}

function describes(type: TupleType, names: readonly string[], values: readonly Value[]): boolean {
  if (type.names !== names) return false;
  for (let index = 0; index < values.length; index++)
    if (typeOf(values[index]) !== type.fields[index]) return false;
  return true;
}

export function equal(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object') return false;
  switch (a.kind) {
    case 'buffer':
      return b.kind === 'buffer' && equalBytes(a.data, b.data);
    case 'principal':
      return b.kind === 'principal' && a.data.id === b.data.id;
    case 'callable':
      return (
        b.kind === 'callable' && a.data.id === b.data.id && a.type.trait.id === b.type.trait.id
      );
    case 'list':
    case 'tuple':
      return (
        (b.kind === 'list' || b.kind === 'tuple') &&
        b.kind === a.kind &&
        a.data.length === b.data.length &&
        a.data.every(
          (item, index) => a.names[index] === b.names[index] && equal(item, b.data[index]),
        )
      );
    case 'some':
      return b.kind === 'some' && equal(a.data, b.data);
    case 'ok':
    case 'err':
      return b.kind === a.kind && equal(a.data, b.data);
    default:
      return a.kind === b.kind && a.data === b.data;
  }
}
