import { fail } from '../../vm/errors.js';
import type { Balance } from '../../vm/runtime/accounts.js';
import type { Execution } from '../../vm/runtime/execution.js';
import type { FinishedCall } from '../../vm/runtime/host.js';
import { asPrincipal, asUint } from '../../vm/values/expect.js';
import { fieldOf, type Lock, lockOf, lockRequest, notLess, setLock } from './locks.js';
import { pox4Announcement } from './pox-4-events.js';

type Change = (balance: Balance, field: (name: string) => bigint) => Lock;

/** Each also has a form that starts with `delegate-`, for a pool's operator. */
const CHANGES: ReadonlyMap<string, Change> = new Map<string, Change>([
  [
    'stack-stx',
    ({ locked }, field) => {
      if (locked > 0n) fail('PoxAlreadyLocked', 'the account already has locked STX');
      return { amount: field('lock-amount'), unlockHeight: field('unlock-burn-height') };
    },
  ],
  [
    'stack-extend',
    (balance, field) => ({ ...lockOf(balance), unlockHeight: field('unlock-burn-height') }),
  ],
  [
    'stack-increase',
    (balance, field) => ({ ...lockOf(balance), amount: notLess(balance, field('total-locked')) }),
  ],
]);

export function actOnPox4Call(run: Execution, call: FinishedCall): void {
  const { name, args } = call;
  const contract = call.contract.principal;
  // It describes the account as it was before the lock.
  const announcement = pox4Announcement(run, call);
  if (announcement) run.emit({ kind: 'print', contract, value: announcement });

  if (name === 'delegate-stx') {
    // The delegated amount counts as staked, even when the call fails.
    run.expectNoStake(run.sender);
    run.emit({ kind: 'stake', sender: run.sender, amount: asUint(args[0]) });
    return;
  }
  const change = CHANGES.get(name.replace(/^delegate-/, ''));
  const request = change && lockRequest(run, call);
  if (!change || request === undefined) return;
  const owner = asPrincipal(fieldOf(request, 'stacker'));
  const lock = setLock(run, owner, (balance) =>
    change(balance, (field) => asUint(fieldOf(request, field))),
  );
  if (CHANGES.has(name)) run.emit({ kind: 'stake', sender: owner, amount: lock.amount });
  run.emit({ kind: 'lock', contract, owner, ...lock });
}
