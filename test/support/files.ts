import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that holds these files until the test ends. */
export function folderWith(files, save = (text) => text) {
  const folder = mkdtempSync(join(tmpdir(), 'stacksim-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), save(content));
  }
  return folder;
}

const crlf = (text) => text.replaceAll('\n', '\r\n');

/** The ways in which editors and shells save text. */
export const SAVED_AS = {
  CRLF: crlf,
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-8 with a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16LE with CRLF': (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16LE with no byte-order mark': (text) => Buffer.from(text, 'utf16le'),
};
