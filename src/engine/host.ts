import type { Network } from '../api/constants.js';
import type { Meter } from '../vm/costs/meter.js';
import type { Epoch } from '../vm/epochs.js';
import { UnknowableError } from '../vm/errors.js';
import type { Execution } from '../vm/runtime/execution.js';
import type { BlockHeader, FinishedCall, Host, PoxPayout, StateView } from '../vm/runtime/host.js';
import { CHAIN_IDS } from './base.js';
import type { Chain } from './chain.js';
import { actOnPoxCall } from './pox/calls.js';

/** What the VM sees of a chain during one step. */
export class ChainHost implements Host {
  readonly epoch: Epoch;
  readonly chainId: number;
  readonly burnHeight: number;
  readonly forcedUnlocks: readonly number[];
  readonly state: StateView;

  constructor(
    private readonly chain: Chain,
    readonly network: Network,
    private readonly meter: Meter,
  ) {
    this.epoch = chain.epoch;
    this.chainId = chain.base.chainId ?? CHAIN_IDS[network];
    this.burnHeight = chain.blocks.tip.burnHeight;
    this.forcedUnlocks = chain.base.forcedUnlocks;
    this.state = chain.view();
  }

  stateAt(blockId: string): StateView | undefined {
    const height = this.chain.blocks.heightOf(blockId, () => this.meter.checkpoint());
    return height === undefined ? undefined : this.chain.view(height);
  }

  header(height: number): BlockHeader {
    return this.chain.blocks.at(height);
  }

  miner(height: number): never {
    const { isFork, block } = this.chain.base;
    throw new UnknowableError(
      isFork && height <= block.height
        ? `a node does not serve the miner, miner spends or reward of block ${height}`
        : `block ${height} is simulated, so it has no miner, miner spend or reward`,
    );
  }

  tenureStart(tenureHeight: number): number | undefined {
    return this.chain.blocks.tenureStart(tenureHeight);
  }

  burnHash(burnHeight: number): string | undefined {
    return this.chain.blocks.burnHash(burnHeight);
  }

  poxPayout(burnHeight: number): PoxPayout | undefined {
    const { blocks, base } = this.chain;
    const payout = blocks.payoutAt(burnHeight);
    if (payout || burnHeight > this.burnHeight || burnHeight < base.pox.firstBurnHeight)
      return payout;
    const remedy =
      base.isFork && burnHeight <= base.block.burnHeight
        ? 'a node does not serve it'
        : 'give pox_addrs in the AdvanceBlocks step that adds it';
    throw new UnknowableError(
      `the PoX payout of Bitcoin block ${burnHeight} is not known: ${remedy}`,
    );
  }

  afterCall(run: Execution, call: FinishedCall): void {
    actOnPoxCall(run, call);
  }
}
