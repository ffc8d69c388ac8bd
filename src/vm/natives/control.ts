import { linear, price, stepped } from '../costs/price.js';
import { reportAs } from '../errors.js';
import { returnEarly } from '../runtime/frame.js';
import { expectAtLeast, expectCount } from '../syntax/expression.js';
import { settle, unify } from '../types/relations.js';
import { BOOL } from '../types/type.js';
import { asBool } from '../values/expect.js';
import { sizeOf } from '../values/value.js';
import { fromArgument, type Native, variadic } from './native.js';

const PRINT = price(linear(15, 1458), stepped(512, 31));

export const CONTROL: readonly Native[] = [
  {
    name: 'begin',
    check: (checker, args) => {
      expectAtLeast(args, 1);
      return checker.inferSequence(args);
    },
    compile: variadic(price(151, stepped(16, 31)), (values) => {
      expectAtLeast(values, 1);
      return values[values.length - 1];
    }),
  },
  {
    name: 'if',
    check: (checker, args) => {
      expectCount(args, 3);
      checker.expect(args[0], BOOL);
      const [whenTrue, whenFalse] = [checker.infer(args[1]), checker.infer(args[2])];
      checker.chargeComparison(whenTrue, whenFalse);
      return reportAs('IfArmsMustMatch', () => settle(unify(whenTrue, whenFalse)));
    },
    compile: (compiler, args) => {
      expectCount(args, 3);
      const condition = compiler.borrowed(args[0]);
      const [whenTrue, whenFalse] = compiler.values(args.slice(1));
      const cost = compiler.runtime(price(168));
      return (frame) => {
        frame.meter.runtime += cost;
        return asBool(condition(frame)) ? whenTrue(frame) : whenFalse(frame);
      };
    },
  },
  {
    name: 'asserts!',
    check: (checker, args) => {
      expectCount(args, 2);
      checker.expect(args[0], BOOL);
      checker.noteExit(checker.infer(args[1]));
      return BOOL;
    },
    compile: (compiler, args) => {
      expectCount(args, 2);
      const condition = compiler.borrowed(args[0]);
      const copy = compiler.copier(args[0]);
      const otherwise = compiler.value(args[1]);
      const cost = compiler.runtime(price(128));
      return (frame) => {
        frame.meter.runtime += cost;
        if (!asBool(condition(frame))) returnEarly(otherwise(frame));
        copy(frame, true);
        return true;
      };
    },
  },
  {
    name: 'print',
    check: fromArgument((type) => type),
    compile: (compiler, args) => {
      expectAtLeast(args, 1);
      const code = compiler.value(args[0]);
      const contract = compiler.contract.principal;
      return (frame) => {
        const value = code(frame);
        frame.meter.charge(PRINT, sizeOf(value));
        frame.run.emit({ kind: 'print', contract, value });
        return value;
      };
    },
  },
];
