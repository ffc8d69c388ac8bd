import { printable, shorten } from './text.js';

/** `simulation_busy`: try again. `simulation_outdated`: the session is gone, so start a new one. */
export type SimulationErrorMarker = 'simulation_busy' | 'simulation_outdated' | null;

const MARKERS = ['simulation_busy', 'simulation_outdated'] as const;
const BODY_IN_MESSAGE = 2000;

/** A backend refused a request. The embedded engine gives the status that a server would. */
export class SimulationError extends Error {
  override readonly name: string = 'SimulationError';
  readonly marker: SimulationErrorMarker;

  constructor(
    operation: string,
    readonly status: number,
    /** The backend's own words, whole. */
    readonly body: string,
  ) {
    super(`${operation} (HTTP ${status}): ${printable(shorten(body, BODY_IN_MESSAGE))}`);
    this.marker = MARKERS.find((marker) => body.includes(`${marker}:`)) ?? null;
  }
}

/** A request got no reply. The server may or may not have acted on it. */
export class NetworkError extends Error {
  override readonly name: string = 'NetworkError';

  constructor(
    operation: string,
    readonly url: string,
    cause: unknown,
  ) {
    super(`${operation}: no reply from ${url}: ${printable(rootCause(cause))}`, { cause });
  }
}

export function rootCause(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // A host with several addresses fails once for each, under an error with no message.
  const inner: unknown = error instanceof AggregateError ? error.errors[0] : error.cause;
  return (inner instanceof Error && rootCause(inner)) || error.message;
}

/** How each operation starts its error messages. Programs written for stxer match on these. */
export const OPERATIONS = {
  create: 'Failed to create simulation session',
  submit: 'Failed to submit simulation steps',
  result: 'Failed to get simulation result',
  tip: 'Failed to get simulation tip',
  reads: 'Failed to batch reads from simulation',
  instant: 'Instant simulation failed',
  batch: 'Requesting batch reads failed',
  chainTip: 'Failed to fetch tip',
  ast: 'Failed to fetch contract AST',
  parse: 'Failed to parse contract',
  close: 'Failed to close simulation session',
} as const;
