import { Cl, Pc, postConditionToHex, postConditionToWire, serializeCV } from '@stacks/transactions';
import { describe, expect, test } from 'vitest';
import { clarityValueFromJson } from './json.js';
import { postConditionFromJson } from './json-post-conditions.js';

const ALICE = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
const SHOP = `${ALICE}.shop`;
const one = { type: 'uint', value: '1' };

describe('values', () => {
  test.each([
    [Cl.uint(2n ** 128n - 1n), { type: 'uint', value: '340282366920938463463374607431768211455' }],
    [Cl.uint(16), { type: 'uint', value: 16 }, { type: 'uint', value: '0x10' }],
    [Cl.int(-123), { type: 'int', value: '-123' }],
    [Cl.bool(true), { type: 'true' }, { type: 'bool', value: true }],
    [Cl.bool(false), { type: 'false' }, { type: 'bool', value: false }],
    [Cl.bufferFromAscii('j'), { type: 'buffer', value: '6a' }, { type: 'buffer', value: '0x6A' }],
    [Cl.principal(ALICE), { type: 'address', value: ALICE }, { type: 'principal', value: ALICE }],
    [Cl.principal(SHOP), { type: 'contract', value: SHOP }, { type: 'principal', value: SHOP }],
    [Cl.stringAscii('a'), { type: 'string', value: 'a' }, { type: 'stringascii', value: 'a' }],
    [Cl.stringUtf8('\ufeff世'), { type: 'stringutf8', value: '\ufeff世' }],
    [Cl.none(), { type: 'none' }],
    [Cl.some(Cl.uint(1)), { type: 'some', value: one }, { type: 'optional', value: one }],
    [Cl.ok(Cl.uint(1)), { type: 'ok', value: one }, { type: 'responseok', value: one }],
    [Cl.error(Cl.uint(1)), { type: 'err', value: one }, { type: 'responseerr', value: one }],
    [
      Cl.tuple({ a: Cl.list([Cl.uint(1), Cl.uint(2)]) }),
      { type: 'tuple', value: { a: { type: 'list', value: [one, serializeCV(Cl.uint(2))] } } },
    ],
  ])('every form gives the same one (%#)', (value, ...forms) => {
    for (const form of [value, serializeCV(value), `0x${serializeCV(value)}`, ...forms])
      expect(clarityValueFromJson(form, 'v')).toEqual(value);
  });

  const loop = { type: 'some' };
  loop.value = loop;

  test.each([
    [{ type: 'uint', value: '' }, /^v: expected a whole number/],
    [{ type: 'uint', value: 2 ** 53 }, /^v: expected a whole number/],
    [{ type: 'bool', value: 'false' }, /^v: expected true or false/],
    [{ type: 'true', value: false }, /^v: expected no value/],
    [{ type: 'buffer', value: 'hello' }, /^v: expected a buffer/],
    [{ type: 'string', value: 'é' }, /^v: expected printable ASCII/],
    [{ type: 'address', value: SHOP }, /^v: expected a Stacks address/],
    [{ type: 'float', value: 1 }, /^v\.type: /],
    [{ type: 'tuple', value: {} }, /^v: expected an object with at least one field/],
    [
      { type: 'tuple', value: { a: { type: 'list', value: [one, { type: 'uint', value: -1 }] } } },
      /^v\.a\[1\]: expected a number from 0/,
    ],
    [5, /^v: expected a Clarity value/],
    [loop, /nest at most 16/],
    ['0x0105', /ends too soon/],
    ['0303', /left over/],
    ['0bffffffff', /ends too soon/],
    ['0e00000001ff', /not a serialised Clarity value/],
    ['0c00000002016103016104', /"a" twice/],
    ['0a'.repeat(100_000), /nests more than/],
    ['u1', /not hex/],
  ])('a bad one is refused with its path (%#)', (json, message) => {
    expect(() => clarityValueFromJson(json, 'v')).toThrow(message);
  });
});

describe('post-conditions', () => {
  const asset = `${SHOP}::gold`;
  const stx = Pc.principal(ALICE).willSendLte(9).ustx();
  const id = Cl.tuple({ name: Cl.stringUtf8('\ufeffa') });

  test.each([
    stx,
    Pc.principal(SHOP)
      .willSendGt(2n ** 64n - 1n)
      .ft(SHOP, 'gold'),
    Pc.origin().willSendAsset().nft(asset, id),
    Pc.principal(ALICE).willNotSendAsset().nft(asset, id),
    Pc.principal(SHOP).willSendAsset().nft(asset, Cl.uint(1)),
    { type: 'staking-postcondition', address: ALICE, condition: 'eq', amount: '5' },
    { type: 'pox-postcondition', address: 'origin', condition: 'may-perform' },
  ])('every form of $type gives the same one', (condition) => {
    const json = JSON.stringify(condition, (_, v) => (typeof v === 'bigint' ? String(v) : v));
    const wire = postConditionToWire(condition);
    for (const form of [condition, JSON.parse(json), postConditionToHex(condition), wire])
      expect(postConditionFromJson(form, 'pc')).toEqual(condition);
  });

  test.each([
    [{ ...stx, type: 'toString' }, /^pc\.type: /],
    [{ ...stx, condition: 'sent' }, /^pc\.condition: /],
    [{ ...stx, address: undefined }, /^pc\.address: /],
    [{ ...stx, amount: '1.5' }, /^pc\.amount: /],
    [{ ...stx, asset }, /^pc\.asset: expected nothing/],
    [{ ...stx, type: 'ft-postcondition', asset: SHOP }, /^pc\.asset: expected a token/],
    [{ type: 'nft-postcondition', address: ALICE, condition: 'sent', asset }, /^pc\.assetId: /],
    [postConditionToHex(stx).slice(0, -2), /ends too soon/],
    [null, /^pc: expected a post-condition/],
  ])('a bad one is refused with its path (%#)', (json, message) => {
    expect(() => postConditionFromJson(json, 'pc')).toThrow(message);
  });
});
