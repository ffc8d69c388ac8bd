import type { Catalog, Contract, FunctionDefinition } from '../contract.js';
import type { Meter } from '../costs/meter.js';
import type { Epoch } from '../epochs.js';
import { attempt, fail } from '../errors.js';
import { describeType } from '../types/describe.js';
import { settle, unify } from '../types/relations.js';
import type { Type } from '../types/type.js';
import { declarationsOf } from './catalog.js';
import { Checker } from './checker.js';

/** Checks a new body for one of a contract's functions. Its callers must still be able to use it. */
export function checkBody(
  { principal, version, declarations }: Contract,
  { name, parameters, body }: FunctionDefinition,
  epoch: Epoch,
  meter: Meter,
  catalog: Catalog,
): void {
  const checker = new Checker(principal, version, epoch, meter, catalog);
  const { functions, constants, variables, maps, fungibles, nonFungibles } = declarations;
  const others = new Map([...functions].filter(([each]) => each !== name));
  Object.assign(checker.declared, {
    functions: others,
    constants,
    variables,
    maps,
    fungibles,
    nonFungibles,
  });
  const found = checker.inNewScope(() => {
    for (const [parameter, type] of parameters) {
      if (type.kind === 'trait') {
        const { trait } = type;
        const methods = declarationsOf(catalog, trait.contract).traits.get(trait.name);
        if (methods) checker.traits.add(trait.name, trait, methods);
      }
      checker.bind(parameter, type, { isParameter: true });
    }
    return settle(checker.inferBody(body));
  });
  const returns: Type = functions.get(name)?.returns ?? found;
  if (!attempt(() => unify(returns, found)))
    fail(
      'ReturnTypesMustMatch',
      `${name} returns ${describeType(returns)}, and the mock ${describeType(found)}`,
    );
}
