import type { Catalog, Declarations, DeclaredFunction } from '../contract.js';
import { noSuchContract } from '../errors.js';
import type { Principal } from '../values/principal.js';

export function declarationsOf(catalog: Catalog, contract: Principal): Declarations {
  return catalog(contract) ?? noSuchContract(contract.id);
}

/** A function that other contracts may call. */
export function exposedFunction(
  contract: Declarations,
  name: string,
): DeclaredFunction | undefined {
  const found = contract.functions.get(name);
  return found?.access === 'private' ? undefined : found;
}
