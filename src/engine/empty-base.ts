import type { Base } from './base.js';
import { genesisBlock } from './blocks.js';
import type { Settings } from './options.js';

const nothing = (): undefined => undefined;

/** A chain of one block that holds nothing. */
export function emptyBase({ epoch, network, pox }: Settings): Base {
  const block = genesisBlock();
  return {
    block,
    epoch,
    nextEpoch: undefined,
    network,
    chainId: undefined,
    pox,
    forcedUnlocks: [0, 0, 0, epoch.poxVersion > 4 ? 0 : Number.POSITIVE_INFINITY],
    isFork: false,
    estimatedBytes: 0,
    read: nothing,
    contract: nothing,
    blockAt: () => block,
    tenureStart: () => block.height,
    burnHash: () => block.burnHash,
    heightOf: (id) => (id === block.id ? block.height : undefined),
    settle: async (works) => works.map((work) => work()),
    expectSettled: nothing,
    foresee: nothing,
  };
}
