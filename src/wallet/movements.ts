import { Cl, type ClarityValue } from '@stacks/transactions';
import type { SimulationEvent } from '../api/events.js';
import { quote } from '../api/text.js';
import type { Movement } from '../builder/net-changes.js';
import { valueFromHex } from '../clarity/hex.js';
import { distrust } from './errors.js';
import type { NftMovement, Outflow, Subject } from './types.js';

export const STX = 'STX';

export interface Movements {
  readonly transfers: readonly Movement[];
  readonly nfts: NftMovement[];
}

const PRINCIPAL = /^S[0-9A-Z]{20,41}(\.[\w-]{1,128})?$/;
const FORMS = {
  sender: PRINCIPAL,
  recipient: PRINCIPAL,
  locked_address: PRINCIPAL,
  contract_identifier: PRINCIPAL,
  asset_identifier: /^S[0-9A-Z]{20,41}\.[\w-]{1,128}::[!-~]{1,128}$/,
  amount: /^\d{1,39}$/,
  locked_amount: /^\d{1,39}$/,
  unlock_height: /^\d{1,15}$/,
  raw_value: /^(0x)?[0-9a-f]+$/i,
} as const;

/** One field of an event's payload. A field that is missing must not pass for a mint or a burn. */
export function fieldOf(event: SimulationEvent, name: keyof typeof FORMS): string {
  const value: unknown = Reflect.get(event, event.type)?.[name];
  return typeof value === 'string' && FORMS[name].test(value)
    ? value
    : distrust(`the ${name} of a ${event.type} is ${quote(value)}`);
}

export function valueIn(event: SimulationEvent): ClarityValue {
  return valueFromHex(fieldOf(event, 'raw_value'), event.type);
}

export function movementsOf(events: readonly SimulationEvent[]): Movements {
  const transfers: Movement[] = [];
  const nfts: NftMovement[] = [];
  for (const event of events) {
    if (event.type === 'contract_event' || event.type === 'stx_lock_event') continue;
    const [, kind, action] =
      /^(stx|ft|nft)_(transfer|mint|burn)_event$/.exec(event.type) ??
      distrust(`there is an event of the unknown type ${quote(event.type)}`);
    const movement = {
      asset: kind === 'stx' ? STX : fieldOf(event, 'asset_identifier'),
      ...(action !== 'mint' && { sender: fieldOf(event, 'sender') }),
      ...(action !== 'burn' && { recipient: fieldOf(event, 'recipient') }),
    };
    if (kind === 'nft') nfts.push({ ...movement, id: valueIn(event) });
    else transfers.push({ ...movement, amount: BigInt(fieldOf(event, 'amount')) });
  }
  return { transfers, nfts };
}

export function keyOf({ kind, principal, asset, id }: Subject): string {
  return [kind, principal, asset, id && Cl.serialize(id)].join(' ');
}

export function isCounted({ kind }: Subject): boolean {
  return kind !== 'nft' && kind !== 'pox';
}

/** What left each principal, gross, as post-conditions see it. By `keyOf`. */
export function outflowsOf(
  { transfers, nfts }: Movements,
  inPox: readonly Outflow[] = [],
): Map<string, Outflow> {
  const outflows = new Map<string, Outflow>();
  const add = (outflow: Outflow): void => {
    const key = keyOf(outflow);
    const earlier = isCounted(outflow) ? (outflows.get(key)?.moved ?? 0n) : 0n;
    if (outflow.moved > 0n) outflows.set(key, { ...outflow, moved: earlier + outflow.moved });
  };
  for (const { sender: principal, asset, amount } of transfers)
    if (principal) add({ kind: asset === STX ? 'stx' : 'ft', principal, asset, moved: amount });
  for (const { sender: principal, asset, id } of nfts)
    if (principal) add({ kind: 'nft', principal, asset, id, moved: 1n });
  for (const outflow of inPox) add(outflow);
  return outflows;
}
