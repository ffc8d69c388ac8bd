/** A transfer. A mint has no sender, and a burn no recipient. */
export interface Movement {
  /** STX, or `contract::token`. */
  readonly asset: string;
  /** The id of a non-fungible token, whose `amount` is 1. */
  readonly tokenId?: string;
  readonly amount: bigint;
  readonly sender?: string;
  readonly recipient?: string;
}

export interface NetChange {
  principal: string;
  asset: string;
  tokenId?: string;
  amount: bigint;
}

/** What each principal gained or lost, in order of first appearance, unless it comes to nothing. */
export function netChanges(movements: readonly Movement[]): NetChange[] {
  const changes = new Map<string, NetChange>();
  for (const { sender, recipient, asset, tokenId, amount } of movements) {
    const add = (principal: string, gain: bigint): void => {
      const key = `${principal} ${asset} ${tokenId}`;
      const change = changes.get(key) ?? {
        principal,
        asset,
        ...(tokenId && { tokenId }),
        amount: 0n,
      };
      change.amount += gain;
      changes.set(key, change);
    };
    if (sender) add(sender, -amount);
    if (recipient) add(recipient, amount);
  }
  return [...changes.values()].filter(({ amount }) => amount !== 0n);
}
