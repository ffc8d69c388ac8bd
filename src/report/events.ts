import type { SimulationEvent } from '../api/events.js';
import { valueFromHex } from '../clarity/hex.js';
import { valueText } from '../clarity/text.js';

export const STX = 'micro-STX';

/** A transfer. A mint has no sender, and a burn no recipient. */
export interface Movement {
  /** `STX`, or `contract::token`. */
  readonly asset: string;
  /** The id of a non-fungible token, whose `amount` is 1. */
  readonly tokenId?: string;
  readonly amount: bigint;
  readonly sender?: string;
  readonly recipient?: string;
}

const textOf = (hex: string): string => valueText(valueFromHex(hex, 'raw_value'));

export function movementOf(event: SimulationEvent): Movement | undefined {
  if (!/^(stx|ft|nft)_(transfer|mint|burn)_event$/.test(event.type)) return undefined;
  const payload: Record<string, string | undefined> = Reflect.get(event, event.type);
  const { asset_identifier: asset = STX, amount = 1, raw_value, sender, recipient } = payload;
  const tokenId = raw_value === undefined ? undefined : textOf(raw_value);
  return { asset, tokenId, amount: BigInt(amount), sender, recipient };
}

export function describeMovement({ asset, tokenId, amount, sender, recipient }: Movement): string {
  const what = tokenId ? `${asset} ${tokenId}` : `${amount} ${asset}`;
  if (sender && recipient) return `send ${what} from ${sender} to ${recipient}`;
  return sender ? `burn ${what} of ${sender}` : `mint ${what} to ${recipient}`;
}

export function describeEvent(event: SimulationEvent): string {
  if (event.type === 'contract_event') return `print ${textOf(event.contract_event.raw_value)}`;
  if (event.type === 'stx_lock_event') {
    const { locked_amount, locked_address, unlock_height } = event.stx_lock_event;
    return `lock ${locked_amount} ${STX} of ${locked_address} until Bitcoin block ${unlock_height}`;
  }
  const movement = movementOf(event);
  return movement ? describeMovement(movement) : event.type;
}

export interface NetChange extends Pick<Movement, 'asset' | 'tokenId' | 'amount'> {
  readonly principal: string;
}

/** What each principal gained or lost by the events that were kept. */
export function netChanges(events: readonly SimulationEvent[]): NetChange[] {
  const changes = new Map<string, NetChange>();
  for (const event of events) {
    const movement = event.committed && movementOf(event);
    if (!movement) continue;
    const { asset, tokenId, amount, sender, recipient } = movement;
    const add = (principal: string, gain: bigint): void => {
      const key = `${principal} ${asset} ${tokenId}`;
      changes.set(key, {
        principal,
        asset,
        tokenId,
        amount: (changes.get(key)?.amount ?? 0n) + gain,
      });
    };
    if (sender) add(sender, -amount);
    if (recipient) add(recipient, amount);
  }
  return [...changes.values()]
    .filter(({ amount }) => amount !== 0n)
    .sort((a, b) => Number(a.principal > b.principal) - Number(a.principal < b.principal));
}
