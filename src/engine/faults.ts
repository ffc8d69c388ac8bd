import { BOOT_ADDRESSES, UNKNOWABLE } from '../api/constants.js';
import type { Outcome, SimulationStepSummary } from '../api/replies.js';
import { ClarityError, UnknowableError } from '../vm/errors.js';
import { readBalance } from '../vm/runtime/accounts.js';
import type { Execution } from '../vm/runtime/execution.js';
import type { Principal } from '../vm/values/principal.js';
import type { Base } from './base.js';
import type { Chain } from './chain.js';

export const FORK_HINT = "To run on a fork of the live chain, use embedded({ fork: 'mainnet' })";

/** A step cannot run, and changes nothing. */
export class Rejection extends Error {
  override readonly name: string = 'Rejection';
}

class LackOfFunds extends Rejection {}

export function reject(reason: string): never {
  throw new Rejection(reason);
}

export function lackOfFunds(run: Execution, account: Principal, action: string): never {
  const { unlocked, locked, unlockHeight } = readBalance(run, account);
  const lock = locked ? `, with ${locked} more locked until Bitcoin block ${unlockHeight}` : '';
  const reason = `NotEnoughFunds: ${account.id} cannot ${action}, as it has ${unlocked}${lock}`;
  throw locked ? new Rejection(reason) : new LackOfFunds(reason);
}

export function explain(error: ClarityError, { isFork }: Base): string {
  if (isFork || error.kind !== 'NoSuchContract') return error.describe();
  const remedy = Object.values(BOOT_ADDRESSES).some((address) => error.detail.startsWith(address))
    ? 'bootContracts() from stacksim/node installs the boot contracts'
    : 'deploy it in an earlier step';
  return `${error.describe()}. This chain started empty: ${remedy}. ${FORK_HINT}`;
}

function reasonOf(error: unknown, base: Base): string {
  if (error instanceof ClarityError) return explain(error, base);
  if (error instanceof LackOfFunds && !base.isFork)
    return `${error.message}. An empty chain funds nobody: use embedded({ accounts: { [address]: microStx } }). ${FORK_HINT}`;
  if (error instanceof Rejection) return error.message;
  if (error instanceof UnknowableError) return `${UNKNOWABLE} ${error.message}`;
  throw error;
}

export function wasUnknowable({ Result }: SimulationStepSummary): boolean {
  const isSo = (outcome: object): boolean =>
    'Err' in outcome && String(outcome.Err).includes(UNKNOWABLE);
  return 'Reads' in Result ? Result.Reads.some(isSo) : Object.values(Result).some(isSo);
}

/** Runs the step at `at`, and turns any reason why it could not run into an `Err`. */
export function outcomeOf<T>(chain: Chain, at: string, action: () => T): Outcome<T> {
  try {
    return { Ok: action() };
  } catch (error) {
    if (error instanceof ClarityError) chain.recorder?.ended(error);
    return { Err: `${at}: ${reasonOf(error, chain.base)}` };
  }
}
