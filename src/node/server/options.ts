import { BlockList, isIP } from 'node:net';
import { availableParallelism } from 'node:os';
import * as v from 'valibot';
import { faultIn, numberFrom } from '../../api/schema.js';
import { type EmbeddedOptions, settingsFrom } from '../../engine/options.js';
import { DEFAULT_LIMITS, DEFAULT_PORT, type ServerLimits } from './limits.js';

const SHORTEST_TOKEN = 16;

/** The options of `embedded()` that can cross to another thread. */
export type EngineOptions = Omit<
  EmbeddedOptions,
  'fetch' | 'signal' | 'onProgress' | 'stepTimeoutMs'
>;

/** It also takes the options of `embedded()`, such as `fork`. `cache` is off by default. */
export interface ServeOptions extends EngineOptions, Partial<ServerLimits> {
  /** 3940 by default. With 0, any free port. */
  port?: number;
  /** `127.0.0.1` by default. Any but a loopback address needs a `token`. */
  host?: string;
  /** Clients must send `Authorization: Bearer <token>`. At least 16 characters. */
  token?: string;
  /** The web pages and extensions that may call it, such as `https://app.example`. None by default. */
  allowedOrigins?: readonly string[];
  /** Host names that it answers to, beside those of loopback. */
  allowedHosts?: readonly string[];
  /** Starts each session id, as `<instance>-…`, for a load balancer to route by. */
  instance?: string;
  /** Threads that run steps. By default one for each core, from 2 to 8. */
  workers?: number;
}

export interface ServerSettings {
  readonly port: number;
  readonly host: string;
  readonly token: string | undefined;
  readonly allowedOrigins: readonly string[];
  /** Undefined if any will do. */
  readonly allowedHosts: readonly string[] | undefined;
  readonly instance: string | undefined;
  readonly workers: number;
  readonly limits: ServerLimits;
  readonly engine: EngineOptions;
}

const matching = (pattern: RegExp, expected: string): v.GenericSchema<string> =>
  v.custom((input) => typeof input === 'string' && pattern.test(input), `expected ${expected}`);

const notForThreads = v.optional(v.never('cannot be passed to the threads of a server'));

const OWN_OPTIONS = {
  port: v.optional(numberFrom(0, 65_535)),
  host: v.optional(matching(/^[\w.:%-]+$/, 'an IP address or a host name')),
  token: v.optional(
    matching(
      new RegExp(`^[!-~]{${SHORTEST_TOKEN},}$`),
      `at least ${SHORTEST_TOKEN} ASCII characters, with no spaces`,
    ),
  ),
  allowedOrigins: v.optional(
    v.array(
      matching(
        /^(\*|[a-z][a-z\d+.-]*:\/\/[^/\s*]+)$/,
        'an origin with no path, such as https://app.example',
      ),
    ),
  ),
  allowedHosts: v.optional(
    v.array(matching(/^([\w.-]+|\[[\da-f:.]+\])$/i, 'a host name with no port')),
  ),
  instance: v.optional(
    matching(/^(?!stacksim$)[a-z\d]{1,32}$/i, 'up to 32 letters and digits, other than "stacksim"'),
  ),
  workers: v.optional(numberFrom(1, 256)),
  fetch: notForThreads,
  signal: notForThreads,
  onProgress: notForThreads,
  ...Object.fromEntries(
    Object.keys(DEFAULT_LIMITS).map((name) => [
      name,
      v.optional(numberFrom(1, Number.MAX_SAFE_INTEGER)),
    ]),
  ),
};

function isLoopback(host: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  const family = isIP(host);
  return family ? loopback.check(host, family === 4 ? 'ipv4' : 'ipv6') : host === 'localhost';
}

/** A host as a URL spells it. */
export function urlHost(host: string): string {
  return isIP(host) === 6 ? `[${host}]` : host;
}

export function serverSettingsFrom(options: ServeOptions): ServerSettings {
  const fault = faultIn(v.looseObject(OWN_OPTIONS), options);
  if (fault) throw new TypeError(fault);
  const { host = '127.0.0.1', token, allowedHosts = [] } = options;
  if (!isLoopback(host) && token === undefined)
    throw new TypeError(`token: ${host} can be reached from other machines, so it needs a token`);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const engine = {
    cache: false,
    ...Object.fromEntries(given.filter(([name]) => !Object.hasOwn(OWN_OPTIONS, name))),
  };
  settingsFrom(engine);
  const hosts = ['localhost', '127.0.0.1', '[::1]', urlHost(host), ...allowedHosts];
  return {
    port: options.port ?? DEFAULT_PORT,
    host,
    token,
    allowedOrigins: (options.allowedOrigins ?? []).map((origin) => origin.toLowerCase()),
    // Off loopback its names are not known, and the token keeps a rebound web page out.
    allowedHosts:
      isLoopback(host) || allowedHosts.length > 0
        ? hosts.map((name) => name.toLowerCase())
        : undefined,
    instance: options.instance,
    workers: options.workers ?? Math.min(Math.max(availableParallelism(), 2), 8),
    limits: {
      ...DEFAULT_LIMITS,
      ...Object.fromEntries(given.filter(([name]) => Object.hasOwn(DEFAULT_LIMITS, name))),
    },
    engine,
  };
}
