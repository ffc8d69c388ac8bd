import { Cl } from '@stacks/transactions';
import { expect, test } from 'vitest';
import { ALICE } from '../../../test/support/fixtures.js';
import { valueText } from '../../clarity/text.js';
import { AccountNames } from './account-names.js';
import { scenarioValue } from './literal.js';

const read = (json) => scenarioValue(json, 'arg', new AccountNames(new Map([['alice', ALICE]])));

test.each([
  ['u340282366920938463463374607431768211455', Cl.uint(2n ** 128n - 1n)],
  ['-5', Cl.int(-5)],
  ['0x03', Cl.bufferFromHex('03')],
  ['@alice', Cl.principal(ALICE)],
  ['(list @alice.token)', Cl.list([Cl.principal(`${ALICE}.token`)])],
  [`'${ALICE}`, Cl.principal(ALICE)],
  [`"@alice \\" .x ${ALICE}"`, Cl.stringAscii(`@alice " .x ${ALICE}`)],
  ['u"caf\\u{e9} \\u{1F600}"', Cl.stringUtf8('café 😀')],
  ['u"café 😀"', Cl.stringUtf8('café 😀')],
  ['u"\\u{feff}a"', Cl.stringUtf8('\ufeffa')],
  [
    '{ to: (some @alice), r: (err none) }',
    Cl.tuple({ to: Cl.some(Cl.principal(ALICE)), r: Cl.error(Cl.none()) }),
  ],
  [{ type: 'uint', value: '7' }, Cl.uint(7)],
])('%j is read, and so is the text that a report prints for it', (json, value) => {
  expect(Cl.serialize(read(json))).toBe(Cl.serialize(value));
  expect(Cl.serialize(read(valueText(value)))).toBe(Cl.serialize(value));
});

test.each([
  ['hello', 'a string needs its own quotes'],
  ['(+ u1 u2)', 'it is code, not a value'],
  ['u1 u2', 'it holds 2 values'],
  ['', 'it holds 0 values'],
  ['.token', 'a contract needs its address'],
  ['{ a: u1, a: u2 }', 'the field a is given twice'],
  ['@bob', 'no account is named "bob"; the scenario has alice'],
  ['u340282366920938463463374607431768211456', 'more than 128 bits'],
])('%j is refused: %s', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
