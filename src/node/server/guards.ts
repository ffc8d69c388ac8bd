import { createHash, timingSafeEqual } from 'node:crypto';
import type { MiddlewareHandler } from 'hono';
import { cors } from 'hono/cors';
import { quote } from '../../api/text.js';
import type { ServerSettings } from './options.js';
import { Refusal } from './refusal.js';

/** A web page can point a name of its own at this address, and the name would show here. */
function checkHost({ allowedHosts }: ServerSettings): MiddlewareHandler {
  return (context, next) => {
    const name = (context.req.header('Host') ?? '').toLowerCase().replace(/:\d*$/, '');
    if (!allowedHosts || allowedHosts.includes(name)) return next();
    throw new Refusal(
      403,
      `this server does not answer to the host ${quote(name)}. List it with --allow-host`,
    );
  };
}

/** CORS alone would only hide the reply: a page could still have its request run. */
function checkOrigin({ allowedOrigins }: ServerSettings): MiddlewareHandler {
  const allow = cors({
    origin: (origin) => origin,
    allowMethods: ['GET', 'POST', 'DELETE'],
    exposeHeaders: ['Retry-After'],
    maxAge: 600,
  });
  return (context, next) => {
    const origin = context.req.header('Origin');
    if (origin === undefined) return next();
    if (allowedOrigins.some((each) => each === '*' || each === origin.toLowerCase()))
      return allow(context, next);
    throw new Refusal(
      403,
      `the origin ${quote(origin)} may not call this server. List it with --allow-origin`,
    );
  };
}

function checkToken({ token }: ServerSettings): MiddlewareHandler {
  // Hashes are of one length, so comparing them shows nothing of the token's.
  const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
  const expected = token === undefined ? undefined : hash(token);
  return (context, next) => {
    const given = /^Bearer +(\S+)$/i.exec(context.req.header('Authorization') ?? '')?.[1] ?? '';
    if (!expected || timingSafeEqual(hash(given), expected)) return next();
    context.header('WWW-Authenticate', 'Bearer');
    throw new Refusal(
      401,
      'this server needs its token, in the header Authorization: Bearer <token>',
    );
  };
}

function limitRequests({ limits: { maxRequests } }: ServerSettings): MiddlewareHandler {
  let underWay = 0;
  return async (_, next) => {
    if (underWay >= maxRequests)
      throw new Refusal(
        429,
        `the server has its limit of ${maxRequests} requests under way. Try again`,
      );
    underWay++;
    try {
      await next();
    } finally {
      underWay--;
    }
  };
}

/** In order. A browser's preflight has no token, so origins come before it. */
export function guards(settings: ServerSettings): MiddlewareHandler[] {
  return [checkHost, checkOrigin, checkToken, limitRequests].map((make) => make(settings));
}
