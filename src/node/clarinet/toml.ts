import { parse, TomlError } from 'smol-toml';
import type * as v from 'valibot';
import { faultIn } from '../../api/schema.js';
import { fileError, readTextFile } from '../text-file.js';

/** Text pasted from a web page or a document has characters that only look right. */
function lookalikeIn(line: string): string {
  if (/[\u00a0\u2000-\u200b\u202f\u3000]/.test(line))
    return '. The line has a space that is not a plain one, such as a no-break space';
  return /[\u2018\u2019\u201c\u201d]/.test(line) ? '. The line has curly quotes' : '';
}

/** Integers come as bigints, since a balance can pass 2^53. */
export async function readToml<T>(path: string, schema: v.GenericSchema<T>): Promise<T> {
  const text = await readTextFile(path);
  if (text.trim() === '') throw fileError(path, 'the file is empty');
  let table: unknown;
  try {
    table = parse(text, { integersAsBigInt: true });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The rest of the message quotes the file, which may hold a mnemonic. So it is no `cause`.
    const [reason] = error.message.split('\n');
    const hint = lookalikeIn(text.split('\n')[error.line - 1] ?? '');
    throw fileError(path, `line ${error.line}, column ${error.column}: ${reason}${hint}`);
  }
  const fault = faultIn(schema, table);
  if (fault) throw fileError(path, fault);
  return table as T;
}
