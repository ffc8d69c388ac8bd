import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Backend } from '../../api/backend.js';
import type { Network } from '../../api/constants.js';
import { OPERATIONS, SimulationError } from '../../api/errors.js';
import { quote } from '../../api/text.js';
import { refuse } from '../../clarity/names.js';
import { embedded } from '../../engine/embedded.js';
import { openChain } from '../../engine/open-chain.js';
import { type EmbeddedOptions, settingsFrom } from '../../engine/options.js';
import { fileError, inFile } from '../text-file.js';
import { pathFrom } from '../user-files.js';
import { type Account, readAccounts } from './accounts.js';
import { readBootContracts } from './boot.js';
import { type ParsedContract, type ProjectContract, readContract } from './contract.js';
import { epochFor, type Manifest, readManifest } from './manifest.js';
import { inDependencyOrder } from './order.js';
import { readRequirements } from './requirements.js';
import { withSbtcBalances } from './sbtc.js';
import { warningsFor } from './warnings.js';

export interface ClarinetProject {
  readonly name: string;
  /** Addresses, by their names in `settings/Devnet.toml`. */
  readonly accounts: Readonly<Record<string, string>>;
  /** The project's own, and the requirements from Clarinet's cache, in the order of deployment. */
  readonly contracts: readonly ProjectContract[];
  /** Each of its sessions starts with the accounts funded and the contracts deployed. */
  readonly backend: Backend;
  /** What the project asks for that was not done. */
  readonly warnings: readonly string[];
}

/** A fork takes only the addresses of its own network, and only the node knows which that is. */
async function networkOf(options: EmbeddedOptions): Promise<Network> {
  const settings = settingsFrom({ ...options, accounts: undefined, contracts: undefined });
  if (!settings.fork) return options.network ?? 'testnet';
  return (await openChain(OPERATIONS.create, settings, {})).base.network ?? 'testnet';
}

async function readOwnContracts(
  manifest: Manifest,
  accounts: readonly Account[],
): Promise<ParsedContract[]> {
  const contracts: ParsedContract[] = [];
  for (const { name, path, deployer, clarityVersion } of manifest.contracts) {
    const account = accounts.find((each) => each.name === deployer);
    if (!account)
      throw fileError(
        manifest.path,
        `contracts.${name}: settings/Devnet.toml has no account ${quote(deployer)} to deploy it`,
      );
    contracts.push(await readContract(`${account.address}.${name}`, path, clarityVersion));
  }
  return contracts;
}

function ordered(manifest: Manifest, parsed: readonly ParsedContract[]): ProjectContract[] {
  const byId = new Map(parsed.map(({ contract }) => [contract.id, contract]));
  try {
    const references = new Map(parsed.map((each) => [each.contract.id, each.references]));
    return inDependencyOrder(references).flatMap((id) => byId.get(id) ?? []);
  } catch (cause) {
    throw inFile(manifest.path, cause);
  }
}

/** Deploys now, so that a fault is reported by the load and under the name of its file. */
async function deploy(backend: Backend, contracts: readonly ProjectContract[]): Promise<void> {
  try {
    await backend.closeSession(await backend.createSession({}));
  } catch (error) {
    const body = error instanceof SimulationError ? error.body : '';
    const failed = contracts.find(({ id }) => body.startsWith(`contracts: ${id}: `));
    throw failed
      ? fileError(failed.path, body.replace(/^contracts: /, 'cannot deploy '), error)
      : error;
  }
}

/**
 * Loads a Clarinet project, and deploys it on the embedded engine. It uses no network unless
 * `options` asks for a fork, which then supplies the requirements.
 *
 * @param manifestPath A `Clarinet.toml`, or the folder that holds one.
 * @param options Those of `embedded()`. Its `accounts` and `contracts` add to the project's.
 * @example
 * const { backend, accounts } = await loadClarinetProject('Clarinet.toml');
 * const builder = SimulationBuilder.new({ backend }).withSender(accounts.wallet_1);
 */
export async function loadClarinetProject(
  manifestPath = 'Clarinet.toml',
  options: EmbeddedOptions = {},
): Promise<ClarinetProject> {
  if (typeof manifestPath !== 'string') refuse('manifestPath', 'a path', manifestPath);
  const { contracts: given } = settingsFrom(options);
  const isFolder = statSync(manifestPath, { throwIfNoEntry: false })?.isDirectory();
  const manifest = await readManifest(
    isFolder ? join(manifestPath, 'Clarinet.toml') : manifestPath,
  );
  const isFork = options.fork !== undefined;
  const network = await networkOf(options);
  const accounts = await readAccounts(pathFrom(manifest.path, 'settings/Devnet.toml'), network);
  const own = await readOwnContracts(manifest, accounts);
  const supplied = new Set(given.map(({ id }) => id));
  const requirements = isFork ? [] : await readRequirements(manifest, own, supplied);
  const parsed = [...requirements, ...own];
  const contracts = ordered(manifest, parsed);
  const boot = isFork ? [] : await readBootContracts(manifest, parsed, network, supplied);
  const installed = [...boot, ...given, ...contracts];
  const backend = embedded({
    ...options,
    epoch:
      options.epoch ??
      (isFork ? undefined : epochFor(manifest.contracts.map(({ epoch }) => epoch))),
    accounts: {
      ...Object.fromEntries(accounts.map(({ address, microStx }) => [address, microStx])),
      ...options.accounts,
    },
    contracts: isFork ? installed : withSbtcBalances(installed, accounts),
  });
  await deploy(backend, contracts);
  return {
    name: manifest.name,
    accounts: Object.fromEntries(accounts.map(({ name, address }) => [name, address])),
    contracts,
    backend,
    warnings: await warningsFor(manifest, isFork),
  };
}
