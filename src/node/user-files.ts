import { dirname, isAbsolute, join } from 'node:path';
import { isSafeNumber, parse } from 'lossless-json';
import { checkSource } from '../clarity/source.js';
import { fileError, readTextFile } from './text-file.js';

/** A path that `file` gives. Backslashes separate folders, so that a file from Windows works. */
export function pathFrom(file: string, path: string): string {
  const portable = path.replaceAll('\\', '/');
  return isAbsolute(portable) ? portable : join(dirname(file), portable);
}

export async function readContractFile(path: string): Promise<string> {
  const source = checkSource(await readTextFile(path), path);
  if (source.trim() === '') throw fileError(path, 'the file is empty');
  return source;
}

const isExact = (digits: string): boolean =>
  isSafeNumber(digits) && Math.abs(Number(digits)) <= Number.MAX_SAFE_INTEGER;

/** A number that a double would round comes back as text. A key given twice is refused. */
export async function readJsonFile(path: string): Promise<unknown> {
  const text = await readTextFile(path);
  if (text.trim() === '') throw fileError(path, 'the file is empty');
  try {
    return parse(text, null, (digits) => (isExact(digits) ? Number(digits) : digits));
  } catch (cause) {
    const fault = (cause as Error).message.replace(/at position (\d+)/, (_, offset: string) => {
      const lines = text.slice(0, Number(offset)).split('\n');
      return `at line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
    });
    throw fileError(path, `not valid JSON: ${fault}`, cause);
  }
}
