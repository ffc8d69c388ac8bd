import { expect, test } from 'vitest';
import { hex, internal } from '../../test/bitcoin/natives.js';
import { buildBitcoinHeader } from './header.js';

const merkleRoot = new Uint8Array(32).fill(0xab);

test("Bitcoin's block 100,000", () => {
  const hash = '000000000003ba27aa200b1cecaad478d2b00432346c3f1f3986da1afd33e506';
  const built = buildBitcoinHeader({
    version: 1,
    prevHash: internal('000000000002d01c1fccc21636b607dfd930d31d01c3a62104612a1719011250'),
    merkleRoot: internal('f3e94742aca4b5ef85488dc37c06c3282295ffec960994b2c0d5ac2a25a95766'),
    timestamp: 1293623863,
    bits: 0x1b04864c,
    nonce: 274148111,
  });
  expect(hex(built.hash)).toBe(hash);
  expect(built.rawHash).toEqual(internal(hash));
  expect(built.rawHeader).toEqual(built.header);
});

test('the defaults do not depend on the clock', () => {
  const time = Buffer.alloc(4);
  time.writeUInt32LE(Date.UTC(2026, 0, 1) / 1000);
  expect(hex(buildBitcoinHeader({ merkleRoot }).header)).toBe(
    `00000020${'00'.repeat(32)}${'ab'.repeat(32)}${hex(time)}ffff001d00000000`,
  );
});

test.each([-1, 0xffffffff])('the version %i sets all 32 bits', (version) => {
  expect(hex(buildBitcoinHeader({ merkleRoot, version }).header)).toMatch(/^ffffffff00/);
});

test.each([
  [{ merkleRoot: undefined }, 'merkleRoot: expected a Uint8Array, got undefined'],
  [{ prevHash: new Uint8Array(33) }, 'prevHash: expected 32 bytes, got 33 bytes'],
  [{ timestamp: Date.UTC(2026, 0, 1) }, 'timestamp: expected a whole number from 0 to 4294967295'],
  [{ bits: Number.NaN }, 'bits: expected a whole number'],
  [{ nonce: -1 }, 'nonce: expected a whole number'],
  [{ version: 2 ** 32 }, 'version: expected a whole number'],
])('a bad field is refused: %#', (fields, message) => {
  expect(() => buildBitcoinHeader({ merkleRoot, ...fields })).toThrow(message);
});
