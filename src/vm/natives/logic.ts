import { utf8ToBytes } from '@noble/hashes/utils.js';
import { linear, price, stepped } from '../costs/price.js';
import { attempt } from '../errors.js';
import { expectAtLeast, expectCount } from '../syntax/expression.js';
import { typeMismatch, unify } from '../types/relations.js';
import { BOOL, type Type, UINT } from '../types/type.js';
import { encodedSize } from '../values/encode.js';
import { asBool, wrongValue } from '../values/expect.js';
import { equal, sizeOf, typeOf, type Value } from '../values/value.js';
import { type Native, unary, variadic } from './native.js';
import { fixed, wrongType } from './signature.js';

const COMPARE = price(linear(7, 128), stepped(256, 38));
const CONNECT = price(linear(3, 120), stepped(16, 31));

function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const differs = a.findIndex((byte, index) => byte !== b[index]);
  return differs < 0 || differs >= b.length ? a.length - b.length : a[differs] - b[differs];
}

const compareScalars = <T>(a: T, b: T): number => (a < b ? -1 : Number(a > b));

function order(a: Value, b: Value, ordersSequences: boolean): number {
  if (typeof a === 'object' && typeof b === 'object') {
    if (a.kind === 'int' && b.kind === 'int') return compareScalars(a.data, b.data);
    if (ordersSequences) {
      if (a.kind === 'buffer' && b.kind === 'buffer') return compareBytes(a.data, b.data);
      if (a.kind === 'ascii' && b.kind === 'ascii') return compareScalars(a.data, b.data);
      if (a.kind === 'utf8' && b.kind === 'utf8')
        return compareBytes(utf8ToBytes(a.data), utf8ToBytes(b.data));
    }
  }
  return wrongValue('two values of one ordered type', a, 'UnionTypeValueError');
}

function comparison(name: string, holds: (order: number) => boolean): Native {
  return {
    name,
    signature: (checker, types) => {
      expectCount(types, 2);
      const [a, b] = types;
      for (const type of types) checker.chargeComparison(BOOL, type);
      const ordered =
        checker.version >= 2 ? ['int', 'uint', 'ascii', 'utf8', 'buffer'] : ['int', 'uint'];
      if (!ordered.includes(a.kind)) wrongType('UnionTypeError', ordered.join(' or '), a);
      return a.kind === b.kind ? BOOL : typeMismatch(a, b);
    },
    compile: (compiler, args) => {
      expectCount(args, 2);
      const [left, right] = args.map((arg) => compiler.borrowed(arg));
      const ordersSequences = compiler.version >= 2;
      const costForUints = compiler.runtime(COMPARE, ordersSequences ? UINT.size : 2);
      return (frame) => {
        const a = left(frame);
        const b = right(frame);
        if (typeof a === 'bigint' && typeof b === 'bigint') {
          frame.meter.runtime += costForUints;
          return holds(a < b ? -1 : Number(a > b));
        }
        frame.meter.charge(COMPARE, ordersSequences ? Math.min(sizeOf(a), sizeOf(b)) : 2);
        return holds(order(a, b, ordersSequences));
      };
    },
  };
}

/** `and` stops at the first false, and `or` at the first true. */
function connective(name: string, decisive: boolean): Native {
  return {
    name,
    signature: (checker, types) => {
      expectAtLeast(types, 1);
      for (const type of types) checker.require(BOOL, type);
      return BOOL;
    },
    compile: (compiler, args) => {
      expectAtLeast(args, 1);
      const codes = args.map((arg) => compiler.borrowed(arg));
      const cost = compiler.runtime(CONNECT, args.length);
      return (frame) => {
        frame.meter.runtime += cost;
        for (const code of codes) if (asBool(code(frame)) === decisive) return decisive;
        return !decisive;
      };
    },
  };
}

function allEqual(values: readonly Value[]): boolean {
  let common: Type | undefined;
  for (const value of values) {
    common = common ? unify(typeOf(value), common) : typeOf(value);
    if (!equal(value, values[0])) return false;
  }
  return true;
}

export const LOGIC: readonly Native[] = [
  comparison('<', (sign) => sign < 0),
  comparison('>', (sign) => sign > 0),
  comparison('<=', (sign) => sign <= 0),
  comparison('>=', (sign) => sign >= 0),
  connective('and', false),
  connective('or', true),
  {
    name: 'not',
    signature: fixed([BOOL], BOOL),
    compile: unary(price(138, 31), (value) => !asBool(value)),
  },
  {
    name: 'is-eq',
    check: (checker, args) => {
      expectAtLeast(args, 1);
      const types = args.map((arg) => checker.infer(arg));
      types.reduce((common, type) => {
        checker.chargeComparison(type, common);
        return attempt(() => unify(type, common)) ?? typeMismatch(common, type);
      }, types[0]);
      return BOOL;
    },
    compile: variadic(price(linear(7, 151), stepped(512, 38)), allEqual, encodedSize),
  },
];
