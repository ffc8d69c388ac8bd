import { SimulationError } from '../../api/errors.js';

/** The forked node did not give an answer. The step that needed it changed nothing. */
export class ForkError extends SimulationError {
  override readonly name: string = 'ForkError';

  constructor(
    readonly url: string,
    reason: string,
    /** The node's own status, if it replied. `status` is always 502. */
    readonly nodeStatus?: number,
    cause?: unknown,
  ) {
    super('Failed to read from the forked node', 502, `${url}: ${reason}`);
    this.message = this.message.replace(' (HTTP 502)', '');
    if (cause !== undefined) this.cause = cause;
  }
}
