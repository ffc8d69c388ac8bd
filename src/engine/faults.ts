import type { Outcome } from '../api/replies.js';
import { ClarityError, UnknowableError } from '../vm/errors.js';

export const FORK_HINT =
  "To run on a fork of the live chain, pass network: 'mainnet' or 'testnet' in place of a backend";
export const FUND_HINT = `An empty chain funds nobody: use embedded({ accounts: { [address]: microStx } }). ${FORK_HINT}`;

/** A step cannot run, and changes nothing. */
export class Rejection extends Error {
  override readonly name = 'Rejection';
}

export function reject(reason: string): never {
  throw new Rejection(reason);
}

export function explain(error: ClarityError): string {
  const hint = `. This chain started empty: deploy it in an earlier step. ${FORK_HINT}`;
  return error.describe() + (error.kind === 'NoSuchContract' ? hint : '');
}

/** Runs the step at `at`, and turns any reason why it could not run into an `Err`. */
export function outcomeOf<T>(at: string, action: () => T): Outcome<T> {
  try {
    return { Ok: action() };
  } catch (error) {
    if (error instanceof ClarityError) return { Err: `${at}: ${explain(error)}` };
    if (error instanceof Rejection) return { Err: `${at}: ${error.message}` };
    if (error instanceof UnknowableError)
      return { Err: `${at}: cannot be simulated: ${error.message}` };
    throw error;
  }
}
