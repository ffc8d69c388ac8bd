import type { SimulationMetadata, SimulationTipResponse } from '../api/replies.js';
import { epochId } from '../vm/epochs.js';
import type { Chain } from './chain.js';

// A chain's blocks, as the protocol describes them.

export function metadataOf({ base: { block }, epoch, isTraceable }: Chain): SimulationMetadata {
  return {
    block_height: block.height,
    block_hash: block.hash,
    burn_block_height: block.burnHeight,
    burn_block_hash: block.burnHash,
    consensus_hash: block.consensusHash,
    epoch: epochId(epoch),
    index_block_hash: block.id,
    skip_tracing: !isTraceable,
    sortition_id: block.sortitionId,
  };
}

export function tipOf({ blocks: { tip }, base, epoch }: Chain): SimulationTipResponse {
  const synthetic = tip.height > base.block.height;
  return {
    synthetic,
    stacks_height: tip.height,
    burn_height: tip.burnHeight,
    coinbase_height: tip.tenureHeight,
    index_block_hash: tip.id,
    burn_header_hash: tip.burnHash,
    block_time: tip.time,
    burn_block_time: tip.burnTime,
    consensus_hash: tip.consensusHash,
    sortition_id: tip.sortitionId,
    epoch: epochId(epoch),
    ...(synthetic && { vrf_seed: tip.vrfSeed, tenure_change: tip.startsTenure }),
  };
}
