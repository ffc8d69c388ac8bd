import { hexFault, quote, withoutHexPrefix } from '../api/text.js';
import type { Contract } from '../vm/contract.js';
import type { ClarityVersion, Epoch } from '../vm/epochs.js';
import { noSuchContract, reportAs } from '../vm/errors.js';
import { decode } from '../vm/values/decode.js';
import { type Principal, parsePrincipal } from '../vm/values/principal.js';
import type { Value } from '../vm/values/value.js';
import type { Chain } from './chain.js';
import { reject } from './faults.js';
import { bytesOfHex } from './platform.js';

// The fields of steps and reads. Each refusal names its field.

export function principalFrom(text: string, field: string): Principal {
  return (
    parsePrincipal(text) ??
    reject(`${field}: ${quote(text)} is not a principal, or its checksum is wrong`)
  );
}

export function sponsorFrom(text: string): Principal | undefined {
  return text === '' ? undefined : principalFrom(text, 'sponsor');
}

export function contractIdFrom(text: string): Principal {
  const principal = principalFrom(text, 'contract');
  return principal.name ? principal : reject(`contract: expected ADDRESS.name, got ${quote(text)}`);
}

export function deployedContract(chain: Chain, text: string): Contract {
  const principal = contractIdFrom(text);
  return chain.view().contract(principal) ?? noSuchContract(principal.id);
}

export function bytesFrom(text: string, field: string): Uint8Array {
  const hex = withoutHexPrefix(text);
  return bytesOfHex(hex) ?? reject(`${field}: ${hexFault(hex)}`);
}

export function valueFrom(text: string, field: string): Value {
  return reportAs(
    'Malformed',
    () => decode(bytesFrom(text, field)),
    `${field} is not a serialised Clarity value`,
  );
}

export function versionFrom(version: number | undefined, epoch: Epoch): ClarityVersion {
  const { newestClarity, name } = epoch;
  if (version === undefined) return newestClarity;
  if (version <= newestClarity) return version as ClarityVersion;
  return reject(
    `epoch ${name} has no Clarity ${version}: set clarity_version to ${newestClarity} or lower`,
  );
}

export function missing({ principal }: Contract, what: string, name: string): never {
  return reject(`${principal.id} has no ${what} ${quote(name)}`);
}

export function splitAsset(asset: string): [contractId: string, token: string] {
  const parts = asset.split('::');
  return parts.length === 2
    ? [parts[0], parts[1]]
    : reject(`expected contract::token, got ${quote(asset)}`);
}
