import type { Backend } from '../api/backend.js';
import type { HttpOptions } from '../api/http-options.js';
import type { SimulationBatchReadsResponse } from '../api/replies.js';
import type { SimulationBatchReadsRequest, SimulationStepInput } from '../api/requests.js';
import type { FailureOrigin } from '../api/trace.js';
import { type DecodedStep, decodeStep } from '../builder/decode.js';
import { blockOf } from './block.js';
import { expectVerdict } from './errors.js';
import type { PreviewBlock } from './types.js';

/** All that a preview asks of a backend. */
export interface Session {
  readonly inProcess: boolean;
  block(): Promise<PreviewBlock>;
  submit(...steps: SimulationStepInput[]): Promise<DecodedStep[]>;
  /** `withinMs` applies unless the call's own time-out is shorter. */
  read(
    request: SimulationBatchReadsRequest,
    withinMs?: number,
  ): Promise<SimulationBatchReadsResponse>;
  /** Where the last step's failure began, if the backend can say. */
  lastFailure(): Promise<FailureOrigin | undefined>;
}

export async function inSession<T>(
  backend: Backend,
  options: HttpOptions,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const { controls, inProcess } = backend;
  // A server's traces cannot be read from here, and it is quicker without them.
  const id = await backend.createSession({ skip_tracing: !controls }, options);
  try {
    return await work({
      inProcess,
      block: async () => blockOf(await backend.getSessionTip(id, options)),
      read: (request, withinMs) =>
        backend.readSession(id, request, {
          ...options,
          timeoutMs:
            withinMs && withinMs < (options.timeoutMs ?? Infinity) ? withinMs : options.timeoutMs,
        }),
      async submit(...steps) {
        const { steps: results } = await backend.submitSteps(id, { steps }, options);
        const decoded = steps.map((step, at) => decodeStep(step, results[at]));
        for (const { status, error } of decoded) if (status === 'rejected') expectVerdict(error);
        return decoded;
      },
      async lastFailure() {
        if (!controls) return undefined;
        // A backend may have run steps of its own when it made the session.
        const { steps } = await backend.getResult(id, options);
        return controls.tracer(id, steps.length - 1)?.().origin;
      },
    });
  } finally {
    // A session left open expires by itself, so this must not hide the answer or its error.
    await backend.closeSession(id, { ...options, signal: undefined }).catch(() => {});
  }
}
