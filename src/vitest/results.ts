import { Cl, ClarityType, type ClarityValue } from '@stacks/transactions';
import type { MatcherState } from 'vitest';
import { printable } from '../api/text.js';
import type { StepStatus } from '../builder/decode.js';
import { valueText } from '../clarity/text.js';
import { describeStep, isStep, isValue, misuse, stepFrom } from './describe.js';

export interface Verdict {
  pass: boolean;
  message(): string;
  actual?: unknown;
  expected?: unknown;
}

type Matcher<Expected> = (this: MatcherState, received: unknown, expected?: Expected) => Verdict;

const INDENT = 2;

export const expecting = ({ isNot }: MatcherState, what: string): string =>
  `Expected ${isNot ? 'anything but ' : ''}${what}`;

/** `expected` is a Clarity value, a whole number, a boolean, a string, or holds matchers such as `expect.anything()`. */
export function matches(state: MatcherState, value: ClarityValue, expected: unknown): boolean {
  if (isValue(expected)) return Cl.serialize(value) === Cl.serialize(expected);
  if (typeof expected === 'boolean') return value.type === String(expected);
  if (typeof expected === 'string')
    return (
      /^(ascii|utf8|address|contract)$/.test(value.type) &&
      'value' in value &&
      value.value === expected
    );
  if (typeof expected !== 'bigint' && !Number.isSafeInteger(expected))
    return state.equals(value, expected);
  const isNumber = value.type === ClarityType.UInt || value.type === ClarityType.Int;
  return isNumber && String(value.value) === String(expected);
}

export const show = (state: MatcherState, expected: unknown): string =>
  isValue(expected) ? valueText(expected) : state.utils.stringify(expected);

/** One field to a line, so that a diff picks out the one that differs. */
const spread = (value: ClarityValue): string =>
  Cl.stringify(value, INDENT).split('\n').map(printable).join('\n');

function responseMatcher(
  matcher: string,
  type: ClarityType.ResponseOk | ClarityType.ResponseErr,
): Matcher<unknown> {
  return function (this: MatcherState, received: unknown, expected?: unknown): Verdict {
    const step = isStep(received) ? received : undefined;
    const value = step
      ? step.value
      : isValue(received)
        ? received
        : misuse(matcher, 'a decoded step or a Clarity value', received);
    // After a failed post-condition, the value is only what the call would have returned.
    const stood = !step || step.status === 'success' || step.status === 'abort_by_response';
    const typed = (received as { result?: { value?: unknown; error?: unknown } }).result;
    const plain = type === ClarityType.ResponseOk ? typed?.value : typed?.error;
    const pass =
      stood &&
      value?.type === type &&
      (expected === undefined ||
        matches(this, value.value, expected) ||
        (plain !== undefined && this.equals(plain, expected)));
    const wanted = `(${type} ${expected === undefined ? '…' : show(this, expected)})`;
    return {
      pass,
      message: () =>
        `${expecting(this, wanted)}\n${step ? describeStep(step) : `Got ${value && valueText(value)}`}`,
      ...(stood &&
        value &&
        isValue(expected) && {
          actual: spread(value),
          expected: spread((type === ClarityType.ResponseOk ? Cl.ok : Cl.error)(expected)),
        }),
    };
  };
}

function statusMatcher(matcher: string, status: StepStatus): Matcher<string | RegExp> {
  return function (this: MatcherState, received: unknown, reason?: string | RegExp): Verdict {
    const step = stepFrom(matcher, received);
    const { error = '' } = step;
    const fits =
      reason === undefined ||
      (typeof reason === 'string' ? error.includes(reason) : error.search(reason) >= 0);
    const wanted =
      reason === undefined
        ? status
        : `${status} with an error like ${this.utils.stringify(reason)}`;
    return {
      pass: step.status === status && fits,
      message: () => `${expecting(this, wanted)}\n${describeStep(step)}`,
    };
  };
}

export const RESULT_MATCHERS = {
  toBeOk: responseMatcher('toBeOk', ClarityType.ResponseOk),
  toBeErr: responseMatcher('toBeErr', ClarityType.ResponseErr),
  toBeAbortedByPostCondition: statusMatcher(
    'toBeAbortedByPostCondition',
    'abort_by_post_condition',
  ),
  toBeRuntimeError: statusMatcher('toBeRuntimeError', 'runtime_error'),
  toBeRejected: statusMatcher('toBeRejected', 'rejected'),
};
