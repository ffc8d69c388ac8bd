import { expect, test } from 'vitest';
import { standInSbtcNode } from '../../test/support/exchange.js';
import { sendSbtc } from './mainnet-fork.js';

test('the sample asks Hiro’s mainnet API, and sends the token that it finds there', async () => {
  const node = standInSbtcNode();
  const hosts = new Set();
  const fetch = (url, init) => hosts.add(new URL(url).origin) && node.fetch(url, init);
  const { steps } = await sendSbtc({ fetch, cache: false });
  expect(steps.map(({ status, text }) => `${status} ${text}`)).toEqual([
    'success (ok true)',
    'success (ok u60000)',
  ]);
  expect([...hosts]).toEqual(['https://api.hiro.so']);
});
