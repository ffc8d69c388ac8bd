import type { Backend } from './backend.js';
import type { HttpOptions } from './http-options.js';
import type { SidecarBatchRequest, SidecarBatchResponse } from './sidecar.js';
import { sameHex } from './text.js';

const ONLY_AT_TIP = 'the hosted service can call as a sender only at its newest block';

/** The hosted service's batch has no senders, so those calls go through a session on its tip. */
export async function readHostedWithSenders(
  backend: Backend,
  { readonly_with_sender: calls = [], ...plain }: SidecarBatchRequest,
  options?: HttpOptions,
): Promise<SidecarBatchResponse> {
  const id = await backend.createSession({ skip_tracing: true }, options);
  const [{ index_block_hash: newest }, answers] = await Promise.all([
    backend.getSessionTip(id, options),
    backend.readSession(id, { readonly_with_sender: calls }, options),
  ]);
  const tip = plain.tip ?? newest;
  const hasOthers = [plain.vars, plain.maps, plain.readonly].some((reads) => reads?.length);
  return {
    ...(hasOthers && (await backend.readChain({ ...plain, tip }, options))),
    index_block_hash: tip,
    readonly_with_sender: sameHex(tip, newest)
      ? answers.readonly_with_sender
      : calls.map(() => ({ Err: ONLY_AT_TIP })),
  };
}
