import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { COST, fakeFetch, RECEIPT } from '../../test/support/fake-fetch.js';
import { embedded } from '../engine/index.js';
import {
  closeSimulationSession,
  createSimulationSession,
  getSimulationResult,
  getSimulationTip,
  instantSimulation,
  NetworkError,
  remote,
  SimulationError,
  simulationBatchReads,
  submitSimulationSteps,
} from '../index.js';

const ANY_REPLY = {
  id: 'made',
  steps: [],
  metadata: {},
  stacks_height: 1,
  burn_height: 1,
  index_block_hash: 'ab'.repeat(32),
  receipt: RECEIPT,
  reads: [],
  novel: true,
};
const answering = (reply) => ({
  stxerApi: 'http://own.test',
  fetch: fakeFetch(() => reply).fetch,
  retries: 0,
});

describe('where a call runs', () => {
  test('a backend comes before an endpoint, and nothing at all means no network', async () => {
    const { fetch, requests } = fakeFetch(() => ANY_REPLY);
    for (const options of [
      { backend: embedded(), stxerApi: 'http://own.test', fetch },
      { fetch },
    ]) {
      const id = await createSimulationSession({}, options);
      expect(await getSimulationTip(id, { network: 'mainnet', fetch })).toMatchObject({
        synthetic: false,
        stacks_height: 0,
      });
    }
    expect(requests).toEqual([]);
  });

  test('a session goes back to the server that made it, by every route', async () => {
    const { fetch, requests } = fakeFetch(() => ANY_REPLY);
    const id = await createSimulationSession(
      { skip_tracing: true },
      { stxerApi: 'http://own.test/', fetch },
    );
    await submitSimulationSteps(id, { steps: [] });
    await getSimulationResult(id);
    await getSimulationTip(id);
    await simulationBatchReads(id, {});
    await closeSimulationSession(id);
    expect(
      requests.map(
        ({ method, url }) =>
          `${method} ${url.replace('http://own.test/devtools/v2/simulations', '')}`,
      ),
    ).toEqual(['POST ', 'POST /made', 'GET /made', 'GET /made/tip', 'POST /made/reads']);
  });

  test('a network, a block, an instant simulation or an unknown id means the hosted service', async () => {
    const { fetch, requests } = fakeFetch(() => ANY_REPLY);
    await createSimulationSession({}, { network: 'testnet', fetch });
    await createSimulationSession({ block_height: 5 }, { fetch });
    await instantSimulation({ transaction: '00' }, { fetch });
    await getSimulationResult('../other?x', { fetch });
    expect(requests.map(({ url }) => url)).toEqual([
      'https://testnet-api.stxer.xyz/devtools/v2/simulations',
      'https://api.stxer.xyz/devtools/v2/simulations',
      'https://api.stxer.xyz/devtools/v2/simulations:instant',
      'https://api.stxer.xyz/devtools/v2/simulations/..%2Fother%3Fx',
    ]);
  });

  test("another process's embedded session is not sent to the hosted service", async () => {
    await expect(getSimulationResult('stacksim-0123')).rejects.toMatchObject({ status: 404 });
  });
});

describe('replies', () => {
  test.each([
    [409, 'simulation_busy: wait', 'simulation_busy'],
    [410, 'simulation_outdated: gone', 'simulation_outdated'],
    [502, '<html>Bad Gateway</html>', null],
  ])('HTTP %i is a SimulationError', async (status, body, marker) => {
    const error = await getSimulationTip('a', answering(new Response(body, { status }))).catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(SimulationError);
    expect(error).toMatchObject({
      status,
      body,
      marker,
      message: `Failed to get simulation tip (HTTP ${status}): ${body}`,
    });
  });

  test.each([
    [new Response('<html>'), /is not JSON/],
    [{ steps: [] }, /expected 1 results, got 0/],
    [{ steps: [{ Eval: { Ok: '03' } }] }, /steps\[0\]\.Transaction: missing/],
    [
      { steps: [{ Transaction: { Ok: { ...RECEIPT, post_condition_aborted: undefined } } }] },
      /post_condition_aborted/,
    ],
  ])('one that cannot be trusted is an error (%#)', async (reply, message) => {
    await expect(
      submitSimulationSteps('a', { steps: [{ Transaction: '00' }] }, answering(reply)),
    ).rejects.toThrow(message);
  });

  test('a large integer keeps every digit', async () => {
    const text = JSON.stringify({ reads: [], receipt: RECEIPT }).replace(
      '"stx_burned":0',
      '"stx_burned":18446744073709551617',
    );
    const { receipt } = await instantSimulation(
      { transaction: '00' },
      answering(new Response(text)),
    );
    expect(receipt).toMatchObject({ stx_burned: '18446744073709551617', execution_cost: COST });
  });

  test('a server that is silent, or gone, gives a NetworkError that says which', async () => {
    const server = createServer(() => {}).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const backend = remote(`http://127.0.0.1:${server.address().port}`, { timeoutMs: 200 });
    await expect(createSimulationSession({}, { backend })).rejects.toThrow(
      /no reply from .*timeout/,
    );
    server.close().closeAllConnections();
    await expect(createSimulationSession({}, { backend })).rejects.toBeInstanceOf(NetworkError);
  });

  test.each(['own.test', 'ftp://own.test', 'http://own.test?a=1', 'http://user:secret@own.test'])(
    '%s is no endpoint',
    (url) => {
      expect(() => remote(url)).toThrow(/^endpoint: (?!.*secret)/);
    },
  );
});
