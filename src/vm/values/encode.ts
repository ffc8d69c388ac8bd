import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { Value } from './value.js';

/** The first byte of each serialised value (SIP-005). */
export const TAGS = {
  int: 0,
  uint: 1,
  buffer: 2,
  true: 3,
  false: 4,
  account: 5,
  contract: 6,
  ok: 7,
  err: 8,
  none: 9,
  some: 10,
  list: 11,
  tuple: 12,
  ascii: 13,
  utf8: 14,
} as const;

/** A whole number as big-endian hex. */
export function hexOf(number: number | bigint, bytes: number): string {
  return number.toString(16).padStart(bytes * 2, '0');
}

export const BYTE_HEX: readonly string[] = Array.from({ length: 256 }, (_, byte) => hexOf(byte, 1));

const tag = (name: keyof typeof TAGS): string => BYTE_HEX[TAGS[name]];
const withLength = (hex: string, width: number): string => hexOf(hex.length / 2, width) + hex;

function asciiHex(text: string): string {
  let hex = '';
  for (let at = 0; at < text.length; at++) hex += BYTE_HEX[text.charCodeAt(at)];
  return hex;
}

/** Tuples of one type share their names, and so the hex of those. */
const fieldLabels = new WeakMap<readonly string[], string[]>();

function labelsOf(names: readonly string[]): string[] {
  let labels = fieldLabels.get(names);
  if (!labels) {
    labels = names.map((name) => withLength(asciiHex(name), 1));
    fieldLabels.set(names, labels);
  }
  return labels;
}

/** Serialises to hex, the form in which the node stores values. */
export function encode(value: Value): string {
  if (typeof value === 'bigint') return tag('uint') + hexOf(value, 16);
  if (typeof value === 'boolean') return tag(value ? 'true' : 'false');
  switch (value.kind) {
    case 'int':
      return tag('int') + hexOf(BigInt.asUintN(128, value.data), 16);
    case 'buffer':
      return tag('buffer') + withLength(bytesToHex(value.data), 4);
    case 'ascii':
      return tag('ascii') + withLength(asciiHex(value.data), 4);
    case 'utf8':
      return tag('utf8') + withLength(bytesToHex(utf8ToBytes(value.data)), 4);
    case 'principal':
    case 'callable': {
      const { version, hash, name } = value.data;
      const address = BYTE_HEX[version] + hash;
      return name
        ? tag('contract') + address + withLength(asciiHex(name), 1)
        : tag('account') + address;
    }
    case 'none':
      return tag('none');
    case 'list':
      return tag('list') + hexOf(value.data.length, 4) + value.data.map(encode).join('');
    case 'tuple': {
      const labels = labelsOf(value.names);
      const fields = value.data.map((field, index) => labels[index] + encode(field));
      return tag('tuple') + hexOf(fields.length, 4) + fields.join('');
    }
    default:
      return tag(value.kind) + encode(value.data);
  }
}

/** The number of bytes that `encode` would give. */
export function encodedSize(value: Value): number {
  if (typeof value === 'bigint') return 17;
  if (typeof value === 'boolean') return 1;
  switch (value.kind) {
    case 'int':
      return 17;
    case 'buffer':
    case 'ascii':
      return 5 + value.data.length;
    case 'utf8':
      return 5 + utf8ToBytes(value.data).length;
    case 'principal':
    case 'callable':
      return value.data.name ? 23 + value.data.name.length : 22;
    case 'none':
      return 1;
    case 'list':
    case 'tuple': {
      let size = 5;
      for (const name of value.names) size += 1 + name.length;
      for (const item of value.data) size += encodedSize(item);
      return size;
    }
    default:
      return 1 + encodedSize(value.data);
  }
}
