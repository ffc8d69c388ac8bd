import * as v from 'valibot';
import { BOOT_ADDRESSES, type Network } from '../api/constants.js';
import { faultIn } from '../api/schema.js';
import type { InstalledContract } from '../engine/options.js';

/** Each contract's Clarity version, in an order that they can be installed in. */
const VERSIONS = {
  pox: 1,
  bns: 1,
  'pox-2': 2,
  'pox-3': 2,
  'pox-4': 2,
  signers: 2,
  'signers-voting': 2,
  'pox-5': 6,
} as const;
type BootContractName = keyof typeof VERSIONS;

const NAMES = Object.keys(VERSIONS) as BootContractName[];
const USUAL: readonly BootContractName[] = ['bns', 'pox-4', 'signers', 'signers-voting'];
/** The released pox-5 has this function, and the drafts of it do not. */
const RELEASED_POX_5 = '(define-public (pause-rewards';

export interface BootContractOptions {
  /** Without it, each contract is installed at the boot address of both networks. */
  network?: Network;
  /** By default `bns`, `pox-4`, `signers` and `signers-voting`, and `pox-5` if Clarinet has the released one. */
  names?: readonly BootContractName[];
  /** Accept a draft of pox-5, whose answers differ from mainnet's. */
  allowDraft?: boolean;
}

const OPTIONS = v.strictObject({
  network: v.optional(v.picklist(['mainnet', 'testnet'])),
  names: v.optional(v.array(v.picklist(NAMES))),
  allowDraft: v.optional(v.boolean()),
});

type SourceOf = (id: string) => string | undefined;
let clarinet: Promise<SourceOf> | undefined;

async function startClarinet(): Promise<SourceOf> {
  const { getSDK } = await import('@stacks/clarinet-sdk').catch((cause: unknown) => {
    throw new Error(
      'bootContracts(): their source comes from Clarinet. Run: npm install --save-dev @stacks/clarinet-sdk',
      { cause },
    );
  });
  const simnet = await getSDK();
  await simnet.initEmptySession(null);
  return (id) => simnet.getContractSource(id);
}

/** pox-5 holds sBTC, so it needs that token, which needs its registry. */
function tokensIn(source: string): string[] {
  const address = /'(S\w+)\.sbtc-token/.exec(source)?.[1];
  return address ? [`${address}.sbtc-registry`, `${address}.sbtc-token`] : [];
}

/**
 * The contracts that a node starts with, for the `contracts` option of an empty chain. Their source
 * is under the GPL, so it is read from your own `@stacks/clarinet-sdk`.
 *
 * @example
 * const backend = embedded({ epoch: '3.4', contracts: await bootContracts() });
 */
export async function bootContracts(
  options: BootContractOptions = {},
): Promise<InstalledContract[]> {
  const fault = faultIn(OPTIONS, options);
  if (fault) throw new TypeError(`bootContracts(): ${fault}`);
  clarinet ??= startClarinet();
  const sourceOf = await clarinet;
  const contracts = new Map<string, InstalledContract>();
  const add = (id: string, clarityVersion: number): void => {
    const source = sourceOf(id);
    if (source === undefined)
      throw new Error(`bootContracts(): your Clarinet does not give ${id}. Version 3.21 does`);
    if (id.endsWith('.pox-5')) for (const token of tokensIn(source)) add(token, 3);
    contracts.set(id, { id, source, clarityVersion });
  };

  const isReleased = sourceOf(`${BOOT_ADDRESSES.mainnet}.pox-5`)?.includes(RELEASED_POX_5);
  const hasPox5 = isReleased || options.allowDraft;
  const names = new Set(options.names ?? [...USUAL, ...(hasPox5 ? ['pox-5'] : [])]);
  if (names.has('pox-5') && !hasPox5) {
    throw new Error(
      "bootContracts(): your Clarinet lacks the released pox-5. Upgrade it, fork a node, or pass allowDraft for answers that differ from mainnet's",
    );
  }
  if (names.has('signers-voting')) names.add('signers').add('pox-4');
  for (const address of options.network
    ? [BOOT_ADDRESSES[options.network]]
    : Object.values(BOOT_ADDRESSES))
    for (const name of NAMES) if (names.has(name)) add(`${address}.${name}`, VERSIONS[name]);
  return [...contracts.values()];
}
