import type { Network } from '../api/constants.js';
import type { Contract } from '../vm/contract.js';
import { type Budget, type Cost, Meter, NO_COST } from '../vm/costs/meter.js';
import type { Epoch } from '../vm/epochs.js';
import { changeLiquidSupply, credit } from '../vm/runtime/accounts.js';
import { Execution } from '../vm/runtime/execution.js';
import type { StateView } from '../vm/runtime/host.js';
import { BLOCK_TIME_KEY, TENURE_HEIGHT_KEY } from '../vm/runtime/keys.js';
import { isOnNetwork, type Principal } from '../vm/values/principal.js';
import { Blocks, genesisBlock } from './blocks.js';
import { ChainHost } from './host.js';
import type { Settings } from './options.js';
import { State } from './state.js';

/** One session's world: its blocks, its state, and the open block in which steps run. */
export class Chain {
  readonly epoch: Epoch;
  readonly blocks = new Blocks(genesisBlock());
  readonly state = new State();
  /** What transactions have used of the tenure's budget. */
  tenureCost: Cost = NO_COST;
  transactionsInBlock = 0;

  constructor(readonly settings: Settings) {
    this.epoch = settings.epoch;
    const genesis = {
      read: (key: string): string | undefined => this.state.read(key, 0),
      write: (key: string, value: string): void => this.state.write(key, value, 0),
    };
    for (const [account, balance] of settings.accounts) {
      credit(genesis, account, balance);
      changeLiquidSupply(genesis, balance);
    }
  }

  get openHeight(): number {
    return this.blocks.tip.height + 1;
  }

  /** The state at the end of a block. By default, that of the open block so far. */
  view(height = this.openHeight): StateView {
    const { blocks, state } = this;
    const block = height > blocks.tip.height ? blocks.tip : blocks.at(height);
    return {
      height,
      read: (key) => {
        if (key === TENURE_HEIGHT_KEY) return String(block.tenureHeight);
        return key === BLOCK_TIME_KEY ? String(block.time) : state.read(key, height);
      },
      contract: ({ id }) => state.contract(id, height),
    };
  }

  networkOf(sender: Principal): Network {
    return this.settings.network ?? (isOnNetwork(sender, 'testnet') ? 'testnet' : 'mainnet');
  }

  /** Starts work that changes nothing until it is committed. By default it has a whole block's budget. */
  begin(sender: Principal, sponsor?: Principal, budget: Partial<Budget> = {}): Execution {
    const { blockLimit: limit, repriced } = this.epoch;
    const meter = new Meter({ limit, repriced, timeoutMs: this.settings.stepTimeoutMs, ...budget });
    return new Execution(
      new ChainHost(this, this.networkOf(sender), meter),
      meter,
      sender,
      sponsor,
    );
  }

  commit({ writes }: Execution, deployed?: Contract): void {
    for (const [key, value] of writes) this.state.write(key, value, this.openHeight);
    if (deployed) this.state.install(deployed, this.openHeight);
  }
}
