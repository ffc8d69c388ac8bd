import { excerpt } from '../errors.js';
import type { Type } from './type.js';

const LIMIT = 200;
const BYTES_NAMES = { buffer: 'buff', ascii: 'string-ascii', utf8: 'string-utf8' } as const;

/** A type as it is written in source, shortened for a message. */
export function describeType(type: Type): string {
  return excerpt(spell(type), LIMIT);
}

function spell(type: Type): string {
  switch (type.kind) {
    case 'buffer':
    case 'ascii':
    case 'utf8':
      return `(${BYTES_NAMES[type.kind]} ${type.length})`;
    case 'list':
      return `(list ${type.length} ${describeType(type.item)})`;
    case 'optional':
      return `(optional ${describeType(type.item)})`;
    case 'response':
      return `(response ${describeType(type.ok)} ${describeType(type.err)})`;
    case 'tuple': {
      let text = '';
      for (let index = 0; index < type.names.length && text.length < LIMIT; index++) {
        text += `${index ? ', ' : ''}${type.names[index]}: ${describeType(type.fields[index])}`;
      }
      return `{ ${text} }`;
    }
    case 'trait':
      return `<${type.trait.id}>`;
    case 'contract':
    case 'union':
      return 'principal';
    default:
      return type.kind;
  }
}
