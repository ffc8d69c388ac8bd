import { Cl, ClarityType, type ClarityValue } from '@stacks/transactions';
import type { ClarityAbiFunction, ClarityAbiType, ClarityAbiTypeTuple } from 'clarity-abi';
import { isRecord } from '../api/schema.js';
import { quote } from '../api/text.js';
import type { AbiValue } from './abi-types.js';
import { checkValue } from './check-value.js';
import { checkContractId, checkPrincipal, refuse } from './names.js';

export function refuseType(path: string, type: unknown): never {
  throw new TypeError(`${path}: the ABI has a type that is not Clarity's: ${quote(type)}`);
}

function integer(value: unknown, path: string, name: 'int' | 'uint'): bigint {
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    refuse(path, `${name}, as a bigint above 2^53`, value);
  if (typeof value !== 'bigint' && !Number.isInteger(value)) refuse(path, name, value);
  const whole = BigInt(value as bigint | number);
  const wrapped = name === 'int' ? BigInt.asIntN(128, whole) : BigInt.asUintN(128, whole);
  return wrapped === whole ? whole : refuse(path, name, value);
}

function checkLength(length: number, most: number, unit: string, path: string): void {
  if (length > most) refuse(path, `at most ${most} ${unit}`, length);
}

function text(
  type: ClarityType.StringASCII | ClarityType.StringUTF8,
  most: number,
  value: unknown,
  path: string,
): ClarityValue {
  if (typeof value !== 'string') refuse(path, `string-${type}`, value);
  checkValue({ type, value }, path);
  if (value.length > most) checkLength([...value].length, most, 'characters', path);
  return { type, value };
}

function fields(
  declared: ClarityAbiTypeTuple['tuple'],
  value: unknown,
  path: string,
): [string, ClarityValue][] {
  const names = declared.map(({ name }) => name);
  if (!isRecord(value)) refuse(path, `an object with ${names.join(', ')}`, value);
  // An optional may be left out, so a misspelt one would pass for none.
  const missing = names.find((name) => !Object.hasOwn(value, name));
  const stray = Object.keys(value).find((name) => !names.includes(name));
  if (missing !== undefined && stray !== undefined)
    throw new TypeError(`${path}.${missing}: missing, while ${quote(stray)} is not in the ABI`);
  return declared.map(({ name, type }) => [
    name,
    encode(type, Object.hasOwn(value, name) ? value[name] : undefined, `${path}.${name}`),
  ]);
}

function encode(type: ClarityAbiType, value: unknown, path: string): ClarityValue {
  const isNone = value === null || value === undefined;
  switch (type) {
    case 'uint128':
      return Cl.uint(integer(value, path, 'uint'));
    case 'int128':
      return Cl.int(integer(value, path, 'int'));
    case 'bool':
      return typeof value === 'boolean' ? Cl.bool(value) : refuse(path, 'bool', value);
    case 'principal':
      return Cl.principal(checkPrincipal(value as string, path));
    case 'trait_reference':
      return Cl.contractPrincipal(...checkContractId(value as string, path));
    case 'none':
      return isNone ? Cl.none() : refuse(path, 'null', value);
  }
  if (typeof type !== 'object' || type === null) return refuseType(path, type);
  if ('optional' in type) return isNone ? Cl.none() : Cl.some(encode(type.optional, value, path));
  if ('tuple' in type) return Cl.tuple(Object.fromEntries(fields(type.tuple, value, path)));
  if ('string-ascii' in type)
    return text(ClarityType.StringASCII, type['string-ascii'].length, value, path);
  if ('string-utf8' in type)
    return text(ClarityType.StringUTF8, type['string-utf8'].length, value, path);
  if ('buffer' in type) {
    if (!(value instanceof Uint8Array)) refuse(path, 'a Uint8Array', value);
    checkLength(value.length, type.buffer.length, 'bytes', path);
    return Cl.buffer(value);
  }
  if ('list' in type) {
    if (!Array.isArray(value)) refuse(path, 'an array', value);
    checkLength(value.length, type.list.length, 'items', path);
    return Cl.list(
      Array.from(value, (item, index) => encode(type.list.type, item, `${path}[${index}]`)),
    );
  }
  if (!('response' in type)) return refuseType(path, type);
  if (isRecord(value) && value.type === 'success')
    return Cl.ok(encode(type.response.ok, value.value, `${path}.value`));
  if (isRecord(value) && value.type === 'error') {
    // ts-clarity takes the error from `value`, although its types say `error`.
    const key = 'error' in value || !('value' in value) ? 'error' : 'value';
    return Cl.error(encode(type.response.error, value[key], `${path}.${key}`));
  }
  return refuse(path, "{ type: 'success', value } or { type: 'error', error }", value);
}

/**
 * Turns plain JavaScript into a Clarity value of an ABI's type. A value that does not fit is a
 * `TypeError`, which starts with its path from `path`.
 *
 * @example
 * encodeAbi({ optional: 'uint128' }, 5n); // (some u5)
 */
export function encodeAbi<const Type extends ClarityAbiType>(
  type: Type,
  value: AbiValue<Type>,
  path = 'value',
): ClarityValue {
  return encode(type, value, path);
}

/** A call's arguments in order, from an object that has them by name. */
export function encodeArgs(
  { args: declared }: ClarityAbiFunction,
  args: unknown = {},
): ClarityValue[] {
  return fields(declared, args, 'args').map(([, value]) => value);
}
