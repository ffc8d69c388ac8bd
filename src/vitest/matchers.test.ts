import { Cl, Pc } from '@stacks/transactions';
import { expect } from 'vitest';
import { ALICE, BOB, CAROL, SHOP, SHOP_SOURCE } from '../../test/support/fixtures.js';
import { embedded } from '../engine/index.js';
import { startSession } from '../index.js';
import { testWithSession } from './index.js';

let setUps = 0;
const test = testWithSession(async () => {
  setUps++;
  const session = await startSession({
    backend: embedded({ accounts: { [ALICE]: 1000n, [BOB]: 50n } }),
    sender: ALICE,
  });
  const extra = `(define-public (give)
    (begin (print { topic: "gift", to: '${BOB}, terms: { n: u3, m: true } }) (ft-transfer? gold u3 tx-sender '${BOB})))`;
  await session.deploy('shop', `${SHOP_SOURCE}\n${extra}`);
  return session;
});

const pay = (session, options = {}) => session.call(SHOP, 'pay', [Cl.uint(10)], options);
const tooTight = { postConditions: [Pc.principal(ALICE).willSendLte(9).ustx()], fee: 1 };

function failureOf(assertion) {
  try {
    assertion();
  } catch (error) {
    return error;
  }
  throw new Error('the assertion passed');
}

test.for([1, 2])('each test starts from the one set-up: %i', async (_, { session }) => {
  expect(await session.call(SHOP, 'bump')).toBeOk(Cl.uint(1));
  expect(setUps).toBe(1);
});

test('each way to end passes its own matcher, and no other', async ({ session }) => {
  const steps = {
    toBeOk: await pay(session),
    toBeErr: await session.call(SHOP, 'refuse'),
    toBeAbortedByPostCondition: await pay(session, tooTight),
    toBeRuntimeError: await session.call(SHOP, 'crash'),
    toBeRejected: await pay(session, { fee: 5000 }),
  };
  expect(steps.toBeAbortedByPostCondition.text).toBe('(ok u2)');
  for (const [own, step] of Object.entries(steps))
    for (const matcher of Object.keys(steps))
      (matcher === own ? expect(step) : expect(step).not)[matcher]();
  expect(steps.toBeRuntimeError).toBeRuntimeError(/Division/);
  expect(steps.toBeRuntimeError).not.toBeRuntimeError('Overflow');
});

test('plain Clarity values work as they do in Clarinet', () => {
  expect(Cl.ok(Cl.uint(1))).toBeOk(Cl.uint(1));
  expect(Cl.ok(Cl.uint(1))).not.toBeOk(Cl.int(1));
  expect(Cl.ok(Cl.bool(false))).toBeOk(false);
  expect(Cl.ok(Cl.uint(0))).not.toBeOk(false);
  expect(Cl.error(Cl.uint(1))).toBeErr(expect.anything());
  expect(Cl.ok(Cl.tuple({ a: Cl.uint(1), b: Cl.none() }))).toBeOk(
    Cl.tuple({ a: Cl.uint(1), b: expect.anything() }),
  );
  expect(Cl.uint(1)).not.toBeOk();
});

test('a failure shows Clarity text, a diff and the place', async ({ session }) => {
  const step = await session.call(SHOP, 'refuse', [], { label: 'no\u001b[2J' });
  const error = failureOf(() => expect(step).toBeOk(Cl.tuple({ a: Cl.uint(1) })));
  const line = SHOP_SOURCE.split('\n')[6];
  expect(error.message.split('\n')).toEqual([
    'Expected (ok (tuple (a u1)))',
    '"no\\u{1b}[2J" ended in abort_by_response with (err u7)',
    `at ${SHOP}, in refuse, line 7, column ${line.indexOf('(err u7)') + 1}`,
    `  ${line}`,
    `  ${' '.repeat(line.indexOf('(err u7)'))}^`,
  ]);
  expect([error.actual, error.expected]).toEqual(['(err u7)', '(ok {\n  a: u1\n})']);
});

test('events and prints match by the fields that are given', async ({ session }) => {
  const step = await session.call(SHOP, 'give');
  expect(step).toEmit('ft_transfer_event', { amount: 3n, recipient: BOB });
  expect(step).not.toEmit('ft_transfer_event', { amount: 3n, recipient: CAROL });
  expect(step).not.toEmit('stx_transfer_event');
  expect(step).toPrint({ topic: Cl.stringAscii('gift'), terms: { n: 3n } });
  expect(step).toPrint({ topic: 'gift', to: BOB });
  expect(step).not.toPrint({ terms: { n: 4n } });
  expect(step).not.toPrint(Cl.tuple({ topic: Cl.stringAscii('gift') }));
  expect(failureOf(() => expect(step).toPrint(1n)).message).toContain('(topic "gift")');
});

test('a balance change counts the fee against its payer, and nothing that was undone', async ({
  session,
}) => {
  const sponsored = await pay(session, { fee: 7, sponsor: BOB });
  for (const [who, by] of [
    [ALICE, -10],
    [BOB, -7],
    [CAROL, 10],
  ])
    expect(sponsored).toChangeBalance(who, by);
  const aborted = await pay(session, tooTight);
  expect(aborted).toChangeBalance(ALICE, -1);
  expect(aborted).not.toEmit('stx_transfer_event');
  const gift = await session.call(SHOP, 'give');
  expect(gift).toChangeBalance(BOB, 3n, `${SHOP}::gold`);
  expect(gift).not.toChangeBalance(BOB, 3n);
});

test('a cost ceiling holds up to the unit', async ({ session }) => {
  const step = await pay(session);
  expect(step).toCostAtMost({ write_count: 2, runtime: step.costs.runtime });
  expect(failureOf(() => expect(step).toCostAtMost({ write_count: 1 })).message).toContain(
    'write_count: 2, over 1',
  );
});

test('a misuse throws, even under not', async ({ session }) => {
  const [step, evaluated] = [await pay(session), await session.evaluate(SHOP, '(print u1)')];
  expect(() => expect(Promise.resolve(step)).not.toBeOk()).toThrow('await it');
  expect(() => expect(step).not.toEmit('ft_transfer')).toThrow('the type of an event');
  expect(() => expect(step).toCostAtMost({ writeCount: 1 })).toThrow('limits on runtime');
  expect(() => expect(step).toChangeBalance(BOB, 0, 'gold')).toThrow('contract::token');
  expect(() => expect(evaluated).not.toPrint(1n)).toThrow('has no receipt');
});
