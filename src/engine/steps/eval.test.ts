import { expect, test } from 'vitest';
import {
  ALICE,
  BOB,
  CAROL,
  SHOP,
  stepsOf,
  textsOf,
  withShop,
} from '../../../test/support/fixtures.js';

test('Eval writes with no fee or nonce, as any sender and sponsor', async () => {
  const steps = await stepsOf(
    withShop()
      .addEvalCode(SHOP, '(var-set count u5) (whoami)', { sender: SHOP, sponsor: CAROL })
      .addReads([{ DataVar: [SHOP, 'count'] }, { Nonce: ALICE }, { StxBalance: ALICE }]),
  );
  expect(steps[0].text).toBe(`(tuple (sender ${SHOP}) (sponsor (some ${CAROL})))`);
  expect(steps[1].reads.map((read) => read.text)).toEqual(['u5', 'u1', 'u1000000']);
});

test.each([
  ['(var-set count u5) (err u1)', 'abort_by_response', undefined],
  ['(var-set count u5)\n  (/ 1 0)', 'runtime_error', /DivisionByZero.* \(line 2, column 3\)/],
  ['(var-set count 5)', 'runtime_error', /expected uint, got 5/],
  ['(var-set count u5) (nothing)', 'runtime_error', /has no function nothing/],
  ['(var-set count u5', 'runtime_error', /never closed/],
  [';; nothing', 'runtime_error', /no expression/],
])('Eval of %j leaves nothing behind', async (code, status, message) => {
  const [step, count] = await stepsOf(withShop().addEvalCode(SHOP, code).addVarRead(SHOP, 'count'));
  expect([step.status, step.error, count.text]).toEqual([
    status,
    message && expect.stringMatching(message),
    'u0',
  ]);
});

test('as in stxer, Eval runs as the last sender that the builder was given', async () => {
  expect(await textsOf(withShop().addEvalCode(SHOP, 'tx-sender').withSender(BOB))).toEqual([BOB]);
});
