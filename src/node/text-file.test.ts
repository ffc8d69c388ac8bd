import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, SAVED_AS } from '../../test/support/files.js';
import { readText, readTextFile } from './text-file.js';
import { readJsonFile } from './user-files.js';

const fileWith = (content) => join(folderWith({ a: content }), 'a');

test.each(Object.entries(SAVED_AS))('%s reads as the clean text', async (_, save) => {
  const text = 'one\n\ncafé 😀\n';
  expect(await readTextFile(fileWith(save(text)))).toBe(text);
});

test.each([
  [Buffer.from('one\r\ncafé', 'latin1'), 'a: line 2 is not valid UTF-8'],
  [Buffer.from('fffe000061000000', 'hex'), 'a: not UTF-8 or UTF-16 text'],
  [Buffer.from('fffe610062', 'hex'), 'a: line 1 is not valid UTF-16LE'],
])('other bytes are refused with their cause', async (bytes, message) => {
  await expect(readTextFile(fileWith(bytes))).rejects.toThrow(message);
});

test('endless input is refused at the limit', async () => {
  async function* endless() {
    for (;;) yield Buffer.alloc(2 ** 20, 'a');
  }
  await expect(readText(endless(), 'input')).rejects.toThrow('input: larger than the limit');
});

test('JSON keeps every digit, and a fault in it has a line', async () => {
  expect(await readJsonFile(fileWith('[9007199254740993, 5]'))).toEqual(['9007199254740993', 5]);
  expect(await readJsonFile(fileWith(`${10n ** 23n}`))).toBe(`${10n ** 23n}`);
  await expect(readJsonFile(fileWith('{"a": 1,\n "a": 2}'))).rejects.toThrow(
    /Duplicate key 'a'.*line 2/,
  );
});
