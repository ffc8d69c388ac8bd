import type { Cost } from './costs/meter.js';

export const EPOCH_NAMES = ['3.0', '3.1', '3.2', '3.3', '3.4', '4.0'] as const;
export type EpochName = (typeof EPOCH_NAMES)[number];

export type ClarityVersion = 1 | 2 | 3 | 4 | 5 | 6;

/** Every rule that differs between epochs. Nothing else in the code compares epoch names. */
export interface Epoch {
  readonly name: EpochName;
  readonly newestClarity: ClarityVersion;
  readonly maxCallDepth: number;
  readonly blockLimit: Cost;
  /** A call pays for the size of each argument, not of its declared type. */
  readonly chargesActualArguments: boolean;
  /** At most 256 parameters to a function, and 256 methods to a trait. */
  readonly limitsParameters: boolean;
  /** A tenure can be extended in one cost dimension alone (SIP-034). */
  readonly extendsOneDimension: boolean;
  readonly hasAtBlock: boolean;
  /** Reading a variable pays for its size only where the value is kept. */
  readonly borrowsVariables: boolean;
  /** `contract-call?` accepts a constant as its target. */
  readonly callsThroughConstants: boolean;
  /** Source that nests too deeply, or whose types grow too large, gets a receipt. */
  readonly minesOversizedSource: boolean;
  /** `from-consensus-buff?` gives `none` for an address version above 31. */
  readonly toleratesBadAddressBytes: boolean;
  /** Sending plus burning more than `with-stx` allows is a violation, not an invalid transaction. */
  readonly sumsStxAllowance: boolean;
  /** The Originator mode and the maybe-sent condition (SIP-040). */
  readonly hasOriginatorMode: boolean;
  readonly hasStakingConditions: boolean;
  /** The PoX contract that locks STX. Earlier ones only answer questions. */
  readonly poxVersion: 4 | 5;
  /** What a principal stakes in one transaction adds up. Before, staking twice was invalid. */
  readonly sumsStakes: boolean;
  /** A block stores its time, for `stacks-block-time`. */
  readonly storesBlockTime: boolean;
  /** The cheaper run-time prices of costs-5. */
  readonly repriced: boolean;
  /** Arguments lose tuple fields and spare capacity that their parameter does not declare. */
  readonly sanitizesArguments: boolean;
  readonly mapStopsAtShortest: boolean;
  readonly concatTakesMany: boolean;
  readonly checksMergedSize: boolean;
  /** Analysis pays to look up a trait that the contract has already named. */
  readonly chargesLocalTraits: boolean;
}

const EPOCH_3_0: Epoch = {
  name: '3.0',
  newestClarity: 3,
  maxCallDepth: 64,
  blockLimit: {
    runtime: 5_000_000_000,
    readCount: 15_000,
    readLength: 100_000_000,
    writeCount: 15_000,
    writeLength: 15_000_000,
  },
  chargesActualArguments: false,
  limitsParameters: false,
  extendsOneDimension: false,
  hasAtBlock: true,
  borrowsVariables: false,
  callsThroughConstants: false,
  minesOversizedSource: false,
  toleratesBadAddressBytes: false,
  sumsStxAllowance: false,
  hasOriginatorMode: false,
  hasStakingConditions: false,
  poxVersion: 4,
  sumsStakes: false,
  storesBlockTime: false,
  repriced: false,
  sanitizesArguments: false,
  mapStopsAtShortest: false,
  concatTakesMany: false,
  checksMergedSize: false,
  chargesLocalTraits: false,
};

const EPOCH_3_3: Epoch = {
  ...EPOCH_3_0,
  name: '3.3',
  newestClarity: 4,
  chargesActualArguments: true,
  limitsParameters: true,
  extendsOneDimension: true,
  storesBlockTime: true,
};

const EPOCH_3_4: Epoch = {
  ...EPOCH_3_3,
  name: '3.4',
  newestClarity: 5,
  maxCallDepth: 128,
  hasAtBlock: false,
  borrowsVariables: true,
  callsThroughConstants: true,
  minesOversizedSource: true,
  toleratesBadAddressBytes: true,
  sumsStxAllowance: true,
  hasOriginatorMode: true,
};

const EPOCH_4_0: Epoch = {
  ...EPOCH_3_4,
  name: '4.0',
  newestClarity: 6,
  blockLimit: { ...EPOCH_3_4.blockLimit, readCount: 30_000, readLength: 200_000_000 },
  hasStakingConditions: true,
  poxVersion: 5,
  sumsStakes: true,
  repriced: true,
  sanitizesArguments: true,
  mapStopsAtShortest: true,
  concatTakesMany: true,
  checksMergedSize: true,
  chargesLocalTraits: true,
};

export const EPOCHS: Readonly<Record<EpochName, Epoch>> = {
  '3.0': EPOCH_3_0,
  '3.1': { ...EPOCH_3_0, name: '3.1' },
  '3.2': { ...EPOCH_3_0, name: '3.2' },
  '3.3': EPOCH_3_3,
  '3.4': EPOCH_3_4,
  '4.0': EPOCH_4_0,
};

export const NEWEST_EPOCH: Epoch = EPOCH_4_0;

/** The node's spelling, such as `Epoch34`. */
export function epochId(epoch: Epoch): string {
  return `Epoch${epoch.name.replace('.', '')}`;
}
