import { ClarityType, type ClarityValue } from '@stacks/transactions';
import { BOOT_ADDRESSES, POX_ACTIONS } from '../api/constants.js';
import type { SimulationEvent } from '../api/events.js';
import { distrust } from './errors.js';
import { fieldOf, STX, valueIn } from './movements.js';
import type { Outflow, StxDelegation, StxLock } from './types.js';

/** Any contract can print what PoX prints, so only the boot address is believed. */
const POX_CONTRACT = new RegExp(`^(${Object.values(BOOT_ADDRESSES).join('|')})\\.pox-\\d+$`);

export interface PoxEffects {
  readonly locks: StxLock[];
  readonly delegations: StxDelegation[];
  /** What staking and PoX conditions are about, from epoch 4.0, when only pox-5 can be called. */
  readonly outflows: Outflow[];
}

/** A string, a principal or a number within tuples, as text. */
function textAt(value: ClarityValue | undefined, ...path: string[]): string | undefined {
  if (value?.type === ClarityType.ResponseOk) return textAt(value.value, ...path);
  if (path.length === 0) return value && 'value' in value ? String(value.value) : undefined;
  return value?.type === ClarityType.Tuple
    ? textAt(value.value[path[0]], ...path.slice(1))
    : undefined;
}

/** A lock event comes after the print that names the call: `name` up to pox-4, and then `topic`. */
export function poxEffectsOf(events: readonly SimulationEvent[]): PoxEffects {
  const locks = new Map<string, StxLock>();
  const delegations: StxDelegation[] = [];
  const outflows: Outflow[] = [];
  let call = '';
  for (const event of events) {
    if (event.type === 'stx_lock_event') {
      const principal = fieldOf(event, 'locked_address');
      const amount = BigInt(fieldOf(event, 'locked_amount'));
      const unlockBurnHeight = Number(fieldOf(event, 'unlock_height'));
      locks.set(principal, { principal, amount, unlockBurnHeight });
      // To unstake gives a lock event too, with the earlier unlock height.
      if (call !== 'unstake')
        outflows.push({ kind: 'staking', principal, asset: STX, moved: amount });
    }
    if (event.type !== 'contract_event') continue;
    if (!POX_CONTRACT.test(fieldOf(event, 'contract_identifier'))) continue;
    const printed = valueIn(event);
    const field = (...path: string[]): string =>
      textAt(printed, ...path) ?? distrust(`a PoX event has no ${path.join('.')}`);
    call = textAt(printed, 'topic') ?? textAt(printed, 'name') ?? '';
    if (POX_ACTIONS.includes(call))
      outflows.push({ kind: 'pox', principal: field('staker'), asset: STX, moved: 1n });
    if (call !== 'delegate-stx') continue;
    const [principal, amount] = [field('stacker'), BigInt(field('data', 'amount-ustx'))];
    delegations.push({ principal, delegate: field('data', 'delegate-to'), amount });
  }
  return { locks: [...locks.values()], delegations, outflows };
}
