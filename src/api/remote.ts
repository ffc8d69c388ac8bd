import type * as v from 'valibot';
import type { Backend } from './backend.js';
import { OPERATIONS } from './errors.js';
import { baseUrl, type HttpOptions, requestJson } from './http.js';
import type { CreateSimulationResponse } from './replies.js';
import {
  CREATE_REPLY,
  instantReply,
  RESULT_REPLY,
  readsReply,
  submitReply,
  TIP_REPLY,
} from './reply-schemas.js';
import { quote } from './text.js';

export type RemoteOptions = HttpOptions;

function sessionPath(id: string): string {
  // A segment of dots would climb out of the path even when encoded.
  if (/^\.*$/.test(id)) throw new TypeError(`expected a session id, got ${quote(id)}`);
  return `/${encodeURIComponent(id)}`;
}

/**
 * A backend that sends every call to a server that speaks the stxer protocol.
 *
 * @example
 * const backend = remote(STXER_API_TESTNET, { timeoutMs: 10_000 });
 * const id = await createSimulationSession({}, { backend });
 */
export function remote(url: string, options: RemoteOptions = {}): Backend {
  const sessions = `${baseUrl(url, 'endpoint')}/devtools/v2/simulations`;
  const call = <T>(
    operation: string,
    path: string,
    reply: v.GenericSchema,
    body?: unknown,
  ): Promise<T> => requestJson({ operation, url: sessions + path, reply, body }, options);
  return {
    inProcess: false,
    createSession: async (request) =>
      (await call<CreateSimulationResponse>(OPERATIONS.create, '', CREATE_REPLY, request)).id,
    submitSteps: async (id, request) =>
      call(OPERATIONS.submit, sessionPath(id), submitReply(request.steps), request),
    getResult: async (id) => call(OPERATIONS.result, sessionPath(id), RESULT_REPLY),
    getSessionTip: async (id) => call(OPERATIONS.tip, `${sessionPath(id)}/tip`, TIP_REPLY),
    readSession: async (id, request) =>
      call(OPERATIONS.reads, `${sessionPath(id)}/reads`, readsReply(request), request),
    // The protocol has no such route: a server drops old sessions by itself.
    closeSession: async () => {},
    simulateInstantly: async (request) =>
      call(OPERATIONS.instant, ':instant', instantReply(request.reads), request),
  };
}
