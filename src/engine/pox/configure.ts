import { variableKey } from '../../vm/runtime/keys.js';
import { store } from '../../vm/runtime/storage.js';
import type { Chain } from '../chain.js';
import { deployedContract } from '../inputs.js';
import { poxVersionOf } from './calls.js';

/** A node tells each PoX contract the chain's calendar as it installs it. */
export function configurePox(chain: Chain, contractId: string): void {
  const { principal, variables } = deployedContract(chain, contractId);
  if (poxVersionOf(principal) === undefined) return;
  const { firstBurnHeight, cycleLength, prepareLength } = chain.base.pox;
  const run = chain.begin(principal);
  for (const [name, value] of Object.entries({
    'first-burnchain-block-height': BigInt(firstBurnHeight),
    'pox-reward-cycle-length': BigInt(cycleLength),
    'pox-prepare-cycle-length': BigInt(prepareLength),
    // The cycle after the one in which the contract is installed.
    'first-pox-4-reward-cycle': 1n,
    'first-pox-5-reward-cycle': 1n,
    'first-bond-period-cycle': 1n,
    configured: true,
  })) {
    if (variables.has(name)) store(run, variableKey(principal, name), value);
  }
  chain.commit(run);
}
