import { ANALYSIS } from '../costs/language.js';
import { linear, nLogN, price, stepped } from '../costs/price.js';
import type { Epoch } from '../epochs.js';
import { attempt, fail, reportAs } from '../errors.js';
import {
  expectAtLeast,
  expectCount,
  expectName,
  readBinding,
  readPair,
} from '../syntax/expression.js';
import {
  fieldIndex,
  fieldType,
  optionalType,
  sizeWithin,
  sortFields,
  type TupleType,
  type Type,
  tupleType,
  uncheckedTupleType,
} from '../types/type.js';
import { encodedSize } from '../values/encode.js';
import { asTuple, isOptional } from '../values/expect.js';
import { NONE, some, tuple, typedTuple, type Value } from '../values/value.js';
import { binary, type Native } from './native.js';
import { wrongType } from './signature.js';

const BUILD = price(nLogN(10, 1876), stepped(4, 31));
const GET = price(nLogN(4, 1736), stepped(4, 32));

const noSuchField = (name: string): never =>
  fail('NoSuchTupleField', `the tuple has no field ${name}`);

function expectTuple(type: Type): TupleType {
  return type.kind === 'tuple' ? type : wrongType('ExpectedTuple', 'a tuple', type);
}

/** Merges two sets of sorted fields. The second wins, and `baseNames` is reused if it covers all. */
function overlay<T>(
  baseNames: readonly string[],
  base: readonly T[],
  names: readonly string[],
  update: readonly T[],
): [readonly string[], T[]] {
  const fields = [...base];
  const added: [string, T][] = [];
  names.forEach((name, from) => {
    const to = fieldIndex(baseNames, name);
    if (to < 0) added.push([name, update[from]]);
    else fields[to] = update[from];
  });
  if (added.length === 0) return [baseNames, fields];
  return sortFields([
    ...baseNames.map((name, index): [string, T] => [name, fields[index]]),
    ...added,
  ]);
}

function mergeTypes(base: TupleType, update: TupleType, epoch: Epoch): TupleType {
  const [names, fields] = overlay(base.names, base.fields, update.names, update.fields);
  const unchanged =
    names === base.names && fields.every((field, index) => field === base.fields[index]);
  if (unchanged) return base;
  return (epoch.checksMergedSize ? tupleType : uncheckedTupleType)(names, fields);
}

export const TUPLES: readonly Native[] = [
  {
    name: 'tuple',
    isReadOnly: (pass, args) => args.every((pair) => pass.isReadOnly(readPair(pair)[1])),
    check: (checker, args) => {
      expectAtLeast(args, 1);
      checker.meter.charge(ANALYSIS.tuple, args.length);
      const fields = args.map((pair): [string, Type] => {
        const [name, value] = readBinding(pair);
        const type = checker.infer(value);
        checker.meter.charge(ANALYSIS.tupleField, type.typeSize);
        sizeWithin(type);
        return [name, type];
      });
      return reportAs('BadTupleConstruction', () => tupleType(...sortFields(fields)));
    },
    compile: (compiler, args) => {
      expectAtLeast(args, 1);
      const pairs = args.map(readBinding);
      const codes = compiler.values(pairs.map(([, value]) => value));
      const positions = pairs.map(([name], index): [string, number] => [name, index]);
      const cost = compiler.runtime(BUILD, args.length);
      const layout = attempt(() => sortFields(positions));
      const places = args.map((_, index) => index);
      for (const [place, index] of layout?.[1].entries() ?? []) places[index] = place;
      let lastType: TupleType | undefined;
      return (frame) => {
        const values = new Array<Value>(codes.length);
        for (let index = 0; index < codes.length; index++)
          values[places[index]] = codes[index](frame);
        frame.meter.runtime += cost;
        // Only a repeated name leaves no layout, and that must fail here, after paying.
        const built = tuple((layout ?? sortFields(positions))[0], values, lastType);
        lastType = built.type;
        return built;
      };
    },
  },
  {
    name: 'get',
    check: (checker, args) => {
      expectCount(args, 2);
      const name = expectName(args[0], 'BadTupleFieldName');
      const input = checker.infer(args[1]);
      const type = expectTuple(input.kind === 'optional' ? input.item : input);
      checker.meter.charge(ANALYSIS.tupleGet, type.names.length);
      const field = fieldType(type, name) ?? noSuchField(name);
      return input.kind === 'optional' ? optionalType(field) : field;
    },
    compile: (compiler, args) => {
      expectCount(args, 2);
      const name = expectName(args[0]);
      const code = compiler.value(args[1]);
      // One place in code nearly always meets tuples of one shape.
      let [lastNames, cost, index]: [readonly string[] | undefined, number, number] = [
        undefined,
        0,
        0,
      ];
      return (frame) => {
        const input = code(frame);
        const inner = isOptional(input) ? input.data : input;
        if (inner === undefined) return NONE;
        const { names, data } = asTuple(inner);
        if (names !== lastNames)
          [lastNames, cost, index] = [
            names,
            compiler.runtime(GET, names.length),
            fieldIndex(names, name),
          ];
        frame.meter.runtime += cost;
        const field: Value = data[index] ?? noSuchField(name);
        return inner === input ? field : some(field);
      };
    },
  },
  {
    name: 'merge',
    check: (checker, args) => {
      expectCount(args, 2);
      const [base, update] = args.map((arg) => expectTuple(checker.infer(arg)));
      checker.meter.charge(ANALYSIS.tupleMerge, update.names.length);
      return mergeTypes(base, update, checker.epoch);
    },
    compile: binary(
      price(linear(4, 408), stepped(4, 32)),
      (first, second, { run }) => {
        const [base, update] = [asTuple(first), asTuple(second)];
        const type = mergeTypes(base.type, update.type, run.host.epoch);
        const [names, values] = overlay(base.names, base.data, update.names, update.data);
        return typedTuple(names.length === type.names.length ? type.names : names, values, type);
      },
      encodedSize,
    ),
  },
];
