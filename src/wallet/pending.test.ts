import { expect, test } from 'vitest';
import { BOB, CAROL } from '../../test/support/fixtures.js';
import { ALLOW, buy, codesOf, previewOf, sendGold, transferOf } from '../../test/support/wallet.js';

// Bob has 1000 units of gold, and each purchase adds 500.
const purchase = (nonce, options) => buy(5000, { ...ALLOW, nonce, ...options });

test('pending transactions apply first, in nonce order, and are not counted as changes', async () => {
  const send = sendGold(1900, { ...ALLOW, nonce: 2n });
  const preview = await previewOf(send, { after: [await purchase(1n), await purchase(0n)] });
  expect(preview.balanceChanges.map(({ amount }) => amount)).toEqual([-100n, -1900n, 1900n]);
  expect(codesOf(preview)).toEqual(['allow_mode']);
  expect(await previewOf(send)).toMatchObject({ status: 'abort_by_response', result: '(err u1)' });
});

test('several may lack a sponsor', async () => {
  const sponsored = { sponsored: true };
  const after = [await purchase(0n, sponsored), await purchase(1n, sponsored)];
  const send = sendGold(1900, { ...ALLOW, ...sponsored, nonce: 2n });
  expect((await previewOf(send, { after })).status).toBe('success');
});

test('a nonce gap is a warning, and the preview is of what would happen', async () => {
  const preview = await previewOf(transferOf(500, { nonce: 4n }), { after: [await purchase(0n)] });
  expect(preview).toMatchObject({ status: 'success', nonce: 4n });
  expect(preview.warnings).toEqual([
    { code: 'nonce_gap', message: expect.stringContaining(`is 4 and the next for ${BOB} is 1`) },
  ]);
});

test('a nonce that is used up is rejected', async () => {
  // Bob's first nonce goes on sponsoring Carol.
  const pending = await transferOf(500, { from: CAROL, sponsored: true });
  pending.setSponsor({ ...(await transferOf(1)).auth.spendingCondition });
  const preview = await previewOf(transferOf(500), { after: [pending] });
  expect(preview).toMatchObject({ status: 'rejected', reason: expect.stringMatching(/BadNonce/) });
});

test('a replacement runs without what it replaces, or what comes after that', async () => {
  const after = [await purchase(0n), await purchase(1n)];
  const preview = await previewOf(sendGold(1001, ALLOW), { after });
  expect([preview.result, codesOf(preview)]).toEqual(['(err u1)', ['replaces_pending']]);
});

test('a pending transaction that fails is a warning', async () => {
  const after = [await purchase(0n), await sendGold(9999, { nonce: 1n })];
  expect((await previewOf(transferOf(500, { nonce: 2n }), { after })).warnings).toEqual([
    {
      code: 'pending_failed',
      message: 'Pending transaction 2 would fail, so its effects are left out: (err u1).',
    },
  ]);
});
