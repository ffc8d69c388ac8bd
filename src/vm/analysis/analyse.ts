import type { Catalog, Declarations } from '../contract.js';
import type { Meter } from '../costs/meter.js';
import type { ClarityVersion, Epoch } from '../epochs.js';
import type { Expression } from '../syntax/expression.js';
import { parse } from '../syntax/parse.js';
import type { Principal } from '../values/principal.js';
import { Checker } from './checker.js';
import { checkDefinitions } from './definitions.js';
import { ReadOnlyPass } from './read-only.js';
import { checkImplementedTraits } from './traits.js';

export interface ContractSource {
  readonly principal: Principal;
  readonly version: ClarityVersion;
  readonly source: string;
}

export interface AnalysedContract extends ContractSource {
  readonly expressions: readonly Expression[];
  readonly declarations: Declarations;
}

/** Parses a contract and runs every static check, charging `meter` as the node does. */
export function analyse(
  contract: ContractSource,
  epoch: Epoch,
  meter: Meter,
  deployed: Catalog,
): AnalysedContract {
  const { principal, version, source } = contract;
  // When code is being replaced, the old code must not vouch for the new.
  const catalog: Catalog = (other) => (other.id === principal.id ? undefined : deployed(other));
  const expressions = parse(source, principal, epoch, meter);
  new ReadOnlyPass(version, catalog).checkContract(expressions);
  const checker = new Checker(principal, version, epoch, meter, catalog);
  checkDefinitions(checker, expressions);
  checkImplementedTraits(checker.declared, catalog);
  return { ...contract, expressions, declarations: checker.declared };
}
