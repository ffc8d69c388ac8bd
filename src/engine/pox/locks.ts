import { fail } from '../../vm/errors.js';
import { TRANSFER } from '../../vm/natives/stx.js';
import { type Balance, readBalance, writeBalance } from '../../vm/runtime/accounts.js';
import type { Execution } from '../../vm/runtime/execution.js';
import type { FinishedCall } from '../../vm/runtime/host.js';
import type { Principal } from '../../vm/values/principal.js';
import type { Value } from '../../vm/values/value.js';

export interface Lock {
  readonly amount: bigint;
  readonly unlockHeight: bigint;
}

/** The real contracts never ask for such a lock, and the node refuses the whole transaction. */
export function impossible(what: string): never {
  return fail('PoxInvariantViolated', `the PoX contract asked for ${what}`);
}

export function fieldOf(tuple: Value | undefined, name: string): Value {
  const isTuple = typeof tuple === 'object' && tuple.kind === 'tuple';
  const field = isTuple ? tuple.data[tuple.names.indexOf(name)] : undefined;
  return field ?? impossible(`a lock with no ${name}`);
}

/** Charges for a call that may lock STX, and gives what it returned if it succeeded. */
export function lockRequest(run: Execution, { result }: FinishedCall): Value | undefined {
  run.meter.charge(TRANSFER, 1);
  return typeof result === 'object' && result.kind === 'ok' ? result.data : undefined;
}

export function lockOf(balance: Balance): Lock {
  if (balance.locked === 0n) impossible('a change to a lock that does not exist');
  return { amount: balance.locked, unlockHeight: balance.unlockHeight };
}

/** Replaces an account's lock with the one that `change` gives. */
export function setLock(
  run: Execution,
  owner: Principal,
  change: (balance: Balance) => Lock,
): Lock {
  const balance = readBalance(run, owner);
  const lock = change(balance);
  const { amount, unlockHeight } = lock;
  const unlocked = balance.unlocked + balance.locked - amount;
  if (amount === 0n || unlocked < 0n)
    impossible(`a lock of ${amount} that ${owner.id} cannot hold`);
  if (unlockHeight <= run.host.burnHeight || unlockHeight >= 2n ** 64n)
    impossible(`a lock that ends at ${unlockHeight}`);
  const { poxVersion } = run.host.epoch;
  writeBalance(run, owner, { unlocked, locked: amount, unlockHeight, poxVersion });
  return lock;
}

export function notLess(balance: Balance, amount: bigint): bigint {
  return amount < lockOf(balance).amount ? impossible('an increase that locks less') : amount;
}
