import type { AdvancedBlockSummary } from '../api/replies.js';
import type { BlockHeader, PoxPayout } from '../vm/runtime/host.js';
import type { Base } from './base.js';
import { Log } from './log.js';
import { hashHex } from './platform.js';
import type { State } from './state.js';

/** 1 January 2026. Fixed, so that no clock reaches a result. */
const GENESIS_TIME = 1_767_225_600;

export interface Block extends BlockHeader {
  readonly height: number;
  readonly burnHeight: number;
  readonly tenureHeight: number;
  /** Known only for a simulated block. */
  readonly startsTenure: boolean;
  readonly consensusHash: string;
  readonly sortitionId: string;
}

/** What one `AdvanceBlocks` step asks for. Overrides are by Bitcoin block, from 0. */
export interface Advance {
  readonly tenures: number;
  readonly blocksPerTenure: number;
  readonly interval: number;
  readonly burnHashes: ReadonlyMap<number, string>;
  readonly vrfSeeds: ReadonlyMap<number, string>;
  readonly payouts: ReadonlyMap<number, PoxPayout>;
}

/** A step's blocks are worked out when they are asked for, so that they take no memory. */
interface Stretch extends Advance {
  readonly parent: Block;
  /** Its first block holds the steps before it, and the others are empty. */
  readonly state: State;
}

function madeUp(purpose: string, height: number): string {
  return hashHex('sha256', `stacksim ${purpose} ${height}`);
}

/** What the blocks of one tenure share. */
type Tenure = Pick<
  Block,
  | 'burnHeight'
  | 'tenureHeight'
  | 'burnTime'
  | 'burnHash'
  | 'vrfSeed'
  | 'consensusHash'
  | 'sortitionId'
>;

class SimulatedTenure implements Tenure {
  constructor(
    readonly burnHeight: number,
    readonly tenureHeight: number,
    readonly burnTime: number,
    private readonly givenHash?: string,
    private readonly givenSeed?: string,
  ) {}

  get burnHash(): string {
    return this.givenHash ?? madeUp('burn hash', this.burnHeight);
  }
  get vrfSeed(): string {
    return this.givenSeed ?? madeUp('vrf seed', this.burnHeight);
  }
  get consensusHash(): string {
    return madeUp('consensus hash', this.burnHeight).slice(0, 40);
  }
  get sortitionId(): string {
    return madeUp('sortition', this.burnHeight);
  }
}

/** Hashes are worked out, or fetched, only when they are read. */
class SimulatedBlock implements Block {
  readonly burnHeight: number;
  readonly tenureHeight: number;
  readonly burnTime: number;
  private readonly tenure: Tenure;

  constructor(
    readonly height: number,
    readonly time: number,
    readonly startsTenure: boolean,
    tenure: Tenure,
  ) {
    this.tenure = tenure instanceof SimulatedBlock ? tenure.tenure : tenure;
    this.burnHeight = tenure.burnHeight;
    this.tenureHeight = tenure.tenureHeight;
    this.burnTime = tenure.burnTime;
  }

  get id(): string {
    return madeUp('block id', this.height);
  }
  get hash(): string {
    return madeUp('block hash', this.height);
  }
  get burnHash(): string {
    return this.tenure.burnHash;
  }
  get vrfSeed(): string {
    return this.tenure.vrfSeed;
  }
  get consensusHash(): string {
    return this.tenure.consensusHash;
  }
  get sortitionId(): string {
    return this.tenure.sortitionId;
  }
}

export function genesisBlock(): Block {
  return new SimulatedBlock(0, GENESIS_TIME, true, new SimulatedTenure(0, 0, GENESIS_TIME));
}

function blockIn(stretch: Stretch, height: number): Block {
  const { parent, blocksPerTenure, interval } = stretch;
  const offset = height - parent.height - 1;
  if (stretch.tenures === 0)
    return new SimulatedBlock(height, parent.time + offset + 1, false, parent);
  const index = Math.floor(offset / blocksPerTenure);
  const position = offset % blocksPerTenure;
  // Blocks of a tenure are a second apart, and time never stands still.
  const time =
    parent.time + Math.max(interval, 1) + index * Math.max(interval, blocksPerTenure) + position;
  const tenure = new SimulatedTenure(
    parent.burnHeight + index + 1,
    parent.tenureHeight + index + 1,
    parent.burnTime + (index + 1) * interval,
    stretch.burnHashes.get(index),
    stretch.vrfSeeds.get(index),
  );
  return new SimulatedBlock(height, time, position === 0, tenure);
}

export function summaryOf(block: Block): AdvancedBlockSummary {
  return {
    stacks_height: block.height,
    burn_height: block.burnHeight,
    coinbase_height: block.tenureHeight,
    index_block_hash: block.id,
    burn_header_hash: block.burnHash,
    vrf_seed: block.vrfSeed,
    block_time: block.time,
    burn_block_time: block.burnTime,
    tenure_change: block.startsTenure,
  };
}

type Counter = 'height' | 'burnHeight' | 'tenureHeight';

/** The base's blocks, and those that steps have added. It never changes. */
export class Blocks {
  constructor(
    private readonly base: Base,
    readonly tip: Block = base.block,
    private readonly stretches: Log<Stretch> = Log.empty(),
  ) {}

  /** `state` is that of the open block, which becomes the first new one. */
  after(advance: Advance, state: State): Blocks {
    const stretch = { ...advance, parent: this.tip, state };
    const count = Math.max(advance.tenures, 1) * advance.blocksPerTenure;
    const tip = blockIn(stretch, this.tip.height + count);
    return new Blocks(this.base, tip, this.stretches.with(stretch));
  }

  branch(): Blocks {
    return new Blocks(this.base, this.tip, this.stretches.branch());
  }

  /** The stretch in which a counter reached `value`. Undefined if the base had reached it. */
  private stretchWith(counter: Counter, value: number): Stretch | undefined {
    let [low, high] = [0, this.stretches.length];
    let found: Stretch | undefined;
    while (low < high) {
      const middle = (low + high) >> 1;
      const stretch = this.stretches.at(middle);
      if (stretch && stretch.parent[counter] < value) [low, found] = [middle + 1, stretch];
      else high = middle;
    }
    return found;
  }

  /** The first simulated block with this burn height or tenure height. */
  private firstWith(counter: Exclude<Counter, 'height'>, value: number): Block | undefined {
    const stretch = this.stretchWith(counter, value);
    if (!stretch) return undefined;
    const { parent, blocksPerTenure } = stretch;
    return blockIn(stretch, parent.height + 1 + (value - parent[counter] - 1) * blocksPerTenure);
  }

  /** `height` must not be above the tip's. */
  at(height: number): Block {
    const stretch = this.stretchWith('height', height);
    return stretch ? blockIn(stretch, height) : this.base.blockAt(height);
  }

  /** What steps had stored by the end of a simulated block. */
  stateAt(height: number): State | undefined {
    return this.stretchWith('height', height)?.state;
  }

  tenureStart(tenureHeight: number): number | undefined {
    if (tenureHeight > this.tip.tenureHeight) return undefined;
    return (
      this.firstWith('tenureHeight', tenureHeight)?.height ?? this.base.tenureStart(tenureHeight)
    );
  }

  burnHash(burnHeight: number): string | undefined {
    if (burnHeight > this.tip.burnHeight) return undefined;
    return this.firstWith('burnHeight', burnHeight)?.burnHash ?? this.base.burnHash(burnHeight);
  }

  payoutAt(burnHeight: number): PoxPayout | undefined {
    const stretch = this.stretchWith('burnHeight', burnHeight);
    return stretch?.payouts.get(burnHeight - stretch.parent.burnHeight - 1);
  }

  /** Searches from the tip, where the wanted block usually is. */
  heightOf(id: string, onStep: () => void): number | undefined {
    for (let height = this.tip.height; height > this.base.block.height; height--) {
      if (madeUp('block id', height) === id) return height;
      onStep();
    }
    return this.base.heightOf(id);
  }
}
