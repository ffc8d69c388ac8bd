import { EVALUATION } from '../costs/language.js';
import { fail, noSuchContract } from '../errors.js';
import type { Principal } from '../values/principal.js';
import { narrow } from '../values/sanitize.js';
import type { Value } from '../values/value.js';
import type { Execution } from './execution.js';

export function noSuchPublicFunction(contract: Principal, name: string): never {
  return fail('NoSuchPublicFunction', `${contract.id} has no public or read-only function ${name}`);
}

/** Enters a contract from outside: from a transaction, at depth 0, or from `contract-call?`. */
export function callContract(
  run: Execution,
  target: Principal,
  name: string,
  args: readonly Value[],
  depth = 0,
  mayBePrivate = false,
): Value {
  const { meter } = run;
  const { held } = meter;
  const contract = run.state.contract(target, name) ?? noSuchContract(target.id);
  const size = contract.source.length + contract.dataSize;
  meter.charge(EVALUATION.loadContract, size);
  meter.hold(size);

  const routine = run.programOf(contract).routine(name);
  if (routine.definition.access === 'private' && !mayBePrivate) noSuchPublicFunction(target, name);
  const narrowed = args.map((arg) => narrow(arg, 'TypeValueError'));
  routine.expectIdle(run);
  const result = routine.invoke(run, narrowed, depth + 1);
  run.host.afterCall(run, { contract, name, args, result });
  meter.held = held;
  return result;
}
