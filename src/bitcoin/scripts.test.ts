import { expect, test } from 'vitest';
import { bytes, hex } from '../../test/bitcoin/natives.js';
import { sha256 } from './bytes.js';
import { opReturnScript, p2pkhScript, p2trScript, p2wpkhScript, p2wshScript } from './scripts.js';

const generator = '79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798';

test('BIP 173: P2WPKH and P2WSH', () => {
  expect(hex(p2wpkhScript(bytes('751e76e8199196d454941c45d1b3a323f1433bd6')))).toBe(
    '0014751e76e8199196d454941c45d1b3a323f1433bd6',
  );
  expect(hex(p2wshScript(sha256(bytes(`2102${generator}ac`))))).toBe(
    '00201863143c14c5166804bd19203356da136c985678cd4d27a1b8c6329604903262',
  );
});

test('BIP 350: P2TR', () => {
  expect(hex(p2trScript(bytes(generator)))).toBe(`5120${generator}`);
});

test('BIP 143: P2PKH', () => {
  expect(hex(p2pkhScript(bytes('8280b37df378db99f66f85c95a783a76ac7a6d59')))).toBe(
    '76a9148280b37df378db99f66f85c95a783a76ac7a6d5988ac',
  );
});

test.each([
  [0, '6a00'],
  [1, '6a01'],
  [75, '6a4b'],
  [76, '6a4c4c'],
  [80, '6a4c50'],
])('OP_RETURN with %i bytes starts with %s', (length, prefix) => {
  expect(hex(opReturnScript(new Uint8Array(length).fill(7)))).toBe(prefix + '07'.repeat(length));
});

test.each([
  [p2pkhScript, 33, 'pubKeyHash: expected 20 bytes, got 33 bytes'],
  [p2wpkhScript, 32, 'pubKeyHash: expected 20 bytes, got 32 bytes'],
  [p2wshScript, 20, 'scriptHash: expected 32 bytes, got 20 bytes'],
  [p2trScript, 33, 'outputKey: expected 32 bytes, got 33 bytes'],
  [opReturnScript, 81, 'data: expected at most 80 bytes, got 81 bytes'],
])('a wrong length is refused: %#', (script, length, message) => {
  expect(() => script(new Uint8Array(length))).toThrow(message);
});
