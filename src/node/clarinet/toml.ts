import { parse, TomlError } from 'smol-toml';
import type * as v from 'valibot';
import { faultIn } from '../../api/schema.js';
import { fileError, readTextFile } from '../text-file.js';

/** Integers come as bigints, since a balance can pass 2^53. */
export async function readToml<T>(path: string, schema: v.GenericSchema<T>): Promise<T> {
  const text = await readTextFile(path);
  let table: unknown;
  try {
    table = parse(text, { integersAsBigInt: true });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The rest of the message quotes the file, which may hold a mnemonic. So it is no `cause`.
    const [reason] = error.message.split('\n');
    throw fileError(path, `line ${error.line}, column ${error.column}: ${reason}`);
  }
  const fault = faultIn(schema, table);
  if (fault) throw fileError(path, fault);
  return table as T;
}
