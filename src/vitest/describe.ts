import type { ClarityValue } from '@stacks/transactions';
import { printable, quote } from '../api/text.js';
import type { DecodedStep } from '../builder/decode.js';
import { checkValue } from '../clarity/check-value.js';

export function isValue(input: unknown): input is ClarityValue {
  try {
    checkValue(input as ClarityValue, 'value');
    return true;
  } catch {
    return false;
  }
}

export function isStep(input: unknown): input is DecodedStep {
  return (
    typeof input === 'object' &&
    input !== null &&
    'status' in input &&
    'kind' in input &&
    'events' in input
  );
}

/** A matcher throws on the wrong kind of thing, so that `.not` cannot pass on it. */
export function misuse(matcher: string, expected: string, received: unknown): never {
  const got = received instanceof Promise ? 'a promise: await it' : quote(received);
  throw new TypeError(`${matcher} expects ${expected}, and got ${got}`);
}

export function stepFrom(matcher: string, received: unknown): DecodedStep {
  return isStep(received) ? received : misuse(matcher, 'a decoded step', received);
}

function placeOf({ trace }: DecodedStep): string[] {
  if (!trace?.origin) return [];
  const {
    contract = 'the code',
    function: name,
    constant,
    line,
    column,
    sourceLine,
  } = trace.origin;
  const where = `${contract}${name ? `, in ${name}` : ''}, line ${line}, column ${column}`;
  const indent = sourceLine.length - sourceLine.trimStart().length;
  const pointer =
    column > indent && column <= sourceLine.length ? [`  ${' '.repeat(column - indent - 1)}^`] : [];
  return [
    `${constant ? `${constant} at` : 'at'} ${where}`,
    `  ${sourceLine.trim().replaceAll('\t', ' ')}`,
    ...pointer,
  ];
}

/** How a step ended, and where it went wrong. */
export function describeStep(step: DecodedStep): string {
  const { label, status, text, error } = step;
  const ending = `${label === undefined ? 'The step' : quote(label)} ended in ${status}${text ? ` with ${text}` : ''}`;
  const lines = [ending, ...(error ? [error] : []), ...(status === 'success' ? [] : placeOf(step))];
  return lines.map(printable).join('\n');
}
