import { Cl, serializeCV } from '@stacks/transactions';
import { c32address } from 'c32check';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeAbi, unwrapResponse } from './abi-decode.js';
import { encodeAbi, encodeArgs } from './abi-encode.js';
import { valueFromHex } from './hex.js';

const ALICE = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
const RESPONSE = { response: { ok: 'bool', error: 'uint128' } };

const address = fc
  .tuple(fc.constantFrom(20, 21, 22, 26), fc.uint8Array({ minLength: 20, maxLength: 20 }))
  .map(([version, hash]) => c32address(version, Buffer.from(hash).toString('hex')));
const contract = address.map((each) => `${each}.a-contract`);
const sized = (name, values) =>
  fc.integer({ min: 1, max: 9 }).map((length) => [{ [name]: { length } }, values(length)]);

/** A type, with a generator of its values. */
const { typed } = fc.letrec((tie) => ({
  typed: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      fc.constantFrom(
        ['uint128', fc.bigInt(0n, 2n ** 128n - 1n)],
        ['int128', fc.bigInt(-(2n ** 127n), 2n ** 127n - 1n)],
        ['bool', fc.boolean()],
        ['principal', fc.oneof(address, contract)],
      ),
      sized('buffer', (maxLength) => fc.uint8Array({ maxLength })),
      sized('string-ascii', (maxLength) => fc.string({ maxLength })),
      sized('string-utf8', (maxLength) => fc.string({ maxLength, unit: 'binary' })),
    ),
    tie('typed').map(([optional, values]) => [{ optional }, fc.option(values)]),
    tie('typed').map(([type, values]) => [
      { list: { type, length: 3 } },
      fc.array(values, { maxLength: 3 }),
    ]),
    fc.tuple(tie('typed'), tie('typed')).map(([[ok, value], [error, errors]]) => [
      { response: { ok, error } },
      fc.oneof(
        value.map((each) => ({ type: 'success', value: each })),
        errors.map((each) => ({ type: 'error', error: each })),
      ),
    ]),
    fc.tuple(tie('typed'), tie('typed')).map(([[first, firsts], [second, seconds]]) => [
      {
        tuple: [
          { name: 'z-a', type: first },
          { name: 'constructor', type: second },
        ],
      },
      fc.tuple(firsts, seconds).map(([a, b]) => ({ 'z-a': a, constructor: b })),
    ]),
  ),
}));
const cases = typed.chain(([type, values]) => fc.tuple(fc.constant(type), values));

test('every value comes back the same from its bytes', () => {
  fc.assert(
    fc.property(cases, ([type, value]) => {
      const hex = serializeCV(encodeAbi(type, value));
      // As text, since a field named `constructor` confuses a comparison of objects.
      const show = (each) => fc.stringify(each);
      expect(show(decodeAbi(type, valueFromHex(hex, 'hex')))).toBe(show(value));
    }),
    { seed: 5, numRuns: 1000 },
  );
});

test('no value is read from bytes that were cut short', () => {
  fc.assert(
    fc.property(cases, fc.nat(), ([type, value], cut) => {
      const hex = serializeCV(encodeAbi(type, value));
      expect(() => valueFromHex(hex.slice(0, 2 * (cut % (hex.length / 2))), 'hex')).toThrow(
        /ends too soon/,
      );
    }),
    { seed: 6, numRuns: 300 },
  );
});

test.each([
  ['uint128', 5n, Cl.uint(5)],
  ['int128', -5n, Cl.int(-5)],
  ['bool', false, Cl.bool(false)],
  ['none', null, Cl.none()],
  ['principal', ALICE, Cl.principal(ALICE)],
  ['trait_reference', `${ALICE}.t`, Cl.contractPrincipal(ALICE, 't')],
  [{ buffer: { length: 2 } }, Uint8Array.of(1, 2), Cl.bufferFromHex('0102')],
  [{ 'string-ascii': { length: 1 } }, 'a', Cl.stringAscii('a')],
  [{ 'string-utf8': { length: 1 } }, '😀', Cl.stringUtf8('😀')],
  [{ optional: 'bool' }, false, Cl.some(Cl.bool(false))],
  [{ list: { type: 'int128', length: 1 } }, [1n], Cl.list([Cl.int(1)])],
  [{ tuple: [{ name: 'a', type: 'int128' }] }, { a: 1n }, Cl.tuple({ a: Cl.int(1) })],
  [RESPONSE, { type: 'success', value: true }, Cl.ok(Cl.bool(true))],
  [RESPONSE, { type: 'error', error: 3n }, Cl.error(Cl.uint(3))],
])('%j has the shape that clarity-abi describes', (type, plain, value) => {
  expect(encodeAbi(type, plain)).toEqual(value);
  expect(decodeAbi(type, value)).toEqual(plain);
});

test.each([
  ['uint128', 2n ** 128n, /^value: expected uint, got 3402/],
  ['int128', 2n ** 127n, /^value: expected int/],
  ['uint128', 2 ** 53, /as a bigint/],
  ['uint128', '1', /^value: expected uint, got "1"/],
  ['bool', 0, /^value: expected bool/],
  ['principal', `${ALICE.slice(0, -1)}X`, /valid checksum/],
  ['trait_reference', ALICE, /a contract id/],
  [{ buffer: { length: 1 } }, new Uint8Array(2), /at most 1 bytes, got 2/],
  [{ 'string-ascii': { length: 9 } }, 'é', /printable ASCII/],
  [{ 'string-utf8': { length: 1 } }, 'ab', /at most 1 characters/],
  [{ list: { type: 'bool', length: 2 } }, [true, 1], /^value\[1\]: expected bool/],
  [{ list: { type: 'bool', length: 1 } }, [true, true], /at most 1 items/],
  [RESPONSE, true, /type: 'success'/],
  ['uint', 1n, /not Clarity's: "uint"/],
])('%j refuses a value that does not fit (%#)', (type, value, message) => {
  expect(() => encodeAbi(type, value)).toThrow(message);
});

test('an optional argument may be left out, but not misspelt', () => {
  const entry = { args: [{ name: 'memo', type: { optional: 'bool' } }] };
  expect(encodeArgs(entry)).toEqual([Cl.none()]);
  expect(() => encodeArgs(entry, { Memo: true })).toThrow(
    'args.memo: missing, while "Memo" is not in the ABI',
  );
});

test('a value of another type is not decoded', () => {
  const type = { tuple: [{ name: 'a', type: 'uint128' }] };
  expect(() => decodeAbi(type, Cl.tuple({ a: Cl.int(1) }))).toThrow(
    /^value\.a: expected uint.*got "int"/,
  );
  expect(() => decodeAbi(type, Cl.tuple({ b: Cl.uint(1) }))).toThrow(/^value\.a: expected uint/);
});

test('unwrapResponse gives an ok, and throws an err', () => {
  expect(unwrapResponse({ type: 'success', value: 1n })).toBe(1n);
  expect(() => unwrapResponse({ type: 'error', error: { code: 7n } })).toThrow(
    expect.objectContaining({
      message: 'the contract returned an error: {"code":"7"}',
      cause: { code: 7n },
    }),
  );
});
