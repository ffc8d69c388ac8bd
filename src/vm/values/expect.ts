import { fail } from '../errors.js';
import { describeType } from '../types/describe.js';
import { admits } from '../types/relations.js';
import type { Type } from '../types/type.js';
import { describeValue } from './describe.js';
import type { Principal } from './principal.js';
import {
  type OptionalValue,
  type ResponseValue,
  type SequenceValue,
  type TupleValue,
  typeOf,
  type Value,
} from './value.js';

// Run-time checks. Analysis does not catch everything, and `Eval` code is not analysed at all.
// The kinds other than TypeValueError are ones that the node treats as impossible.

export function wrongValue(expected: string, value: Value, kind = 'TypeValueError'): never {
  return fail(kind, `expected ${expected}, got ${describeValue(value)}`);
}

export function expectType(type: Type, value: Value): void {
  if (!admits(type, typeOf(value))) wrongValue(describeType(type), value);
}

export function asUint(value: Value, kind?: string): bigint {
  return typeof value === 'bigint' ? value : wrongValue('uint', value, kind);
}

export function asInt(value: Value): bigint {
  return typeof value === 'object' && value.kind === 'int' ? value.data : wrongValue('int', value);
}

/** The number in an int or a uint. */
export function asInteger(value: Value, kind = 'UnionTypeValueError'): bigint {
  if (typeof value === 'bigint') return value;
  return typeof value === 'object' && value.kind === 'int'
    ? value.data
    : wrongValue('int or uint', value, kind);
}

export function asBool(value: Value): boolean {
  return typeof value === 'boolean' ? value : wrongValue('bool', value);
}

export function asPrincipal(value: Value, kind?: string): Principal {
  if (typeof value === 'object' && value.kind === 'principal') return value.data;
  return wrongValue('principal', value, kind);
}

/** A buffer of `min` to `max` bytes. */
export function asBytes(value: Value, min = 0, max = Number.POSITIVE_INFINITY): Uint8Array {
  if (typeof value !== 'object' || value.kind !== 'buffer') return wrongValue('a buffer', value);
  if (value.data.length >= min && value.data.length <= max) return value.data;
  return wrongValue(`a buffer of ${min === max ? 'exactly' : 'at most'} ${max} bytes`, value);
}

export function asAscii(value: Value, kind?: string): string {
  if (typeof value === 'object' && value.kind === 'ascii') return value.data;
  return wrongValue('an ASCII string', value, kind);
}

export function isSequence(value: Value): value is SequenceValue {
  if (typeof value !== 'object') return false;
  const { kind } = value;
  return kind === 'list' || kind === 'buffer' || kind === 'ascii' || kind === 'utf8';
}

export function asSequence(value: Value): SequenceValue {
  return isSequence(value) ? value : wrongValue('a sequence', value, 'ExpectedSequence');
}

export function asItems(value: Value): readonly Value[] {
  if (typeof value === 'object' && value.kind === 'list') return value.data;
  return wrongValue('a list', value, 'ExpectedList');
}

export function asTuple(value: Value): TupleValue {
  if (typeof value === 'object' && value.kind === 'tuple') return value;
  return wrongValue('a tuple', value, 'ExpectedTuple');
}

export function isOptional(value: Value): value is OptionalValue {
  return typeof value === 'object' && (value.kind === 'some' || value.kind === 'none');
}

export function isResponse(value: Value): value is ResponseValue {
  return typeof value === 'object' && (value.kind === 'ok' || value.kind === 'err');
}

export function isErr(value: Value): boolean {
  return typeof value === 'object' && value.kind === 'err';
}

export function asOptional(value: Value): OptionalValue {
  return isOptional(value) ? value : wrongValue('an optional', value, 'ExpectedOptional');
}

export function asResponse(value: Value): ResponseValue {
  return isResponse(value) ? value : wrongValue('a response', value, 'ExpectedResponse');
}

export function asWrapper(value: Value): OptionalValue | ResponseValue {
  if (isOptional(value) || isResponse(value)) return value;
  return wrongValue('an optional or a response', value, 'ExpectedOptionalOrResponse');
}

/** For pricing, which comes before the check: anything but a buffer counts as empty. */
export function bufferLength(value: Value): number {
  return typeof value === 'object' && value.kind === 'buffer' ? value.data.length : 0;
}
