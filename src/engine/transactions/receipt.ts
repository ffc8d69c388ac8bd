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

function payloadOf(event: Event): [type: string, payload: Record<string, string | undefined>] {
  if (event.kind === 'print') {
    return [
      'contract_event',
      {
        contract_identifier: event.contract.id,
        topic: 'print',
        raw_value: `0x${encode(event.value)}`,
      },
    ];
  }
  if (event.kind === 'lock') {
    return [
      'stx_lock_event',
      {
        locked_amount: String(event.amount),
        unlock_height: String(event.unlockHeight),
        locked_address: event.owner.id,
        contract_identifier: event.contract.id,
      },
    ];
  }
  const action = event.sender ? (event.recipient ? 'transfer' : 'burn') : 'mint';
  const type = `${event.kind}_${action}_event`;
  const parties = { sender: event.sender?.id, recipient: event.recipient?.id };
  if (event.kind === 'nft')
    return [
      type,
      { asset_identifier: event.asset, ...parties, raw_value: `0x${encode(event.value)}` },
    ];
  const amount = String(event.amount);
  if (event.kind === 'ft') return [type, { asset_identifier: event.asset, ...parties, amount }];
  return [
    type,
    {
      ...parties,
      amount,
      memo: action === 'transfer' ? bytesToHex(event.memo ?? new Uint8Array()) : undefined,
    },
  ];
}

/** An event as the node sends it to its observers. */
export function eventOnWire(event: Event, index: number, txid: string, committed: boolean): string {
  const [type, payload] = payloadOf(event);
  return JSON.stringify({
    txid: `0x${txid}`,
    event_index: index,
    committed,
    type,
    [type]: payload,
  });
}

export function eventsOnWire(
  effects: readonly Effect[],
  txid: string,
  committed: boolean,
): string[] {
  return effects.filter(isEvent).map((event, index) => eventOnWire(event, index, txid, committed));
}
