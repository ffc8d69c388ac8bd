import type { InstalledContract } from '../../engine/options.js';
import type { Account } from './accounts.js';

const SBTC_TOKEN = 'SM3VDXK3WZZSA84XXFKAFAF15NNZX32CTSG82JFQ4.sbtc-token';

/**
 * Gives the accounts their sBTC, if the token is among the contracts. It is installed once with
 * mints added, and then as it is, which keeps the balances and restores its true hash and costs.
 */
export function withSbtcBalances(
  contracts: readonly InstalledContract[],
  accounts: readonly Account[],
): InstalledContract[] {
  const mints = accounts
    .filter(({ sats }) => sats > 0n)
    .map(({ sats, address }) => `\n(unwrap-panic (ft-mint? sbtc-token u${sats} '${address}))`);
  const token = contracts.find(({ id }) => id === SBTC_TOKEN);
  return contracts.flatMap((contract) =>
    contract === token
      ? [{ ...contract, source: contract.source + mints.join('') }, contract]
      : contract,
  );
}
