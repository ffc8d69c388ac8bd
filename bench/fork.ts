// Counts requests and round trips beside Clarinet's remote mode. See docs/forking.md for the node.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { getSDK } from '@stacks/clarinet-sdk';
import { Cl } from '@stacks/transactions';
import { embedded } from '../src/engine/index.js';
import { startSession } from '../src/index.js';

const BOOT = 'ST000000000000000000002AMW42H';
const SIGNER = 'ST24VB7FBXCBV6P0SRDSPSW0Y2J9XHDXNHW9Q8S7H';
const HEIGHT = 57;
const CALLS = {
  'signers-voting vote-for-aggregate-public-key': [
    Cl.uint(0),
    Cl.buffer(new Uint8Array(33).fill(2)),
    Cl.uint(0),
    Cl.uint(12),
  ],
  'pox-4 delegate-stx': [Cl.uint(1000), Cl.principal(BOOT), Cl.none(), Cl.none()],
};

const [node] = process.argv.slice(2);
if (!node) throw new Error('usage: npm run bench:fork -- URL');
const proxy = new Worker(new URL('counting-proxy.mjs', import.meta.url), { workerData: node });
const [url] = await once(proxy, 'message');

async function counted() {
  proxy.postMessage('count');
  const [{ requests, roundTrips }] = await once(proxy, 'message');
  return `${requests} requests in ${roundTrips} round trips`;
}

for (const [title, args] of Object.entries(CALLS)) {
  const [contract, name] = `${BOOT}.${title}`.split(' ');
  const session = await startSession({
    backend: embedded({ fork: url, blockHeight: HEIGHT, cache: false }),
  });
  const ours = await session.call(contract, name, args, { sender: SIGNER });
  console.log(`${title} gives ${ours.text}\n  stacksim: ${await counted()}`);

  // Clarinet keeps a cache under the working folder.
  const folder = mkdtempSync(join(tmpdir(), 'stacksim-bench-'));
  process.chdir(folder);
  const simnet = await getSDK();
  await simnet.initEmptySession({ enabled: true, api_url: url, initial_height: HEIGHT });
  const theirs = simnet.callPublicFn(contract, name, args, SIGNER);
  console.log(`  Clarinet: ${await counted()}`);
  assert.equal(Cl.serialize(ours.value), Cl.serialize(theirs.result));
  process.chdir(tmpdir());
  rmSync(folder, { recursive: true });
}
await proxy.terminate();
