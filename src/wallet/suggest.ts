import type { AssetString, FungibleComparator, PostCondition } from '@stacks/transactions';
import type { Outflow } from './types.js';

export const WHOLE_IN_BPS = 10_000n;
const LARGEST_AMOUNT = 2n ** 64n - 1n;

function limitOn(
  moved: bigint,
  isOrigin: boolean,
  slippageBps: bigint,
): [FungibleComparator, bigint] {
  const margin = (moved * slippageBps) / WHOLE_IN_BPS;
  if (slippageBps > 0n && !isOrigin && moved - margin <= LARGEST_AMOUNT)
    return ['gte', moved - margin];
  // A token's amount has 128 bits and a condition's only 64, so nothing tighter can be said.
  if (moved > LARGEST_AMOUNT) return ['gt', LARGEST_AMOUNT];
  if (slippageBps === 0n) return ['eq', moved];
  return ['lte', moved + margin > LARGEST_AMOUNT ? LARGEST_AMOUNT : moved + margin];
}

/** One condition for each outflow. Slippage lets the origin send more, and anyone else less. */
export function suggestConditions(
  outflows: Iterable<Outflow>,
  origin: string,
  slippageBps = 0n,
): PostCondition[] {
  return [...outflows].map(({ kind, principal: address, id, moved, ...rest }): PostCondition => {
    const asset = rest.asset as AssetString;
    if (id) return { type: 'nft-postcondition', address, condition: 'sent', asset, assetId: id };
    if (kind === 'pox') return { type: 'pox-postcondition', address, condition: 'will-perform' };
    const slippage = kind === 'staking' ? 0n : slippageBps;
    const [condition, amount] = limitOn(moved, address === origin, slippage);
    const limit = { address, condition, amount: String(amount) };
    if (kind === 'ft') return { type: 'ft-postcondition', ...limit, asset };
    return { type: kind === 'stx' ? 'stx-postcondition' : 'staking-postcondition', ...limit };
  });
}
