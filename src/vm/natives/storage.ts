import type { Checker } from '../analysis/checker.js';
import type { MapType } from '../contract.js';
import { ANALYSIS } from '../costs/language.js';
import { BY_SIZE, linear, type Price, price, stepped, withTraffic } from '../costs/price.js';
import { fail } from '../errors.js';
import type { Compiler } from '../runtime/compiler.js';
import type { Execution } from '../runtime/execution.js';
import type { Code } from '../runtime/frame.js';
import { entryKey, variableKey } from '../runtime/keys.js';
import { store, storedReader } from '../runtime/storage.js';
import { type Expression, expectAtLeast, expectCount, expectName } from '../syntax/expression.js';
import { admits, typeMismatch } from '../types/relations.js';
import { BOOL, optionalType, type Type } from '../types/type.js';
import { encode } from '../values/encode.js';
import { expectType } from '../values/expect.js';
import { NONE, some, type Value } from '../values/value.js';
import type { Arguments, Native } from './native.js';

const READS = { read: [1, BY_SIZE] } as const;
const WRITES = { read: [1, 0], write: [1, BY_SIZE] } as const;
export const READ_VARIABLE = withTraffic(price(linear(1, 468), stepped(512, 44, 2)), READS);
const WRITE_VARIABLE = withTraffic(price(linear(5, 655), stepped(512, 45, 4)), WRITES);
const READ_ENTRY = withTraffic(price(linear(1, 1025), 44), READS);
const WRITE_ENTRY = withTraffic(price(linear(4, 1899), stepped(512, 45, 3)), WRITES);

/** A deleted entry is stored as `none`. */
const DELETED = encode(NONE);

const storeName = (expression: Expression): string => expectName(expression, 'BadMapName');

function variableIn({ variables }: { variables: ReadonlyMap<string, Type> }, name: string): Type {
  return variables.get(name) ?? fail('NoSuchDataVariable', `no variable is named ${name}`);
}

function mapIn({ maps }: { maps: ReadonlyMap<string, MapType> }, name: string): MapType {
  return maps.get(name) ?? fail('NoSuchMap', `no map is named ${name}`);
}

/** Runs an access that gives its result and its size. One that fails pays for the declared size. */
function paying(
  run: Execution,
  cost: Price,
  declaredSize: number,
  access: () => [Value, number],
): Value {
  let size = declaredSize;
  try {
    const [result, actualSize] = access();
    size = actualSize;
    return result;
  } finally {
    run.meter.charge(cost, size);
    if (cost.traffic?.writes) run.meter.keep(size);
  }
}

function writing(code: Code): Code {
  return (frame) =>
    frame.run.readOnly
      ? fail('WriteAttemptedInReadOnly', 'a read-only context cannot write')
      : code(frame);
}

/** Infers the key, and the value if there is one, and pays to look up and compare them. */
function inferEntry(checker: Checker, args: Arguments, count: 2 | 3): [MapType, Type[]] {
  expectAtLeast(args, count);
  const name = storeName(args[0]);
  const found = args.slice(1, count).map((arg) => checker.infer(arg));
  const map = mapIn(checker.declared, name);
  checker.meter.charge(ANALYSIS.lookUpType, map.key.typeSize);
  return [map, found];
}

/** What is done to one entry, given where it is stored and the size of its key. */
type EntryAccess = (run: Execution, key: string, keySize: number, value: Value) => [Value, number];

function compileEntry(
  compiler: Compiler,
  args: Arguments,
  {
    cost,
    takesValue = false,
    paysForValue = true,
  }: { cost: Price; takesValue?: boolean; paysForValue?: boolean },
  accessor: (map: MapType, name: string) => EntryAccess,
): Code {
  expectCount(args, takesValue ? 3 : 2);
  const name = storeName(args[0]);
  const map = mapIn(compiler.contract, name);
  const access = accessor(map, name);
  const [keyCode, valueCode] = args.slice(1).map((arg) => compiler.borrowed(arg));
  const [copyKey, copyValue] = args.slice(1).map((arg) => compiler.copier(arg));
  const declaredSize = map.key.size + (paysForValue ? map.value.size : 0);
  return (frame) => {
    const key = keyCode(frame);
    const value = takesValue ? valueCode(frame) : NONE;
    if (takesValue) {
      copyKey(frame, key);
      copyValue(frame, value);
    }
    return paying(frame.run, cost, declaredSize, () => {
      expectType(map.key, key);
      if (takesValue) expectType(map.value, value);
      const hex = encode(key);
      return access(
        frame.run,
        entryKey(compiler.contract.principal, name, hex),
        hex.length / 2,
        value,
      );
    });
  };
}

const hasEntry = (run: Execution, key: string): boolean => (run.read(key) ?? DELETED) !== DELETED;

function putting(name: string, overwrites: boolean): Native {
  const put: EntryAccess = (run, key, keySize, value) =>
    !overwrites && hasEntry(run, key)
      ? [false, keySize]
      : [true, keySize + store(run, key, some(value))];
  return {
    name,
    writes: true,
    check: (checker, args) => {
      const [map, [key, value]] = inferEntry(checker, args, 3);
      checker.meter.charge(ANALYSIS.lookUpType, value.typeSize);
      checker.chargeComparison(map.value, value);
      checker.require(map.key, key);
      return admits(map.value, value) ? BOOL : typeMismatch(map.value, value);
    },
    compile: (compiler, args) =>
      writing(compileEntry(compiler, args, { cost: WRITE_ENTRY, takesValue: true }, () => put)),
  };
}

export const STORAGE: readonly Native[] = [
  {
    name: 'var-get',
    check: (checker, args) => {
      expectCount(args, 1);
      const type = variableIn(checker.declared, storeName(args[0]));
      checker.meter.charge(ANALYSIS.lookUpType, type.typeSize);
      return type;
    },
    compile: ({ contract }, args) => {
      expectCount(args, 1);
      const name = storeName(args[0]);
      const type = variableIn(contract, name);
      const key = variableKey(contract.principal, name);
      const decode = storedReader(type, name);
      return ({ run }) => {
        // Unset only at a block before the contract existed.
        const hex = run.read(key);
        run.meter.charge(READ_VARIABLE, (hex ?? DELETED).length / 2);
        return hex === undefined ? NONE : decode(hex);
      };
    },
  },
  {
    name: 'var-set',
    writes: true,
    check: (checker, args) => {
      expectAtLeast(args, 2);
      const name = storeName(args[0]);
      const found = checker.infer(args[1]);
      const type = variableIn(checker.declared, name);
      checker.meter.charge(ANALYSIS.lookUpType, type.typeSize);
      checker.require(type, found);
      return BOOL;
    },
    compile: (compiler, args) => {
      expectCount(args, 2);
      const name = storeName(args[0]);
      const type = variableIn(compiler.contract, name);
      const key = variableKey(compiler.contract.principal, name);
      const code = compiler.value(args[1]);
      return writing((frame) => {
        const value = code(frame);
        return paying(frame.run, WRITE_VARIABLE, type.size, () => {
          expectType(type, value);
          return [true, store(frame.run, key, value)];
        });
      });
    },
  },
  {
    name: 'map-get?',
    isReadOnly: (pass, args) => {
      expectCount(args, 2);
      return pass.areReadOnly(args);
    },
    check: (checker, args) => {
      const [map, [key]] = inferEntry(checker, args, 2);
      checker.meter.charge(ANALYSIS.lookUpType, map.value.typeSize);
      checker.require(map.key, key);
      return optionalType(map.value);
    },
    compile: (compiler, args) =>
      compileEntry(compiler, args, { cost: READ_ENTRY }, (map, name) => {
        let decode: ((hex: string) => Value) | undefined;
        return (run, key, keySize) => {
          const hex = run.read(key);
          if (hex === undefined) return [NONE, keySize];
          decode ??= storedReader(optionalType(map.value), name);
          return [decode(hex), keySize + hex.length / 2];
        };
      }),
  },
  putting('map-set', true),
  putting('map-insert', false),
  {
    name: 'map-delete',
    writes: true,
    check: (checker, args) => {
      const [map, [key]] = inferEntry(checker, args, 2);
      checker.require(map.key, key);
      return BOOL;
    },
    compile: (compiler, args) =>
      writing(
        compileEntry(
          compiler,
          args,
          { cost: WRITE_ENTRY, paysForValue: false },
          () => (run, key, keySize) =>
            hasEntry(run, key) ? [true, keySize + store(run, key, NONE)] : [false, keySize],
        ),
      ),
  },
];
