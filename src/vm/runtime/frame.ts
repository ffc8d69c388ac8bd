import type { Meter } from '../costs/meter.js';
import { sizeOf, type Value } from '../values/value.js';
import type { Execution } from './execution.js';

/** One call of a function. */
export interface Frame {
  readonly run: Execution;
  readonly meter: Meter;
  /** Parameters first, then the names bound by `let` and `match`. */
  readonly slots: Value[];
  /** The call depth at which the function's body starts. */
  readonly depth: number;
}

/** A compiled expression. */
export type Code = (frame: Frame) => Value;

/** Thrown to leave a function. Not an `Error`, since those are slow to make. */
export class EarlyReturn {
  constructor(readonly value: Value) {}
}

export function returnEarly(value: Value): never {
  throw new EarlyReturn(value);
}

/** Evaluates an argument, which takes memory until the caller puts `meter.held` back. */
export function hold(frame: Frame, code: Code): Value {
  const value = code(frame);
  frame.meter.hold(sizeOf(value));
  return value;
}

export function holdAll(frame: Frame, codes: readonly Code[]): Value[] {
  const values = new Array<Value>(codes.length);
  for (let index = 0; index < codes.length; index++) values[index] = hold(frame, codes[index]);
  return values;
}

/** Evaluates each expression, and gives the last value. */
export function inSequence(codes: readonly Code[]): Code {
  if (codes.length === 1) return codes[0];
  return (frame) => {
    let last: Value = false;
    for (const code of codes) last = code(frame);
    return last;
  };
}
