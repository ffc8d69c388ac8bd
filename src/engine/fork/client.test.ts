import { afterEach, describe, expect, test, vi } from 'vitest';
import { exchangeNode, forkOf, POOL, swapArgs } from '../../../test/support/exchange.js';
import { ALICE, BOB } from '../../../test/support/fixtures.js';
import { getNonce, getSimulationResult, startSession } from '../../index.js';
import { embedded, ForkError } from '../index.js';

const start = (node, options = {}) => startSession({ backend: forkOf(node, options), sender: BOB });
const reply = (status, text = '', headers = {}) => new Response(text, { status, headers });
const onState = (answer) => (path, init) =>
  path.includes('/marf/') ? answer(path, init) : undefined;

afterEach(() => vi.unstubAllEnvs());

describe('a failing node is never read as no value', () => {
  test.each([
    ['a refusal', () => reply(403, 'Forbidden'), /HTTP 403 "Forbidden"/],
    ['a lost tip', () => reply(404, 'Chain tip not found'), /HTTP 404 "Chain tip not found"/],
    ['a proxy’s 404', () => reply(404, '<html>Marf key hash not found</html>'), /HTTP 404/],
    ['another route’s 404', () => reply(404, 'Metadata not found'), /HTTP 404/],
    ['a redirect', () => reply(302, '', { location: '/elsewhere' }), /HTTP 302/],
    ['a page', () => reply(200, '<html>'), /unexpected reply: not JSON/],
    ['an empty object', () => ({}), /unexpected reply: data: missing/],
    ['a server error', () => reply(500, 'oops'), /HTTP 500 "oops"/],
    ['no connection', () => Promise.reject(new Error('ECONNRESET')), /no reply: ECONNRESET/],
  ])('%s', async (_, answer, message) => {
    const node = exchangeNode();
    const session = await start(node, { retries: 0 });
    node.intercept = onState(answer);
    const error = await session.stxBalance(BOB).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ForkError);
    expect(error.message).toMatch(message);
    expect(error.message).toContain('http://127.0.0.1:1/v2/clarity/marf/');
  });

  test.each([
    ['/metadata/', () => reply(404, 'Metadata not found'), /has only part of/],
    ['/source/', () => reply(404, 'No contract source data found'), /has only part of/],
    [
      '/metadata/',
      () => ({ data: '{"contract_context":{"data_size":1,"clarity_version":"Clarity9"}}' }),
      /Clarity version has a form/,
    ],
  ])('half a contract: %s', async (route, answer, message) => {
    const node = exchangeNode();
    node.intercept = (path) => (path.includes(route) ? answer() : undefined);
    await expect((await start(node)).readVariable(POOL, 'swaps')).rejects.toThrow(message);
  });

  test('the step leaves no mark, and can be run again', async () => {
    const node = exchangeNode();
    const session = await start(node, { retries: 0 });
    await session.transfer(ALICE, 1);
    node.intercept = (path) => (path.includes('/silver') ? reply(503) : undefined);
    await expect(session.call(POOL, 'swap', swapArgs(1000), { fee: 9 })).rejects.toThrow(
      /HTTP 503/,
    );
    expect(await getNonce(session.id, BOB)).toBe(2n);
    expect((await getSimulationResult(session.id)).steps).toHaveLength(1);
    node.intercept = () => undefined;
    expect((await session.call(POOL, 'swap', swapArgs(1000))).text).toBe('(ok u997)');
  });
});

describe('retries', () => {
  test('a 429, a 5xx and a dropped connection are tried again, and Retry-After is honoured', async () => {
    const node = exchangeNode();
    const { url, close } = await node.listen();
    const session = await startSession({ backend: embedded({ fork: url, cache: false }) });
    const answers = [reply(429, '', { 'retry-after': '1' }), reply(502), 'drop'];
    const times = [];
    node.intercept = onState(() => times.push(Date.now()) && answers.shift());
    expect(await session.stxBalance(BOB).finally(close)).toBe(10n ** 15n);
    expect(times).toHaveLength(4);
    expect(times[1] - times[0]).toBeGreaterThanOrEqual(990);
  });

  test('they end, with the count', async () => {
    const node = exchangeNode();
    node.intercept = onState(() => reply(429, 'slow down', { 'retry-after': '0' }));
    await expect((await start(node)).stxBalance(BOB)).rejects.toThrow(
      /HTTP 429 "slow down", after 6 tries/,
    );
  });

  test('a wait of an hour is not begun', async () => {
    const node = exchangeNode();
    node.intercept = onState(() => reply(429, '', { 'retry-after': '3600' }));
    await expect((await start(node)).stxBalance(BOB)).rejects.toThrow(/HTTP 429/);
  });
});

describe('a silent node', () => {
  const silent = () => {
    const node = exchangeNode();
    node.intercept = onState(() => new Promise(() => {}));
    return node;
  };

  test('times out', async () => {
    const session = await start(silent(), { timeoutMs: 50, retries: 0 });
    await expect(session.stxBalance(BOB)).rejects.toThrow(/timed out after 50 ms/);
  });

  test('is given up on at a signal', async () => {
    const controller = new AbortController();
    const balance = (await start(silent(), { signal: controller.signal })).stxBalance(BOB);
    setTimeout(() => controller.abort(new Error('enough')), 20);
    await expect(balance).rejects.toThrow('enough');
  });
});

test('requests stay within the concurrency, and progress counts them', async () => {
  const node = exchangeNode();
  let [open, most] = [0, 0];
  node.intercept = async () => {
    most = Math.max(most, ++open);
    await new Promise((resolve) => setTimeout(resolve, 5));
    open--;
  };
  const onProgress = vi.fn();
  await (await start(node, { concurrency: 2, onProgress })).call(POOL, 'swap', swapArgs(1000));
  expect(most).toBe(2);
  expect(onProgress).toHaveBeenLastCalledWith({ done: node.requests.length, pending: 0 });
});

describe('the API key', () => {
  const keysSentTo = async (fork, options = {}) => {
    const node = exchangeNode();
    const sent = new Set();
    const fetch = (url, init) => {
      sent.add(`${new URL(url).host} ${init.headers['x-api-key']}`);
      return node.fetch(url, init);
    };
    await start(node, { fork, fetch, ...options });
    return [...sent];
  };

  test.each([
    ['mainnet', 'api.hiro.so from-env'],
    ['testnet', 'api.testnet.hiro.so from-env'],
    ['http://api.hiro.so', 'api.hiro.so undefined'],
    ['https://api.hiro.so.example', 'api.hiro.so.example undefined'],
    ['https://not-hiro.so', 'not-hiro.so undefined'],
  ])('of the environment, with %s', async (fork, expected) => {
    vi.stubEnv('HIRO_API_KEY', 'from-env');
    expect(await keysSentTo(fork)).toEqual([expected]);
  });

  test('of the options goes to the node that they name', async () => {
    expect(await keysSentTo('https://node.example', { apiKey: 'mine' })).toEqual([
      'node.example mine',
    ]);
  });

  test('is hidden when the node repeats it', async () => {
    const node = exchangeNode();
    node.intercept = (_, { headers }) => reply(401, `bad key ${headers['x-api-key']}`);
    await expect(start(node, { apiKey: 'top-secret' })).rejects.toThrow('"bad key [hidden]"');
  });
});
