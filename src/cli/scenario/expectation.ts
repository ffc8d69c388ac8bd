import { ClarityType, serializeCV } from '@stacks/transactions';
import { quote } from '../../api/text.js';
import type { Costs, DecodedStep } from '../../builder/decode.js';
import { valueText } from '../../clarity/text.js';
import type { AccountNames } from './account-names.js';
import { scenarioValue } from './literal.js';
import type { ScenarioStep } from './schema.js';

/** Gives each way in which a step's outcome is not what was expected. */
export type Check = (outcome: DecodedStep) => string[];

function costFaults(limits: Partial<Costs>, costs: Costs | undefined): string[] {
  return Object.entries(limits).flatMap(([name, limit]) => {
    const cost = costs?.[name as keyof Costs];
    return cost !== undefined && cost <= limit
      ? []
      : `expected a ${name} of at most ${limit}, got ${cost ?? 'no costs'}`;
  });
}

/** The status is always checked, so that `(ok true)` does not pass when a post-condition undid it. */
export function checkFor({ type, expect = {} }: ScenarioStep, names: AccountNames): Check {
  const { error, maxCosts = {} } = expect;
  const result =
    expect.result === undefined ? undefined : scenarioValue(expect.result, 'expect.result', names);
  if (error !== undefined && (expect.status ?? 'success') === 'success')
    throw new TypeError('expect.error: also give the status that the step should fail with');
  const aborts = result?.type === ClarityType.ResponseErr && type !== 'read';
  const status = expect.status ?? (aborts ? 'abort_by_response' : 'success');
  return (outcome) => {
    const { value, text = 'no result' } = outcome.reads?.[0] ?? outcome;
    const faults = costFaults(maxCosts, outcome.costs);
    if (error !== undefined && !outcome.error?.includes(error))
      faults.unshift(`expected an error that contains ${quote(error)}`);
    if (result && (!value || serializeCV(value) !== serializeCV(result)))
      faults.unshift(`expected ${valueText(result)}, got ${text}`);
    if (outcome.status !== status) faults.unshift(`expected ${status}, got ${outcome.status}`);
    // A read that gives an err has succeeded as a read, but a scenario must not pass by accident.
    if (type === 'read' && !result && value?.type === ClarityType.ResponseErr)
      faults.push(`got ${text}; if that is right, give it as expect.result`);
    return faults;
  };
}
