// A suite to copy. In your project, import from 'stacksim', 'stacksim/engine' and 'stacksim/vitest'.
import { Cl, Pc } from '@stacks/transactions';
import { expect } from 'vitest';
import { embedded } from '../engine/index.js';
import { startSession } from '../index.js';
import { testWithSession } from '../vitest/index.js';

const owner = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
const buyer = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5';
const tickets = `${owner}.tickets`;

const source = `
(define-constant OWNER tx-sender)
(define-constant ERR-SOLD-OUT (err u100))
(define-constant ERR-TOO-LATE (err u101))
(define-fungible-token ticket)
(define-data-var seats uint u50)
(define-read-only (get-price) u200)
(define-private (total (count uint)) (* count (get-price)))
(define-public (buy (count uint))
  (begin
    (asserts! (< burn-block-height u10) ERR-TOO-LATE)
    (asserts! (<= count (var-get seats)) ERR-SOLD-OUT)
    (var-set seats (- (var-get seats) count))
    (try! (stx-transfer? (total count) tx-sender OWNER))
    (try! (ft-mint? ticket count tx-sender))
    (print { topic: "sale", count: count })
    (ok (var-get seats))))`;

// This runs once. Each test gets its own branch of the result.
const test = testWithSession(async () => {
  const session = await startSession({
    backend: embedded({ accounts: { [buyer]: 1_000n } }),
    sender: buyer,
  });
  expect(await session.deploy('tickets', source, { sender: owner })).toBeOk();
  return session;
});

test('a sale moves STX one way and tickets the other', async ({ session }) => {
  const sale = await session.call(tickets, 'buy', [Cl.uint(2)], { fee: 10 });
  expect(sale).toBeOk(48n);
  expect(sale).toChangeBalance(buyer, -410n);
  expect(sale).toChangeBalance(buyer, 2n, `${tickets}::ticket`);
  expect(sale).toPrint({ topic: 'sale', count: 2n });
  expect(sale).toCostAtMost({ write_count: 4 });
});

test('the last seat cannot be sold twice', async ({ session }) => {
  await session.setVariable(tickets, 'seats', Cl.uint(1));
  expect(await session.call(tickets, 'buy', [Cl.uint(1)])).toBeOk(0n);
  expect(await session.call(tickets, 'buy', [Cl.uint(1)])).toBeErr(100n);
});

test('a post-condition protects the buyer from a higher price', async ({ session }) => {
  await session.mock(tickets, 'get-price', Cl.uint(900));
  const postConditions = [Pc.principal(buyer).willSendLte(200).ustx()];
  expect(
    await session.call(tickets, 'buy', [Cl.uint(1)], { postConditions }),
  ).toBeAbortedByPostCondition();
  expect(await session.stxBalance(buyer)).toBe(1_000n);
});

test('sales close at Bitcoin block 10', async ({ session }) => {
  await session.advanceToBurnHeight(9);
  const lastChance = await session.snapshot();
  await session.advance();
  expect(await session.call(tickets, 'buy', [Cl.uint(1)])).toBeErr(101n);
  await session.revert(lastChance);
  expect(await session.call(tickets, 'buy', [Cl.uint(1)])).toBeOk();
});

test('the private total overflows and does not wrap', async ({ session }) => {
  expect(await session.callPrivate(tickets, 'total', [Cl.uint(2n ** 127n)])).toBeRuntimeError(
    'ArithmeticOverflow',
  );
});
