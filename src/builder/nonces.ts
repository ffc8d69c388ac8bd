import type { Backend } from '../api/backend.js';
import type { UnnumberedTransaction } from '../api/controls.js';
import type { HttpOptions } from '../api/http-options.js';
import type { SimulationStepInput } from '../api/requests.js';
import { printable } from '../api/text.js';
import { readTransaction, signersOf } from './read-transaction.js';

export type Draft = SimulationStepInput | UnnumberedTransaction;

export function signersOfDrafts(drafts: readonly Draft[]): string[] {
  return [...new Set(drafts.flatMap((draft) => ('signers' in draft ? draft.signers : [])))];
}

export async function sessionNonces(
  backend: Backend,
  id: string,
  addresses: readonly string[],
  options: HttpOptions,
): Promise<bigint[]> {
  if (addresses.length === 0) return [];
  const { nonces = [] } = await backend.readSession(id, { nonces: [...addresses] }, options);
  return nonces.map((result, index) => {
    if ('Ok' in result) return BigInt(result.Ok);
    throw new Error(`could not read the nonce of ${addresses[index]}: ${printable(result.Err)}`);
  });
}

/** The nonces that a ready transaction uses. None, if it is so malformed that it will be rejected. */
function noncesUsedBy(hex: string): [address: string, nonce: bigint][] {
  try {
    return signersOf(readTransaction(hex, 'transaction')).map(({ address, nonce }) => [
      address,
      nonce,
    ]);
  } catch {
    return [];
  }
}

/** Numbers every transaction ahead of time, assuming that each will be mined. */
export function numberAll(
  drafts: readonly Draft[],
  signers: readonly string[],
  first: readonly bigint[],
): SimulationStepInput[] {
  const next = new Map(signers.map((address, index) => [address, first[index]]));
  const use = (address: string, nonce: bigint): void => {
    if (next.get(address) === nonce) next.set(address, nonce + 1n);
  };
  return drafts.map((draft) => {
    if (!('signers' in draft)) {
      if ('Transaction' in draft) for (const used of noncesUsedBy(draft.Transaction)) use(...used);
      return draft;
    }
    const nonces = draft.signers.map((address) => next.get(address) ?? 0n);
    for (const [index, address] of draft.signers.entries()) use(address, nonces[index]);
    return { Transaction: draft.withNonces(nonces) };
  });
}
