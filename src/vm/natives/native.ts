import type { Checker } from '../analysis/checker.js';
import type { ReadOnlyPass } from '../analysis/read-only.js';
import type { Price } from '../costs/price.js';
import type { ClarityVersion } from '../epochs.js';
import type { Compiler } from '../runtime/compiler.js';
import { type Code, type Frame, hold, holdAll } from '../runtime/frame.js';
import { type Expression, expectCount } from '../syntax/expression.js';
import type { Type } from '../types/type.js';
import type { Value } from '../values/value.js';
import type { Signature } from './signature.js';

export type Arguments = readonly Expression[];
export type Check = (checker: Checker, args: Arguments) => Type;
export type Compile = (compiler: Compiler, args: Arguments) => Code;

export interface BuiltIn {
  readonly name: string;
  /** The first and last versions of Clarity that have it. By default, all. */
  readonly since?: ClarityVersion;
  readonly until?: ClarityVersion;
}

/** A built-in function. Only one with a `signature` can be handed to `map`, `fold` or `filter`. */
export type Native = BuiltIn & {
  readonly writes?: true;
  /** For a native with arguments that are not plain expressions. */
  readonly isReadOnly?: (pass: ReadOnlyPass, args: Arguments) => boolean;
  readonly compile: Compile;
} & (
    | { readonly signature: Signature; readonly check?: undefined }
    | { readonly check: Check; readonly signature?: undefined }
  );

/** One argument's part in the input to a price. Without one, arguments are counted. */
type Measure = (value: Value, index: number) => number;

/** A native that evaluates and keeps all its arguments, then pays, then runs. */
export function variadic(
  price: Price,
  apply: (values: Value[], frame: Frame) => Value,
  measure?: Measure,
): Compile {
  return (compiler, args) => {
    const codes = compiler.values(args);
    return (frame) => {
      const { meter } = frame;
      const { held } = meter;
      const values = holdAll(frame, codes);
      meter.charge(
        price,
        measure
          ? values.reduce<number>((sum, value, index) => sum + measure(value, index), 0)
          : codes.length,
      );
      meter.held = held;
      return apply(values, frame);
    };
  };
}

/** `variadic`, for a fixed number of arguments. They are counted after they are paid for. */
export function counted(
  count: number,
  price: Price,
  apply: (values: Value[], frame: Frame) => Value,
  measure?: Measure,
): Compile {
  const checked = (values: Value[], frame: Frame): Value => {
    expectCount(values, count);
    return apply(values, frame);
  };
  return variadic(price, checked, measure);
}

export function unary(price: Price, apply: (value: Value) => Value, measure?: Measure): Compile {
  const general = counted(1, price, (values) => apply(values[0]), measure);
  return (compiler, args) => {
    if (args.length !== 1 || measure) return general(compiler, args);
    const code = compiler.value(args[0]);
    const cost = compiler.runtime(price, 1);
    return (frame) => {
      const { meter } = frame;
      const { held } = meter;
      const value = hold(frame, code);
      meter.runtime += cost;
      meter.held = held;
      return apply(value);
    };
  };
}

export function binary(
  price: Price,
  apply: (a: Value, b: Value, frame: Frame) => Value,
  measure?: Measure,
): Compile {
  const general = counted(2, price, (values, frame) => apply(values[0], values[1], frame), measure);
  return (compiler, args) => {
    if (args.length !== 2 || measure) return general(compiler, args);
    const [first, second] = compiler.values(args);
    const cost = compiler.runtime(price, 2);
    return (frame) => {
      const { meter } = frame;
      const { held } = meter;
      const a = hold(frame, first);
      const b = hold(frame, second);
      meter.runtime += cost;
      meter.held = held;
      return apply(a, b, frame);
    };
  };
}

/** A native that pays a flat price first, and then only looks at its arguments. */
export function prepaid(
  count: number,
  price: Price,
  apply: (values: Value[], frame: Frame) => Value,
): Compile {
  return (compiler, args) => {
    expectCount(args, count);
    const codes = args.map((arg) => compiler.borrowed(arg));
    return (frame) => {
      frame.meter.charge(price);
      return apply(
        codes.map((code) => code(frame)),
        frame,
      );
    };
  };
}

/** The type rule of a native whose arguments each have one expected type. */
export function expecting(parameters: readonly Type[], returns: Type): Check {
  return (checker, args) => {
    expectCount(args, parameters.length);
    checker.expectEach(args, parameters);
    return returns;
  };
}

/** The type rule of a native with one argument of any type. */
export function fromArgument(rule: (type: Type, checker: Checker) => Type): Check {
  return (checker, args) => {
    expectCount(args, 1);
    return rule(checker.infer(args[0]), checker);
  };
}
