import type { Backend } from '../api/backend.js';
import { HIRO_APIS, HOSTED_SERVICES, type Network } from '../api/constants.js';
import type { RanStep } from '../api/controls.js';
import { emptyChain, hostedService, namedBackend, serverAt } from '../api/routing.js';
import { createSimulationSession } from '../api/sessions.js';
import { pinBlock } from './hosted.js';
import { type Draft, numberAll, sessionNonces, signersOfDrafts } from './nonces.js';
import type { SimulationBuilderOptions } from './options.js';

export interface Submitted {
  readonly id: string;
  readonly ran: readonly RanStep[];
}

interface Target {
  readonly backend: Backend;
  /** Where to get the block and the nonces, if not from the session itself. */
  readonly nodeApi?: string;
}

async function targetOf(
  options: SimulationBuilderOptions,
  height: number | undefined,
): Promise<Target> {
  const { apiEndpoint, network, stacksNodeAPI } = options;
  const backend = namedBackend({ backend: options.backend });
  if (backend) return { backend };
  if ((apiEndpoint ?? network ?? stacksNodeAPI ?? height) === undefined)
    return { backend: await emptyChain() };
  const url = apiEndpoint ?? hostedService(network);
  const server = serverAt(url, options);
  const hosted = (['mainnet', 'testnet'] satisfies Network[]).find(
    (name) => HOSTED_SERVICES[name] === url.replace(/\/+$/, ''),
  );
  return { backend: server, nodeApi: stacksNodeAPI ?? (hosted && HIRO_APIS[hosted]) };
}

/** Starts a session where the options say, and runs the steps in it. */
export async function submit(
  drafts: readonly Draft[],
  options: SimulationBuilderOptions,
  height: number | undefined,
): Promise<Submitted> {
  const { backend, nodeApi } = await targetOf(options, height);
  const signers = signersOfDrafts(drafts);
  const block = nodeApi === undefined ? undefined : await pinBlock(nodeApi, height, options);
  const base = {
    block_height: block?.height ?? height,
    block_hash: block?.hash,
    skip_tracing: options.skipTracing ?? false,
  };
  const [id, pinnedNonces] = await Promise.all([
    createSimulationSession(base, { ...options, network: undefined, backend }),
    block?.noncesOf(signers),
  ]);
  if (backend.controls) {
    // Each nonce is read just in time, so a rejected step spoils no other.
    const ran: RanStep[] = [];
    for (const draft of drafts) {
      options.signal?.throwIfAborted();
      ran.push(await backend.controls.run(id, draft));
    }
    return { id, ran };
  }
  const steps = numberAll(
    drafts,
    signers,
    pinnedNonces ?? (await sessionNonces(backend, id, signers, options)),
  );
  const { steps: results } = await backend.submitSteps(id, { steps }, options);
  return { id, ran: steps.map((step, index) => ({ step, result: results[index] })) };
}
