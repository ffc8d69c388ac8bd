import { isFromEpoch4 } from './block.js';
import { type ConditionCheck, checkConditions, isAlwaysVisible } from './conditions.js';
import { distrust } from './errors.js';
import { movementsOf, outflowsOf, type Transfer } from './movements.js';
import { poxEffectsOf } from './pox.js';
import { returnedErr } from './reason.js';
import type { Run } from './simulate.js';
import type { Transaction } from './transaction.js';
import type { Outflow, PreviewData } from './types.js';

/** What lasts once the transaction is mined, apart from its fee. */
export interface Kept extends Pick<PreviewData, 'nftMovements' | 'locks' | 'delegations'> {
  readonly transfers: readonly Transfer[];
  readonly outflows: readonly Outflow[];
}

export interface Effects {
  readonly kept: Kept;
  readonly check: ConditionCheck;
  /** What needs a condition in Deny mode. Left out if covering it would not be enough. */
  readonly toCover?: readonly Outflow[];
}

type Outcome = Pick<Run, 'step' | 'events'> & { block: Pick<Run['block'], 'epoch'> };

/** The backend has the last word on whether conditions held, and its events must bear it out. */
function reconcile(check: ConditionCheck, { step }: Outcome): ConditionCheck {
  const { status } = step;
  const wasChecked = status !== 'rejected' && status !== 'runtime_error';
  const passed = wasChecked && status !== 'abort_by_post_condition';
  if (passed && check.breach && isAlwaysVisible(check.breach))
    distrust(
      'the receipt says that the post-conditions held, and its events say that they did not',
    );
  const conditions = check.conditions.map(({ held, ...judged }) => {
    const isKnown = wasChecked && (passed || isAlwaysVisible(judged) || !returnedErr(step));
    return isKnown ? { ...judged, held: passed || held } : judged;
  });
  return { ...check, conditions };
}

export function effectsOf(transaction: Transaction, outcome: Outcome): Effects {
  const { step, events, block } = outcome;
  const movements = movementsOf(events);
  const { locks, delegations, outflows: inPox } = poxEffectsOf(events);
  const { transfers, nfts: nftMovements } = movements;
  const outflows = outflowsOf(movements, isFromEpoch4(block) ? inPox : []);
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
