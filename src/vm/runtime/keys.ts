import { hexToBytes } from '@noble/hashes/utils.js';
import QuickLRU from 'quick-lru';
import type { Principal } from '../values/principal.js';

// The keys under which a node stores state.

export const LIQUID_SUPPLY_KEY = '_stx-data::ustx_liquid_supply';
export const TENURE_HEIGHT_KEY = '_stx-data::tenure_height';
export const BLOCK_TIME_KEY = '_stx-data::clarity_storage::block_time';

export const nonceKey = (account: Principal): string => `vm-account::${account.id}::18`;
export const balanceKey = (account: Principal): string => `vm-account::${account.id}::19`;

export const entryKey = (contract: Principal, map: string, keyHex: string): string =>
  `vm::${contract.id}::0::${map}::${keyHex}`;
export const variableKey = (contract: Principal, name: string): string =>
  `vm::${contract.id}::1::${name}`;
export const tokenBalanceKey = (contract: Principal, token: string, owner: Principal): string =>
  `vm::${contract.id}::2::${token}::${ownerJson(owner)}`;
export const supplyKey = (contract: Principal, token: string): string =>
  `vm::${contract.id}::3::${token}`;
export const nftOwnerKey = (contract: Principal, token: string, idHex: string): string =>
  `vm::${contract.id}::4::${token}::${idHex}`;

const hashesAsJson = new QuickLRU<string, string>({ maxSize: 1000 });

function ownerJson({ version, hash, name }: Principal): string {
  let bytes = hashesAsJson.get(hash);
  if (bytes === undefined) {
    bytes = hexToBytes(hash).join(',');
    hashesAsJson.set(hash, bytes);
  }
  const address = `[${version},[${bytes}]]`;
  return name ? `{"Contract":{"issuer":${address},"name":"${name}"}}` : `{"Standard":${address}}`;
}
