import { UNKNOWABLE } from '../api/constants.js';
import { SimulationError } from '../api/errors.js';

const OPERATION = 'Failed to preview the transaction';

/** The backend answered, but not with anything that a preview can rest on. */
export function distrust(why: string): never {
  throw new SimulationError(OPERATION, 502, why);
}

export function expectVerdict(error: string | undefined): void {
  if (error?.includes(UNKNOWABLE)) throw new SimulationError(OPERATION, 400, error);
}
