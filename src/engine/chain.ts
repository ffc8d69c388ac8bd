import type { Network } from '../api/constants.js';
import type { Contract } from '../vm/contract.js';
import { type Budget, type Cost, Meter, NO_COST } from '../vm/costs/meter.js';
import type { Epoch } from '../vm/epochs.js';
import type { Accounts } from '../vm/runtime/accounts.js';
import { Execution } from '../vm/runtime/execution.js';
import type { StateView } from '../vm/runtime/host.js';
import { BLOCK_TIME_KEY, TENURE_HEIGHT_KEY } from '../vm/runtime/keys.js';
import { isOnNetwork, type Principal } from '../vm/values/principal.js';
import type { Base } from './base.js';
import { Blocks } from './blocks.js';
import { ChainHost } from './host.js';
import { State } from './state.js';
import type { Recorder } from './trace/recorder.js';

/** One session's world: its blocks, its state, and the open block in which steps run. */
export class Chain {
  epoch: Epoch;
  /** What transactions have used of the tenure's budget. */
  tenureCost: Cost = NO_COST;
  transactionsInBlock = 0;
  /** Steps may be run again for a trace, which shows what each write replaced. */
  isTraceable = false;
  /** Set while a step is run again for its trace. */
  recorder: Recorder | undefined;

  constructor(
    readonly base: Base,
    readonly stepTimeoutMs: number,
    public blocks = new Blocks(base),
    public state = new State(),
    /** The accounts and contracts that the options put into the base block. */
    private readonly openingState = state,
  ) {
    this.epoch = base.epoch;
  }

  /** The chain as it is now, kept apart from what happens to it later. */
  copy(blocks = this.blocks, state = this.state): Chain {
    const copy = new Chain(this.base, this.stepTimeoutMs, blocks, state, this.openingState);
    copy.tenureCost = this.tenureCost;
    copy.transactionsInBlock = this.transactionsInBlock;
    copy.isTraceable = this.isTraceable;
    return copy;
  }

  /** A copy to go on from. What it adds is freed with it. */
  branch(): Chain {
    return this.copy(this.blocks.branch(), this.state.branch());
  }

  /** Runs work that changes nothing before it commits. On a fork it may be run several times. */
  async settle<T>(work: () => T): Promise<T> {
    return (await this.base.settle([work]))[0];
  }

  get openHeight(): number {
    return this.blocks.tip.height + 1;
  }

  private stateAt(height: number): State | undefined {
    if (height > this.blocks.tip.height) return this.state;
    return height === this.base.block.height ? this.openingState : this.blocks.stateAt(height);
  }

  /** The state at the end of a block. By default, that of the open block so far. */
  view(height = this.openHeight): StateView {
    const { blocks, base, epoch } = this;
    const block = height > blocks.tip.height ? blocks.tip : blocks.at(height);
    const state = this.stateAt(height);
    const baseHeight = Math.min(height, base.block.height);
    return {
      height,
      read: (key) => {
        if (key === TENURE_HEIGHT_KEY) return block.tenureHeight.toString(16).padStart(8, '0');
        if (
          key === BLOCK_TIME_KEY &&
          epoch.storesBlockTime &&
          (height > baseHeight || !base.isFork)
        )
          return String(block.time);
        return state?.values.get(key) ?? base.read(key, baseHeight);
      },
      contract: (principal, entry) =>
        state?.contracts.get(principal.id) ?? base.contract(principal, baseHeight, entry),
    };
  }

  accounts(): Accounts {
    const host = { burnHeight: this.blocks.tip.burnHeight, forcedUnlocks: this.base.forcedUnlocks };
    return { read: this.view().read, host };
  }

  networkOf(sender: Principal): Network {
    return this.base.network ?? (isOnNetwork(sender, 'testnet') ? 'testnet' : 'mainnet');
  }

  /** Starts work that changes nothing until it is committed. By default it has a whole block's budget. */
  begin(sender: Principal, sponsor?: Principal, budget: Partial<Budget> = {}): Execution {
    const { blockLimit: limit, repriced } = this.epoch;
    const meter = new Meter({ limit, repriced, timeoutMs: this.stepTimeoutMs, ...budget });
    const host = new ChainHost(this, this.networkOf(sender), meter);
    return new Execution(host, meter, sender, sponsor, this.recorder);
  }

  commit(run: Execution, deployed?: Contract): void {
    if (this.isTraceable && this.base.isFork)
      for (const key of run.writes.keys()) run.host.state.read(key);
    this.base.expectSettled();
    this.recorder?.committed(run, deployed);
    this.state = this.state.with(run.writes, deployed);
  }
}
