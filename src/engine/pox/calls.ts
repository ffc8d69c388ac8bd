import { BOOT_ADDRESSES } from '../../api/constants.js';
import { fail, UnknowableError } from '../../vm/errors.js';
import type { Execution } from '../../vm/runtime/execution.js';
import type { FinishedCall } from '../../vm/runtime/host.js';
import type { Principal } from '../../vm/values/principal.js';
import { actOnPox4Call } from './pox-4.js';
import { actOnPox5Call } from './pox-5.js';

const VERSIONS: ReadonlyMap<string | undefined, number> = new Map([
  ['pox', 1],
  ['pox-2', 2],
  ['pox-3', 3],
  ['pox-4', 4],
  ['pox-5', 5],
]);

/** Which PoX contract this is, if it has the name of one at either network's boot address. */
export function poxVersionOf({ address, name }: Principal): number | undefined {
  const isBoot = address === BOOT_ADDRESSES.mainnet || address === BOOT_ADDRESSES.testnet;
  return isBoot ? VERSIONS.get(name) : undefined;
}

/** The node locks STX itself, after a call to its PoX contract returns. */
export function actOnPoxCall(run: Execution, call: FinishedCall): void {
  const { principal, functions } = call.contract;
  const version = poxVersionOf(principal);
  if (version === undefined) return;
  const { epoch, network } = run.host;
  const isRead = functions.get(call.name)?.access === 'read_only';
  if (principal.address !== BOOT_ADDRESSES[network] || version > epoch.poxVersion) {
    if (isRead) return;
    throw new UnknowableError(
      `${network} has no ${principal.id} in epoch ${epoch.name}, so a call to it would lock nothing`,
    );
  }
  if (version === epoch.poxVersion) (version === 4 ? actOnPox4Call : actOnPox5Call)(run, call);
  // A retired contract still answers questions, but for one that the node overlooked.
  else if (!isRead || (version < 4 && call.name === 'check-caller-allowed'))
    fail('DefunctPoxContract', `pox-${epoch.poxVersion} has replaced ${principal.name}`);
}
