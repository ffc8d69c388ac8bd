import { hexToBytes } from '@noble/hashes/utils.js';
import { ClarityType, type ClarityValue } from '@stacks/transactions';
import type { ClarityAbiType } from 'clarity-abi';
import { printable, quote, shorten } from '../api/text.js';
import { refuseType } from './abi-encode.js';
import type { AbiValue } from './abi-types.js';
import { refuse } from './names.js';

function decode(type: ClarityAbiType, value: ClarityValue, path: string): unknown {
  const expect = <Kind extends ClarityType>(...kinds: Kind[]): ClarityValue & { type: Kind } =>
    kinds.includes(value?.type as Kind)
      ? (value as ClarityValue & { type: Kind })
      : refuse(path, `${kinds.join(' or ')}, as the ABI says`, value?.type ?? value);
  switch (type) {
    case 'uint128':
      return BigInt(expect(ClarityType.UInt).value);
    case 'int128':
      return BigInt(expect(ClarityType.Int).value);
    case 'bool':
      return expect(ClarityType.BoolTrue, ClarityType.BoolFalse).type === ClarityType.BoolTrue;
    case 'principal':
      return expect(ClarityType.PrincipalStandard, ClarityType.PrincipalContract).value;
    case 'trait_reference':
      return expect(ClarityType.PrincipalContract).value;
    case 'none':
      expect(ClarityType.OptionalNone);
      return null;
  }
  if (typeof type !== 'object' || type === null) return refuseType(path, type);
  if ('buffer' in type) return hexToBytes(expect(ClarityType.Buffer).value);
  if ('string-ascii' in type) return expect(ClarityType.StringASCII).value;
  if ('string-utf8' in type) return expect(ClarityType.StringUTF8).value;
  if ('optional' in type) {
    const option = expect(ClarityType.OptionalSome, ClarityType.OptionalNone);
    return option.type === ClarityType.OptionalNone
      ? null
      : decode(type.optional, option.value, path);
  }
  if ('list' in type) {
    const items = expect(ClarityType.List).value;
    return items.map((item, index) => decode(type.list.type, item, `${path}[${index}]`));
  }
  if ('tuple' in type) {
    const fields = expect(ClarityType.Tuple).value;
    return Object.fromEntries(
      type.tuple.map((each) => [
        each.name,
        decode(each.type, fields[each.name], `${path}.${each.name}`),
      ]),
    );
  }
  if (!('response' in type)) return refuseType(path, type);
  const response = expect(ClarityType.ResponseOk, ClarityType.ResponseErr);
  return response.type === ClarityType.ResponseOk
    ? { type: 'success', value: decode(type.response.ok, response.value, `${path}.value`) }
    : { type: 'error', error: decode(type.response.error, response.value, `${path}.error`) };
}

/**
 * Turns a Clarity value into plain JavaScript. A value that is not of the ABI's type is a
 * `TypeError`, which starts with its path from `path`.
 *
 * @example
 * decodeAbi({ optional: 'uint128' }, Cl.some(Cl.uint(5))); // 5n
 */
export function decodeAbi<const Type extends ClarityAbiType>(
  type: Type,
  value: ClarityValue,
  path = 'value',
): AbiValue<Type> {
  return decode(type, value, path) as AbiValue<Type>;
}

/**
 * The value of a decoded `(ok …)`. For an `(err …)` it throws, with the error's value as `cause`.
 *
 * @example
 * const supply = await callReadonly({ abi, contract, functionName: 'get-total-supply' }).then(unwrapResponse);
 */
export function unwrapResponse<Value>(
  response: { type: 'success'; value: Value } | { type: 'error'; error: unknown },
): Value {
  if (response?.type === 'success') return response.value;
  if (response?.type !== 'error') return refuse('response', 'a decoded ok or err', response);
  const { error } = response;
  const shown =
    typeof error === 'object'
      ? JSON.stringify(error, (_, part) => (typeof part === 'bigint' ? String(part) : part))
      : quote(error);
  throw new Error(`the contract returned an error: ${printable(shorten(shown, 200))}`, {
    cause: error,
  });
}
