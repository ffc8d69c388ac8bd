import { ed25519 } from '@noble/curves/ed25519.js';
import { p256 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { bytesToNumberLE, equalBytes, numberToBytesLE } from '@noble/curves/utils.js';
import { ripemd160 } from '@noble/hashes/legacy.js';
import { sha256, sha512, sha512_256 } from '@noble/hashes/sha2.js';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { bytesToHex, concatBytes } from '@noble/hashes/utils.js';
import { linear, type Price, price, stepped } from '../costs/price.js';
import { expectCount } from '../syntax/expression.js';
import { ANY_BUFFER, BOOL, bufferType, INT, PRINCIPAL, responseType, UINT } from '../types/type.js';
import { encodedSize } from '../values/encode.js';
import { asBytes, asInteger, bufferLength } from '../values/expect.js';
import { ADDRESS_VERSIONS, accountPrincipal } from '../values/principal.js';
import { buffer, err, ok, principal, type Value } from '../values/value.js';
import { type Compile, counted, expecting, type Native, prepaid, unary } from './native.js';
import { oneOf } from './signature.js';

const HASH = bufferType(32);
const PUBLIC_KEY = bufferType(33);

const hash160 = (bytes: Uint8Array): Uint8Array => ripemd160(sha256(bytes));

/** The curve library throws on bytes that are not a point or a signature. */
function unlessInvalid<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function hashing(
  name: string,
  length: number,
  baseCost: number,
  hash: (bytes: Uint8Array) => Uint8Array,
): Native {
  const bytesOf = (value: Value): Uint8Array =>
    typeof value === 'object' && value.kind === 'buffer'
      ? value.data
      : numberToBytesLE(BigInt.asUintN(128, asInteger(value)), 16);
  return {
    name,
    signature: oneOf([ANY_BUFFER, UINT, INT], bufferType(length)),
    compile: unary(
      price(linear(1, baseCost), stepped(512, 38)),
      (value) => buffer(hash(bytesOf(value))),
      encodedSize,
    ),
  };
}

type ReadBytes = (index: number, min: number, max?: number) => Uint8Array;

/** These natives check each buffer before they evaluate the next, and may stop early. */
function oneByOne(
  count: number,
  cost: Price,
  apply: (read: ReadBytes, version: number) => Value,
): Compile {
  return (compiler, args) => {
    expectCount(args, count);
    const codes = args.map((arg) => compiler.borrowed(arg));
    return (frame) => {
      frame.meter.charge(cost);
      frame.meter.checkClock();
      return apply(
        (index, min, max = min) => asBytes(codes[index](frame), min, max),
        compiler.version,
      );
    };
  };
}

/** Cofactorless and with no point of small order, which is stricter than the library's check. */
function verifyEd25519(message: Uint8Array, signature: Uint8Array, publicKey: Uint8Array): boolean {
  const { Point } = ed25519;
  const commitment = signature.subarray(0, 32);
  const key = Point.fromBytes(publicKey, true);
  const scalar = bytesToNumberLE(signature.subarray(32));
  if (scalar >= Point.Fn.ORDER || key.isSmallOrder()) return false;
  const challenge =
    bytesToNumberLE(sha512(concatBytes(commitment, publicKey, message))) % Point.Fn.ORDER;
  const expected = Point.BASE.multiplyUnsafe(scalar).subtract(key.multiplyUnsafe(challenge));
  return !expected.isSmallOrder() && equalBytes(expected.toBytes(), commitment);
}

const PRINCIPAL_OF = price(984);

export const CRYPTOGRAPHY: readonly Native[] = [
  hashing('hash160', 20, 188, hash160),
  hashing('sha256', 32, 100, sha256),
  hashing('sha512', 64, 176, sha512),
  hashing('sha512/256', 32, 56, sha512_256),
  hashing('keccak256', 32, 127, keccak_256),
  {
    name: 'secp256k1-recover?',
    check: expecting([HASH, bufferType(65)], responseType(PUBLIC_KEY, UINT)),
    compile: oneByOne(2, price(8655, 38), (read) => {
      const [hash, signature] = [read(0, 32), read(1, 0, 65)];
      if (signature.length < 65 || signature[64] > 3) return err(2n);
      const recoverable = concatBytes(signature.subarray(64), signature.subarray(0, 64));
      const key = unlessInvalid(() =>
        secp256k1.recoverPublicKey(recoverable, hash, { prehash: false }),
      );
      return key ? ok(buffer(key)) : err(1n);
    }),
  },
  {
    name: 'secp256k1-verify',
    check: expecting([HASH, bufferType(65), PUBLIC_KEY], BOOL),
    compile: oneByOne(3, price(8349, 38), (read) => {
      const [hash, signature] = [read(0, 32), read(1, 0, 65)];
      if (signature.length < 64 || signature[64] > 3) return false;
      const key = read(2, 33);
      const options = { prehash: false, lowS: true };
      return !!unlessInvalid(() => secp256k1.verify(signature.subarray(0, 64), hash, key, options));
    }),
  },
  {
    name: 'secp256r1-verify',
    since: 4,
    check: expecting([HASH, bufferType(64), PUBLIC_KEY], BOOL),
    compile: oneByOne(3, price(51750, 38), (read, version) => {
      const [hash, signature] = [read(0, 32), read(1, 0, 64)];
      if (signature.length < 64) return false;
      const key = read(2, 33);
      // Clarity 4 hashes the hash again.
      return !!unlessInvalid(() =>
        p256.verify(signature, hash, key, { prehash: version === 4, lowS: false }),
      );
    }),
  },
  {
    name: 'ed25519-verify',
    since: 6,
    check: expecting([ANY_BUFFER, bufferType(64), HASH], BOOL),
    compile: counted(
      3,
      price(stepped(512, 39)),
      (values, { meter }) => {
        meter.checkClock();
        const [message, signature, key] = [
          asBytes(values[0]),
          asBytes(values[1], 64, 64),
          asBytes(values[2], 32, 32),
        ];
        return !!unlessInvalid(() => verifyEd25519(message, signature, key));
      },
      (value, index) => (index === 0 ? bufferLength(value) : 0),
    ),
  },
  {
    name: 'secp256k1-decompress?',
    since: 6,
    check: expecting([PUBLIC_KEY], responseType(bufferType(65), UINT)),
    compile: unary(price(39), (value) => {
      const key = asBytes(value, 33, 33);
      const point = unlessInvalid(() => secp256k1.Point.fromBytes(key));
      return point ? ok(buffer(point.toBytes(false))) : err(1n);
    }),
  },
  {
    name: 'principal-of?',
    check: expecting([PUBLIC_KEY], responseType(PRINCIPAL, UINT)),
    compile: (compiler, args) =>
      prepaid(1, PRINCIPAL_OF, ([value], { run }) => {
        const key = asBytes(value, 33, 33);
        if (!unlessInvalid(() => secp256k1.Point.fromBytes(key))) return err(1n);
        // Clarity 1 gives a testnet address on every network.
        const { single } = ADDRESS_VERSIONS[compiler.version === 1 ? 'testnet' : run.host.network];
        return ok(principal(accountPrincipal(single, bytesToHex(hash160(key)))));
      })(compiler, args),
  },
];
