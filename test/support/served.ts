import { onTestFinished } from 'vitest';
import { remote } from '../../src/index.js';
import { serve } from '../../src/node/server/serve.js';

export const SESSIONS = '/devtools/v2/simulations';

/** A server on a free port, with a client that does not retry. */
export async function startServer(options = {}) {
  const { url, close } = await serve({ port: 0, workers: 2, ...options });
  return { url, close, backend: remote(url, { retries: 0 }) };
}

/** The same, until the end of the test. */
export async function serverForTest(options) {
  const server = await startServer(options);
  onTestFinished(server.close);
  return server;
}
