import { BOOT_ADDRESSES, type Network } from '../../api/constants.js';
import type { InstalledContract } from '../../engine/options.js';
import { type BootContractOptions, bootContracts } from '../boot-contracts.js';
import { fileError } from '../text-file.js';
import { readContractFile } from '../user-files.js';
import type { ParsedContract } from './contract.js';
import type { Manifest } from './manifest.js';

export const isBootContract = (id: string): boolean =>
  Object.values(BOOT_ADDRESSES).includes(id.split('.')[0]);

/** Starting Clarinet takes seconds, so only a project that uses a boot contract gets any. */
export async function readBootContracts(
  manifest: Manifest,
  parsed: readonly ParsedContract[],
  network: Network,
  supplied: ReadonlySet<string>,
): Promise<InstalledContract[]> {
  const byId = new Map(parsed.map(({ contract, references }) => [contract.id, references]));
  const wanted = [
    ...manifest.requirements,
    ...parsed.flatMap(({ references }) => [...references.needs((id) => byId.get(id))]),
    ...[...manifest.bootOverrides.keys()].map((name) => `${BOOT_ADDRESSES[network]}.${name}`),
  ].filter((id) => isBootContract(id) && !supplied.has(id));
  const contracts = new Map<string, InstalledContract>();
  for (const id of new Set(wanted)) {
    const [address, name] = id.split('.');
    const found = await bootContracts({
      network: address === BOOT_ADDRESSES.mainnet ? 'mainnet' : 'testnet',
      names: [name] as BootContractOptions['names'],
    }).catch((cause: Error) => {
      throw fileError(manifest.path, `the project needs ${id}: ${cause.message}`, cause);
    });
    for (const contract of found) {
      const override =
        isBootContract(contract.id) && manifest.bootOverrides.get(contract.id.split('.')[1]);
      const source = override ? await readContractFile(override) : contract.source;
      if (!supplied.has(contract.id)) contracts.set(contract.id, { ...contract, source });
    }
  }
  return [...contracts.values()];
}
