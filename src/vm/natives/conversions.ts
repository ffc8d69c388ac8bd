import { bytesToNumberBE, bytesToNumberLE } from '@noble/curves/utils.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { linear, price, stepped } from '../costs/price.js';
import { expectCount } from '../syntax/expression.js';
import {
  ANY_ASCII,
  ANY_UTF8,
  asciiType,
  bufferType,
  bytesType,
  INT,
  MAX_VALUE_SIZE,
  optionalType,
  responseType,
  type Type,
  UINT,
} from '../types/type.js';
import { asBytes, asInteger, wrongValue } from '../values/expect.js';
import {
  ascii,
  err,
  int,
  isAsciiText,
  MAX_INT,
  MAX_UINT,
  MIN_INT,
  NONE,
  ok,
  sizeOf,
  some,
  utf8,
  type Value,
} from '../values/value.js';
import { fromArgument, type Native, unary } from './native.js';
import { fixed, oneOf, wrongType } from './signature.js';

const TO_ASCII = price(linear(16, 150), stepped(64, 32));
const MAX_NUMBER_LENGTH = 40;
const MAX_PRINCIPAL_LENGTH = 170;
/** The longest buffer whose hex, behind `0x`, fits in a response. */
const MAX_HEX_BYTES = Math.floor((MAX_VALUE_SIZE - 7) / 2);
const PRINTABLE = 'an integer, a bool, a principal, a buffer or a UTF-8 string';

function fromBuffer(name: string, type: Type, read: (bytes: Uint8Array) => bigint): Native {
  return {
    name,
    since: 2,
    signature: fixed([bufferType(16)], type),
    compile: unary(price(141, 31), (value) => {
      const number = read(asBytes(value, 0, 16));
      return type === INT ? int(BigInt.asIntN(128, number)) : number;
    }),
  };
}

function fromString(name: string, type: Type): Native {
  const [pattern, min, max] =
    type === INT ? [/^[+-]?\d+$/, MIN_INT, MAX_INT] : [/^\+?\d+$/, 0n, MAX_UINT];
  return {
    name,
    since: 2,
    signature: oneOf([ANY_ASCII, ANY_UTF8], optionalType(type)),
    compile: unary(price(168, 31), (value) => {
      if (typeof value !== 'object' || (value.kind !== 'ascii' && value.kind !== 'utf8')) {
        return wrongValue('a string', value, 'UnionTypeValueError');
      }
      if (
        !pattern.test(value.data) ||
        value.data.replace(/^[+-]?0*/, '').length > MAX_NUMBER_LENGTH
      )
        return NONE;
      const number = BigInt(value.data);
      return number < min || number > max ? NONE : some(type === INT ? int(number) : number);
    }),
  };
}

function toText(kind: 'ascii' | 'utf8', cost: number): Native {
  return {
    name: `int-to-${kind}`,
    since: 2,
    signature: oneOf([INT, UINT], bytesType(kind, MAX_NUMBER_LENGTH)),
    compile: unary(price(cost, 31), (value) =>
      (kind === 'ascii' ? ascii : utf8)(String(asInteger(value))),
    ),
  };
}

function longestText(type: Type): number {
  if (type.kind === 'int' || type.kind === 'uint') return MAX_NUMBER_LENGTH;
  if (type.kind === 'bool') return 'false'.length;
  if (type.kind === 'principal' || type.kind === 'contract' || type.kind === 'trait')
    return MAX_PRINCIPAL_LENGTH;
  if (type.kind === 'buffer' && type.length <= MAX_HEX_BYTES) return 2 + type.length * 2;
  return type.kind === 'utf8' ? type.length : wrongType('UnionTypeError', PRINTABLE, type);
}

function textOf(value: Value): string {
  if (typeof value === 'bigint') return `u${value}`;
  if (typeof value === 'boolean') return String(value);
  if (value.kind === 'int' || value.kind === 'utf8') return String(value.data);
  if (value.kind === 'principal') return value.data.id;
  return value.kind === 'buffer'
    ? `0x${bytesToHex(value.data)}`
    : wrongValue(PRINTABLE, value, 'UnionTypeValueError');
}

export const CONVERSIONS: readonly Native[] = [
  fromBuffer('buff-to-int-le', INT, bytesToNumberLE),
  fromBuffer('buff-to-int-be', INT, bytesToNumberBE),
  fromBuffer('buff-to-uint-le', UINT, bytesToNumberLE),
  fromBuffer('buff-to-uint-be', UINT, bytesToNumberBE),
  fromString('string-to-int?', INT),
  fromString('string-to-uint?', UINT),
  toText('ascii', 147),
  toText('utf8', 181),
  {
    name: 'to-ascii?',
    since: 4,
    check: fromArgument((type) => responseType(asciiType(longestText(type)), UINT)),
    compile: (compiler, args) => {
      expectCount(args, 1);
      const code = compiler.borrowed(args[0]);
      return (frame) => {
        const value = code(frame);
        frame.meter.charge(TO_ASCII, sizeOf(value));
        const text = textOf(value);
        return isAsciiText(text) ? ok(ascii(text)) : err(1n);
      };
    },
  },
];
