import type {
  InstantSimulationResponse,
  SimulationBatchReadsResponse,
  SimulationResult,
  SimulationTipResponse,
  SubmitSimulationStepsResponse,
} from './replies.js';
import type {
  CreateSessionOptions,
  InstantSimulationRequest,
  SimulationBatchReadsRequest,
  SubmitSimulationStepsRequest,
} from './requests.js';
import {
  emptyChain,
  forgetSession,
  liveBackend,
  namedBackend,
  rememberSession,
  type SimulationApiOptions,
  sessionBackend,
} from './routing.js';

/**
 * Starts a session, and gives its id. With no backend, endpoint, network or block, it is on an
 * empty chain in this process.
 *
 * @example
 * const offline = await createSimulationSession();
 * const hosted = await createSimulationSession({}, { network: 'mainnet' });
 */
export async function createSimulationSession(
  options: CreateSessionOptions = {},
  apiOptions: SimulationApiOptions = {},
): Promise<string> {
  const isLive = (apiOptions.network ?? options.block_height ?? options.block_hash) !== undefined;
  const backend = isLive
    ? liveBackend(apiOptions)
    : (namedBackend(apiOptions) ?? (await emptyChain()));
  const id = await backend.createSession(options, apiOptions);
  rememberSession(id, backend);
  return id;
}

/**
 * Runs steps in order, and gives one result for each. A step that fails does not stop the rest.
 *
 * @example
 * const { steps } = await submitSimulationSteps(id, { steps: [{ Transaction: hex }] });
 */
export async function submitSimulationSteps(
  sessionId: string,
  request: SubmitSimulationStepsRequest,
  options: SimulationApiOptions = {},
): Promise<SubmitSimulationStepsResponse> {
  return (await sessionBackend(sessionId, options)).submitSteps(sessionId, request, options);
}

/**
 * The block that a session started from, and every step so far with its result.
 *
 * @example
 * const { metadata, steps } = await getSimulationResult(id);
 */
export async function getSimulationResult(
  sessionId: string,
  options: SimulationApiOptions = {},
): Promise<SimulationResult> {
  return (await sessionBackend(sessionId, options)).getResult(sessionId, options);
}

/**
 * A session's newest block. Steps run in the block after it.
 *
 * @example
 * const { burn_height } = await getSimulationTip(id);
 */
export async function getSimulationTip(
  sessionId: string,
  options: SimulationApiOptions = {},
): Promise<SimulationTipResponse> {
  return (await sessionBackend(sessionId, options)).getSessionTip(sessionId, options);
}

/**
 * Reads a session's state, without adding a step to it.
 *
 * @example
 * const { stx, vars } = await simulationBatchReads(id, { stx: [alice], vars: [[contract, 'count']] });
 */
export async function simulationBatchReads(
  sessionId: string,
  request: SimulationBatchReadsRequest,
  options: SimulationApiOptions = {},
): Promise<SimulationBatchReadsResponse> {
  return (await sessionBackend(sessionId, options)).readSession(sessionId, request, options);
}

/**
 * Frees a session that is embedded, or on `stacksim serve`. Closing one twice does no harm. The
 * hosted service keeps its own copy.
 *
 * @example
 * afterAll(() => closeSimulationSession(id));
 */
export async function closeSimulationSession(
  sessionId: string,
  options: SimulationApiOptions = {},
): Promise<void> {
  await (await sessionBackend(sessionId, options)).closeSession(sessionId, options);
  forgetSession(sessionId);
}

/**
 * Runs one transaction with no session: on the live chain through the hosted service, unless
 * `options` names somewhere else. An invalid transaction throws a `SimulationError`.
 *
 * @example
 * const { receipt, reads } = await instantSimulation({ transaction: hex, reads: [{ StxBalance: alice }] });
 */
export async function instantSimulation(
  request: InstantSimulationRequest,
  options: SimulationApiOptions = {},
): Promise<InstantSimulationResponse> {
  return liveBackend(options).simulateInstantly(request, options);
}
