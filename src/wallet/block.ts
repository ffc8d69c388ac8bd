import type { SimulationTipResponse } from '../api/replies.js';
import { HASH_PATTERN } from '../api/schema.js';
import { quote, withoutHexPrefix } from '../api/text.js';
import type { Costs } from '../builder/decode.js';
import { distrust } from './errors.js';
import type { PreviewBlock, PreviewCosts } from './types.js';

const LIMIT_BEFORE_EPOCH_4: Costs = {
  runtime: 5_000_000_000,
  read_count: 15_000,
  read_length: 100_000_000,
  write_count: 15_000,
  write_length: 15_000_000,
};
const LIMIT: Costs = { ...LIMIT_BEFORE_EPOCH_4, read_count: 30_000, read_length: 200_000_000 };

export function blockOf(tip: SimulationTipResponse): PreviewBlock {
  // A node writes an epoch as `Epoch34` or as `3.4`.
  const [, major, minor] =
    /^(?:Epoch)?(\d)[._]?(\d+)$/.exec(tip.epoch) ??
    distrust(`the tip's epoch is ${quote(tip.epoch)}`);
  if (!HASH_PATTERN.test(tip.index_block_hash))
    distrust(`the tip's hash is ${quote(tip.index_block_hash)}`);
  return {
    height: Number(tip.stacks_height),
    burnHeight: Number(tip.burn_height),
    indexBlockHash: withoutHexPrefix(tip.index_block_hash),
    epoch: `${major}.${minor}`,
  };
}

/** Epoch 4.0 raised the block limit, and brought conditions on staking and on PoX actions. */
export function isFromEpoch4({ epoch }: Pick<PreviewBlock, 'epoch'>): boolean {
  return Number(epoch) >= 4;
}

export function costsOf(used: Costs, block: Pick<PreviewBlock, 'epoch'>): PreviewCosts {
  const share = { ...(isFromEpoch4(block) ? LIMIT : LIMIT_BEFORE_EPOCH_4) };
  for (const name of Object.keys(share) as (keyof Costs)[]) share[name] = used[name] / share[name];
  return { used, share };
}
