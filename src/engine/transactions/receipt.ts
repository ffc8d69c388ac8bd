import { bytesToHex } from '@noble/hashes/utils.js';
import type { ExecutionCost } from '../../api/replies.js';
import type { U128 } from '../../api/requests.js';
import type { Cost } from '../../vm/costs/meter.js';
import { type Effect, type Event, isEvent } from '../../vm/runtime/events.js';
import { encode } from '../../vm/values/encode.js';

export function costOnWire(cost: Cost): Record<keyof ExecutionCost, number> {
  return {
    read_count: cost.readCount,
    read_length: cost.readLength,
    write_count: cost.writeCount,
    write_length: cost.writeLength,
    runtime: cost.runtime,
  };
}

export function numberOnWire(number: bigint): U128 {
  return number <= Number.MAX_SAFE_INTEGER ? Number(number) : String(number);
}

/** Names, principals, numbers and hex need no escapes, so the JSON is simply put together. */
function payloadOf(event: Event): [type: string, fields: string] {
  if (event.kind === 'print') {
    return [
      'contract_event',
      `"contract_identifier":"${event.contract.id}","topic":"print","raw_value":"0x${encode(event.value)}"`,
    ];
  }
  if (event.kind === 'lock') {
    return [
      'stx_lock_event',
      `"locked_amount":"${event.amount}","unlock_height":"${event.unlockHeight}",` +
        `"locked_address":"${event.owner.id}","contract_identifier":"${event.contract.id}"`,
    ];
  }
  const { kind, sender, recipient } = event;
  const action = sender ? (recipient ? 'transfer' : 'burn') : 'mint';
  let fields = kind === 'stx' ? '' : `"asset_identifier":"${event.asset}",`;
  if (sender) fields += `"sender":"${sender.id}",`;
  if (recipient) fields += `"recipient":"${recipient.id}",`;
  fields +=
    kind === 'nft' ? `"raw_value":"0x${encode(event.value)}"` : `"amount":"${event.amount}"`;
  if (kind === 'stx' && action === 'transfer')
    fields += `,"memo":"${event.memo ? bytesToHex(event.memo) : ''}"`;
  return [`${kind}_${action}_event`, fields];
}

/** An event as the node sends it to its observers. */
export function eventOnWire(event: Event, index: number, txid: string, committed: boolean): string {
  const [type, fields] = payloadOf(event);
  return `{"txid":"0x${txid}","event_index":${index},"committed":${committed},"type":"${type}","${type}":{${fields}}}`;
}

export function eventsOnWire(
  effects: readonly Effect[],
  txid: string,
  committed: boolean,
): string[] {
  return effects.filter(isEvent).map((event, index) => eventOnWire(event, index, txid, committed));
}
