import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { SESSIONS, serverForTest, startServer } from '../../../test/support/served.js';
import { getTip } from '../../index.js';
import { serverSettingsFrom } from './options.js';
import { serve } from './serve.js';

const TOKEN = 'a-token-of-some-length';
const APP = 'https://app.example';

/** `fetch` would not let a test set the Host header. */
function send(url, { method = 'GET', headers, body } = {}) {
  return new Promise((resolve, reject) => {
    request(url, { method, headers, agent: false }, async (reply) =>
      resolve({ status: reply.statusCode, headers: reply.headers, text: await text(reply) }),
    )
      .on('error', reject)
      .end(body);
  });
}

describe('by default', () => {
  let server = null;
  beforeAll(async () => {
    server = await startServer({ workers: 1, maxBodyBytes: 1000 });
  });
  afterAll(() => server.close());
  const post = (path, body, headers) => send(server.url + path, { method: 'POST', body, headers });

  test('it is on loopback, and answers only to its names', async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    for (const [host, status] of [
      ['localhost:1', 200],
      ['[::1]', 200],
      ['rebound.example', 403],
      ['localhost.example', 403],
    ])
      expect([
        host,
        (await send(`${server.url}/sidecar/tip`, { headers: { host } })).status,
      ]).toEqual([host, status]);
  });

  test('no web page may call it', async () => {
    const reply = await post(SESSIONS, '{}', { origin: APP });
    expect(reply).toMatchObject({ status: 403, text: expect.stringMatching(/--allow-origin/) });
    expect(reply.headers).not.toHaveProperty('access-control-allow-origin');
  });

  test('ids are 128 random bits', async () => {
    const ids = await Promise.all(
      Array.from({ length: 30 }, async () => JSON.parse((await post(SESSIONS, '{}')).text).id),
    );
    for (const id of ids) expect(id).toMatch(/^[0-9a-f]{32}$/);
    for (let place = 0; place < 32; place++)
      expect(new Set(ids.map((id) => id[place])).size).toBeGreaterThan(4);
  });

  test.each([
    [SESSIONS, '{"fork":"http://127.0.0.1:1"}', 400, /^fork: not expected here/],
    [`${SESSIONS}:instant`, '{"transaction":"00","fork":"mainnet"}', 400, /^fork: not expected/],
    [SESSIONS, '{"block_height":', 400, /^the body is not JSON/],
    [SESSIONS, 'null', 400, /expected Object/],
    [SESSIONS, '{"block_height":18446744073709551616}', 400, /got "18446744073709551616"/],
    [
      '/sidecar/v2/batch',
      '{"vars":[["03","a"]]}',
      400,
      /^vars\[0\]: contract: expected a serialised/,
    ],
    [`${SESSIONS}:other`, '{}', 404, /no route POST/],
    [SESSIONS, ' '.repeat(1001), 413, /at most 1000 bytes/],
  ])('POST %s is refused with the cause (%#)', async (path, body, status, message) => {
    expect(await post(path, body)).toMatchObject({
      status,
      text: expect.stringMatching(message),
      headers: {
        'content-type': expect.stringMatching(/^text\/plain/),
        'x-content-type-options': 'nosniff',
      },
    });
  });

  test('a body of unstated length is read, up to the limit', async () => {
    expect((await post(SESSIONS, '{}', { 'transfer-encoding': 'chunked' })).status).toBe(200);
    expect(
      (await post(SESSIONS, ' '.repeat(5000), { 'transfer-encoding': 'chunked' })).status,
    ).toBe(413);
  });

  test('a port in use is named', async () => {
    await expect(serve({ port: Number(new URL(server.url).port), workers: 1 })).rejects.toThrow(
      /the port is in use/,
    );
  });
});

test('with a token, origins, hosts and an instance name', async () => {
  const { url, backend } = await serverForTest({
    workers: 1,
    token: TOKEN,
    allowedOrigins: [APP],
    allowedHosts: ['sim.example'],
    instance: 'a1',
  });
  const headers = { authorization: `Bearer ${TOKEN}` };
  await expect(getTip({ backend })).rejects.toMatchObject({ status: 401 });
  await expect(
    getTip({ backend, headers: { authorization: `Bearer ${TOKEN}x` } }),
  ).rejects.toMatchObject({ status: 401 });
  expect(await backend.createSession({}, { headers })).toMatch(/^a1-[0-9a-f]{32}$/);
  expect(await send(`${url}/health`, { headers: { host: '10.0.0.1' } })).toMatchObject({
    status: 200,
    text: '{"status":"ok"}',
  });

  const tip = (extra, method) => send(`${url}/sidecar/tip`, { method, headers: extra });
  const allowed = { 'access-control-allow-origin': APP };
  expect(await tip({ ...headers, origin: APP, host: 'sim.example' })).toMatchObject({
    status: 200,
    headers: allowed,
  });
  expect(await tip({ origin: APP })).toMatchObject({ status: 401, headers: allowed });
  expect(await tip({ ...headers, origin: `${APP}.other` })).toMatchObject({ status: 403 });
  expect(
    await tip({ origin: APP, 'access-control-request-headers': 'authorization' }, 'OPTIONS'),
  ).toMatchObject({
    status: 204,
    headers: { ...allowed, 'access-control-allow-headers': 'authorization' },
  });
});

test.each([
  [{ host: '0.0.0.0' }, /needs a token/],
  [{ host: '::' }, /needs a token/],
  [{ host: '127.0.0.1.example' }, /needs a token/],
  [{ host: '' }, /^host: /],
  [{ token: 'secret' }, /^token: expected at least 16(?!.*secret)/],
  [{ allowedOrigins: [`${APP}/`] }, /^allowedOrigins\[0\]: /],
  [{ maxSteps: 0 }, /^maxSteps: /],
  [{ fetch }, /^fetch: /],
  [{ frok: 'mainnet' }, /frok: not expected/],
])('%j is refused before anything listens', (options, message) => {
  expect(() => serverSettingsFrom(options)).toThrow(message);
});
