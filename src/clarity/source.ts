import { MAX_TRANSACTION_BYTES } from '../api/constants.js';
import { quote } from '../api/text.js';
import { refuse } from './names.js';

function causeOf(character: string): string {
  if (character === '\r')
    return 'a carriage return, which a node refuses. Save the file with LF line endings';
  if (character === '\ufeff')
    return 'a byte-order mark, which a node refuses. Save the file without one';
  if (character === '\0' || character === '\ufffd')
    return 'not text. The file may be UTF-16, or in a legacy encoding';
  return `${quote(character)}, and a node takes only printable ASCII. In a UTF-8 string, write it as \\u{hex}`;
}

/** Source is never tidied: that would change the contract's hash, its costs and its txid. */
export function checkSource(source: string, field: string): string {
  if (typeof source !== 'string') refuse(field, 'Clarity source, as a string', source);
  if (source.length > MAX_TRANSACTION_BYTES)
    throw new RangeError(`${field}: longer than the limit of 2 MiB`);
  const stray = /[^\t\n -~]/u.exec(source);
  if (!stray) return source;
  const lines = source.slice(0, stray.index).split('\n');
  const place = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
  throw new TypeError(`${field}: ${place} is ${causeOf(stray[0])}`);
}
