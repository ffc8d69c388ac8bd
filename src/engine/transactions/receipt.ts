import { bytesToHex } from '@noble/hashes/utils.js';
import type { ExecutionCost } from '../../api/replies.js';
import type { U128 } from '../../api/requests.js';
import type { Cost } from '../../vm/costs/meter.js';
import type { Event } from '../../vm/runtime/events.js';
import { encode } from '../../vm/values/encode.js';

export function costOnWire(cost: Cost): ExecutionCost {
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

/** Events as the node sends them to its observers. */
export function eventsOnWire(events: readonly Event[], txid: string, committed: boolean): string[] {
  return events.map((event, index) => {
    const [type, payload] = payloadOf(event);
    return JSON.stringify({
      txid: `0x${txid}`,
      event_index: index,
      committed,
      type,
      [type]: payload,
    });
  });
}
