import { ClarityType, type ClarityValue } from '@stacks/transactions';
import type { MatcherState } from 'vitest';
import type { SimulationEvent } from '../api/events.js';
import { printable } from '../api/text.js';
import type { Costs, DecodedStep } from '../builder/decode.js';
import { netChanges } from '../builder/net-changes.js';
import { readTransaction, signersOf } from '../builder/read-transaction.js';
import { valueFromHex } from '../clarity/hex.js';
import { checkInteger, checkPrincipal } from '../clarity/names.js';
import { valueText } from '../clarity/text.js';
import { movementsOf, STX } from '../wallet/movements.js';
import { describeStep, isValue, misuse, stepFrom } from './describe.js';
import { expecting, matches, show, type Verdict } from './results.js';

const MAX_AMOUNT = 2n ** 128n - 1n;

/** Steps that run code without a receipt would seem to have done nothing. */
function withReceipt(matcher: string, received: unknown): DecodedStep {
  const step = stepFrom(matcher, received);
  if (step.kind === 'Transaction' || step.costs || step.status === 'runtime_error') return step;
  throw new TypeError(
    `${matcher} expects a transaction or a call: a step of the kind ${step.kind} has no receipt`,
  );
}

const eventsOf = (step: DecodedStep): SimulationEvent[] =>
  step.events.filter((event) => event.committed);

/** An event's own fields, with a serialised value decoded as `value`. */
function fieldsOf(event: SimulationEvent): Record<string, unknown> {
  const { raw_value: hex, value: _, ...fields } = Reflect.get(event, event.type);
  return hex ? { ...fields, value: valueFromHex(hex, event.type) } : fields;
}

function fieldMatches(state: MatcherState, actual: unknown, expected: unknown): boolean {
  if (isValue(actual)) return matches(state, actual, expected);
  const isNumber = typeof expected === 'bigint' || typeof expected === 'number';
  return state.equals(actual, isNumber ? String(expected) : expected);
}

function listing(
  state: MatcherState,
  wanted: string,
  found: readonly string[],
  step: DecodedStep,
): string {
  const lines =
    found.length > 0
      ? ['It had:', ...found.map((line) => `  ${printable(line)}`)]
      : ['It had none'];
  return [expecting(state, wanted), describeStep(step), ...lines].join('\n');
}

function toEmit(
  this: MatcherState,
  received: unknown,
  type: SimulationEvent['type'],
  fields: Record<string, unknown> = {},
): Verdict {
  if (!/^(contract|stx_lock|(stx|ft|nft)_(transfer|mint|burn))_event$/.test(type))
    misuse('toEmit', 'the type of an event, such as ft_transfer_event', type);
  const step = withReceipt('toEmit', received);
  const events = eventsOf(step);
  const describe = (name: string, each: Record<string, unknown>): string =>
    [name, ...Object.entries(each).map(([key, value]) => `${key}=${show(this, value)}`)].join(' ');
  return {
    pass: events.some(
      (event) =>
        event.type === type &&
        Object.entries(fields).every(([key, value]) =>
          fieldMatches(this, fieldsOf(event)[key], value),
        ),
    ),
    message: () =>
      listing(
        this,
        describe(type, fields),
        events.map((event) => describe(event.type, fieldsOf(event))),
        step,
      ),
  };
}

/** A plain object stands for any tuple that has those fields. */
function printMatches(state: MatcherState, value: ClarityValue, expected: unknown): boolean {
  const isPartial = !isValue(expected) && (expected as object | null)?.constructor === Object;
  if (!isPartial || matches(state, value, expected)) return matches(state, value, expected);
  return (
    value.type === ClarityType.Tuple &&
    Object.entries(expected as object).every(
      ([name, field]) =>
        Object.hasOwn(value.value, name) && printMatches(state, value.value[name], field),
    )
  );
}

function toPrint(this: MatcherState, received: unknown, expected: unknown): Verdict {
  const step = withReceipt('toPrint', received);
  const printed = eventsOf(step).flatMap((event) =>
    event.type === 'contract_event' ? valueFromHex(event.contract_event.raw_value, 'print') : [],
  );
  return {
    pass: printed.some((value) => printMatches(this, value, expected)),
    message: () =>
      listing(this, `a print of ${show(this, expected)}`, printed.map(valueText), step),
  };
}

function toChangeBalance(
  this: MatcherState,
  received: unknown,
  principal: string,
  by: bigint | number,
  asset: string = STX,
): Verdict {
  const step = withReceipt('toChangeBalance', received);
  const expected = checkInteger(by, 'amount', -MAX_AMOUNT, MAX_AMOUNT);
  checkPrincipal(principal, 'principal');
  if (asset !== STX && !/^\w+\.[\w-]+::./.test(asset))
    misuse('toChangeBalance', "'STX' or contract::token", asset);
  const payers =
    step.transaction && step.status !== 'rejected'
      ? signersOf(readTransaction(step.transaction, 'transaction')).slice(-1)
      : [];
  const fee = payers.map(({ address, fee: amount }) => ({ asset: STX, sender: address, amount }));
  const changes = netChanges([...fee, ...movementsOf(eventsOf(step)).transfers]);
  const actual =
    changes.find((each) => each.principal === principal && each.asset === asset)?.amount ?? 0n;
  const lines = changes.map((each) => `${each.principal} ${each.amount} ${each.asset}`);
  return {
    pass: actual === expected,
    message: () =>
      listing(this, `a change of ${expected} ${printable(asset)} for ${principal}`, lines, step),
    actual,
    expected,
  };
}

function toCostAtMost(this: MatcherState, received: unknown, ceiling: Partial<Costs>): Verdict {
  const step = stepFrom('toCostAtMost', received);
  const { costs } = step;
  if (!costs)
    throw new TypeError(`toCostAtMost expects a step that has costs\n${describeStep(step)}`);
  const limits = Object.entries(ceiling ?? {}) as [keyof Costs, number][];
  if (limits.length === 0 || limits.some(([name, most]) => !(name in costs && most >= 0)))
    misuse(
      'toCostAtMost',
      `limits on ${Object.keys(costs).join(', ')}`,
      limits.map(([name]) => name).join(),
    );
  const lines = limits.map(
    ([name, most]) => `${name}: ${costs[name]}, ${costs[name] > most ? 'over' : 'within'} ${most}`,
  );
  return {
    pass: limits.every(([name, most]) => costs[name] <= most),
    message: () => [expecting(this, 'costs within the ceiling'), ...lines].join('\n'),
  };
}

export const EFFECT_MATCHERS = { toEmit, toPrint, toChangeBalance, toCostAtMost };
