import type { Network } from '../api/constants.js';
import type { Contract } from '../vm/contract.js';
import type { Meter } from '../vm/costs/meter.js';
import type { Epoch } from '../vm/epochs.js';
import { UnknowableError } from '../vm/errors.js';
import type { BlockHeader, Host, PoxPayout, StateView } from '../vm/runtime/host.js';
import type { Chain } from './chain.js';

export const CHAIN_IDS: Readonly<Record<Network, number>> = { mainnet: 1, testnet: 0x80000000 };

const BOOT_HASH = '00'.repeat(20);

/** What the VM sees of a chain during one step. */
export class ChainHost implements Host {
  readonly epoch: Epoch;
  readonly chainId: number;
  readonly burnHeight: number;
  readonly state: StateView;

  constructor(
    private readonly chain: Chain,
    readonly network: Network,
    private readonly meter: Meter,
  ) {
    this.epoch = chain.epoch;
    this.chainId = CHAIN_IDS[network];
    this.burnHeight = chain.blocks.tip.burnHeight;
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
    throw new UnknowableError(
      `block ${height} is simulated, so it has no miner, miner spend or reward`,
    );
  }

  tenureStart(tenureHeight: number): number | undefined {
    return this.chain.blocks.firstWith('tenureHeight', tenureHeight)?.height;
  }

  burnHash(burnHeight: number): string | undefined {
    return this.chain.blocks.firstWith('burnHeight', burnHeight)?.burnHash;
  }

  poxPayout(burnHeight: number): PoxPayout | undefined {
    const payout = this.chain.blocks.payoutAt(burnHeight);
    if (payout || burnHeight > this.burnHeight) return payout;
    throw new UnknowableError(
      `the PoX payout of Bitcoin block ${burnHeight} is not known: give pox_addrs in the AdvanceBlocks step that adds it`,
    );
  }

  afterCall({ principal, functions }: Contract, functionName: string): void {
    if (principal.hash !== BOOT_HASH || !/^pox(-\d+)?$/.test(principal.name ?? '')) return;
    if (
      functions.get(functionName)?.access !== 'public' ||
      functionName === 'set-burnchain-parameters'
    )
      return;
    throw new UnknowableError(
      `the node acts on calls to ${principal.id} by locking STX, which is not modelled`,
    );
  }
}
