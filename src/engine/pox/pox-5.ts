import { POX_ACTIONS } from '../../api/constants.js';
import type { Balance } from '../../vm/runtime/accounts.js';
import type { Execution } from '../../vm/runtime/execution.js';
import type { FinishedCall } from '../../vm/runtime/host.js';
import { asPrincipal, asUint } from '../../vm/values/expect.js';
import { fieldOf, impossible, type Lock, lockOf, lockRequest, notLess, setLock } from './locks.js';

type Change = (balance: Balance, asked: Lock) => Lock;

/** A lock that is still running may be rolled into a longer one, of any amount. */
const start: Change = ({ locked, unlockHeight }, asked) =>
  locked > 0n && asked.unlockHeight <= unlockHeight ? impossible('a lock that ends sooner') : asked;

const CHANGES: ReadonlyMap<string, Change> = new Map<string, Change>([
  ['stake', start],
  ['register-for-bond', start],
  ['stake-update', (balance, asked) => ({ ...asked, amount: notLess(balance, asked.amount) })],
  ['unstake', (balance, { unlockHeight }) => ({ ...lockOf(balance), unlockHeight })],
]);

export function actOnPox5Call(run: Execution, call: FinishedCall): void {
  if (POX_ACTIONS.includes(call.name)) run.emit({ kind: 'pox', sender: run.sender });
  const change = CHANGES.get(call.name);
  const request = change && lockRequest(run, call);
  if (!change || request === undefined) return;
  const owner = asPrincipal(fieldOf(request, 'staker'));
  const asked = {
    amount: asUint(fieldOf(request, 'amount-ustx')),
    unlockHeight: asUint(fieldOf(request, 'unlock-burn-height')),
  };
  setLock(run, owner, (balance) => change(balance, asked));
  if (call.name !== 'unstake') run.emit({ kind: 'stake', sender: owner, amount: asked.amount });
  run.emit({ kind: 'lock', contract: call.contract.principal, owner, ...asked });
}
