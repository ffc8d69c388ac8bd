import type { Epoch } from '../epochs.js';
import type { Principal } from '../values/principal.js';
import type { Value } from '../values/value.js';

/** With no sender it is a mint, and with no recipient a burn. */
interface Movement {
  readonly sender?: Principal;
  readonly recipient?: Principal;
}

/** `asset` is `contract::token`. */
export type Event =
  | { readonly kind: 'print'; readonly contract: Principal; readonly value: Value }
  | (Movement & { readonly kind: 'stx'; readonly amount: bigint; readonly memo?: Uint8Array })
  | (Movement & { readonly kind: 'ft'; readonly asset: string; readonly amount: bigint })
  | (Movement & { readonly kind: 'nft'; readonly asset: string; readonly value: Value })
  | {
      readonly kind: 'lock';
      readonly contract: Principal;
      readonly owner: Principal;
      readonly amount: bigint;
      readonly unlockHeight: bigint;
    };

/** A use of PoX that post-conditions and allowances see, and that a receipt does not list. */
export type PoxUse =
  | { readonly kind: 'stake'; readonly sender: Principal; readonly amount: bigint }
  | { readonly kind: 'pox'; readonly sender: Principal };

export type Effect = Event | PoxUse;

export function isEvent(effect: Effect): effect is Event {
  return effect.kind !== 'stake' && effect.kind !== 'pox';
}

/** What left one principal: the subject of post-conditions and allowances. */
export interface Outflow {
  stxSent: bigint;
  stxBurned: bigint;
  stxStaked: bigint;
  actedInPox: boolean;
  readonly tokens: Map<string, bigint>;
  readonly nfts: Map<string, Value[]>;
}

export function emptyOutflow(): Outflow {
  return {
    stxSent: 0n,
    stxBurned: 0n,
    stxStaked: 0n,
    actedInPox: false,
    tokens: new Map(),
    nfts: new Map(),
  };
}

/** Each sender's outflow, by principal id. */
export function outflowsOf(events: readonly Effect[], { sumsStakes }: Epoch): Map<string, Outflow> {
  const outflows = new Map<string, Outflow>();
  for (const event of events) {
    if (event.kind === 'print' || event.kind === 'lock' || !event.sender) continue;
    const outflow = outflows.get(event.sender.id) ?? emptyOutflow();
    outflows.set(event.sender.id, outflow);
    if (event.kind === 'stx') {
      outflow[event.recipient ? 'stxSent' : 'stxBurned'] += event.amount;
    } else if (event.kind === 'stake') {
      outflow.stxStaked = event.amount + (sumsStakes ? outflow.stxStaked : 0n);
    } else if (event.kind === 'pox') {
      outflow.actedInPox = true;
    } else if (event.kind === 'ft') {
      outflow.tokens.set(event.asset, (outflow.tokens.get(event.asset) ?? 0n) + event.amount);
    } else if (!outflow.nfts.get(event.asset)?.push(event.value)) {
      outflow.nfts.set(event.asset, [event.value]);
    }
  }
  return outflows;
}
