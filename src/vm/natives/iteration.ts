import type { Checker } from '../analysis/checker.js';
import { ANALYSIS, EVALUATION } from '../costs/language.js';
import { linear, type Price, price, stepped } from '../costs/price.js';
import { reportAs } from '../errors.js';
import type { Compiler } from '../runtime/compiler.js';
import { expectAtLeast, expectCount, expectName } from '../syntax/expression.js';
import { typeMismatch } from '../types/relations.js';
import { BOOL, elementType, listType } from '../types/type.js';
import { asBool, asSequence } from '../values/expect.js';
import { sanitizedList } from '../values/sanitize.js';
import { elementsOf, stringLike } from '../values/sequence.js';
import { buffer, type SequenceValue, typedList, type Value } from '../values/value.js';
import type { Arguments, Native } from './native.js';
import { expectSequence, inferSubject } from './sequences.js';
import type { Signature } from './signature.js';

function callbackOf(checker: Checker, args: Arguments): Signature {
  return checker.callback(expectName(args[0], 'NonFunctionApplication'));
}

/** The function's name and the sequences make up a call of their own, as far as writing goes. */
function readOnlyAsCall(expect: (args: Arguments) => void): Native['isReadOnly'] {
  return (pass, args) => {
    expect(args);
    return pass.isReadOnlyCall(args);
  };
}

function entryCost(compiler: Compiler, cost: Price, input = 0): number {
  return compiler.runtime(cost, input) + compiler.runtime(EVALUATION.findFunction);
}

/**
 * The arguments of each call that `map` makes. Before epoch 4.0 the node takes one item too many
 * from a later list, so that with an empty list among them it makes calls with too few arguments.
 */
function rowsOf(columns: readonly (readonly Value[])[], stopsAtShortest: boolean): Value[][] {
  let shortest = Number.POSITIVE_INFINITY;
  const taken = columns.map((column) => {
    shortest = Math.min(shortest, column.length);
    return Math.min(column.length, shortest + 1);
  });
  const rows: Value[][] = [];
  for (let index = 0; !stopsAtShortest || index < shortest; index++) {
    const row = columns.filter((_, each) => index < taken[each]).map((column) => column[index]);
    if (row.length === 0 || row.length < rows[0]?.length) break;
    rows.push(row);
  }
  return rows;
}

function keeping(sequence: SequenceValue, keep: readonly boolean[]): Value {
  const isKept = (_: unknown, index: number): boolean => keep[index];
  if (sequence.kind === 'list') return typedList(sequence.data.filter(isKept), sequence.type);
  if (sequence.kind === 'buffer') return buffer(sequence.data.filter(isKept));
  return stringLike(sequence, [...sequence.data].filter(isKept).join(''));
}

export const ITERATION: readonly Native[] = [
  {
    name: 'map',
    isReadOnly: readOnlyAsCall((args) => expectAtLeast(args, 2)),
    check: (checker, args) => {
      expectAtLeast(args, 2);
      const signature = callbackOf(checker, args);
      checker.meter.charge(ANALYSIS.sequence, args.length);
      const sequences = args.slice(1).map((arg) => expectSequence(checker.infer(arg)));
      const item = signature(checker, sequences.map(elementType));
      const length = sequences.reduce(
        (least, each) => Math.min(least, each.length),
        Number.POSITIVE_INFINITY,
      );
      return reportAs('ConstructedListTooLarge', () => listType(item, length));
    },
    compile: (compiler, args) => {
      expectAtLeast(args, 2);
      const cost = entryCost(compiler, price(linear(1198, 3067), stepped(4, 32)), args.length);
      const codes = compiler.values(args.slice(1));
      const usual = compiler.callback(args[0], codes.length);
      return (frame) => {
        frame.meter.runtime += cost;
        const columns = codes.map((code) => elementsOf(asSequence(code(frame))));
        const rows = rowsOf(columns, compiler.epoch.mapStopsAtShortest);
        const call =
          rows[0]?.length < codes.length ? compiler.callback(args[0], rows[0].length) : usual;
        return sanitizedList(rows.map((row) => call(frame, row)));
      };
    },
  },
  {
    name: 'filter',
    isReadOnly: readOnlyAsCall((args) => expectCount(args, 2)),
    check: (checker, args) => {
      expectCount(args, 2);
      const signature = callbackOf(checker, args);
      const sequence = inferSubject(checker, args[1]);
      const verdict = signature(checker, [elementType(sequence)]);
      return verdict === BOOL ? sequence : typeMismatch(BOOL, verdict);
    },
    compile: (compiler, args) => {
      expectCount(args, 2);
      const cost = compiler.runtime(price(407, 32));
      const subject = compiler.value(args[1]);
      const call = compiler.callback(args[0], 1);
      return (frame) => {
        frame.meter.runtime += cost;
        const sequence = asSequence(subject(frame));
        frame.meter.charge(EVALUATION.findFunction);
        return keeping(
          sequence,
          elementsOf(sequence).map((element) => asBool(call(frame, [element]))),
        );
      };
    },
  },
  {
    name: 'fold',
    isReadOnly: readOnlyAsCall((args) => expectCount(args, 3)),
    check: (checker, args) => {
      expectCount(args, 3);
      const signature = callbackOf(checker, args);
      const element = elementType(inferSubject(checker, args[1]));
      // Once with the initial value, and once with what the function gives back.
      return signature(checker, [element, signature(checker, [element, checker.infer(args[2])])]);
    },
    compile: (compiler, args) => {
      expectCount(args, 3);
      const cost = entryCost(compiler, price(460, 32));
      const [subject, initial] = compiler.values(args.slice(1));
      const call = compiler.callback(args[0], 2);
      return (frame) => {
        frame.meter.runtime += cost;
        const sequence = subject(frame);
        let result = initial(frame);
        for (const element of elementsOf(asSequence(sequence)))
          result = call(frame, [element, result]);
        return result;
      };
    },
  },
];
