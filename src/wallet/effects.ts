import type { Movement } from '../builder/net-changes.js';
import type { Transaction } from '../builder/read-transaction.js';
import { isFromEpoch4 } from './block.js';
import { type ConditionCheck, checkConditions, type Judged } from './conditions.js';
import { distrust } from './errors.js';
import { movementsOf, outflowsOf } from './movements.js';
import { poxEffectsOf } from './pox.js';
import { returnedErr } from './reason.js';
import type { Run } from './simulate.js';
import type { Outflow, PreviewData } from './types.js';

/** What lasts once the transaction is mined, apart from its fee. */
export interface Kept extends Pick<PreviewData, 'nftMovements' | 'locks' | 'delegations'> {
  readonly transfers: readonly Movement[];
  readonly outflows: readonly Outflow[];
}

export interface Effects {
  readonly kept: Kept;
  readonly check: ConditionCheck;
  /** What needs a condition in Deny mode. Left out if covering it would not be enough. */
  readonly toCover?: readonly Outflow[];
}

type Outcome = Pick<Run, 'step' | 'events'> & { block: Pick<Run['block'], 'epoch'> };

/** The events must bear out the backend's verdict. A PoX action that left none cannot be judged. */
function reconcile(check: ConditionCheck, { step }: Outcome): ConditionCheck {
  const { status } = step;
  const wasChecked = status !== 'rejected' && status !== 'runtime_error';
  const passed = wasChecked && status !== 'abort_by_post_condition';
  if (passed && check.breach)
    distrust(
      'the receipt says that the post-conditions held, and its events say that they did not',
    );
  const isUnknown = (each: Judged | Outflow): boolean =>
    !wasChecked || (!passed && each.kind === 'pox' && each.moved === 0n);
  const conditions = check.conditions.map(({ held, ...judged }) =>
    isUnknown(judged) ? judged : { ...judged, held },
  );
  const breach = check.breach && isUnknown(check.breach) ? undefined : check.breach;
  return { ...check, conditions, breach };
}

/** A call to PoX that failed leaves no event, but a condition that demanded it shows that it was made. */
function impliedActions(transaction: Transaction, { status }: Outcome['step']): Outflow[] {
  if (status !== 'success' && status !== 'abort_by_response') return [];
  return checkConditions(transaction, new Map())
    .conditions.filter(({ kind, allows }) => kind === 'pox' && allows.min > 0n)
    .map(({ kind, principal, asset }) => ({ kind, principal, asset, moved: 1n }));
}

export function effectsOf(transaction: Transaction, outcome: Outcome): Effects {
  const { step, events, block } = outcome;
  const movements = movementsOf(events);
  const { locks, delegations, outflows: inPox } = poxEffectsOf(events);
  const { transfers, nfts: nftMovements } = movements;
  const poxOutflows = isFromEpoch4(block) ? [...inPox, ...impliedActions(transaction, step)] : [];
  const outflows = outflowsOf(movements, poxOutflows);
  const subject = transaction.isTransfer ? new Map<string, Outflow>() : outflows;
  const check = reconcile(checkConditions(transaction, subject), outcome);
  const succeeded = step.status === 'success';
  const onlyConditionsFailed =
    step.status === 'abort_by_post_condition' && !returnedErr(step) && check.breach !== undefined;
  return {
    kept: succeeded
      ? { transfers, nftMovements, locks, delegations, outflows: [...outflows.values()] }
      : { transfers: [], nftMovements: [], locks: [], delegations: [], outflows: [] },
    check,
    toCover: succeeded || onlyConditionsFailed ? [...subject.values()] : undefined,
  };
}
