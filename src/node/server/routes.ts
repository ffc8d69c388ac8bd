import type { HttpBindings } from '@hono/node-server';
import { type Context, Hono } from 'hono';
import { TrieRouter } from 'hono/router/trie-router';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { quote } from '../../api/text.js';
import { guards } from './guards.js';
import type { Task } from './messages.js';
import type { ServerSettings } from './options.js';
import type { Pool } from './pool.js';
import { Refusal } from './refusal.js';
import { readBody } from './request-body.js';
import type { Sessions } from './sessions.js';

const SESSIONS = '/devtools/v2/simulations';
const SESSION = `${SESSIONS}/:id`;

export interface Services {
  readonly pool: Pool;
  readonly sessions: Sessions;
  isStopping(): boolean;
}

function json(context: Context, body: string): Response {
  return context.body(body, 200, { 'Content-Type': 'application/json' });
}

export function routes(settings: ServerSettings, { pool, sessions, isStopping }: Services): Hono {
  // The other routers take the colon in `simulations:instant` for the start of a parameter.
  const app = new Hono({ router: new TrieRouter() });
  app.use(async (context, next) => {
    context.header('Cache-Control', 'no-store');
    context.header('X-Content-Type-Options', 'nosniff');
    await next();
    if (isStopping()) context.header('Connection', 'close');
  });
  // Before the guards, since a load balancer's probe has no token and comes by address.
  app.get('/health', (context) =>
    isStopping() ? context.json({ status: 'stopping' }, 503) : context.json({ status: 'ok' }),
  );
  app.use(...guards(settings));

  const bodyOf = ({ env }: Context): Promise<string> =>
    readBody((env as HttpBindings).incoming, settings.limits.maxBodyBytes);
  const answer = async (context: Context, task: Task): Promise<Response> => {
    const id = context.req.param('id');
    return json(
      context,
      id === undefined ? (await pool.run(task)).body : await sessions.query(id, task),
    );
  };
  const get = (path: string, kind: 'result' | 'sessionTip' | 'chainTip'): void => {
    app.get(path, (context) => answer(context, { kind }));
  };
  const post = (path: string, kind: 'reads' | 'instant' | 'batch' | 'parse'): void => {
    app.post(path, async (context) => answer(context, { kind, body: await bodyOf(context) }));
  };

  app.post(SESSIONS, async (context) =>
    context.json({ id: await sessions.create(await bodyOf(context)), closable: true }),
  );
  app.post(SESSION, async (context) =>
    json(context, await sessions.submit(context.req.param('id'), await bodyOf(context))),
  );
  app.delete(SESSION, async (context) => {
    await sessions.close(context.req.param('id'));
    return context.json({});
  });
  get(SESSION, 'result');
  get(`${SESSION}/tip`, 'sessionTip');
  post(`${SESSION}/reads`, 'reads');
  post(`${SESSIONS}:instant`, 'instant');
  post('/sidecar/v2/batch', 'batch');
  for (const chain of ['', SESSION]) {
    get(`${chain}/sidecar/tip`, 'chainTip');
    post(`${chain}/contracts:parse`, 'parse');
    app.get(`${chain}/contracts/:contract`, (context) =>
      answer(context, { kind: 'ast', contractId: context.req.param('contract') }),
    );
  }

  app.notFound((context) =>
    context.text(`this server has no route ${context.req.method} ${quote(context.req.path)}`, 404),
  );
  app.onError((error, context) => {
    if (error instanceof Refusal)
      return context.text(error.message, error.status as ContentfulStatusCode);
    console.error('stacksim serve: a request failed:', error);
    return context.text('the server failed, and has logged why', 500);
  });
  return app;
}
