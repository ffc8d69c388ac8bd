import { Cl, Pc } from '@stacks/transactions';
import { expect, test } from 'vitest';
import { BOB, CAROL } from '../../test/support/fixtures.js';
import { ALLOW, ART, buy, callOf, PIECE, POOL, previewOf } from '../../test/support/wallet.js';

// Whether 5000 meets each SIP-005 comparison with 4999, 5000 and 5001.
test.each([
  ['eq', [false, true, false]],
  ['gt', [true, false, false]],
  ['gte', [true, true, false]],
  ['lt', [false, false, true]],
  ['lte', [false, true, true]],
])('%s, on the origin', async (condition, held) => {
  const postConditions = [4999, 5000, 5001].map((amount) => ({
    ...{ type: 'stx-postcondition', address: 'origin' },
    ...{ condition, amount },
  }));
  const preview = await previewOf(buy(5000, { ...ALLOW, postConditions }));
  expect(preview.postConditions).toMatchObject(
    held.map((each) => ({ principal: BOB, held: each })),
  );
});

test('each NFT condition, on one that is sent and one that is not', async () => {
  const postConditions = ['sent', 'not-sent', 'maybe-sent'].flatMap((condition) =>
    [1, 2].map((id) => ({
      ...{ type: 'nft-postcondition', address: BOB, asset: PIECE },
      ...{ condition, assetId: Cl.uint(id) },
    })),
  );
  const args = [1, Cl.principal(BOB), Cl.principal(CAROL)];
  const preview = await previewOf(callOf(ART, 'transfer', args, { postConditions }));
  expect(preview.postConditions.map(({ held }) => held)).toEqual([
    true,
    false,
    false,
    true,
    true,
    true,
  ]);
  expect(preview.reason).toBe(
    `A post-condition says that ${BOB} must send the NFT u2 of ${PIECE}, but it would not.`,
  );
});

test.each([
  ['allow', [], 'success', [BOB, POOL]],
  ['originator', [], 'abort_by_post_condition', [BOB, POOL]],
  ['originator', [Pc.origin().willSendEq(5000).ustx()], 'success', [POOL]],
])('%s mode lists whatever no condition covers', async (mode, postConditions, status, owners) => {
  const preview = await previewOf(buy(5000, { postConditionMode: mode, postConditions }));
  expect(preview).toMatchObject({ status, postConditionMode: mode });
  expect(preview.uncovered.map(({ principal }) => principal)).toEqual(owners);
});
