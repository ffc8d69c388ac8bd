import { Cl, Pc } from '@stacks/transactions';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALICE, BOB, CAROL } from '../../test/support/fixtures.js';
import {
  ALLOW,
  ART,
  buy,
  COIN,
  callOf,
  GOLD,
  market,
  POOL,
  previewOf,
} from '../../test/support/wallet.js';
import { createSimulationSession, decodeStep, getFtBalance, getStxBalance } from '../index.js';

const ACTOR = `${ALICE}.actor`;
const PARTIES = [BOB, CAROL, ACTOR, POOL];
const to = fc.constantFrom(...PARTIES);
const amount = fc.integer({ min: 0, max: 700 });
const id = fc.integer({ min: 1, max: 4 });

// Any of these may fail, and the call goes on, so some movements are undone on the way.
const move = fc.oneof(
  fc.tuple(amount, to).map(([n, who]) => `(stx-transfer? u${n} tx-sender '${who})`),
  amount.map((n) => `(stx-burn? u${n} tx-sender)`),
  fc
    .tuple(amount, to)
    .map(([n, who]) => `(contract-call? .coin transfer u${n} tx-sender '${who} none)`),
  fc
    .tuple(fc.constantFrom('mint', 'burn'), amount)
    .map(([name, n]) => `(contract-call? .coin ${name} u${n})`),
  fc.tuple(id, to).map(([n, who]) => `(contract-call? '${ART} transfer u${n} tx-sender '${who})`),
  fc
    .tuple(fc.constantFrom('mint', 'burn'), id)
    .map(([name, n]) => `(contract-call? .art ${name} u${n})`),
  amount.map((n) => `(contract-call? .pool buy u${n} u0)`),
);
const body = fc
  .array(fc.tuple(move, fc.boolean()), { minLength: 1, maxLength: 8 })
  .map((moves) => moves.map(([code, own]) => `(is-ok ${own ? `(as-contract ${code})` : code})`));

/** Runs it on the engine with no preview, so that the judge is not the code under test. */
async function mine(backend, transaction) {
  const session = await createSimulationSession({}, { backend });
  const balances = () =>
    Promise.all(
      PARTIES.flatMap((who) => [getStxBalance(session, who), getFtBalance(session, GOLD, who)]),
    );
  const before = await balances();
  const step = { Transaction: (await transaction).serialize() };
  const { steps } = await backend.submitSteps(session, { steps: [step] });
  const changes = (await balances()).map((after, at) => after - before[at]);
  await backend.closeSession(session);
  return { status: decodeStep(step, steps[0]).status, changes };
}

test('for generated calls the suggested set passes, and no tighter or smaller one does', async () => {
  const seen = new Set();
  const property = fc.asyncProperty(body, async (moves) => {
    const backend = market({
      accounts: { [ACTOR]: 1000n },
      contracts: { [ACTOR]: `(define-public (go) (begin ${moves.join(' ')} (ok true)))` },
    });
    const run = (postConditions) => mine(backend, callOf(ACTOR, 'go', [], { postConditions }));
    const preview = await previewOf(callOf(ACTOR, 'go', [], ALLOW), { backend });
    const suggested = preview.suggestedPostConditions;
    const changeOf = (who, what) =>
      preview.balanceChanges.find(({ principal, asset }) => principal === who && asset === what);
    expect(await run(suggested)).toEqual({
      status: 'success',
      changes: PARTIES.flatMap((who) =>
        ['STX', GOLD].map((what) => changeOf(who, what)?.amount ?? 0n),
      ),
    });

    const denied = await previewOf(callOf(ACTOR, 'go'), { backend, slippageBps: 300 });
    expect((await run(denied.suggestedPostConditions)).status).toBe('success');

    for (const [at, condition] of suggested.entries()) {
      seen.add(`${condition.type} ${condition.address === BOB}`);
      const tighter = condition.amount
        ? [-1n, 1n].map((unit) => [{ ...condition, amount: BigInt(condition.amount) + unit }])
        : [[{ ...condition, condition: 'not-sent' }]];
      for (const inItsPlace of [...tighter, []])
        expect((await run(suggested.toSpliced(at, 1, ...inItsPlace))).status).toBe(
          'abort_by_post_condition',
        );
    }
  });
  await fc.assert(property, { seed: 30, numRuns: 100 });
  expect(seen.size, 'three kinds of asset, from the sender and from contracts').toBe(6);
});

test('slippage lets the sender pay more and a contract pay less, and rounds inwards', async () => {
  const { suggestedPostConditions } = await previewOf(buy(5190), { slippageBps: 100 });
  expect(suggestedPostConditions).toEqual([
    Pc.principal(BOB).willSendLte(5241).ustx(),
    Pc.principal(POOL).willSendGte(514).ft(COIN, 'gold'),
  ]);
});

test.each([
  [2n ** 64n - 1n, 0, 'eq'],
  [2n ** 64n - 1n, 100, 'lte'],
  [2n ** 64n, 0, 'gt'],
  [2n ** 64n, 100, 'gt'],
])(
  '%i units with slippage %i fit the 64 bits of a condition',
  async (units, slippageBps, condition) => {
    const after = [await callOf(COIN, 'mint', [units])];
    const burn = (postConditions) => callOf(COIN, 'burn', [units], { nonce: 1n, postConditions });
    const { suggestedPostConditions: set } = await previewOf(burn([]), { after, slippageBps });
    expect(set).toMatchObject([{ condition, amount: String(2n ** 64n - 1n) }]);
    expect((await previewOf(burn(set), { after })).status).toBe('success');
  },
);

test.each([
  ['(string-utf8 9)', Cl.stringUtf8('\ufeffa')],
  ['{ a-b: int, B: int, ab: int }', Cl.tuple({ ab: Cl.int(-1), B: Cl.int(2), 'a-b': Cl.int(3) })],
])('an NFT id of type %s is kept exactly', async (type, nft) => {
  const source = `(define-non-fungible-token n ${type})
    (define-public (go (id ${type})) (begin (try! (nft-mint? n id tx-sender)) (nft-burn? n id tx-sender)))`;
  const backend = market({ contracts: { [ACTOR]: source } });
  const go = (postConditions) =>
    previewOf(callOf(ACTOR, 'go', [nft], { postConditions }), { backend });
  const { suggestedPostConditions } = await go([]);
  expect(await go(suggestedPostConditions)).toMatchObject({
    status: 'success',
    postConditions: [{ id: nft, moved: 1n, held: true }],
  });
});
