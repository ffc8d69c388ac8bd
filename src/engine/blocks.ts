import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { AdvancedBlockSummary } from '../api/replies.js';
import type { BlockHeader, PoxPayout } from '../vm/runtime/host.js';

/** 1 January 2026. Fixed, so that no clock reaches a result. */
const GENESIS_TIME = 1_767_225_600;

export interface Block extends BlockHeader {
  readonly height: number;
  readonly burnHeight: number;
  readonly tenureHeight: number;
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
}

function madeUp(purpose: string, height: number): string {
  return bytesToHex(sha256(utf8ToBytes(`stacksim ${purpose} ${height}`)));
}

type Facts = Omit<Block, 'id' | 'hash' | 'consensusHash' | 'sortitionId'>;

function blockOf(facts: Facts): Block {
  return {
    ...facts,
    id: madeUp('block id', facts.height),
    get hash(): string {
      return madeUp('block hash', facts.height);
    },
    get consensusHash(): string {
      return madeUp('consensus hash', facts.burnHeight).slice(0, 40);
    },
    get sortitionId(): string {
      return madeUp('sortition', facts.burnHeight);
    },
  };
}

export function genesisBlock(): Block {
  return blockOf({
    height: 0,
    burnHeight: 0,
    tenureHeight: 0,
    startsTenure: true,
    time: GENESIS_TIME,
    burnTime: GENESIS_TIME,
    burnHash: madeUp('burn hash', 0),
    vrfSeed: madeUp('vrf seed', 0),
  });
}

function blockIn(stretch: Stretch, height: number): Block {
  const { parent, blocksPerTenure, interval } = stretch;
  const offset = height - parent.height - 1;
  if (stretch.tenures === 0)
    return blockOf({ ...parent, height, startsTenure: false, time: parent.time + offset + 1 });
  const tenure = Math.floor(offset / blocksPerTenure);
  const position = offset % blocksPerTenure;
  const burnHeight = parent.burnHeight + tenure + 1;
  return blockOf({
    height,
    burnHeight,
    tenureHeight: parent.tenureHeight + tenure + 1,
    startsTenure: position === 0,
    // Blocks of a tenure are a second apart, and time never stands still.
    time:
      parent.time + Math.max(interval, 1) + tenure * Math.max(interval, blocksPerTenure) + position,
    burnTime: parent.burnTime + (tenure + 1) * interval,
    burnHash: stretch.burnHashes.get(tenure) ?? madeUp('burn hash', burnHeight),
    vrfSeed: stretch.vrfSeeds.get(tenure) ?? madeUp('vrf seed', burnHeight),
  });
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

/** The base block, and the blocks that steps have added to it. */
export class Blocks {
  tip: Block;
  private readonly stretches: Stretch[] = [];

  constructor(readonly base: Block) {
    this.tip = base;
  }

  /** The tip that `advance` would give. */
  tipAfter(advance: Advance): Block {
    const count = Math.max(advance.tenures, 1) * advance.blocksPerTenure;
    return blockIn({ ...advance, parent: this.tip }, this.tip.height + count);
  }

  advance(advance: Advance): void {
    const parent = this.tip;
    this.tip = this.tipAfter(advance);
    this.stretches.push({ ...advance, parent });
  }

  /** The stretch in which a counter reached `value`. Undefined if the base had reached it. */
  private stretchWith(counter: Counter, value: number): Stretch | undefined {
    let [low, high] = [0, this.stretches.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.stretches[middle].parent[counter] < value) low = middle + 1;
      else high = middle;
    }
    return this.stretches[low - 1];
  }

  /** `height` must not be above the tip's. */
  at(height: number): Block {
    const stretch = this.stretchWith('height', height);
    return stretch ? blockIn(stretch, height) : this.base;
  }

  /** The first block with this burn height or tenure height. */
  firstWith(counter: Exclude<Counter, 'height'>, value: number): Block | undefined {
    if (value > this.tip[counter]) return undefined;
    const stretch = this.stretchWith(counter, value);
    if (!stretch) return this.base;
    const { parent, blocksPerTenure } = stretch;
    return blockIn(stretch, parent.height + 1 + (value - parent[counter] - 1) * blocksPerTenure);
  }

  payoutAt(burnHeight: number): PoxPayout | undefined {
    const stretch = this.stretchWith('burnHeight', burnHeight);
    return stretch?.payouts.get(burnHeight - stretch.parent.burnHeight - 1);
  }

  /** Searches from the tip, where the wanted block usually is. */
  heightOf(id: string, onStep: () => void): number | undefined {
    for (let height = this.tip.height; height > this.base.height; height--) {
      if (madeUp('block id', height) === id) return height;
      onStep();
    }
    return id === this.base.id ? this.base.height : undefined;
  }
}
