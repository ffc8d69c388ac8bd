import type { Checker } from '../analysis/checker.js';
import { fail } from '../errors.js';
import { expectCount } from '../syntax/expression.js';
import { describeType } from '../types/describe.js';
import type { Type } from '../types/type.js';

/** A type rule that needs only the types of the arguments. */
export type Signature = (checker: Checker, types: readonly Type[]) => Type;

export function fixed(parameters: readonly Type[], returns: Type): Signature {
  return (checker, types) => {
    expectCount(types, parameters.length);
    for (const [index, parameter] of parameters.entries()) checker.require(parameter, types[index]);
    return returns;
  };
}

export function wrongType(kind: string, expected: string, found: Type): never {
  return fail(kind, `expected ${expected}, found ${describeType(found)}`);
}

/** Tries the choices in order, and pays for each try. */
export function requireOneOf(checker: Checker, choices: readonly Type[], found: Type): void {
  if (choices.some((choice) => checker.accepts(choice, found))) return;
  wrongType('UnionTypeError', choices.map(({ kind }) => kind).join(' or '), found);
}

export function oneOf(choices: readonly Type[], returns: Type): Signature {
  return (checker, types) => {
    expectCount(types, 1);
    requireOneOf(checker, choices, types[0]);
    return returns;
  };
}
