import { Cl, Pc } from '@stacks/transactions';
import { expect, test } from 'vitest';
import { ALICE, BOB } from '../../test/support/fixtures.js';
import {
  ALLOW,
  buy,
  COIN,
  callOf,
  codesOf,
  GOLD,
  market,
  PIECE,
  POOL,
  previewOf,
  sendGold,
  transferOf,
} from '../../test/support/wallet.js';

const bob = () => Pc.principal(BOB);
const poolGives = (least) => Pc.principal(POOL).willSendGte(least).ft(COIN, 'gold');
const swap = (...postConditions) => buy(5000, { postConditions });
const gold = (amount) =>
  sendGold(amount, { postConditions: [bob().willSendEq(amount).ft(COIN, 'gold')] });
const [exact, fair] = [bob().willSendEq(5000).ustx(), poolGives(500)];
const mayTakeNft = bob().willMaybeSendAsset().nft(PIECE, Cl.uint(1));

test.each([
  ['Allow mode, and assets move', () => buy(5000, ALLOW), ['allow_mode']],
  ['Allow mode, and nothing moves', () => callOf(POOL, 'idle', [], ALLOW), []],
  ['Allow mode, and assets only arrive', () => callOf(COIN, 'mint', [5], ALLOW), []],
  [
    'Originator mode',
    () => buy(5000, { postConditionMode: 'originator', postConditions: [exact] }),
    [],
  ],
  ['all STX but the fee', () => transferOf(999_900), ['whole_balance']],
  ['most STX', () => transferOf(900_000), []],
  ['all of a token', () => gold(1000), ['whole_balance']],
  ['99% of a token', () => gold(990), ['whole_balance']],
  ['just under 99%', () => gold(989), []],
  ['a whole balance in a failed call', () => sendGold(1000), []],
  ['a ceiling of twice the amount', () => swap(bob().willSendLte(10_000).ustx(), fair), []],
  ['a higher ceiling', () => swap(bob().willSendLte(10_001).ustx(), fair), ['loose_condition']],
  ['no ceiling', () => swap(bob().willSendGte(5000).ustx(), fair), ['loose_condition']],
  ['a loose condition, then a tight one', () => swap(bob().willSendGte(1).ustx(), exact, fair), []],
  [
    'a tight condition, then a loose one',
    () =>
      swap(
        exact,
        bob()
          .willSendLt(10n ** 9n)
          .ustx(),
        fair,
      ),
    [],
  ],
  [
    'a token that may move, and does not',
    () => swap(exact, fair, bob().willSendLte(1).ft(COIN, 'gold')),
    ['loose_condition'],
  ],
  ['an NFT that may move, and does not', () => swap(exact, fair, mayTakeNft), ['loose_condition']],
  ['a floor of half the amount', () => swap(exact, poolGives(250)), []],
  ['a lower floor', () => swap(exact, poolGives(249)), ['loose_condition']],
  ['a fee equal to the amount', () => transferOf(100), []],
  ['a fee above the amount', () => transferOf(99), ['fee_above_amount']],
])('%s', async (_, transaction, codes) => {
  expect(codesOf(await previewOf(transaction()))).toEqual(codes);
});

test('sentences give amounts in whole units, and a symbol with its asset', async () => {
  const { warnings } = await previewOf(swap(bob().willSendLte(20_000_000).ustx(), poolGives(0)));
  expect(warnings.map(({ message }) => message)).toEqual([
    'The post-conditions let the sender send 20 STX, where this preview needs 0.005 STX.',
    `The post-conditions let ${POOL} send as little as 0 GOLD (${GOLD}), where this preview shows 5 GOLD (${GOLD}).`,
  ]);
});

test('a cost near the block limit, which pending transactions do not push over it', async () => {
  // Each item is 100 reads, and epoch 3.4 allows 15,000.
  const source = `(define-data-var n uint u0)
    (define-private (read (item uint)) (begin ${'(var-get n) '.repeat(100)}))
    (define-public (scan (items (list 200 uint))) (ok (len (map read items))))`;
  const backend = market({ epoch: '3.4', contracts: { [`${ALICE}.heavy`]: source } });
  const scan = (count, nonce = 0n) =>
    callOf(`${ALICE}.heavy`, 'scan', [Cl.list(Array(count).fill(Cl.uint(0)))], { nonce });
  expect((await previewOf(scan(119), { backend })).warnings).toEqual([]);
  const after = [await scan(120)];
  expect((await previewOf(scan(120, 1n), { backend, after })).warnings).toEqual([
    { code: 'cost_near_limit', message: expect.stringContaining("80% of a block's limit") },
  ]);
});
