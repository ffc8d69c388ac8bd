import { expect, test } from 'vitest';
import { exchangeNode, forkOf, POOL, swapArgs } from '../../test/support/exchange.js';
import { ALICE, BOB } from '../../test/support/fixtures.js';
import { change } from '../../test/support/wallet.js';
import { previewRequest } from './index.js';

const swap = (node, least) =>
  previewRequest(
    'stx_callContract',
    {
      contract: POOL,
      functionName: 'swap',
      functionArgs: swapArgs(2000, least),
      postConditionMode: 'allow',
    },
    { address: BOB, backend: forkOf(node, { retries: 0 }) },
  );

test("a fork gives the node's state, nonce and tip", async () => {
  const preview = await swap(exchangeNode(), 0);
  expect(preview).toMatchObject({ nonce: 1n, block: { height: 66, epoch: '3.3' } });
  // The pool keeps 3 in 1,000.
  expect(preview.balanceChanges.filter(({ principal }) => principal === BOB)).toEqual([
    change(BOB, `${ALICE}.gold::coin`, -2000n),
    change(BOB, `${ALICE}.silver::coin`, 1994n),
  ]);
});

test("it names the error constant of a node's contract", async () => {
  expect((await swap(exchangeNode(), 1995)).reason).toContain('(err u600), which is ERR-SLIPPAGE');
});

test('a node that fails in the middle of the transaction is an error', async () => {
  const node = exchangeNode();
  node.intercept = (path) =>
    path.includes('silver') ? new Response('no', { status: 403 }) : undefined;
  await expect(swap(node, 0)).rejects.toThrow(/403/);
});
