import { expect, test } from 'vitest';
import { ALICE, stepsOf, withShop } from '../../../test/support/fixtures.js';

// 20,003 reads a call, where a tenure of epoch 4.0 allows 30,000.
const source_code = `(define-data-var v int 1) (define-private (read (x (buff 1)) (n int)) (var-get v))
  (define-public (heavy) (ok (fold read 0x${'00'.repeat(20_000)} 0)))`;
const heavy = { contract_id: `${ALICE}.heavy`, function_name: 'heavy' };

async function secondCallAfter(between) {
  const builder = withShop()
    .addContractDeploy({ contract_name: 'heavy', source_code })
    .addContractCall(heavy);
  return (await stepsOf(builder.pipe(between).addContractCall(heavy))).at(-1);
}

test("a transaction that overruns the tenure's budget is rejected", async () => {
  expect(await secondCallAfter((builder) => builder)).toMatchObject({
    status: 'rejected',
    error: expect.stringMatching(/readCount.*TenureExtend/),
  });
});

test.each([
  ['Extended', 'success'],
  ['ExtendedReadCount', 'success'],
  ['ExtendedRuntime', 'rejected'],
  ['ExtendedReadLength', 'rejected'],
  ['ExtendedWriteCount', 'rejected'],
  ['ExtendedWriteLength', 'rejected'],
])('after %s it is a %s', async (cause, status) => {
  expect((await secondCallAfter((builder) => builder.addTenureExtend(cause))).status).toBe(status);
});

test.each([
  [1, 'success'],
  [0, 'rejected'],
])('after %i Bitcoin blocks it is a %s', async (bitcoin_blocks, status) => {
  expect(
    (
      await secondCallAfter((builder) =>
        builder.addAdvanceBlocks({ bitcoin_blocks, stacks_blocks_per_bitcoin: 1 }),
      )
    ).status,
  ).toBe(status);
});

test.each(['Runtime', 'ReadCount', 'ReadLength', 'WriteCount', 'WriteLength'])(
  'Extended%s resets that dimension alone',
  async (name) => {
    const { steps } = await withShop()
      .addTenureExtend(`Extended${name}`)
      .addTenureExtend()
      .simulate();
    const dimension = name.replace(/(?<=.)([A-Z])/, '_$1').toLowerCase();
    expect(steps[0].costs[dimension]).toBeGreaterThan(0);
    expect(steps.slice(1).map((step) => step.raw.TenureExtend)).toEqual([
      steps[0].costs,
      { ...steps[0].costs, [dimension]: 0 },
    ]);
  },
);

test('one dimension cannot be extended before epoch 3.3', async () => {
  await expect(withShop({ epoch: '3.2' }).addTenureExtend('ExtendedRuntime').run()).rejects.toThrow(
    /epoch 3\.2 can only extend every dimension/,
  );
});
