import type { Contract } from '../contract.js';
import type { Meter } from '../costs/meter.js';
import { fail } from '../errors.js';
import type { Principal } from '../values/principal.js';
import { MAX_UINT, sizeOf } from '../values/value.js';
import { type Effect, outflowsOf } from './events.js';
import type { Host, StateView } from './host.js';
import { type Program, programOf } from './program.js';
import type { Routine } from './routine.js';
import type { Tracer } from './tracer.js';

const MAX_PRINTED_BYTES = 50 * 1024 * 1024;

export interface Savepoint {
  readonly writes: number;
  readonly events: number;
  readonly printed: number;
  readonly calls: number;
  readonly readOnly: boolean;
  readonly state: StateView;
  readonly outer: Savepoint | undefined;
}

/** One transaction in progress. It collects writes and events, and never changes the host. */
export class Execution {
  readonly writes = new Map<string, string>();
  readonly events: Effect[] = [];
  /** The functions that are running, outermost first. */
  readonly stack: Routine[] = [];
  caller: Principal;
  readOnly = false;
  /** The contract whose top level is running. It has a hash, but cannot be called yet. */
  deploying: Contract | undefined;
  /** An earlier block's state while inside `at-block`. */
  state: StateView;
  private readonly overwritten: [key: string, before: string | undefined][] = [];
  private innermost: Savepoint | undefined;
  private printed = 0;
  private moved = 0n;
  private hasStaked = false;

  constructor(
    readonly host: Host,
    readonly meter: Meter,
    public sender: Principal,
    readonly sponsor?: Principal,
    readonly tracer?: Tracer,
  ) {
    this.caller = sender;
    this.state = host.state;
  }

  programOf(contract: Contract): Program {
    return programOf(contract, this.host.epoch, this.tracer !== undefined);
  }

  read(key: string): string | undefined {
    const pending = this.state === this.host.state ? this.writes.get(key) : undefined;
    return pending ?? this.state.read(key);
  }

  write(key: string, value: string): void {
    this.overwritten.push([key, this.writes.get(key)]);
    this.writes.set(key, value);
  }

  emit(event: Effect): void {
    this.events.push(event);
    this.tracer?.emitted(event);
    if (event.kind === 'stake') this.hasStaked = true;
    if (event.kind === 'print') {
      this.printed += sizeOf(event.value);
      if (this.printed >= MAX_PRINTED_BYTES)
        fail('EventsTooLarge', 'the transaction printed 50 MiB');
    } else if ('amount' in event && event.kind !== 'lock' && event.sender) {
      this.moved += event.amount;
      this.checkTotals();
    }
  }

  /** The node sums what each principal sends in 128 bits, for each open savepoint. */
  private checkTotals(): void {
    if (this.moved <= MAX_UINT) return;
    const events = this.events.slice(this.innermost?.events);
    for (const { stxSent, stxStaked, tokens } of outflowsOf(events, this.host.epoch).values()) {
      if ([stxSent, stxStaked, ...tokens.values()].every((total) => total <= MAX_UINT)) continue;
      fail('ArithmeticOverflow', 'the total sent by one principal needs more than 128 bits');
    }
  }

  begin(): Savepoint {
    this.innermost = {
      writes: this.overwritten.length,
      events: this.events.length,
      printed: this.printed,
      calls: this.tracer?.callCount ?? 0,
      readOnly: this.readOnly,
      state: this.state,
      outer: this.innermost,
    };
    return this.innermost;
  }

  commit(savepoint: Savepoint): void {
    this.innermost = savepoint.outer;
    this.checkTotals();
    if (!this.hasStaked || this.host.epoch.sumsStakes) return;
    for (const event of this.events.slice(savepoint.events))
      if (event.kind === 'stake') this.expectNoStake(event.sender, savepoint.events);
  }

  /** Refuses a second stake by one principal in the innermost savepoint, where they do not add up. */
  expectNoStake(staker: Principal, before = this.events.length): void {
    const earlier = this.events.slice(this.innermost?.events ?? 0, before);
    if (earlier.some((event) => event.kind === 'stake' && event.sender.id === staker.id))
      fail('PoxStxAssetMapOverwrite', `${staker.id} stakes twice in one transaction`);
  }

  rollBack(savepoint: Savepoint): void {
    if (!this.readOnly) this.tracer?.undoSince(savepoint.calls);
    for (const [key, before] of this.overwritten.splice(savepoint.writes).reverse()) {
      if (before === undefined) this.writes.delete(key);
      else this.writes.set(key, before);
    }
    this.events.length = savepoint.events;
    this.printed = savepoint.printed;
    this.readOnly = savepoint.readOnly;
    this.state = savepoint.state;
    this.innermost = savepoint.outer;
  }

  /** Runs `action` with another `tx-sender` and `contract-caller`. */
  as<T>(sender: Principal, caller: Principal, action: () => T): T {
    const { sender: outerSender, caller: outerCaller } = this;
    this.sender = sender;
    this.caller = caller;
    try {
      return action();
    } finally {
      this.sender = outerSender;
      this.caller = outerCaller;
    }
  }
}
