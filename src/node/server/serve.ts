import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { type ServeOptions, type ServerSettings, serverSettingsFrom, urlHost } from './options.js';
import { Pool } from './pool.js';
import { routes } from './routes.js';
import { Sessions } from './sessions.js';

/** How long requests that are under way get to finish when the server stops. */
const GRACE_MS = 20_000;
const REQUEST_TIMEOUT_MS = 60_000;
/** Longer than a load balancer's usual minute, or it would reuse a connection as it is closed. */
const KEEP_ALIVE_MS = 65_000;

export interface SimulationServer {
  /** For `remote(url)`. */
  readonly url: string;
  /** Takes no more requests, lets those under way finish, and frees everything. */
  close(): Promise<void>;
}

async function listen(server: Server, { host, port }: ServerSettings): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code === 'EADDRINUSE' ? 'the port is in use' : message;
    throw new Error(`cannot listen on ${urlHost(host)}:${port}: ${reason}`, { cause });
  }
  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  return `http://${urlHost(reachable)}:${(server.address() as AddressInfo).port}`;
}

/**
 * Serves the stxer protocol over the embedded engine. It fails to start if the node to fork does
 * not answer.
 *
 * @example
 * const server = await serve({ fork: 'http://127.0.0.1:3999' });
 * const preview = await instantSimulation({ transaction }, { stxerApi: server.url });
 * await server.close();
 */
export async function serve(options: ServeOptions = {}): Promise<SimulationServer> {
  const settings = serverSettingsFrom(options);
  const pool = new Pool(settings);
  const sessions = new Sessions(pool, settings);
  let stopping: Promise<void> | undefined;
  const app = routes(settings, { pool, sessions, isStopping: () => stopping !== undefined });
  const server = createServer(
    { requestTimeout: REQUEST_TIMEOUT_MS, keepAliveTimeout: KEEP_ALIVE_MS },
    getRequestListener(app.fetch, { overrideGlobalObjects: false }),
  );

  const stop = async (): Promise<void> => {
    const impatience = setTimeout(() => server.closeAllConnections(), GRACE_MS);
    await new Promise((resolve) => server.close(resolve));
    clearTimeout(impatience);
    sessions.stop();
    await pool.close();
  };
  const close = (): Promise<void> => {
    stopping ??= stop();
    return stopping;
  };

  try {
    await pool.start();
    await pool.run({ kind: 'chainTip' });
    return { url: await listen(server, settings), close };
  } catch (error) {
    await close();
    throw error;
  }
}
