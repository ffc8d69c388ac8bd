import { bytesToHex } from '@noble/hashes/utils.js';
import { excerpt } from '../errors.js';
import type { Value } from './value.js';

const LIMIT = 160;
const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\t': '\\t', '\r': '\\r' };

/** A value as Clarity text, shortened for a message and free of control characters. */
export function describeValue(value: Value): string {
  return spellOut(value, LIMIT, '');
}

function escaped(text: string): string {
  return text
    .replace(/["\\]/g, '\\$&')
    .replace(
      /[^ -~]/gu,
      (character) => ESCAPES[character] ?? `\\u{${character.codePointAt(0)?.toString(16)}}`,
    );
}

/** Quotes text from outside for a message, with anything but printable ASCII escaped. */
export function quote(text: string): string {
  return `"${escaped(excerpt(text))}"`;
}

/** A value as a Clarity literal, cut short at `limit` characters. `mark` comes before a principal. */
export function spellOut(value: Value, limit = Number.POSITIVE_INFINITY, mark = "'"): string {
  const spell = (each: Value): string => {
    if (typeof each === 'bigint') return `u${each}`;
    if (typeof each === 'boolean') return String(each);
    switch (each.kind) {
      case 'int':
        return String(each.data);
      case 'buffer':
        return `0x${bytesToHex(each.data.subarray(0, limit))}`;
      case 'ascii':
      case 'utf8':
        return `${each.kind === 'utf8' ? 'u' : ''}"${escaped(each.data.slice(0, limit))}"`;
      case 'principal':
      case 'callable':
        return mark + each.data.id;
      case 'none':
        return 'none';
      case 'list':
      case 'tuple': {
        let text = `(${each.kind}`;
        for (let index = 0; index < each.data.length && text.length < limit; index++) {
          const item = spell(each.data[index]);
          text += each.kind === 'list' ? ` ${item}` : ` (${each.names[index]} ${item})`;
        }
        return `${text})`;
      }
      default:
        return `(${each.kind} ${spell(each.data)})`;
    }
  };
  return excerpt(spell(value), limit);
}
