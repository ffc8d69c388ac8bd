/** The hosted stxer service for mainnet. */
export const STXER_API_MAINNET = 'https://api.stxer.xyz';
/** The hosted stxer service for testnet. */
export const STXER_API_TESTNET = 'https://testnet-api.stxer.xyz';
export const DEFAULT_STXER_API = STXER_API_MAINNET;

export type Network = 'mainnet' | 'testnet';

export const HOSTED_SERVICES: Readonly<Record<Network, string>> = {
  mainnet: STXER_API_MAINNET,
  testnet: STXER_API_TESTNET,
};

export const HIRO_APIS: Readonly<Record<Network, string>> = {
  mainnet: 'https://api.hiro.so',
  testnet: 'https://api.testnet.hiro.so',
};

/** Where each network's boot contracts live, such as `pox-4` and `bns`. */
export const BOOT_ADDRESSES: Readonly<Record<Network, string>> = {
  mainnet: 'SP000000000000000000002Q6VF78',
  testnet: 'ST000000000000000000002AMW42H',
};

/** The calls to pox-5 that the PoX post-condition and `with-pox` are about, even when they fail. */
export const POX_ACTIONS: readonly string[] = [
  'unstake',
  'unstake-sbtc',
  'update-bond-registration',
  'announce-l1-early-exit',
];

/** Marks an error that is the engine's own limit, and says nothing of what a node would do. */
export const UNKNOWABLE = 'cannot be simulated:';

/** The most that a transaction may take. Source text in any step has the same limit. */
export const MAX_TRANSACTION_BYTES = 2 * 1024 * 1024;
