import type { Epoch } from '../../vm/epochs.js';
import { emptyOutflow, type Outflow } from '../../vm/runtime/events.js';
import { describeValue } from '../../vm/values/describe.js';
import { encode } from '../../vm/values/encode.js';
import { equal } from '../../vm/values/value.js';
import { reject } from '../faults.js';
import type { Comparison, Expectation, PostCondition, Transaction } from './transaction.js';

const HOLDS: Readonly<Record<Comparison, (moved: bigint, limit: bigint) => boolean>> = {
  exactly: (moved, limit) => moved === limit,
  'more than': (moved, limit) => moved > limit,
  'at least': (moved, limit) => moved >= limit,
  'less than': (moved, limit) => moved < limit,
  'at most': (moved, limit) => moved <= limit,
};

export function expectSupportedConditions(
  { mode, postConditions }: Transaction,
  epoch: Epoch,
): void {
  const refuse = (what: string): never => reject(`epoch ${epoch.name} does not have ${what}`);
  if (mode === 'originator' && !epoch.hasOriginatorMode)
    refuse('the Originator post-condition mode');
  for (const condition of postConditions) {
    const { kind } = condition;
    if (kind === 'nft' && condition.expectation === 'may' && !epoch.hasOriginatorMode)
      refuse('maybe-sent conditions');
    if ((kind === 'staking' || kind === 'pox') && !epoch.hasStakingConditions)
      refuse('staking or PoX conditions');
  }
}

function breachOf(condition: PostCondition, outflow: Outflow): string | undefined {
  const { id: owner } = condition.owner;
  const unless = (
    expectation: Expectation,
    happened: boolean,
    action: string,
  ): string | undefined =>
    expectation === (happened ? 'must not' : 'must')
      ? `${owner} ${expectation} ${action}, and did${happened ? '' : ' not'}`
      : undefined;
  if (condition.kind === 'pox')
    return unless(condition.expectation, outflow.actedInPox, 'act in PoX');
  if (condition.kind === 'nft') {
    const sent = outflow.nfts.get(condition.asset)?.some((id) => equal(id, condition.id)) ?? false;
    return unless(
      condition.expectation,
      sent,
      `send ${condition.asset} ${describeValue(condition.id)}`,
    );
  }
  const { comparison, amount } = condition;
  const stx = condition.kind === 'stx' ? outflow.stxSent + outflow.stxBurned : outflow.stxStaked;
  const [unit, moved] =
    condition.kind === 'ft'
      ? [condition.asset, outflow.tokens.get(condition.asset) ?? 0n]
      : ['micro-STX', stx];
  if (HOLDS[comparison](moved, amount)) return undefined;
  return `${owner} must ${condition.kind === 'staking' ? 'stake' : 'send'} ${comparison} ${amount} ${unit}, and the amount was ${moved}`;
}

function subjectOf(condition: PostCondition): string {
  if (condition.kind === 'nft') return `nft ${condition.asset} ${encode(condition.id)}`;
  return condition.kind === 'ft' ? `ft ${condition.asset}` : condition.kind;
}

/** Each thing that needs a condition: what `subjectOf` calls it, and how to describe it. */
function* movementsIn(
  outflow: Outflow,
  epoch: Epoch,
): Generator<[subject: string, action: string]> {
  const stx = outflow.stxSent + outflow.stxBurned;
  if (stx > 0n) yield ['stx', `sent ${stx} micro-STX`];
  for (const [asset, amount] of outflow.tokens) yield [`ft ${asset}`, `sent ${amount} ${asset}`];
  for (const [asset, ids] of outflow.nfts) {
    for (const id of ids)
      yield [`nft ${asset} ${encode(id)}`, `sent ${asset} ${describeValue(id)}`];
  }
  if (!epoch.hasStakingConditions) return;
  if (outflow.stxStaked > 0n) yield ['staking', `staked ${outflow.stxStaked} micro-STX`];
  if (outflow.actedInPox) yield ['pox', 'acted in PoX'];
}

/** Why the transaction must be undone, if it must. The reason starts as the node's does. */
export function postConditionFailure(
  { postConditions, mode, origin }: Transaction,
  outflows: ReadonlyMap<string, Outflow>,
  epoch: Epoch,
): string | undefined {
  for (const condition of postConditions) {
    const breach = breachOf(condition, outflows.get(condition.owner.id) ?? emptyOutflow());
    if (breach) return `Post-condition check failure: ${breach}`;
  }
  if (mode === 'allow') return undefined;
  const covered = new Set(
    postConditions.map((condition) => `${condition.owner.id} ${subjectOf(condition)}`),
  );
  for (const [owner, outflow] of outflows) {
    if (mode === 'originator' && owner !== origin.account.id) continue;
    for (const [subject, action] of movementsIn(outflow, epoch)) {
      if (!covered.has(`${owner} ${subject}`))
        return `Post-condition check failure: ${owner} ${action}, which no condition covers`;
    }
  }
  return undefined;
}
