import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cl } from '@stacks/transactions';
import { expect, onTestFinished, test } from 'vitest';
import { BURNER_SOURCE } from '../../../test/support/burner.js';
import { ALICE, SHOP, SHOP_SOURCE } from '../../../test/support/fixtures.js';
import { serverForTest } from '../../../test/support/served.js';
import { getTip, readDataVar } from '../../index.js';
import { serve } from './serve.js';

const BURNER = `${ALICE}.burner`;
const contracts = [
  { id: SHOP, source: SHOP_SOURCE },
  { id: BURNER, source: BURNER_SOURCE },
];
const add = (amount) => ({
  Eval: [ALICE, '', SHOP, `(var-set count (+ (var-get count) u${amount}))`],
});
const BURN = { Eval: [ALICE, '', BURNER, '(overrun)'] };
const refusal = (status, message) => ({ status, body: expect.stringMatching(message) });

async function setUp(options) {
  const server = await serverForTest({ contracts, ...options });
  const { backend } = server;
  return {
    ...server,
    create: () => backend.createSession({}),
    submit: (id, ...steps) => backend.submitSteps(id, { steps }),
    count: async (id) => (await readDataVar(id, SHOP, 'count', { backend })).value,
  };
}

test('each limit has its own refusal, and loses nothing', async () => {
  const limits = {
    maxSteps: 3,
    maxReads: 2,
    maxSessions: 2,
    maxSessionBytes: 5000,
    maxStoredBytes: 3000,
  };
  const { backend, create, submit, count } = await setUp({ workers: 1, ...limits });
  const [id, other] = [await create(), await create()];
  await expect(create()).rejects.toMatchObject(refusal(429, /limit of 2 sessions/));
  await submit(id, add(1));
  await expect(submit(id, add(1), add(1), add(1))).rejects.toMatchObject(
    refusal(413, /at most 3 steps/),
  );
  const nonces = [ALICE, ALICE, ALICE];
  await expect(backend.readSession(id, { nonces })).rejects.toMatchObject(
    refusal(413, /at most 2 reads/),
  );
  await expect(submit(id, { Reads: nonces.map((Nonce) => ({ Nonce })) })).rejects.toMatchObject(
    refusal(413, /at most 2 reads/),
  );
  const blocks = { AdvanceBlocks: { bitcoin_blocks: 100, stacks_blocks_per_bitcoin: 1 } };
  await expect(submit(id, add(1), blocks)).rejects.toMatchObject(
    refusal(413, /at most 5000 bytes/),
  );

  const long = { Eval: [ALICE, '', SHOP, `${' '.repeat(2000)}1`] };
  await submit(other, long);
  await expect(submit(id, long)).rejects.toMatchObject(refusal(429, /limit of 3000 bytes/));
  await backend.closeSession(other);
  await submit(id, long, add(1));
  expect([await count(id), await count(await create())]).toEqual([2n, 0n]);
});

test('an idle session expires, and frees its place', async () => {
  const { create, count } = await setUp({ workers: 1, idleTimeoutMs: 100, maxSessions: 1 });
  const id = await create();
  await sleep(150);
  await create();
  await expect(count(id)).rejects.toMatchObject({
    marker: 'simulation_outdated',
    ...refusal(410, /idle/),
  });
});

test('a slow step holds up nobody, is stopped at its limit, and changes nothing', async () => {
  const { backend, create, submit, count } = await setUp({ stepTimeoutMs: 2500 });
  const ids = await Promise.all(Array.from({ length: 9 }, create));
  for (const [index, id] of ids.entries()) await submit(id, add(index));
  const [slow, ...others] = ids;
  // Half of the others wait through the stop of the thread, and half work while it is held.
  const [active, idle] = [others.slice(0, 4), others.slice(4)];

  let hasEnded = false;
  const burning = submit(slow, add(50), BURN).catch((error) => {
    hasEnded = true;
    return error;
  });
  await sleep(100);
  await expect(submit(slow, add(1))).rejects.toMatchObject({
    status: 409,
    marker: 'simulation_busy',
  });
  await Promise.all([getTip({ backend }), ...active.map((id) => submit(id, add(100)))]);
  expect(hasEnded).toBe(false);

  expect(await burning).toMatchObject(
    refusal(422, /^steps\[1\] ran for more than the limit of 2500 ms/),
  );
  expect(await Promise.all([slow, ...active, ...idle].map(count))).toEqual([
    0n,
    101n,
    102n,
    103n,
    104n,
    5n,
    6n,
    7n,
    8n,
  ]);
});

test('with one thread, another is started for those who wait', async () => {
  const { backend, create, submit, count } = await setUp({
    workers: 1,
    maxRequests: 2,
    stepTimeoutMs: 60_000,
  });
  const [slow, quick] = [await create(), await create()];
  await submit(quick, add(1));
  const controller = new AbortController();
  const burning = backend
    .submitSteps(slow, { steps: [BURN] }, { signal: controller.signal })
    .catch((reason) => reason);
  await sleep(100);
  const waiting = submit(quick, add(2));
  await sleep(50);
  await expect(create()).rejects.toMatchObject(refusal(429, /limit of 2 requests/));
  await waiting;
  expect(await count(quick)).toBe(3n);
  controller.abort('still running');
  expect(await burning).toBe('still running');
});

test('200 sessions at once cross nothing and lose nothing', async () => {
  const { backend, create, submit } = await setUp();
  const totals = await Promise.all(
    Array.from({ length: 200 }, async (_, index) => {
      const id = await create();
      for (const round of [1, 2]) await submit(id, add(index * 1000), add(round));
      return [
        await readDataVar(id, SHOP, 'count', { backend }),
        (await backend.getResult(id)).steps.length,
      ];
    }),
  );
  expect(totals).toEqual(totals.map((_, index) => [Cl.uint(index * 2000 + 3), 4]));
});

test('a session that its thread has had to evict is built again', async () => {
  const { create, submit, count } = await setUp({ workers: 1 });
  const ids = [await create(), await create()];
  // The engine reckons each of these at over half of its memory for sessions.
  const large = { SetContractCode: [`${ALICE}.large`, `1 ;; ${'x'.repeat(1_000_000)}`, 3] };
  for (const [index, id] of ids.entries()) await submit(id, add(index + 1), large);
  expect([await count(ids[0]), await count(ids[1])]).toEqual([1n, 2n]);
});

test('stopping lets a request finish', async () => {
  const { create, submit, close } = await setUp({ workers: 1 });
  const id = await create();
  const running = submit(id, { Eval: [ALICE, '', BURNER, '(len (burn u20))'] });
  await sleep(100);
  await close();
  expect((await running).steps).toEqual([{ Eval: { Ok: Cl.serialize(Cl.uint(32)) } }]);
  await expect(create()).rejects.toMatchObject({ name: 'NetworkError' });
});

test("it does not start on a node that fails, and does not show the node's URL", async () => {
  const node = createServer((_, response) => response.writeHead(403).end('Forbidden')).listen(
    0,
    '127.0.0.1',
  );
  await once(node, 'listening');
  onTestFinished(() => node.close().closeAllConnections());
  const fork = `http://127.0.0.1:${node.address().port}/secret-key`;
  await expect(serve({ port: 0, workers: 1, fork })).rejects.toThrow(
    /^the forked node at \/(?!.*secret-key).*HTTP 403/,
  );
});
