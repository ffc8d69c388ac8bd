import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fakeFetch, RECEIPT } from '../../test/support/fake-fetch.js';
import {
  createSimulationSession,
  getSimulationResult,
  instantSimulation,
  NetworkError,
  remote,
  simulationBatchReads,
  submitSimulationSteps,
} from '../index.js';

const stxerApi = 'http://own.test';
const GOOD = { id: 'made', steps: [], metadata: {}, receipt: RECEIPT, reads: [] };
const status = (code, wait = '0') =>
  new Response('no', { status: code, headers: { 'Retry-After': wait } });

const CALLS = {
  create: (options) => createSimulationSession({}, options),
  submit: (options) => submitSimulationSteps('a', { steps: [] }, options),
  result: (options) => getSimulationResult('a', options),
  reads: (options) => simulationBatchReads('a', {}, options),
  instant: (options) => instantSimulation({ transaction: '00' }, options),
};

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

describe('retries', () => {
  test.each([
    [409, ['create', 'submit', 'result', 'reads', 'instant']],
    [429, ['create', 'submit', 'result', 'reads', 'instant']],
    [502, ['result', 'reads', 'instant']],
    ['a lost connection', ['result', 'reads', 'instant']],
    [400, []],
    [410, []],
  ])('after %s: %j', async (failure, retried) => {
    const outcomes = Object.entries(CALLS).map(async ([name, call]) => {
      const { fetch, requests } = fakeFetch(() => {
        if (requests.length > 1) return GOOD;
        if (typeof failure === 'number') return status(failure);
        throw new Error(failure);
      });
      const [{ status: outcome }] = await Promise.allSettled([call({ stxerApi, fetch })]);
      expect([name, outcome, requests.length]).toEqual(
        retried.includes(name) ? [name, 'fulfilled', 2] : [name, 'rejected', 1],
      );
    });
    await Promise.all(outcomes);
  });

  test('they end, and a wait that would pass the time-out is not begun', async () => {
    for (const [wait, tries] of [
      ['0', 4],
      ['3600', 1],
    ]) {
      const { fetch, requests } = fakeFetch(() => status(429, wait));
      await expect(CALLS.submit({ stxerApi, fetch })).rejects.toMatchObject({ status: 429 });
      expect(requests).toHaveLength(tries);
    }
  });

  test('steps whose reply was cut off are not sent again', async () => {
    let received = 0;
    const url = await listen((_, response) => {
      received++;
      response.write('{"steps":', () => response.destroy());
    });
    await expect(CALLS.submit({ stxerApi: url })).rejects.toBeInstanceOf(NetworkError);
    expect(received).toBe(1);
  });
});

describe('stopping', () => {
  const deaf = () => new Promise(() => {});

  test('a time-out ends a fetch that ignores its signal', async () => {
    await expect(CALLS.result({ stxerApi, fetch: deaf, timeoutMs: 20 })).rejects.toMatchObject({
      name: 'NetworkError',
      cause: { name: 'TimeoutError' },
    });
  });

  test.each([
    ['a request', deaf],
    ['a wait between tries', async () => status(429, '60')],
  ])('a signal ends %s with its reason', async (_, fetch) => {
    const controller = new AbortController();
    const pending = CALLS.submit({
      backend: remote(stxerApi, { fetch }),
      signal: controller.signal,
    });
    setTimeout(() => controller.abort('enough'), 10);
    await expect(pending).rejects.toBe('enough');
  });

  test('the signal that made a session does not stop its later calls', async () => {
    const controller = new AbortController();
    const { fetch } = fakeFetch(() => GOOD);
    const id = await CALLS.create({ stxerApi, fetch, signal: controller.signal });
    controller.abort();
    expect(await getSimulationResult(id)).toMatchObject({ steps: [] });
  });

  test('an aborted signal stops an embedded call too', async () => {
    await expect(CALLS.create({ signal: AbortSignal.abort('late') })).rejects.toBe('late');
  });
});

test("a call's headers go on top of its backend's, and follow no redirect", async () => {
  const seen = [];
  const url = await listen(({ headers }, response) => {
    seen.push([headers['x-key'], headers['x-app'], headers.accept]);
    response.writeHead(307, { Location: '/elsewhere' }).end();
  });
  const backend = remote(url, { headers: { 'X-Key': 'old', 'X-App': 'shop' } });
  await expect(CALLS.result({ backend, headers: { 'x-key': 'new' } })).rejects.toThrow(/redirects/);
  expect(seen).toEqual([['new', 'shop', 'application/json']]);
});

test.each([
  [{ timeoutMs: 0 }, /^timeoutMs: /],
  [{ retries: -1 }, /^retries: /],
  [{ signal: {} }, /^signal: /],
  [{ headers: new Headers() }, /^headers: /],
  [{ headers: { key: 'secret\n' } }, /^headers: "key"(?!.*secret)/],
])('%j is refused', (options, message) => {
  expect(() => remote(stxerApi, options)).toThrow(message);
});

test('a balance that is not a decimal number is no answer', async () => {
  const { fetch } = fakeFetch(() => ({ stx: [{ Ok: '0x10' }] }));
  await expect(simulationBatchReads('a', { stx: ['b'] }, { stxerApi, fetch })).rejects.toThrow(
    /stx\[0\]\.Ok: expected a decimal number/,
  );
});
