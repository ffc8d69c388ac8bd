import QuickLRU from 'quick-lru';
import type { Backend } from './backend.js';
import { HOSTED_SERVICES } from './constants.js';
import { OPERATIONS } from './errors.js';
import { readHostedWithSenders } from './hosted-senders.js';
import { baseUrl, type JsonRequest, requestJson } from './http.js';
import { checkHttpOptions, type HttpOptions, mergeHttpOptions } from './http-options.js';
import {
  ANY_REPLY,
  AST_REPLY,
  CHAIN_TIP_REPLY,
  CREATE_REPLY,
  instantReply,
  RESULT_REPLY,
  readsReply,
  sidecarReply,
  submitReply,
  TIP_REPLY,
} from './reply-schemas.js';
import { quote } from './text.js';

export type RemoteOptions = HttpOptions;

const SESSIONS = '/devtools/v2/simulations';

/** The URLs of sessions whose server offered to close them. stxer's protocol has no such route. */
const closable = new QuickLRU<string, true>({ maxSize: 100_000 });

function segment(text: string, expected: string): string {
  // A segment of dots would climb out of the path even when encoded.
  if (/^\.*$/.test(text)) throw new TypeError(`expected ${expected}, got ${quote(text)}`);
  return encodeURIComponent(text);
}

/**
 * A backend that sends every call to a server that speaks the stxer protocol.
 *
 * @example
 * const backend = remote(STXER_API_TESTNET, { timeoutMs: 10_000 });
 * const id = await createSimulationSession({}, { backend });
 */
export function remote(url: string, options: RemoteOptions = {}): Backend {
  checkHttpOptions(options);
  const base = baseUrl(url, 'endpoint');
  const isHosted = Object.values(HOSTED_SERVICES).includes(base);
  const session = (id: string): string => `${base}${SESSIONS}/${segment(id, 'a session id')}`;
  /** stacksim's server repeats the chain's routes under each session. */
  const chain = (id: string | undefined): string => {
    if (id === undefined) return base;
    if (!isHosted) return session(id);
    throw new TypeError(
      "sessionId: the hosted service gives no AST or chain tip for a session. getSimulationTip gives the session's newest block",
    );
  };
  const send = <T>(
    name: keyof typeof OPERATIONS,
    request: Omit<JsonRequest, 'operation'>,
    call: HttpOptions = {},
  ): Promise<T> =>
    requestJson({ operation: OPERATIONS[name], ...request }, mergeHttpOptions(options, call));

  const backend: Backend = {
    inProcess: false,
    async createSession(body, call) {
      const request = { url: base + SESSIONS, body, reply: CREATE_REPLY };
      const reply = await send<{ id: string; closable?: boolean }>('create', request, call);
      if (reply.closable === true) closable.set(session(reply.id), true);
      return reply.id;
    },
    async submitSteps(id, body, call) {
      if (!Array.isArray(body?.steps))
        throw new TypeError(`steps: expected an array, got ${quote(body?.steps)}`);
      return send('submit', { url: session(id), body, reply: submitReply(body.steps) }, call);
    },
    getResult: async (id, call) => send('result', { url: session(id), reply: RESULT_REPLY }, call),
    getSessionTip: async (id, call) =>
      send('tip', { url: `${session(id)}/tip`, reply: TIP_REPLY }, call),
    async readSession(id, body, call) {
      const reply = readsReply(body);
      return send('reads', { url: `${session(id)}/reads`, body, reply, repeatable: true }, call);
    },
    async closeSession(id, call) {
      if (!closable.has(session(id))) return;
      await send('close', { url: session(id), method: 'DELETE', reply: ANY_REPLY }, call);
      closable.delete(session(id));
    },
    async simulateInstantly(body, call) {
      const request = { url: `${base}${SESSIONS}:instant`, body, repeatable: true };
      return send('instant', { ...request, reply: instantReply(body.reads) }, call);
    },
    async readChain(body, call) {
      if (isHosted && body.readonly_with_sender?.length)
        return readHostedWithSenders(backend, body, call);
      // stxer's client names no type for this one reply.
      const request = { url: `${base}/sidecar/v2/batch`, body, accept: '*/*', repeatable: true };
      return send('batch', { ...request, reply: sidecarReply(body) }, call);
    },
    getChainTip: async (id, call) =>
      send('chainTip', { url: `${chain(id)}/sidecar/tip`, reply: CHAIN_TIP_REPLY }, call),
    async getContractAST(contractId, id, call) {
      const path = `/contracts/${segment(contractId, 'a contract id')}`;
      return send('ast', { url: chain(id) + path, reply: AST_REPLY }, call);
    },
    async parseContract(body, id, call) {
      const request = { url: `${chain(id)}/contracts:parse`, body, repeatable: true };
      return send('parse', { ...request, reply: AST_REPLY }, call);
    },
  };
  return backend;
}
