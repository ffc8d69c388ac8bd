import { bytesToHex } from '@noble/hashes/utils.js';
import { Cl, ClarityType, type ClarityValue } from '@stacks/transactions';
import { isRecord } from '../api/schema.js';
import { withoutHexPrefix } from '../api/text.js';
import { checkValue, MAX_VALUE_DEPTH } from './check-value.js';
import { valueFromHex } from './hex.js';
import { checkInteger, checkName, refuse } from './names.js';

/**
 * A Clarity value: an object of `@stacks/transactions`, its SIP-030 or simplified JSON form, or its
 * serialised hex.
 */
export type ClarityValueInput = ClarityValue | string | { type: string; value?: unknown };

/** SIP-030 allows whatever `BigInt` parses. That includes blank text, which here is not 0. */
export function integerFromJson(json: unknown, field: string, min: bigint, max: bigint): bigint {
  const hasPrefix =
    typeof json === 'string' &&
    /^(\+\d{1,39}|0x[\da-f]{1,32}|0o[0-7]{1,43}|0b[01]{1,128})$/i.test(json);
  return checkInteger(hasPrefix ? BigInt(json) : json, field, min, max);
}

function convert(json: unknown, field: string, depth: number): ClarityValue {
  if (depth > MAX_VALUE_DEPTH)
    throw new TypeError(`${field}: values may nest at most ${MAX_VALUE_DEPTH} deep`);
  if (typeof json === 'string') return valueFromHex(json, field);
  if (!isRecord(json) || typeof json.type !== 'string')
    refuse(field, 'a Clarity value, as hex or as { type, value }', json);
  const { type, value } = json;
  const inner = (each: unknown, path = field): ClarityValue => convert(each, path, depth + 1);
  const text = (): string => (typeof value === 'string' ? value : refuse(field, 'text', value));
  const bare = (result: ClarityValue, meaning: unknown): ClarityValue =>
    (value ?? meaning) === meaning ? result : refuse(field, `no value with type ${type}`, value);
  switch (type.toLowerCase()) {
    case 'uint':
      return Cl.uint(integerFromJson(value, field, 0n, 2n ** 128n - 1n));
    case 'int':
      return Cl.int(integerFromJson(value, field, -(2n ** 127n), 2n ** 127n - 1n));
    case 'true':
      return bare(Cl.bool(true), true);
    case 'false':
      return bare(Cl.bool(false), false);
    case 'none':
      return bare(Cl.none(), null);
    case 'bool':
      return typeof value === 'boolean' ? Cl.bool(value) : refuse(field, 'true or false', value);
    case 'buffer':
      return {
        type: ClarityType.Buffer,
        value:
          value instanceof Uint8Array ? bytesToHex(value) : withoutHexPrefix(text()).toLowerCase(),
      };
    case 'ascii':
    case 'string':
    case 'stringascii':
      return Cl.stringAscii(text());
    case 'utf8':
    case 'stringutf8':
      return Cl.stringUtf8(text());
    case 'principal':
      return convert({ type: text().includes('.') ? 'contract' : 'address', value }, field, depth);
    case 'address':
      return { type: ClarityType.PrincipalStandard, value: text() };
    case 'contract':
      return { type: ClarityType.PrincipalContract, value: text() as `${string}.${string}` };
    case 'some':
    case 'optional':
      return Cl.some(inner(value));
    case 'ok':
    case 'responseok':
      return Cl.ok(inner(value));
    case 'err':
    case 'responseerr':
      return Cl.error(inner(value));
    case 'list':
      if (!Array.isArray(value)) refuse(field, 'an array of Clarity values', value);
      return Cl.list(Array.from(value, (each, index) => inner(each, `${field}[${index}]`)));
    case 'tuple': {
      const fields = isRecord(value) ? Object.entries(value) : [];
      if (fields.length === 0) refuse(field, 'an object with at least one field', value);
      return Cl.tuple(
        Object.fromEntries(
          fields.map(([name, each]) => [name, inner(each, `${field}.${checkName(name, field)}`)]),
        ),
      );
    }
    default:
      return refuse(`${field}.type`, 'a Clarity type such as uint, ascii or tuple', type);
  }
}

/** Gives a checked copy of a `ClarityValueInput`. Each error starts with the path from `field`. */
export function clarityValueFromJson(json: unknown, field: string): ClarityValue {
  const value = convert(json, field, 1);
  checkValue(value, field);
  return value;
}

export function clarityValuesFromJson(json: unknown, field: string): ClarityValue[] {
  if (!Array.isArray(json)) refuse(field, 'an array of Clarity values', json);
  return Array.from(json, (each, index) => clarityValueFromJson(each, `${field}[${index}]`));
}
