import { Cl } from '@stacks/transactions';
import { describe, expect } from 'vitest';
import { fakeFetch } from '../../test/support/fake-fetch.js';
import { ALICE, BOB, CAROL, SHOP, SHOP_SOURCE } from '../../test/support/fixtures.js';
import { embedded } from '../engine/index.js';
import {
  advanceToBurnHeight,
  advanceToRewardCycle,
  getSimulationResult,
  remote,
  startSession,
} from '../index.js';
import { serve } from '../node/index.js';
import { testWithSession } from '../vitest/index.js';

const ORACLE = `${ALICE}.oracle`;
const ORACLE_SOURCE = `
(define-fungible-token share u100)
(define-data-var price uint u10)
(define-read-only (get-price) (if (> (var-get price) u0) (ok (var-get price)) (err u1)))
(define-read-only (value-of (amount uint)) (ok (* amount (try! (get-price)))))
(define-private (raise (by uint)) (begin (print by) (var-set price (+ by (var-get price))) (if (> by u5) (err u2) (ok tx-sender))))
(define-public (who) (ok (list tx-sender contract-caller)))`;
const accounts = { [ALICE]: 1000n };

const test = testWithSession(async () => {
  const session = await startSession({ backend: embedded({ accounts }), sender: ALICE });
  await session.deploy('shop', SHOP_SOURCE);
  await session.deploy('oracle', ORACLE_SOURCE);
  return session;
});
const count = async (session) => (await session.readVariable(SHOP, 'count')).text;

describe.each(['embedded', 'remote'])('on the %s backend', (kind) => {
  test('steps interleave with nonces handled, even when they are not awaited', async ({
    onTestFinished,
  }) => {
    const server = kind === 'remote' && (await serve({ port: 0, accounts, epoch: '3.3' }));
    onTestFinished(() => server?.close?.());
    const backend = server ? remote(server.url) : embedded({ accounts, epoch: '3.3' });
    const session = await startSession({ backend, sender: ALICE });
    const steps = await Promise.all([
      session.deploy('shop', SHOP_SOURCE),
      session.transfer(BOB, 5000),
      session.call(SHOP, 'pay', [Cl.uint(30)], { fee: 2, label: 'pay' }),
      session.evaluate(SHOP, '(map-set names "a" u4)'),
      session.readMap(SHOP, 'names', Cl.stringAscii('a')),
      session.read(SHOP, 'get-balance', [Cl.principal(CAROL)]),
      session.advance(3),
      session.advanceToBurnHeight(10),
      session.read(SHOP, 'bump'),
    ]);
    expect(steps.map(({ status, text, blocks }) => `${status} ${text ?? blocks?.length}`)).toEqual([
      'success (ok true)',
      'rejected undefined',
      'success (ok u1)',
      'success true',
      'success (some u4)',
      'success (err u1)',
      'success 3',
      'success 7',
      'runtime_error undefined',
    ]);
    expect(steps[2].label).toBe('pay');
    expect(await session.stxBalance(ALICE)).toBe(968n);
    expect(await session.tokenBalance(`${SHOP}::gold`, ALICE)).toBe(100n);
  });
});

describe('snapshots', () => {
  test('revert restores state, nonces, blocks and the record, backwards or forwards', async ({
    session,
  }) => {
    const before = await session.snapshot();
    const first = await session.call(SHOP, 'bump');
    await session.advance(2);
    const after = await session.snapshot();
    for (let round = 0; round < 2; round++) {
      await session.revert(before);
      expect((await getSimulationResult(session.id)).steps).toHaveLength(2);
      expect((await session.tip()).burn_height).toBe(0);
      expect(await session.call(SHOP, 'bump')).toEqual(first);
      await session.call(SHOP, 'bump');
    }
    await session.revert(after);
    expect([await count(session), (await session.tip()).burn_height]).toEqual(['u1', 2]);
  });

  test('branches do not see each other, and outlive their parent', async ({ session }) => {
    const start = await session.snapshot();
    await session.call(SHOP, 'bump');
    const [here, earlier] = [await session.branch(), await session.branch(start)];
    await session.call(SHOP, 'bump');
    await session.close();
    expect([await count(here), await count(earlier)]).toEqual(['u1', 'u0']);
  });

  test('a stranger’s snapshot is refused', async ({ session }) => {
    await expect(session.revert(await (await startSession()).snapshot())).rejects.toThrow(
      /snapshot of this session/,
    );
  });
});

describe('setters', () => {
  test('balances carry their supply with them', async ({ session }) => {
    await session.setStxBalance(BOB, 500n);
    await session.setStxBalance(ALICE, 1n);
    await session.setTokenBalance(`${SHOP}::gold`, ALICE, 40);
    await session.setTokenBalance(`${SHOP}::gold`, ORACLE, 2);
    const read = `(list (stx-get-balance '${BOB}) stx-liquid-supply (ft-get-balance gold .oracle) (ft-get-supply gold))`;
    expect((await session.evaluate(SHOP, read)).text).toBe('(list u500 u501 u2 u42)');
  });

  test('a variable and an entry are what the contract then reads', async ({ session }) => {
    await session.setVariable(SHOP, 'count', Cl.uint(41));
    expect(await session.call(SHOP, 'bump')).toBeOk(42n);
    await session.setMapEntry(SHOP, 'names', Cl.stringAscii('a'), Cl.uint(1));
    expect((await session.evaluate(SHOP, '(map-insert names "a" u2)')).text).toBe('false');
    await session.setMapEntry(SHOP, 'names', Cl.stringAscii('a'), null);
    expect((await session.evaluate(SHOP, '(map-insert names "a" u2)')).text).toBe('true');
  });

  test.for([
    [(session) => session.setVariable(SHOP, 'count', Cl.int(1)), /expected uint/],
    [(session) => session.setVariable(SHOP, 'cont', Cl.uint(1)), /has no variable "cont"/],
    [
      (session) => session.setMapEntry(SHOP, 'names', Cl.stringAscii('a'.repeat(21)), Cl.uint(1)),
      /string-ascii 20/,
    ],
    [(session) => session.setTokenBalance(`${ORACLE}::share`, BOB, 101), /above its cap of 100/],
    [(session) => session.setTokenBalance(SHOP, BOB, 1), /expected contract::token/],
    [(session) => session.setStxBalance(BOB, -1), /^amount/],
    [(session) => session.setStxBalance(BOB, 2n ** 128n - 1n), /supply of STX/],
    [
      (session) => session.mock(ORACLE, 'get-price', Cl.uint(1)),
      /returns \(response uint uint\), and the mock uint/,
    ],
    [(session) => session.mock(ORACLE, 'get-price', { code: '(ok u1) (ok u2)' }), /one expression/],
    [(session) => session.mock(ORACLE, 'price', Cl.uint(1)), /has no function "price"/],
    [
      (session) => session.call(ORACLE, 'who', [], { sender: SHOP, fee: 1 }),
      /^fee: this call is not a transaction/,
    ],
    [(session) => session.call(SHOP, 'bump', [], { post_conditions: [] }), /spelt postConditions/],
  ])('bad input is refused: %$', async ([action, message], { session }) => {
    await expect(action(session)).rejects.toThrow(message);
    expect(await session.call(SHOP, 'bump')).toBeOk(1n);
  });
});

test('a private function gives events and costs, and an err undoes it', async ({ session }) => {
  const step = await session.callPrivate(ORACLE, 'raise', [Cl.uint(5)], { sender: BOB });
  expect(step).toBeOk(Cl.principal(BOB));
  expect(step).toPrint(5n);
  expect(step.costs.write_count).toBe(1);
  expect(await session.callPrivate(ORACLE, 'raise', [Cl.uint(6)])).toBeErr(2n);
  expect(await session.read(ORACLE, 'get-price')).toBeOk(15n);
  expect(await session.call(ORACLE, 'raise', [Cl.uint(1)], { sender: SHOP })).toBeRuntimeError(
    'NoSuchPublicFunction',
  );
});

test('a contract can be the sender', async ({ session }) => {
  expect(await session.call(ORACLE, 'who', [], { sender: SHOP })).toBeOk(
    Cl.list([Cl.principal(SHOP), Cl.principal(SHOP)]),
  );
});

test('a mock is seen by the rest of its contract, until it is taken away', async ({ session }) => {
  const value = () => session.read(ORACLE, 'value-of', [Cl.uint(2)]);
  const other = await session.branch();
  await session.mock(ORACLE, 'get-price', Cl.ok(Cl.uint(42)));
  expect(await value()).toBeOk(84n);
  await session.mock(ORACLE, 'get-price', Cl.error(Cl.uint(9)));
  expect(await value()).toBeErr(9n);
  await session.mock(ORACLE, 'get-price', { code: '(ok (+ u1 (var-get price)))' });
  expect(await value()).toBeOk(22n);
  expect(await other.read(ORACLE, 'get-price')).toBeOk(10n);
  await session.unmock(ORACLE, 'get-price');
  expect(await value()).toBeOk(20n);
});

test('a server is asked for nothing that it cannot do', async () => {
  const { fetch, requests } = fakeFetch(() => ({ id: 'abc' }));
  const session = await startSession({ network: 'testnet', fetch, sender: ALICE });
  const attempts = [
    session.snapshot(),
    session.revert({}),
    session.branch(),
    session.setStxBalance(BOB, 1),
    session.setTokenBalance(`${SHOP}::gold`, BOB, 1),
    session.setVariable(SHOP, 'count', Cl.uint(1)),
    session.setMapEntry(SHOP, 'names', Cl.uint(1), null),
    session.mock(SHOP, 'bump', Cl.uint(1)),
    session.callPrivate(SHOP, 'bump'),
    session.call(SHOP, 'bump', [], { sender: ORACLE }),
  ];
  for (const { reason } of await Promise.allSettled(attempts))
    expect(reason.message).toMatch(/needs the embedded engine/);
  expect(requests).toHaveLength(1);
});

describe('advancing to a place', () => {
  test('goes to a cycle of the chain’s own length, and never back', async () => {
    const { id } = await startSession({
      backend: embedded({ pox: { cycleLength: 20, prepareLength: 5 } }),
    });
    expect((await advanceToRewardCycle(id, 3)).blocks.at(-1).burn_height).toBe(60);
    expect(await advanceToBurnHeight(id, 60)).toMatchObject({ status: 'success', blocks: [] });
    await expect(advanceToBurnHeight(id, 59)).rejects.toThrow('the session is at 60');
  });

  test('on a server, takes the calendar from pox-4', async ({ onTestFinished }) => {
    const source =
      '(define-data-var first-burnchain-block-height uint u0) (define-data-var pox-reward-cycle-length uint u0)';
    const contracts = [{ id: 'ST000000000000000000002AMW42H.pox-4', source }];
    const server = await serve({ port: 0, contracts, pox: { cycleLength: 7, prepareLength: 1 } });
    onTestFinished(() => server.close());
    const session = await startSession({ stxerApi: server.url });
    expect((await session.advanceToRewardCycle(2)).blocks).toHaveLength(14);
  });
});

test('with an ABI, arguments go by name and results are plain', async ({ session }) => {
  const outputs = { type: { response: { ok: 'uint128', error: 'uint128' } } };
  const shop = session.contract(SHOP, {
    functions: [
      { name: 'pay', access: 'public', args: [{ name: 'amount', type: 'uint128' }], outputs },
      {
        name: 'get-balance',
        access: 'read_only',
        args: [{ name: 'who', type: 'principal' }],
        outputs,
      },
    ],
    variables: [{ name: 'count', access: 'variable', type: 'uint128' }],
    maps: [{ name: 'names', key: { 'string-ascii': { length: 20 } }, value: 'uint128' }],
  });
  await shop.setVariable('count', 4n);
  await shop.setMapEntry('names', 'a', 6n);
  expect((await shop.call('pay', { amount: 1n })).result).toEqual({ type: 'success', value: 5n });
  expect((await shop.read('get-balance', { who: CAROL })).result).toEqual({
    type: 'error',
    error: 1n,
  });
  expect([
    (await shop.readMap('names', 'a')).result,
    (await shop.readMap('names', 'b')).result,
  ]).toEqual([6n, null]);
  await expect(shop.call('pay', { amount: -1n })).rejects.toThrow(
    'args.amount: expected uint, got -1',
  );
});
