import { concatBytes } from '@noble/hashes/utils.js';
import type { Checker } from '../analysis/checker.js';
import { ANALYSIS } from '../costs/language.js';
import { linear, price, stepped } from '../costs/price.js';
import { fail } from '../errors.js';
import { type Expression, expectAtLeast, expectCount } from '../syntax/expression.js';
import { describeType } from '../types/describe.js';
import { typeMismatch, unify } from '../types/relations.js';
import {
  elementType,
  isSequenceType,
  listType,
  MAX_VALUE_SIZE,
  optionalType,
  type SequenceType,
  sizeWithin,
  type Type,
  UINT,
  UNKNOWN,
  uncheckedOptionalType,
  withLength,
} from '../types/type.js';
import { encodedSize } from '../values/encode.js';
import { asSequence, asUint, expectType, isSequence, wrongValue } from '../values/expect.js';
import { sanitizedList, sanitizeItem } from '../values/sanitize.js';
import { elementsOf, lengthOf, sliceOf, stringLike } from '../values/sequence.js';
import {
  buffer,
  equal,
  isTight,
  NONE,
  type SequenceValue,
  sizeOf,
  some,
  typedList,
  typeOf,
  type Value,
} from '../values/value.js';
import { binary, fromArgument, type Native, unary } from './native.js';
import { wrongType } from './signature.js';

const MAX_LENGTH = 2 ** 32 - 1;
const LIST = price(linear(14, 164), stepped(16, 31));
const APPEND = price(linear(73, 285), stepped(16, 31));
const CONCAT = price(linear(37, 220), stepped(1024, 31));
const SLICE = price(448, stepped(512, 38));
const REPLACE = price(linear(1, 561), stepped(512, 31));
const AS_MAX_LEN = price(475, 31);

export function expectSequence(type: Type): SequenceType {
  return isSequenceType(type)
    ? type
    : wrongType('ExpectedSequence', 'a list, a buffer or a string', type);
}

/** Pays for a sequence operation, then infers its subject. */
export function inferSubject(checker: Checker, expression: Expression): SequenceType {
  checker.meter.charge(ANALYSIS.sequence);
  return expectSequence(checker.infer(expression));
}

function paidFor(type: Type, checker: Checker): SequenceType {
  checker.meter.charge(ANALYSIS.sequence);
  return expectSequence(type);
}

function joinTypes(checker: Checker, left: Type, right: Type): Type {
  checker.chargeComparison(left, right);
  const [a, b] = [expectSequence(left), expectSequence(right)];
  if (a.kind === 'list' && b.kind === 'list')
    return listType(unify(a.item, b.item), a.length + b.length);
  return a.kind === b.kind ? withLength(a, a.length + b.length) : typeMismatch(a, b);
}

function join(a: SequenceValue, b: SequenceValue): SequenceValue {
  if (a.kind === 'list' && b.kind === 'list') {
    const item = unify(a.type.item, b.type.item);
    const added = b.data.map((each) => sanitizeItem(item, each));
    return typedList(a.data.concat(added), listType(item, a.type.length + b.type.length));
  }
  if (a.kind === 'buffer' && b.kind === 'buffer') return buffer(concatBytes(a.data, b.data));
  if (a.kind === 'list' || a.kind === 'buffer' || a.kind !== b.kind)
    return typeMismatch(a.type, b.type);
  return stringLike(a, a.data + b.data);
}

function replaced(sequence: SequenceValue, index: number, element: Value): Value {
  if (sequence.kind === 'list') {
    const items = [...sequence.data];
    items[index] = element;
    return typedList(items, sequence.type);
  }
  const piece = asSequence(element);
  if (lengthOf(piece) !== 1) wrongValue('exactly one element', piece, 'Unreachable');
  return [
    sliceOf(sequence, 0, index),
    piece,
    sliceOf(sequence, index + 1, lengthOf(sequence)),
  ].reduce(join);
}

const ELEMENT_AT: Omit<Native & { signature?: undefined }, 'name'> = {
  check: (checker, args) => {
    expectCount(args, 2);
    checker.expect(args[1], UINT);
    return optionalType(elementType(paidFor(checker.infer(args[0]), checker)));
  },
  compile: binary(price(498, 31), (subject, position) => {
    const sequence = asSequence(subject);
    const index = Number(asUint(position));
    if (index >= lengthOf(sequence)) return NONE;
    return some(
      sequence.kind === 'list' ? sequence.data[index] : sliceOf(sequence, index, index + 1),
    );
  }),
};

const INDEX_OF: typeof ELEMENT_AT = {
  check: (checker, args) => {
    expectCount(args, 2);
    checker.expect(args[1], elementType(inferSubject(checker, args[0])));
    return optionalType(UINT);
  },
  compile: binary(
    price(linear(1, 211), stepped(512, 38)),
    (subject, wanted) => {
      const sequence = asSequence(subject);
      if (sequence.kind !== 'list' && typeOf(wanted).kind !== sequence.kind) {
        wrongValue(describeType(elementType(sequence.type)), wanted);
      }
      const index = elementsOf(sequence).findIndex((element) => equal(element, wanted));
      return index < 0 ? NONE : some(BigInt(index));
    },
    encodedSize,
  ),
};

function literalLength(expression: Expression): bigint | undefined {
  return expression.kind === 'literal' && typeof expression.value === 'bigint'
    ? expression.value
    : undefined;
}

export const SEQUENCES: readonly Native[] = [
  {
    name: 'list',
    check: (checker, args) => {
      const types = args.map((arg) => checker.infer(arg));
      for (const type of types) checker.meter.charge(ANALYSIS.listItem, type.typeSize);
      if (types.reduce((sum, type) => sum + sizeWithin(type), 0) > MAX_VALUE_SIZE) {
        fail('ValueTooLarge', `a list may take at most ${MAX_VALUE_SIZE} bytes`);
      }
      return listType(types.reduce(unify, UNKNOWN), types.length);
    },
    compile: (compiler, args) => {
      const codes = compiler.values(args);
      return (frame) => {
        const items = codes.map((code) => code(frame));
        frame.meter.charge(
          LIST,
          items.reduce<number>((sum, item) => sum + sizeOf(item), 0),
        );
        return sanitizedList(items);
      };
    },
  },
  {
    name: 'len',
    check: fromArgument((type, checker) => {
      paidFor(type, checker);
      return UINT;
    }),
    compile: unary(price(429, 31), (sequence) => BigInt(lengthOf(asSequence(sequence)))),
  },
  { name: 'element-at', ...ELEMENT_AT },
  { name: 'element-at?', since: 2, ...ELEMENT_AT },
  { name: 'index-of', ...INDEX_OF },
  { name: 'index-of?', since: 2, ...INDEX_OF },
  {
    name: 'append',
    check: (checker, args) => {
      expectCount(args, 2);
      checker.meter.charge(ANALYSIS.sequence);
      const list = checker.infer(args[0]);
      if (list.kind !== 'list') return wrongType('ExpectedListApplication', 'a list', list);
      const added = checker.infer(args[1]);
      checker.chargeComparison(list.item, added);
      return listType(unify(list.item, added), list.length + 1);
    },
    compile: (compiler, args) => {
      expectCount(args, 2);
      const [subject, addition] = compiler.values(args);
      return (frame) => {
        const list = asSequence(subject(frame));
        if (list.kind !== 'list') return wrongValue('a list', list, 'ExpectedList');
        const added = addition(frame);
        frame.meter.charge(APPEND, Math.max(list.type.item.size, sizeOf(added)));
        if (list.type.item === UNKNOWN) return sanitizedList([added]);
        const item = unify(list.type.item, typeOf(added));
        const kept = sanitizeItem(item, added);
        const tight = list.tight && kept === added && isTight(added);
        return typedList([...list.data, kept], listType(item, list.type.length + 1), tight);
      };
    },
  },
  {
    name: 'concat',
    check: (checker, args) => {
      (checker.version >= 6 ? expectAtLeast : expectCount)(args, 2);
      const [first, second] = [checker.infer(args[0]), checker.infer(args[1])];
      checker.meter.charge(ANALYSIS.sequence);
      return args
        .slice(2)
        .reduce(
          (joined, arg) => joinTypes(checker, joined, checker.infer(arg)),
          joinTypes(checker, first, second),
        );
    },
    compile: (compiler, args) => {
      (compiler.epoch.concatTakesMany ? expectAtLeast : expectCount)(args, 2);
      const codes = compiler.values(args);
      return (frame) => {
        const parts = codes.map((code) => code(frame));
        if (!compiler.epoch.concatTakesMany && isSequence(parts[0]) && !isSequence(parts[1])) {
          frame.meter.charge(CONCAT, 1);
          wrongValue(describeType(typeOf(parts[0])), parts[1]);
        }
        const sequences = parts.map(asSequence);
        frame.meter.charge(
          CONCAT,
          sequences.reduce((sum, part) => sum + lengthOf(part), 0),
        );
        return sequences.reduce(join);
      };
    },
  },
  {
    name: 'as-max-len?',
    check: (checker, args) => {
      expectCount(args, 2);
      const limit =
        literalLength(args[1]) ?? wrongType('TypeError', 'a uint literal', checker.infer(args[1]));
      checker.annotate(UINT);
      if (limit > MAX_LENGTH) fail('MaxLengthOverflow', 'a length must fit 32 bits');
      return uncheckedOptionalType(
        withLength(paidFor(checker.infer(args[0]), checker), Number(limit)),
      );
    },
    compile: (compiler, args) => {
      expectCount(args, 2);
      const code = compiler.value(args[0]);
      const limit = Number(
        literalLength(args[1]) ?? fail('TypeError', 'the length must be a uint literal'),
      );
      return (frame) => {
        const sequence = asSequence(code(frame));
        frame.meter.charge(AS_MAX_LEN);
        if (lengthOf(sequence) > limit) return NONE;
        if (sequence.kind !== 'list' || sequence.type.length <= limit) return some(sequence);
        return some(typedList(sequence.data, listType(sequence.type.item, limit)));
      };
    },
  },
  {
    name: 'slice?',
    since: 2,
    check: (checker, args) => {
      expectCount(args, 3);
      const type = optionalType(inferSubject(checker, args[0]));
      checker.expectEach(args.slice(1), [UINT, UINT]);
      return type;
    },
    compile: (compiler, args) => {
      expectCount(args, 3);
      const subject = compiler.value(args[0]);
      const bounds = args.slice(1).map((arg) => compiler.borrowed(arg));
      return (frame) => {
        const sequence = asSequence(subject(frame));
        const [from, to] = bounds.map((bound) => Number(asUint(bound(frame), 'Unreachable')));
        const length = lengthOf(sequence);
        if (from >= length || to > length || to < from) return NONE;
        frame.meter.charge(SLICE, (to - from) * elementType(sequence.type).size);
        return some(sliceOf(sequence, from, to));
      };
    },
  },
  {
    name: 'replace-at?',
    since: 2,
    check: (checker, args) => {
      expectCount(args, 3);
      const type = inferSubject(checker, args[0]);
      checker.expectEach(args.slice(1), [UINT, elementType(type)]);
      return optionalType(type);
    },
    compile: (compiler, args) => {
      expectCount(args, 3);
      const [subject, position, replacement] = args.map((arg) => compiler.borrowed(arg));
      const [copySubject, , copyReplacement] = args.map((arg) => compiler.copier(arg));
      return (frame) => {
        const sequence = asSequence(subject(frame));
        frame.meter.charge(REPLACE, sequence.size);
        const [at, element] = [position(frame), replacement(frame)];
        const expected = elementType(sequence.type);
        if (expected !== UNKNOWN) expectType(expected, element);
        const index = asUint(at);
        if (index >= 2n ** 64n) return NONE;
        copySubject(frame, sequence);
        if (index >= lengthOf(sequence)) return NONE;
        copyReplacement(frame, element);
        return some(replaced(sequence, Number(index), element));
      };
    },
  },
];
