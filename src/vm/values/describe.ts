import { bytesToHex } from '@noble/hashes/utils.js';
import { excerpt } from '../errors.js';
import type { Value } from './value.js';

const LIMIT = 160;

/** A value as Clarity text, shortened for a message and free of control characters. */
export function describeValue(value: Value): string {
  return excerpt(spell(value), LIMIT);
}

/** Quotes text from outside for a message, with anything but printable ASCII escaped. */
export function quote(text: string): string {
  const escaped = excerpt(text)
    .replace(/["\\]/g, '\\$&')
    .replace(/[^ -~]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  return `"${escaped}"`;
}

function spell(value: Value): string {
  if (typeof value === 'bigint') return `u${value}`;
  if (typeof value === 'boolean') return String(value);
  switch (value.kind) {
    case 'int':
      return String(value.data);
    case 'buffer':
      return `0x${bytesToHex(value.data.subarray(0, LIMIT))}`;
    case 'ascii':
      return quote(value.data);
    case 'utf8':
      return `u${quote(value.data)}`;
    case 'principal':
    case 'callable':
      return value.data.id;
    case 'none':
      return 'none';
    case 'list':
    case 'tuple': {
      let text = `(${value.kind}`;
      for (let index = 0; index < value.data.length && text.length < LIMIT; index++) {
        const item = describeValue(value.data[index]);
        text += value.kind === 'list' ? ` ${item}` : ` (${value.names[index]} ${item})`;
      }
      return `${text})`;
    }
    default:
      return `(${value.kind} ${describeValue(value.data)})`;
  }
}
