import type { Checker } from '../analysis/checker.js';
import { ANALYSIS } from '../costs/language.js';
import { linear, price, stepped } from '../costs/price.js';
import { fail, nameAlreadyUsed, reportAs } from '../errors.js';
import type { Compiler } from '../runtime/compiler.js';
import { type Code, type Frame, hold, inSequence } from '../runtime/frame.js';
import {
  type Expression,
  expectAtLeast,
  expectName,
  itemsOf,
  readBinding,
  readPair,
} from '../syntax/expression.js';
import { unify } from '../types/relations.js';
import { type Type, UNKNOWN } from '../types/type.js';
import { asWrapper, isOptional } from '../values/expect.js';
import { sizeOf, type Value } from '../values/value.js';
import type { Arguments, Native } from './native.js';
import { wrongType } from './signature.js';

function pairsOf(args: Arguments): Arguments {
  expectAtLeast(args, 2);
  return itemsOf(args[0]) ?? fail('BadLetSyntax', 'expected a list of (name value)', args[0]);
}

/** The memory is taken before the copy is paid for, which shows when it runs out. */
function binding(compiler: Compiler, expression: Expression): Code {
  const code = compiler.borrowed(expression);
  const copy = compiler.copier(expression);
  return (frame) => {
    const value = hold(frame, code);
    copy(frame, value);
    return value;
  };
}

const LET: Native = {
  name: 'let',
  isReadOnly: (pass, args) =>
    pairsOf(args).every((pair) => pass.isReadOnly(readPair(pair)[1])) &&
    pass.areReadOnly(args.slice(1)),
  check: (checker, args) => {
    const pairs = pairsOf(args);
    checker.meter.charge(ANALYSIS.let, args.length);
    return checker.inNewScope(() => {
      for (const pair of pairs) {
        const [name, value] = readBinding(pair);
        checker.expectUnbound(name);
        const type = checker.infer(value);
        checker.meter.charge(ANALYSIS.bind, type.typeSize);
        checker.bind(name, type);
      }
      return checker.inferSequence(args.slice(1));
    });
  },
  compile: (outer, args) => {
    const pairs = pairsOf(args);
    const cost = outer.runtime(price(linear(117, 178), stepped(8, 32)), pairs.length);
    const firstSlot = outer.nextSlot;
    let compiler = outer.inNewScope();
    const values = pairs.map((pair): Code => {
      const [name, value] = readBinding(pair);
      const code = compiler.isTaken(name) ? () => nameAlreadyUsed(name) : binding(compiler, value);
      compiler = compiler.withLocal(name);
      return code;
    });
    const body = inSequence(
      args
        .slice(1)
        .map((each, index) =>
          index === args.length - 2 ? compiler.value(each) : compiler.borrowed(each),
        ),
    );
    return (frame) => {
      const { meter, slots } = frame;
      const { held } = meter;
      meter.runtime += cost;
      for (let index = 0; index < values.length; index++)
        slots[firstSlot + index] = values[index](frame);
      const result = body(frame);
      meter.held = held;
      return result;
    };
  },
};

interface Arm {
  /** The name for the unwrapped value. The arm for `none` has none. */
  readonly name: string | undefined;
  readonly body: Expression;
}

function readArms(args: Arguments, isOptionalInput: boolean): [Arm, Arm] {
  const kind = isOptionalInput ? 'BadMatchOptionSyntax' : 'BadMatchResponseSyntax';
  if (args.length !== (isOptionalInput ? 4 : 5)) {
    fail(kind, `expected (match input name body ${isOptionalInput ? '' : 'name '}body)`);
  }
  return [
    { name: expectName(args[1], kind), body: args[2] },
    { name: isOptionalInput ? undefined : expectName(args[3], kind), body: args[args.length - 1] },
  ];
}

function inferArm(checker: Checker, { name, body }: Arm, type: Type | undefined): Type {
  if (!name || !type) return checker.infer(body);
  checker.meter.charge(ANALYSIS.bind, type.typeSize);
  checker.expectUnbound(name);
  return checker.inNewScope(() => {
    checker.bind(name, type);
    return checker.infer(body);
  });
}

function compileArm(
  compiler: Compiler,
  { name, body }: Arm,
): (frame: Frame, value: Value) => Value {
  if (!name) return compiler.value(body);
  if (compiler.isTaken(name)) return () => nameAlreadyUsed(name);
  const slot = compiler.nextSlot;
  const code = compiler.inNewScope().withLocal(name).value(body);
  return (frame, value) => {
    const { meter } = frame;
    const { held } = meter;
    meter.hold(sizeOf(value));
    frame.slots[slot] = value;
    const result = code(frame);
    meter.held = held;
    return result;
  };
}

const MATCH: Native = {
  name: 'match',
  check: (checker, args) => {
    expectAtLeast(args, 1);
    const input = checker.infer(args[0]);
    if (input.kind !== 'optional' && input.kind !== 'response') {
      wrongType('BadMatchInput', 'an optional or a response', input);
    }
    const contents = input.kind === 'optional' ? [input.item] : [input.ok, input.err];
    const arms = readArms(args, input.kind === 'optional');
    if (contents.includes(UNKNOWN))
      fail('CouldNotDetermineMatchTypes', 'nothing gives one arm its type');
    const [first, second] = arms.map((arm, index) => inferArm(checker, arm, contents[index]));
    checker.chargeComparison(first, second);
    return reportAs('MatchArmsMustMatch', () => unify(first, second));
  },
  compile: (compiler, args) => {
    const forOptional = args.length === 4;
    const [present, absent] = readArms(args, forOptional).map((arm) => compileArm(compiler, arm));
    const input = compiler.value(args[0]);
    const cost = compiler.runtime(price(264, 31));
    return (frame) => {
      const value = asWrapper(input(frame));
      frame.meter.runtime += cost;
      if (isOptional(value) !== forOptional) readArms(args, !forOptional);
      if (value.kind === 'none') return absent(frame, value);
      return (value.kind === 'err' ? absent : present)(frame, value.data);
    };
  },
};

export const BINDINGS: readonly Native[] = [LET, MATCH];
