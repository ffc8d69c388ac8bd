import { linear, type Price, price, stepped } from '../costs/price.js';
import { fail } from '../errors.js';
import { expectAtLeast, expectCount } from '../syntax/expression.js';
import { typeMismatch } from '../types/relations.js';
import { INT, UINT } from '../types/type.js';
import { asInt, asInteger, asUint, wrongValue } from '../values/expect.js';
import { int, MAX_INT, MAX_UINT, MIN_INT, typeOf, type Value } from '../values/value.js';
import { binary, type Compile, type Native, unary, variadic } from './native.js';
import { fixed, requireOneOf, type Signature, wrongType } from './signature.js';

/** Signed or unsigned 128-bit integers. */
interface Range {
  readonly min: bigint;
  readonly max: bigint;
  readonly unbox: (value: Value) => bigint;
  readonly box: (number: bigint) => Value;
  readonly wrap: (number: bigint) => bigint;
}

const UNSIGNED: Range = {
  min: 0n,
  max: MAX_UINT,
  unbox: (value) => asUint(value),
  box: (number) => number,
  wrap: (number) => BigInt.asUintN(128, number),
};
const SIGNED: Range = {
  min: MIN_INT,
  max: MAX_INT,
  unbox: asInt,
  box: int,
  wrap: (number) => BigInt.asIntN(128, number),
};

type Operation = (a: bigint, b: bigint, range: Range) => bigint;

function rangeOf(value: Value): Range {
  if (typeof value === 'bigint') return UNSIGNED;
  asInteger(value);
  return SIGNED;
}

function within(number: bigint, range: Range, kind = 'ArithmeticOverflow'): bigint {
  if (number >= range.min && number <= range.max) return number;
  return fail(kind, `the result does not fit ${range === SIGNED ? 'an int' : 'a uint'}`);
}

/** All arguments are ints, or all are uints. */
function integers(count?: number): Signature {
  return (checker, types) => {
    if (count) expectCount(types, count);
    expectAtLeast(types, 1);
    const [first] = types;
    for (const type of types) {
      checker.chargeComparison(INT, type);
      if (first !== INT && first !== UINT) wrongType('UnionTypeError', 'int or uint', first);
      if (type !== first) typeMismatch(first, type);
    }
    return first;
  };
}

type Behaviour = { signature: Signature; compile: Compile };

/** Applies `operation` from left to right. A lone argument goes to `alone`. */
function chained(
  cost: Price,
  operation: Operation,
  alone?: (a: bigint, range: Range) => bigint,
): Behaviour {
  const pair = binary(cost, (a, b) => {
    if (typeof a === 'bigint' && typeof b === 'bigint') return operation(a, b, UNSIGNED);
    const range = rangeOf(a);
    return range.box(operation(range.unbox(a), range.unbox(b), range));
  });
  const many = variadic(cost, (values) => {
    if (values.length === 0) expectCount(values, 1);
    const range = rangeOf(values[0]);
    const numbers = values.map(range.unbox);
    if (alone && numbers.length === 1) return range.box(alone(numbers[0], range));
    return range.box(numbers.reduce((a, b) => operation(a, b, range)));
  });
  return {
    signature: integers(),
    compile: (compiler, args) => (args.length === 2 ? pair : many)(compiler, args),
  };
}

function ofTwo(cost: Price, operation: Operation): Behaviour {
  const compile = binary(cost, (a, b) => {
    const range = rangeOf(a);
    if (typeOf(a) !== typeOf(b)) wrongValue('two ints or two uints', b, 'UnionTypeValueError');
    return range.box(operation(range.unbox(a), range.unbox(b), range));
  });
  return { signature: integers(2), compile };
}

function ofOne(cost: Price, operation: (a: bigint, range: Range) => bigint): Behaviour {
  const compile = unary(cost, (a) => rangeOf(a).box(operation(asInteger(a), rangeOf(a))));
  return { signature: integers(1), compile };
}

function shift(move: (number: bigint, places: bigint) => bigint): Behaviour {
  return {
    signature: (checker, types) => {
      expectCount(types, 2);
      requireOneOf(checker, [INT, UINT], types[0]);
      checker.require(UINT, types[1]);
      return types[0];
    },
    compile: binary(price(167, 31), (value, count) => {
      const places = asUint(count) % 128n;
      const number = asInteger(value, 'Unreachable');
      const range = rangeOf(value);
      return range.box(range.wrap(move(number, places)));
    }),
  };
}

const subtract: Operation = (a, b, range) => within(a - b, range, 'ArithmeticUnderflow');

/** The node reports the one quotient that overflows, of the lowest int by -1, in the same way. */
function divisor(a: bigint, b: bigint): bigint {
  return b === 0n || (b === -1n && a === MIN_INT)
    ? fail('DivisionByZero', `cannot divide by ${b}`)
    : b;
}

const power: Operation = (base, exponent, range) => {
  if (base === 0n) return exponent === 0n ? 1n : 0n;
  if (base === 1n || exponent === 1n) return base;
  if (exponent < 0n || exponent >= 2n ** 32n)
    fail('Arithmetic', 'the exponent must fit 32 unsigned bits');
  if (base === -1n) return exponent % 2n ? -1n : 1n;
  // Any other base overflows by 128, so a larger power need not be worked out.
  return within(base ** (exponent > 128n ? 128n : exponent), range);
};

function log2(number: bigint): bigint {
  if (number < 1n) fail('Arithmetic', 'log2 needs a number above zero');
  return BigInt(number.toString(2).length - 1);
}

/** Newton's method, from above. */
function squareRoot(number: bigint): bigint {
  if (number < 0n) fail('Arithmetic', 'sqrti needs a number that is not negative');
  if (number === 0n) return 0n;
  let root = 2n << (log2(number) / 2n);
  while (root * root > number) root = (root + number / root) / 2n;
  return root;
}

const BITWISE = price(linear(15, 129), stepped(16, 31));

export const ARITHMETIC: readonly Native[] = [
  {
    name: '+',
    ...chained(price(linear(11, 125), stepped(16, 31)), (a, b, range) => within(a + b, range)),
  },
  {
    name: '-',
    ...chained(price(linear(11, 125), stepped(32, 32)), subtract, (a, range) =>
      subtract(0n, a, range),
    ),
  },
  {
    name: '*',
    ...chained(price(linear(13, 125), stepped(16, 31)), (a, b, range) => within(a * b, range)),
  },
  { name: '/', ...chained(price(linear(13, 125), stepped(32, 32)), (a, b) => a / divisor(a, b)) },
  { name: 'mod', ...ofTwo(price(141, 31), (a, b) => a % divisor(a, b)) },
  { name: 'pow', ...ofTwo(price(143, 31), power) },
  { name: 'sqrti', ...ofOne(price(142, 31), squareRoot) },
  { name: 'log2', ...ofOne(price(133, 31), log2) },
  { name: 'xor', ...ofTwo(BITWISE, (a, b) => a ^ b) },
  { name: 'bit-xor', since: 2, ...chained(BITWISE, (a, b) => a ^ b) },
  { name: 'bit-and', since: 2, ...chained(BITWISE, (a, b) => a & b) },
  { name: 'bit-or', since: 2, ...chained(BITWISE, (a, b) => a | b) },
  { name: 'bit-not', since: 2, ...ofOne(price(147, 31), (a, range) => range.wrap(~a)) },
  { name: 'bit-shift-left', since: 2, ...shift((number, places) => number << places) },
  { name: 'bit-shift-right', since: 2, ...shift((number, places) => number >> places) },
  {
    name: 'to-int',
    signature: fixed([UINT], INT),
    compile: unary(price(135, 31), (value) => int(within(asUint(value), SIGNED))),
  },
  {
    name: 'to-uint',
    signature: fixed([INT], UINT),
    compile: unary(price(135, 31), (value) =>
      within(asInt(value), UNSIGNED, 'ArithmeticUnderflow'),
    ),
  },
];
