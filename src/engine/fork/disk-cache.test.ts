import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { exchangeNode, forkOf, POOL, swapArgs } from '../../../test/support/exchange.js';
import { BOB } from '../../../test/support/fixtures.js';
import { startSession } from '../../index.js';
import { DiskCache } from './disk-cache.js';

let folder = '';
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'stacksim-cache-'));
});
afterEach(() => {
  rmSync(folder, { recursive: true });
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const files = () =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.(json|tmp)$/.test(name))
    .map((name) => join(folder, name));

async function swap(node, options = {}) {
  node.requests.length = 0;
  const backend = forkOf(node, { cache: folder, blockHeight: 10, ...options });
  const session = await startSession({ backend, sender: BOB });
  const { raw } = await session.call(POOL, 'swap', swapArgs(1000));
  return { raw, missing: (await session.call(`${BOB}.none`, 'f')).raw, tip: await session.tip() };
}

test('a rerun at a pinned block makes no request', async () => {
  const node = exchangeNode();
  const first = await swap(node, { apiKey: 'top-secret' });
  expect(await swap(node)).toEqual(first);
  expect(node.requests).toEqual([]);
  expect(files().filter((file) => readFileSync(file, 'utf8').includes('top-secret'))).toEqual([]);
});

test('it is on by default, and another node or block shares nothing', async () => {
  vi.stubEnv('STACKSIM_CACHE', folder);
  const node = exchangeNode();
  await swap(node, { cache: undefined });
  const { length } = files();
  await swap(node, { fork: 'http://127.0.0.1:2' });
  await swap(node, { blockHeight: 11 });
  expect(length).toBeGreaterThan(10);
  expect(files()).toHaveLength(3 * length);
});

test.each([
  ['cut short', (text) => text.slice(0, text.length / 2)],
  ['empty', () => ''],
  [
    'altered',
    (text) =>
      text.replace('"reply":"', '"reply":" ').replace(':null,', ':"{\\"data\\":\\"0x01\\"}",'),
  ],
  ['of another format', (text) => text.replace('"format":1', '"format":2')],
])('an entry that is %s is fetched again, and mended', async (_, damage) => {
  const node = exchangeNode();
  const first = await swap(node);
  for (const file of files()) writeFileSync(file, damage(readFileSync(file, 'utf8')));
  expect(await swap(node)).toEqual(first);
  expect(node.requests).toHaveLength(files().length);
  await swap(node);
  expect(node.requests).toEqual([]);
});

test('line endings changed by git do no harm', async () => {
  const node = exchangeNode();
  await swap(node);
  for (const file of files())
    writeFileSync(file, readFileSync(file, 'utf8').replaceAll('\n', '\r\n'));
  await swap(node);
  expect(node.requests).toEqual([]);
});

test('backends that fill one folder at once leave only whole files', async () => {
  const node = exchangeNode();
  const [first, ...others] = await Promise.all([swap(node), swap(node), swap(node)]);
  expect(others).toEqual([first, first]);
  expect(files().filter((file) => file.endsWith('.tmp'))).toEqual([]);
  await swap(node);
  expect(node.requests).toEqual([]);
});

test('a failure is not kept', async () => {
  const node = exchangeNode();
  node.intercept = (path) => (path.includes('/marf/') ? { data: 'nonsense' } : undefined);
  await expect(swap(node)).rejects.toThrow(/expected hex/);
  expect(files().filter((file) => readFileSync(file, 'utf8').includes('nonsense'))).toEqual([]);
});

test('a folder that cannot be written gives one warning', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  writeFileSync(join(folder, 'file'), '');
  expect((await swap(exchangeNode(), { cache: join(folder, 'file') })).tip.stacks_height).toBe(10);
  expect(warn).toHaveBeenCalledOnce();
});

test('only the last eight tips are kept, and every pin', async () => {
  const node = exchangeNode();
  await swap(node);
  for (node.tip = 20; node.tip < 32; node.tip++) await swap(node, { blockHeight: undefined });
  const [source] = readdirSync(join(folder, 'v1'));
  const heights = (kind) =>
    readdirSync(join(folder, 'v1', source, kind)).flatMap(
      (name) => Number.parseInt(name, 10) || [],
    );
  expect(heights('tips')).toEqual([24, 25, 26, 27, 28, 29, 30, 31]);
  expect(heights('pinned')).toEqual([10]);
});

test('format 1, written as docs/forking.md describes it, is read', () => {
  const sha256 = (text) => createHash('sha256').update(text).digest('hex');
  const [url, request, reply] = ['https://node.example', '/v2/info', '{"a":1}'];
  const block = join(folder, 'v1', `node.example-${sha256(url).slice(0, 8)}`, 'pinned', '7');
  mkdirSync(block, { recursive: true });
  const entry = { format: 1, request, reply, sha256: sha256(JSON.stringify([request, reply])) };
  writeFileSync(join(block, `${sha256(request).slice(0, 32)}.json`), JSON.stringify(entry));
  expect(DiskCache.open(folder, url, '7', false).get(request)).toBe(reply);
});
