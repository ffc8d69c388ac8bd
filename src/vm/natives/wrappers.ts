import type { Checker } from '../analysis/checker.js';
import { ANALYSIS } from '../costs/language.js';
import { price } from '../costs/price.js';
import { fail, reportAs } from '../errors.js';
import { returnEarly } from '../runtime/frame.js';
import { expectCount } from '../syntax/expression.js';
import { unify } from '../types/relations.js';
import { BOOL, errType, okType, optionalType, type Type, UNKNOWN } from '../types/type.js';
import { describeValue } from '../values/describe.js';
import { asOptional, asResponse, asWrapper } from '../values/expect.js';
import { err, NONE, ok, some, type Value } from '../values/value.js';
import { binary, type Check, fromArgument, type Native, unary } from './native.js';
import { wrongType } from './signature.js';

function wrapping(
  name: string,
  wrapType: (type: Type) => Type,
  wrap: (value: Value) => Value,
): Native {
  return {
    name,
    check: (checker, args) => {
      expectCount(args, 1);
      checker.meter.charge(ANALYSIS.wrap);
      return wrapType(checker.infer(args[0]));
    },
    compile: unary(price(199, 31), wrap),
  };
}

function testing(variant: 'some' | 'none' | 'ok' | 'err', cost: number): Native {
  const isOptional = variant === 'some' || variant === 'none';
  return {
    name: `is-${variant}`,
    check: fromArgument((type, checker) => {
      checker.meter.charge(ANALYSIS.unwrap);
      if (isOptional) return type.kind === 'optional' ? BOOL : notOptional(type);
      return type.kind === 'response' ? BOOL : notResponse(type);
    }),
    compile: unary(
      price(cost, 31),
      (value) => (isOptional ? asOptional : asResponse)(value).kind === variant,
    ),
  };
}

const notOptional = (type: Type): never => wrongType('ExpectedOptionalType', 'an optional', type);
const notResponse = (type: Type): never => wrongType('ExpectedResponseType', 'a response', type);

function known(type: Type, side: 'Ok' | 'Err'): Type {
  if (type !== UNKNOWN) return type;
  return fail(`CouldNotDetermineResponse${side}Type`, 'nothing gives the unwrapped value a type');
}

function successType(type: Type, checker: Checker): Type {
  checker.meter.charge(ANALYSIS.unwrap);
  if (type.kind === 'optional') return known(type.item, 'Ok');
  if (type.kind === 'response') return known(type.ok, 'Ok');
  return wrongType('ExpectedOptionalOrResponseType', 'an optional or a response', type);
}

function failureType(type: Type, checker: Checker): Type {
  checker.meter.charge(ANALYSIS.unwrap);
  return type.kind === 'response' ? known(type.err, 'Err') : notResponse(type);
}

function orExit(rule: (type: Type, checker: Checker) => Type): Check {
  return (checker, args) => {
    expectCount(args, 2);
    const input = checker.infer(args[0]);
    checker.noteExit(checker.infer(args[1]));
    return rule(input, checker);
  };
}

function success(value: Value): Value | undefined {
  const wrapper = asWrapper(value);
  return wrapper.kind === 'err' ? undefined : wrapper.data;
}

function failure(value: Value): Value | undefined {
  const response = asResponse(value);
  return response.kind === 'err' ? response.data : undefined;
}

const panic = (value: Value): never =>
  fail('UnwrapFailure', `cannot unwrap ${describeValue(value)}`);

export const WRAPPERS: readonly Native[] = [
  wrapping('some', optionalType, some),
  wrapping('ok', okType, ok),
  wrapping('err', errType, err),
  testing('some', 195),
  testing('none', 214),
  testing('ok', 258),
  testing('err', 245),
  {
    name: 'default-to',
    check: (checker, args) => {
      expectCount(args, 2);
      const [fallback, input] = args.map((arg) => checker.infer(arg));
      checker.chargeComparison(fallback, input);
      if (input.kind !== 'optional') return notOptional(input);
      return reportAs('DefaultTypesMustMatch', () => unify(fallback, input.item));
    },
    compile: binary(price(268, 31), (fallback, input) => asOptional(input).data ?? fallback),
  },
  {
    name: 'unwrap!',
    check: orExit(successType),
    compile: binary(price(274, 31), (input, thrown) => success(input) ?? returnEarly(thrown)),
  },
  {
    name: 'unwrap-err!',
    check: orExit(failureType),
    compile: binary(price(302, 31), (input, thrown) => failure(input) ?? returnEarly(thrown)),
  },
  {
    name: 'unwrap-panic',
    check: fromArgument(successType),
    compile: unary(price(252, 31), (input) => success(input) ?? panic(input)),
  },
  {
    name: 'unwrap-err-panic',
    check: fromArgument(failureType),
    compile: unary(price(248, 31), (input) => failure(input) ?? panic(input)),
  },
  {
    name: 'try!',
    check: fromArgument((input, checker) => {
      const type = successType(input, checker);
      checker.noteExit(input.kind === 'response' ? errType(known(input.err, 'Err')) : NONE.type);
      return type;
    }),
    compile: unary(price(240, 31), (input) => success(input) ?? returnEarly(input)),
  },
];
