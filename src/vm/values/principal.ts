import { c32address, c32addressDecode } from 'c32check';
import QuickLRU from 'quick-lru';

/** An account or a contract. Two are the same if their `id` is. */
export interface Principal {
  /** The address, followed by `.name` for a contract. */
  readonly id: string;
  readonly address: string;
  readonly version: number;
  /** The hash160, as hex. */
  readonly hash: string;
  readonly name: string | undefined;
}

export const MAX_NAME_LENGTH = 128;
/** Source text and transactions allow this much; serialised values allow `MAX_NAME_LENGTH`. */
export const MAX_CONTRACT_NAME_LENGTH = 40;
export const MAX_ADDRESS_VERSION = 31;
const MAX_ADDRESS_LENGTH = 41;

export const ADDRESS_VERSIONS = {
  mainnet: { single: 22, multi: 20 },
  testnet: { single: 26, multi: 21 },
} as const;
export type NetworkName = keyof typeof ADDRESS_VERSIONS;

export function isOnNetwork({ version }: Principal, network: NetworkName): boolean {
  const { single, multi } = ADDRESS_VERSIONS[network];
  return version === single || version === multi;
}

export function isClarityName(text: string): boolean {
  return text.length <= MAX_NAME_LENGTH && /^(?:[a-zA-Z][\w!?+<>=/*-]*|[-+=/*]|[<>]=?)$/.test(text);
}

export function isContractName(text: string): boolean {
  return text.length <= MAX_NAME_LENGTH && /^(?:[a-zA-Z][\w-]*|__transient)$/.test(text);
}

// The checksum makes c32 slow, and a simulation meets the same few addresses again and again.
const accounts = new QuickLRU<string, Principal>({ maxSize: 10_000 });

export function accountPrincipal(version: number, hash: string): Principal {
  const key = `${version}:${hash}`;
  let account = accounts.get(key);
  if (!account) {
    const address = c32address(version, hash);
    account = { id: address, address, version, hash, name: undefined };
    accounts.set(key, account);
  }
  return account;
}

export function contractPrincipal({ address, version, hash }: Principal, name: string): Principal {
  return { id: `${address}.${name}`, address, version, hash, name };
}

/** The account that deployed a contract. */
export function issuerOf({ version, hash }: Principal): Principal {
  return accountPrincipal(version, hash);
}

/** Undefined unless the text is an address with a good checksum. */
export function parseAddress(text: string): Principal | undefined {
  if (text.length > MAX_ADDRESS_LENGTH) return undefined;
  const known = accounts.get(text);
  if (known?.address === text) return known;
  try {
    const [version, hash] = c32addressDecode(text);
    if (hash.length !== 40) return undefined;
    const account = accountPrincipal(version, hash);
    accounts.set(account.address, account);
    return account;
  } catch {
    return undefined;
  }
}

/** Parses `ADDRESS` or `ADDRESS.name`. */
export function parsePrincipal(text: string): Principal | undefined {
  const dot = text.indexOf('.');
  if (dot < 0) return parseAddress(text);
  const issuer = parseAddress(text.slice(0, dot));
  const name = text.slice(dot + 1);
  return issuer && isContractName(name) ? contractPrincipal(issuer, name) : undefined;
}

/** Text that sorts as the node sorts principals: by version, hash and then name. */
export function sortKey({ version, hash, name = '' }: Principal): string {
  return `${version.toString(16).padStart(2, '0')}${hash}${name}`;
}
