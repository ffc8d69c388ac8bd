import type { SimulationEvent } from '../api/events.js';
import type { Movement } from '../builder/net-changes.js';
import { valueFromHex } from '../clarity/hex.js';
import { valueText } from '../clarity/text.js';

export const STX = 'micro-STX';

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
