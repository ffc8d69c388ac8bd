import { expect, test } from 'vitest';
import { bytesToHex, hexToBytes, sha256, sha256d } from './bytes.js';

const abc = Uint8Array.of(0x61, 0x62, 0x63);

test('FIPS 180-4: the hash of "abc", and the hash of that', () => {
  expect(bytesToHex(sha256(abc))).toBe(
    'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad',
  );
  expect(bytesToHex(sha256d(abc))).toBe(
    '4f8b42c22dd3729b519ba6f68d2da7cc5b2d606d05daed5ad5128cc03e6c6358',
  );
});

test.each(['00ffAb', '0x00ffab', '0X00FFAB'])('%s is read as hex', (text) => {
  expect(hexToBytes(text)).toEqual(Uint8Array.of(0, 255, 171));
});

test.each([
  [() => hexToBytes('abc'), 'not hex: it has an odd number of digits'],
  [() => hexToBytes('0g'), 'not hex: "g" at character 1'],
  [() => hexToBytes(12), 'expected a string, got 12'],
  [() => sha256d('616263'), 'data: expected a Uint8Array, got "616263"'],
  [() => bytesToHex([256]), 'bytes: expected a Uint8Array, got an array'],
])('bad input %# is refused', (call, message) => {
  expect(call).toThrow(message);
});
