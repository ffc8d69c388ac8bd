import { Cl, Pc } from '@stacks/transactions';
import { describe, expect } from 'vitest';
import { ALICE, BOB, call, withShop } from '../../../test/support/fixtures.js';
import { startSession } from '../../index.js';
import { testWithSession } from '../../vitest/index.js';
import { embedded } from '../index.js';

const [VAULT, APP] = [`${ALICE}.vault`, `${ALICE}.app`];
const VAULT_SOURCE = `(define-constant ERR-CLOSED (err u1))
(define-constant CODE-POOR u2)
(define-fungible-token gold)
(define-non-fungible-token key uint)
(define-data-var visits uint u0)
(define-map notes { id: uint } (string-ascii 9))
(define-public (open (how uint))
  (begin
    (print "knock")
    (var-set visits (+ u1 (var-get visits)))
    (asserts! (> how u1) ERR-CLOSED)
    (asserts! (> how u2) (err CODE-POOR))
    (if (is-eq how u3) (stx-transfer? u9999 tx-sender '${BOB}) (ok (> (/ u1 (- how u4)) u0)))))
(define-public (fill)
  (begin
    (map-set notes { id: u1 } "hello")
    (try! (ft-mint? gold u7 .app))
    (try! (nft-mint? key u4 tx-sender))
    (stx-burn? u5 tx-sender)))`;
const APP_SOURCE = `(define-constant ERR-OTHER (err u1))
(define-private (enter (how uint)) (contract-call? .vault open how))
(define-public (pass (how uint))
  (let ((result (enter how)))
    (unwrap! (some u1) ERR-OTHER)
    (match result value (ok value) code (err code))))
(define-public (shrug) (begin (print "before") (ok (is-ok (enter u1)))))
(define-private (step (item (buff 1)) (sum uint)) (+ sum u1))
(define-public (count (bytes (buff 20000))) (ok (fold step bytes u0)))`;

const test = testWithSession(async () => {
  const session = await startSession({
    backend: embedded({ accounts: { [ALICE]: 100n } }),
    sender: ALICE,
  });
  await session.deploy('vault', VAULT_SOURCE);
  await session.deploy('app', APP_SOURCE);
  return session;
});

describe('the origin of a failure', () => {
  test.for([
    [1, { line: 11, column: 26, constant: 'ERR-CLOSED' }],
    [2, { line: 12, column: 26, constant: 'CODE-POOR' }],
    [3, { line: 13, column: 24 }],
    [4, { line: 13, column: VAULT_SOURCE.split('\n')[12].indexOf('(/ u1') + 1 }],
  ])(
    'is where it began, through callers that pass it on: %i',
    async ([how, place], { session }) => {
      const { trace } = await session.call(APP, 'pass', [Cl.uint(how)]);
      const sourceLine = VAULT_SOURCE.split('\n')[place.line - 1];
      expect(trace.origin).toEqual({ contract: VAULT, function: 'open', sourceLine, ...place });
    },
  );

  test('may be in source that does not check, or in an evaluation or a read', async ({
    session,
  }) => {
    expect((await session.deploy('bad', '(ok 1)\n  (+ 1 u1)')).trace.origin).toMatchObject({
      contract: `${ALICE}.bad`,
      line: 2,
      sourceLine: '  (+ 1 u1)',
    });
    expect((await session.evaluate(APP, '(- u0 u1)')).trace.origin).toEqual({
      line: 1,
      column: 1,
      sourceLine: '(- u0 u1)',
    });
    expect((await session.read(VAULT, 'open', [Cl.uint(9)])).trace.origin).toMatchObject({
      contract: VAULT,
      line: 10,
    });
  });

  test('is absent on success', async ({ session }) => {
    expect((await session.call(APP, 'shrug')).trace.origin).toBeUndefined();
  });
});

test('the tree has arguments, results, places, and what was rolled back', async ({ session }) => {
  const step = await session.call(APP, 'shrug');
  const printed = (text, rolledBack) => ({
    rolledBack,
    event: { contract_event: { raw_value: `0x${Cl.serialize(Cl.stringAscii(text))}` } },
  });
  expect(step.trace.calls).toMatchObject([
    {
      function: 'shrug',
      result: '(ok false)',
      rolledBack: false,
      events: [printed('before', false)],
      calls: [
        {
          function: 'enter',
          args: ['u1'],
          position: { contract: APP, line: 7, column: 59 },
          calls: [
            {
              contract: VAULT,
              function: 'open',
              result: '(err u1)',
              rolledBack: true,
              events: [printed('knock', true)],
              costs: { write_count: 1 },
            },
          ],
        },
      ],
    },
  ]);
  expect(step.events).toHaveLength(1);
});

test('the diff decodes every kind of key, as of that step', async ({ session }) => {
  const step = await session.call(VAULT, 'fill', [], { fee: 10 });
  await session.call(VAULT, 'fill');
  await session.close();
  expect(step.trace.stateDiff).toEqual([
    { kind: 'nonce', key: ALICE, before: '2', after: '3' },
    { kind: 'stx-balance', key: ALICE, before: '100', after: '85' },
    { kind: 'map', contract: VAULT, name: 'notes', key: '(tuple (id u1))', after: '"hello"' },
    { kind: 'ft-supply', contract: VAULT, name: 'gold', before: '0', after: '7' },
    { kind: 'ft-balance', contract: VAULT, name: 'gold', key: APP, after: '7' },
    { kind: 'nft-owner', contract: VAULT, name: 'key', key: 'u4', after: ALICE },
    { kind: 'stx-supply', before: '100', after: '95' },
  ]);
});

test('a failed post-condition rolls back all but the nonce', async ({ session }) => {
  const { trace } = await session.call(VAULT, 'fill', [], {
    postConditions: [Pc.principal(ALICE).willSendEq(4).ustx()],
  });
  expect(trace.calls[0]).toMatchObject({ result: '(ok true)', rolledBack: true });
  expect(trace.calls[0].events.map((each) => each.rolledBack)).toEqual([true, true, true]);
  expect(trace.stateDiff.map((each) => each.kind)).toEqual(['nonce']);
});

test('a long trace is cut, and says so', async ({ session }) => {
  const { trace } = await session.call(APP, 'count', [Cl.buffer(new Uint8Array(12_000))]);
  expect([trace.truncated, trace.calls[0].result, trace.calls[0].calls.length]).toEqual([
    true,
    '(ok u12000)',
    9999,
  ]);
});

test('simulate() has traces, unless they are skipped', async () => {
  const [, step] = (await withShop().addContractCall(call('bump')).simulate()).steps;
  expect(step.trace.calls[0].result).toBe('(ok u1)');
  expect(
    (await (await startSession({ skipTracing: true, sender: ALICE })).deploy('a', '(ok 1)')).trace,
  ).toBeUndefined();
});

test('a step that ran out of time is not run again for a trace', async () => {
  const session = await startSession({ backend: embedded({ stepTimeoutMs: 50 }), sender: ALICE });
  await session.setContractCode(
    APP,
    `(define-constant ALL 0x${'00'.repeat(2000)})
    (define-private (inner (item (buff 1)) (sum uint)) (+ sum u1))
    (define-private (outer (item (buff 1)) (sum uint)) (fold inner ALL sum))`,
  );
  const step = await session.evaluate(APP, '(fold outer ALL u0)');
  expect([step.error, step.trace]).toEqual([
    expect.stringContaining('stopped after 50 ms'),
    undefined,
  ]);
});
