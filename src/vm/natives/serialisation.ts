import { hexToBytes } from '@noble/hashes/utils.js';
import { EVALUATION } from '../costs/language.js';
import { linear, nLogN, price, stepped } from '../costs/price.js';
import type { Epoch } from '../epochs.js';
import { attempt, ClarityError, fail } from '../errors.js';
import { expectCount } from '../syntax/expression.js';
import { readType } from '../types/read-type.js';
import { admits } from '../types/relations.js';
import { ANY_BUFFER, bufferType, optionalType, type Type } from '../types/type.js';
import { decode } from '../values/decode.js';
import { encode, encodedSize } from '../values/encode.js';
import { asBytes } from '../values/expect.js';
import { buffer, NONE, optional, some, typeOf, type Value } from '../values/value.js';
import { fromArgument, type Native, unary } from './native.js';

const DESERIALISE = price(nLogN(3, 185), stepped(512, 38));
const LONGEST_PRINCIPAL = 151;

/** The most bytes that a value of the type serialises to. NaN if part of the type is unknown. */
function longestEncoding(type: Type): number {
  switch (type.kind) {
    case 'unknown':
    case 'union':
      return Number.NaN;
    case 'bool':
      return 1;
    case 'int':
    case 'uint':
      return 17;
    case 'buffer':
    case 'ascii':
    case 'utf8':
      return 1 + type.size;
    case 'list':
      return 5 + type.length * longestEncoding(type.item);
    case 'tuple':
      return type.names.reduce(
        (sum, name, index) => sum + 1 + name.length + longestEncoding(type.fields[index]),
        5,
      );
    case 'optional':
      return 1 + (longestEncoding(type.item) || 0);
    case 'response':
      return (
        1 + (Math.max(longestEncoding(type.ok) || 0, longestEncoding(type.err) || 0) || Number.NaN)
      );
    default:
      return LONGEST_PRINCIPAL;
  }
}

function tryDecode(bytes: Uint8Array, type: Type, epoch: Epoch): Value | undefined {
  try {
    return decode(bytes, type);
  } catch (error) {
    if (!(error instanceof ClarityError)) throw error;
    if (error.kind === 'BadAddressVersion' && !epoch.toleratesBadAddressBytes) throw error;
    return undefined;
  }
}

export const SERIALISATION: readonly Native[] = [
  {
    name: 'to-consensus-buff?',
    since: 2,
    check: fromArgument((type) =>
      optionalType(
        bufferType(
          longestEncoding(type) ||
            fail('CouldNotDetermineSerializationType', 'part of the type is unknown'),
        ),
      ),
    ),
    compile: unary(
      price(linear(1, 233), stepped(512, 38)),
      (value) => attempt(() => some(buffer(hexToBytes(encode(value))))) ?? NONE,
      encodedSize,
    ),
  },
  {
    name: 'from-consensus-buff?',
    since: 2,
    isReadOnly: (pass, args) => {
      expectCount(args, 2);
      return pass.isReadOnly(args[1]);
    },
    check: (checker, args) => {
      expectCount(args, 2);
      const type = readType(args[0], () => checker.meter.charge(EVALUATION.parseType));
      checker.expect(args[1], ANY_BUFFER);
      return optionalType(type);
    },
    compile: (compiler, args) => {
      expectCount(args, 2);
      let typeCost = 0;
      const type = readType(args[0], () => {
        typeCost += compiler.runtime(EVALUATION.parseType);
      });
      const code = compiler.borrowed(args[1]);
      // Before Clarity 5 an empty buffer has no price, and fails.
      const leastPriced = compiler.version >= 5 ? 1 : 0;
      return (frame) => {
        frame.meter.runtime += typeCost;
        const bytes = asBytes(code(frame));
        frame.meter.charge(DESERIALISE, Math.max(bytes.length, leastPriced));
        const value = tryDecode(bytes, type, compiler.epoch);
        return optional(value !== undefined && admits(type, typeOf(value)) ? value : undefined);
      };
    },
  },
];
