import { createReadStream } from 'node:fs';
import { printable } from '../api/text.js';

/** Room for the hex of the largest transaction, saved as UTF-16. */
const MAX_BYTES = 16 * 1024 * 1024;

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
};

/** A fault in a user's file. The message starts with the file's name. */
export function fileError(name: string, fault: string, cause?: unknown): Error {
  return new Error(printable(`${name}: ${fault}`), { cause });
}

/** The same, for an error that the file system or a check threw. */
export function inFile(name: string, cause: unknown): Error {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  return fileError(name, FILE_FAULTS[code] ?? message, cause);
}

/** With no byte-order mark, UTF-16 shows by the zero byte in its first character, which is ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r*\n|\r+/g, (breaks) => {
    // A file that was converted twice ends its lines with CR CR LF.
    return breaks.endsWith('\n') ? '\n' : '\n'.repeat(breaks.length);
  });
  if (text.includes('\0')) throw new Error('not UTF-8 or UTF-16 text. Save it as UTF-8');
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    throw new Error(
      `line ${line} is not valid ${encoding.toUpperCase()}, so the file is damaged or in a legacy encoding. Save it as UTF-8`,
    );
  }
  return text.replace(/^\ufeff+/, '');
}

/** Reads text as people save it: UTF-8 or UTF-16, with any byte-order mark and line endings. */
export async function readText(stream: AsyncIterable<Uint8Array>, name: string): Promise<string> {
  try {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of stream) {
      size += chunk.length;
      if (size > MAX_BYTES) throw new RangeError('larger than the limit of 16 MiB');
      chunks.push(chunk);
    }
    return decode(Buffer.concat(chunks));
  } catch (cause) {
    throw inFile(name, cause);
  }
}

export async function readTextFile(path: string): Promise<string> {
  return readText(createReadStream(path), path);
}
